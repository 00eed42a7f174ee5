"""Risk-free curves and market scenarios."""
