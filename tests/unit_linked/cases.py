"""Cases under Solvency II on EIOPA's euro curve of 2025-12-31, with no volatility."""

import numpy as np

from xlsolv.markets.curves import sample_curve
from xlsolv.markets.inputs import ZeroRate
from xlsolv.unit_linked.case import Case
from xlsolv.unit_linked.inputs import Assumptions

EURO = Case(
    Assumptions(regime="sii", paths=4, fund_volatility=0, rate_volatility=0),
    curve=[ZeroRate(year, rate) for year, rate in enumerate(sample_curve()(np.arange(1.0, 61)).tolist(), 1)],
)
SAVER = {
    "premium_type": "regular",
    "premium": 100,
    "elapsed_months": 37,
    "fund_value": 2400,
    "variable_charge": 0.0008,
    "fixed_charge": 0,
    "death_multiple": 1.01,
    "death_premiums": "none",
}
