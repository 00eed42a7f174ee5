"""Lays a template out as a workbook, in the one style that all of them share."""
