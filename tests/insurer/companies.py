"""Right companies, built from their policies, claims and bonds without the code under test.

A company is a dict of single inputs and of tables, each a list of dicts. The rest is as in the blank edition.
"""

import math
import random
from collections import defaultdict

import numpy as np

from xlsolv.markets.curves import sample_curve

YEARS = np.arange(1, 61)
RATES = np.array(sample_curve().rates[:60])
DISCOUNT = (1 + RATES) ** -YEARS
LIFE_SHOCKS = {
    "mortality": {"deaths": 1.15},
    "longevity": {"deaths": 0.8},
    "lapse_up": {"lapses": 1.5},
    "lapse_down": {"lapses": 0.5},
    "lapse_mass": {"staying": 0.6},
    "expense": {"costs": 1.1, "inflation": 0.03},
    "catastrophe": {"pandemic": 0.0015},
}
SEGMENTS = {
    "motor_liability": (0.75, 0.7),
    "other_motor": (0.65, 0.2),
    "fire_property": (0.6, 0.35),
    "general_liability": (0.65, 0.8),
    "medical_expense": (0.8, 0.15),
}
"""The loss ratio, and the share of the open claims that is still open a year later."""


def projected(policy, deaths=1.0, lapses=1.0, staying=1.0, costs=1.0, inflation=0.02, pandemic=0.0):
    """Each year's net payments, and the share in force at its start. Mortality is Gompertz's."""
    dying = np.minimum(deaths * 2e-5 * np.exp(0.098 * (policy["age"] + YEARS)) + pandemic * (YEARS == 1), 1)
    leaving = lapses * policy.get("lapse", 0)
    alive = np.cumprod(np.r_[1, ((1 - dying) * (1 - leaving))[:-1]]) * (policy["term"] >= YEARS)
    staying = staying if leaving else 1
    saved = policy.get("saved", 0) * (1 + policy.get("credited", 0)) ** YEARS
    ending = np.where(policy["term"] == YEARS, 1, dying + (1 - dying) * leaving)
    paid = policy.get("cover", 0) * dying + policy.get("annuity", 0) * (1 - dying) + saved * ending
    paid += costs * policy["expenses"] * (1 + inflation) ** YEARS - policy.get("premium", 0)
    paid -= policy.get("fund", 0) * policy.get("charge", 0) * 1.01**YEARS
    return staying * alive * paid + (1 - staying) * policy.get("saved", 0) * (YEARS == 1) / DISCOUNT[0], alive


