"""Kochanski's single-premium case as one would write it in NumPy: a loop over months, an array over paths."""

import numpy as np

from xlsolv.numerics import Floats
from xlsolv.standard_formula.regime import regime
from xlsolv.unit_linked.case import Case

MONTHS, PREMIUM, POLICIES = 360, 100_000, 10_000
STRESSES = (
    "base",
    "interest_up",
    "interest_down",
    "equity",
    "mortality",
    "lapse_up",
    "lapse_down",
    "lapse_mass",
    "expense",
)


def _scenarios(paths: int, random: np.random.Generator) -> tuple[Floats, Floats]:
    cash, excess, rate = np.empty((MONTHS, paths)), np.empty((MONTHS, paths)), np.full(paths, 0.04)
    for month in range(MONTHS):
        half = random.standard_normal((2, paths // 2))
        shocks = np.concatenate([half, -half], axis=1)
        later = np.maximum(rate + 0.3 * (0.045 - rate) / 12 + 0.025 * np.sqrt(rate / 12) * shocks[0], 0)
        cash[month], rate = np.exp((rate + later) / 24), later
        excess[month] = np.exp(0.2 * np.sqrt(1 / 12) * shocks[1] - 0.02 / 12)
    return cash, excess


def _cash_shifts(case: Case, stress: str) -> Floats:
    if not stress.startswith("interest"):
        return np.ones(MONTHS)
    years, table, way = np.arange(1, MONTHS + 1) / 12, regime("qis4").interest.columns, stress.removeprefix("interest_")
    rates = case.risk_free(years)
    shocked = rates * (1 + np.interp(years, table["maturity"], table[way]) * (1 if way == "up" else -1))
    return np.exp(np.diff(years * np.log((1 + shocked) / (1 + rates)), prepend=0))


def _project(case: Case, cash: Floats, excess: Floats, stress: str, sharing: bool) -> float:
    paths, shifts = cash.shape[1], _cash_shifts(case, stress)
    fund, alive = np.full(paths, 0.94 * PREMIUM * (0.68 if stress == "equity" else 1)), float(POLICIES)
    risk, expense, profit, discount = np.zeros(paths), np.zeros(paths), np.zeros(paths), np.ones(paths)
    level, inflation = (4.4, 1.03) if stress == "expense" else (4, 1.02)
    if stress == "lapse_mass":
        expense, alive = 0.3 * alive * 0.05 * fund, 0.7 * alive
    for month in range(MONTHS):
        year, interest = month // 12, cash[month] * shifts[month]
        q = case.mortality[30 + year].male
        risk_premium = (np.maximum(1.1 * fund, PREMIUM) - fund) * (q / (12 - q))
        fund = (fund - 4 - risk_premium) * interest * excess[month] * 0.985 ** (1 / 12)
        expected = 0.6 * q * (1.1 if stress == "mortality" else 1)
        deaths = alive * expected / (12 - month % 12 * expected)
        rate = (1 - (1 - max(0.1 - 0.01 * year, 0.02)) ** (1 / 12)) * {"lapse_up": 1.5, "lapse_down": 0.5}.get(
            stress, 1
        )
        lapses = (alive - deaths) * rate
        risk = (risk + alive * risk_premium) * interest - deaths * (np.maximum(1.1 * fund, PREMIUM) - fund)
        income = fund * (alive * 0.005 / 12 + lapses * max(0.05 - 0.005 * year, 0))
        expense = (expense + alive * 4) * interest + income - alive * level * inflation ** ((month + 1) / 12)
        alive -= deaths + lapses
        discount /= interest
        if month % 12 == 11:
            bonus = sharing * (0.75 * np.maximum(risk, 0) + 0.5 * np.maximum(expense, 0))
            fund += bonus / alive
            profit += discount * (risk + expense - bonus)
            risk, expense = np.zeros(paths), np.zeros(paths)
    return float(profit.sum())


def scenario_pvfp(paths: int, block: int) -> dict[tuple[str, str], float]:
    """It keeps no ledger, no sources of profit and no standard errors, and has no floor."""
    case, random = Case(), np.random.default_rng(1)
    totals = {(basis, stress): 0.0 for stress in STRESSES for basis in ("net", "gross")}
    for _ in range(paths // block):
        cash, excess = _scenarios(block, random)
        for basis, stress in totals:
            totals[basis, stress] += _project(case, cash, excess, stress, basis == "net") / paths
    return totals
