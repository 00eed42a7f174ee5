"""Kochanski's (2010) Monte Carlo SCR for unit-linked business. Start at `Case` and `value`."""
