"""Declared inputs, their kinds, how people write them, and what can be wrong or doubtful in them."""
