"""Analyses that build on a valuation: the rest of Kochanski's paper, and the trace of one path."""
