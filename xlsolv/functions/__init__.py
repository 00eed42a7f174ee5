"""The register of worksheet functions. Each is written once; every host and the reference follow from it."""

from xlsolv.functions import (
    aggregation,
    curves,
    guarantee,
    market,
    mortality,
    parameters,
    solvency,
    underwriting,
    unit_linked,
)
from xlsolv.functions.register import REGISTER, WorksheetFunction

__all__ = [
    "REGISTER",
    "WorksheetFunction",
    "aggregation",
    "curves",
    "guarantee",
    "market",
    "mortality",
    "parameters",
    "solvency",
    "underwriting",
    "unit_linked",
]
