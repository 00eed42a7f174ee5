"""For passing a workbook on: a copy that needs no add-in, and checking and comparing what one is sent."""
