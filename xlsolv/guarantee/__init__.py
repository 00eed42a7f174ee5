"""Szüle's closed-form models of one-year contracts with a guaranteed return."""
