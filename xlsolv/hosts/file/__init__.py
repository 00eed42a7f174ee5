"""A closed .xlsx or .xlsm file, changed in place: what we do not write stays as it was."""
