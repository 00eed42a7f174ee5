"""A closed workbook: its parts, the text of its formulas, and their evaluation."""
