"""The ways in: a closed file, the Excel add-in and the Calc extension."""