class Company:
    def __init__(self, seed):
        self.draw = random.Random(seed).uniform
        self.unit = 10 ** self.draw(5.7, 7)
        self.values = defaultdict(float)
        self.tables = defaultdict(list)
        self.paid, self.capital = np.zeros(60), np.zeros(60)
        """The liabilities' cash flows, and a rough underwriting SCR at the start of each year."""

    def add(self, **amounts):
        for name, value in amounts.items():
            self.values[name] += float(value)

    def stress(self, name, policy, scenarios, absorbed=0.0, prefix=""):
        """Gives the best estimate."""
        flows, alive = projected(policy)
        before, squares = -float(flows @ DISCOUNT), np.zeros(60)
        for scenario in scenarios:
            change = (projected(policy, **LIFE_SHOCKS[scenario])[0] - flows) * DISCOUNT
            loss = float(change.sum())
            row = {"id": name, "scenario": prefix + scenario, "before": before, "after": before - loss}
            self.tables["stresses"].append(row | ({"after_net": before - loss * (1 - absorbed)} if absorbed else {}))
            left = np.abs(change)[::-1].cumsum()[::-1] / DISCOUNT
            pattern = alive if scenario == "catastrophe" else left / left[0]
            squares += (
                max(loss, 0) * (pattern * alive**0.5 if scenario in ("longevity", "lapse_mass") else pattern)
            ) ** 2
        self.capital += np.sqrt(squares)
        self.paid += 0 if "fund" in policy else flows
        return -before

    def term_assurance(self):
        cover = self.unit * self.draw(1000, 3000)
        policy = {
            "age": self.draw(35, 45),
            "term": int(self.draw(15, 25)),
            "cover": cover,
            "lapse": self.draw(0.03, 0.08),
        }
        premium = cover * 2e-5 * math.exp(0.098 * (policy["age"] + policy["term"] / 2)) * self.draw(1.4, 1.8)
        policy |= {"premium": premium, "expenses": 0.12 * premium}
        value = self.stress("Term", policy, [each for each in LIFE_SHOCKS if each != "longevity"])
        self.add(be_life=value, mcr_other=value, mcr_capital_at_risk=cover, life_premiums=premium)
        self.add(earlier_life_premiums=premium * self.draw(0.8, 1.1))
        return self

    def annuities(self):
        annuity = self.unit * self.draw(5, 10)
        policy = {"age": self.draw(64, 74), "term": 50, "annuity": annuity, "expenses": 0.02 * annuity}
        value = self.stress("Annuities", policy, ["longevity", "expense"])
        self.add(be_life=value, mcr_other=value)
        return self

    def with_profit(self):
        saved, absorbed = self.unit * self.draw(150, 300), self.draw(0.3, 0.6)
        policy = {"age": 50, "term": 20, "saved": saved, "credited": self.draw(0.005, 0.015), "lapse": 0.04}
        policy["expenses"] = 0.004 * saved
        value = self.stress("With-profit", policy, ["lapse_up", "lapse_down", "lapse_mass", "expense"], absorbed)
        bonuses = max(0.8 * (saved - value), 0.03 * saved)
        self.paid += bonuses / value * projected(policy)[0]
        self.add(be_life=value, fdb=bonuses, mcr_guaranteed=value, mcr_discretionary=bonuses)
        self.add(life_premiums=0.06 * saved, earlier_life_premiums=0.062 * saved)
        return self

    def unit_linked(self):
        """With a row for each regime, as the import gives."""
        fund, first = self.unit * self.draw(100, 300), len(self.tables["stresses"])
        policy = {"age": 45, "term": 25, "fund": fund, "charge": self.draw(0.009, 0.014), "lapse": 0.06}
        policy["expenses"] = 0.003 * fund
        profits = -self.stress("unit-linked", policy, LIFE_SHOCKS)
        after = -float(projected(policy | {"fund": fund * (1 - 0.39 * 0.7)})[0] @ DISCOUNT)
        rows = [*self.tables["stresses"][first:], {"id": "unit-linked", "scenario": "equity_type1"}]
        rows[-1] |= {"before": profits, "after": after}
        self.tables["stresses"][first:] = [
            row | {"regime": name} for name in ("qis4", "sii", "sii2027") for row in rows
        ]
        self.add(unit_linked_assets=fund, be_unit_linked=fund - profits, mcr_unit_linked=fund - profits)
        self.add(unit_linked_expenses=policy["expenses"])
        return self

    def disability_annuities(self):
        annuity = self.unit * self.draw(1, 2)
        policy = {"age": 50, "term": 17, "annuity": annuity, "expenses": 0.05 * annuity}
        value = self.stress("Disabled", policy, ["longevity", "expense"], prefix="slt_")
        row = {"id": "Disabled", "scenario": "slt_revision", "before": -value, "after": -1.04 * value}
        self.tables["stresses"].append(row)
        self.add(be_slt=value, mcr_other=value)
        return self

    def lines(self, ceded=None, growth=None, closed=False):
        """Under a quota share. A closed insurer has only its open claims."""
        ceded = self.draw(0.1, 0.3) if ceded is None else ceded
        growth, kept, recoverables = growth or self.draw(0.95, 1.15), 1 - ceded, 0.0
        for segment, (loss_ratio, still_open) in SEGMENTS.items():
            premium, health = self.unit * self.draw(8, 40), segment == "medical_expense"
            pattern = (1 - still_open) * still_open ** (YEARS - 1)
            claims = premium * loss_ratio * still_open / (1 - still_open / growth) * pattern
            premium *= not closed
            unearned = 0.3 * premium * loss_ratio * pattern
            gross = float((claims + unearned) @ DISCOUNT)
            amounts = {
                "premium_next": premium * growth,
                "premium_last": premium,
                "premium_later": 0.08 * premium,
                "claims_provision": float(claims @ DISCOUNT),
                "premium_provision": float(unearned @ DISCOUNT),
                "premium_written": premium * growth**0.5,
                "future_profit": 0.04 * premium,
            }
            self.tables["lines"].append({"segment": segment} | {name: kept * each for name, each in amounts.items()})
            part, catastrophe = ("nslt", "health") if health else ("nonlife", "nonlife")
            share = 0.03 if health else 0.4 if segment == "fire_property" else 0.06
            self.add(**{f"be_{part}": gross, f"{part}_premiums": premium, "earlier_nonlife_premiums": premium / growth})
            self.add(**{f"{catastrophe}_catastrophe": kept * share * premium * growth})
            self.paid += kept * (claims + unearned)
            self.capital += (
                kept * 0.2 * (amounts["claims_provision"] * still_open ** (YEARS - 1) + premium * (YEARS == 1))
            )
            recoverables += ceded * gross
        self.add(recoverables=recoverables)
        for name, share, step in (("First Re", 0.6, 1), ("Second Re", 0.4, 2))[: 2 * bool(ceded)]:
            row = {"id": name, "kind": "reinsurance", "exposure": share * recoverables, "step": step}
            self.tables["counterparties"].append(row | {"mitigation": share * self.capital[0] * ceded / kept})
        return self

    def _bonds(self, total, floating, indexed):
        """A ladder at par, out to about twice the liabilities' duration."""
        weights = np.abs(self.paid) * DISCOUNT
        longest, received = min(2 * weights @ YEARS / weights.sum() + 2, 30) if weights.any() else 8, np.zeros(60)
        sizes = [self.draw(0.6, 1.4) * (1 if number % 2 else 2) for number in range(20)]
        for number, size in enumerate(sizes):
            term, value = math.ceil(longest * (number + 1) / 20), total * size / sum(sizes)
            step = 1 + number % 3
            spread = 0.004 * step if number % 2 else self.draw(-0.004, 0.005)
            factors = (1 + RATES + spread) ** -YEARS
            flows = (0.03 * (term >= YEARS) + (term == YEARS)) * (1.02**YEARS if indexed and not number % 2 else 1)
            flows *= value / (flows @ factors)
            duration = float((flows * factors) @ YEARS / value / (1 + RATES[term - 1] + spread))
            received += value / factors[0] * (YEARS == 1) if floating and number % 2 else flows
            kind, issuer = ("bond", f"Company {number}") if number % 2 else ("government_bond", "France")
            row = {"id": f"Bond {number}", "kind": kind, "issuer": issuer, "value": value}
            self.tables["assets"].append(row | {"step": step, "duration": duration})
        self.tables["cash_flows"] = [
            {"time": float(year), "assets": float(coming), "liabilities": float(going)}
            for year, coming, going in zip(YEARS, received, self.paid, strict=True)
            if coming or abs(going) > 1
        ]

    def finished(self, floating=False, indexed=False):
        values, draw = self.values, self.draw
        owed = sum(values[name] for name in ("be_life", "fdb", "be_slt", "be_nslt", "be_nonlife", "be_unit_linked"))
        owed -= values["recoverables"] + values["unit_linked_assets"]
        margin = 0.06 * float(self.capital @ DISCOUNT)
        capital = draw(1.5, 2.2) * (self.capital[0] + 0.06 * max(owed, 0) + 0.05 * values["recoverables"])
        total = max(owed + margin + capital, 0.6 * capital) * 1.05
        cash = total * draw(0.03, 0.07)
        self.add(cash_and_receivables=cash, other_liabilities=total * draw(0.02, 0.04), other_assets=0.004 * total)
        self.add(deferred_tax_liabilities=capital * draw(0.03, 0.1), recoverable_tax=capital * draw(0.01, 0.03))
        self.add(tier2_subordinated=capital * draw(0.05, 0.15), deductions=capital * draw(0.01, 0.05))
        self.tables["counterparties"] += [
            {"id": "House bank", "kind": "bank", "exposure": 0.7 * cash, "step": 2},
            {"id": "Policyholders", "kind": "other_type2", "exposure": 0.3 * cash},
        ]
        risky = total * draw(0.06, 0.14)
        self._bonds(total - cash - risky, floating, indexed)
        for number, kind in enumerate(("equity_type1", "equity_type1", "equity_type2", "property")):
            row = {"id": f"Holding {number}", "kind": kind, "issuer": f"Issuer {number}", "value": risky / 4}
            self.tables["assets"].append(row | ({} if number else {"currency": "USD"}))
        self.tables["foreign_liabilities"] = [{"currency": "USD", "value": risky * draw(0.05, 0.2)}]
        shares = self.capital[1:] / self.capital[0]
        self.tables["run_off"] = [
            {"year": year, "share": float(share)} for year, share in enumerate(shares[shares > 1e-3], 1)
        ]
        self.tables["curve"] = [
            {"maturity": float(year), "rate": rate} for year, rate in enumerate(sample_curve().rates[:60], 1)
        ]
        singles = {"undertaking": "Own insurer", "valuation_date": "2025-12-31", "currency": "EUR"}
        singles |= {"tax_rate": draw(0.15, 0.3), "symmetric_adjustment": draw(-0.05, 0.08), "mcr_absolute_floor": 4e6}
        return singles | {name: value for name, value in values.items() if value} | dict(self.tables)


