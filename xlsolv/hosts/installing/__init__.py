"""Builds the add-in and the extension from the two registers, and puts them on a computer."""
