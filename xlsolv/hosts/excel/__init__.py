"""The Excel add-in, and the open Excel workbook as a `Workbook`. None of it has been run in Excel itself."""
