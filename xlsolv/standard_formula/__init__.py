"""The standard formula: each regime's parameters, its shocks and its aggregation."""
