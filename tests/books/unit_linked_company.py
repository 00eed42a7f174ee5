"""Right unit-linked companies that share nothing with the paper's."""

import csv
import math
import random

from xlsolv.markets.curves import sample_curve

KINDS = ("bonds", "savings", "pensions")


def _point(kind, number, draw):
    term = draw.choice((12, 15, 20))
    elapsed = draw.randrange(26, 12 * (term - 5))
    premium = {"bonds": 10_000, "savings": 40, "pensions": 600}[kind] * draw.randint(2, 6)
    paid = premium * {"bonds": 1, "savings": elapsed, "pensions": math.ceil(elapsed / 12)}[kind]
    return {
        "id": f"{kind} {number}",
        "policies": draw.randrange(500, 4000, 10),
        "sex": ("male", "female")[number % 2],
        "age": draw.randint(30, 48),
        "term": term,
        "premium_type": "single" if kind == "bonds" else "regular",
        "premium": premium,
        "variable_charge": draw.choice((0.0006, 0.0008, 0.001)),
        "premium_frequency": 1 if kind == "pensions" else None,
        "elapsed_months": elapsed,
        "fund_value": round(paid * draw.uniform(0.9, 1.2)),
        "maturity_guarantee": 0.75 * premium * term if kind == "pensions" else None,
    }


def company(kind, seed=1):
    """Its single inputs, and its tables as lists of rows."""
    draw = random.Random(f"{kind}{seed}")
    values = {
        "undertaking": "Estuary Linked Life",
        "valuation_date": "2025-12-31",
        "currency": "EUR",
        "paths": 2000,
        "short_rate": 0.02,
        "long_run_rate": 0.03,
        "mean_reversion": 0.15,
        "rate_volatility": 0.05,
        "fund_volatility": draw.choice((0.16, 0.18, 0.22)),
        "equity_share": 0.4 if kind == "pensions" else 0.7,
        "fund_fee": 0.009,
        "kickback_rate": 0.003,
        "acquisition_charge": 0.03,
        "acquisition_years": 2,
        "fixed_charge": 2.5,
        "acquisition_expense": 0.035,
        "fixed_expense": draw.choice((3.5, 4.5, 5)),
        "expense_inflation": 0.025,
        "variable_expense": 0.0001,
        "death_multiple": 1.01,
        "death_premiums": "paid",
        "risk_participation": 0.9 * (kind == "savings"),
        "expense_participation": 0.3 * (kind == "savings"),
        "mortality_factor": 0.85,
        "symmetric_adjustment": 0.05,
    }
    gompertz = {age: 0.0003 + 0.00002 * 1.1**age for age in range(18, 100)}
    tables = {
        "model_points": [_point(kind, number, draw) for number in range(1, 4)],
        "lapse_rates": [{"policy_year": year, "rate": rate} for year, rate in enumerate((0.07, 0.06, 0.055), 1)],
        "lapse_fees": [{"policy_year": year, "fee": fee} for year, fee in enumerate((0.04, 0.03, 0.02, 0.01, 0), 1)],
        "mortality": [{"age": age, "male": round(q, 6), "female": round(0.6 * q, 6)} for age, q in gompertz.items()],
        "curve": [{"maturity": years, "rate": rate} for years, rate in enumerate(sample_curve().rates, 1)],
    }
    return values, tables


def as_files(tables, folder):
    for name, rows in tables.items():
        with (folder / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows([rows[0].keys(), *(row.values() for row in rows)])
    return {name: folder / f"{name}.csv" for name in tables}
