"""One folder for each kind of workbook, all of one shape."""