KINDS = {
    "life": lambda seed: Company(seed).term_assurance().annuities().finished(),
    "non-life": lambda seed: Company(seed).lines().finished(),
    "composite": lambda seed: (
        Company(seed).term_assurance().with_profit().unit_linked().disability_annuities().lines().finished()
    ),
}
UNUSUAL = {
    "term assurance alone": lambda seed: Company(seed).term_assurance().finished(),
    "closed annuities": lambda seed: Company(seed).annuities().finished(),
    "with-profit alone": lambda seed: Company(seed).with_profit().finished(),
    "unit-linked alone": lambda seed: Company(seed).unit_linked().finished(),
    "non-life in run-off": lambda seed: Company(seed).lines(closed=True).finished(),
    "non-life with its annuities": lambda seed: Company(seed).lines().disability_annuities().finished(),
    "no reinsurance": lambda seed: Company(seed).lines(ceded=0).finished(),
    "90% ceded": lambda seed: Company(seed).lines(ceded=0.9).finished(),
    "doubling each year": lambda seed: Company(seed).lines(growth=2).finished(),
    "annuities and non-life": lambda seed: Company(seed).annuities().lines().finished(),
    "term assurance and non-life": lambda seed: Company(seed).term_assurance().lines().finished(),
    "floating bonds": lambda seed: Company(seed).term_assurance().annuities().finished(floating=True),
    "index-linked bonds": lambda seed: Company(seed).annuities().finished(indexed=True),
}
