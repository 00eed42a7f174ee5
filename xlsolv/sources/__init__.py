"""Readers of outside files, and how what they read enters a workbook."""
