"""Kochanski's single-premium case, written for heavylight. `peers` starts this in the peers' environment."""

import json
import sys
import time

import numpy as np
from heavylight import LightModel
from numpy.typing import NDArray

MONTHS, PREMIUM, POLICIES = 360, 100_000, 10_000
Paths = NDArray[np.float64]


class Market(LightModel):
    def __init__(self, paths: int) -> None:
        super().__init__(agg_function=None)
        self._normals = np.random.default_rng(1).standard_normal((MONTHS, 2, paths))

    def rate(self, t: int) -> Paths:
        if t == 0:
            return np.full(self._normals.shape[2], 0.04)
        last = self.rate(t - 1)
        return np.maximum(last + 0.3 * (0.045 - last) / 12 + 0.025 * np.sqrt(last / 12) * self._normals[t - 1, 0], 0)

    def cash(self, t: int) -> Paths:
        return np.exp((self.rate(t) + self.rate(t + 1)) / 24)

    def excess(self, t: int) -> Paths:
        return np.exp(0.2 / 12**0.5 * self._normals[t, 1] - 0.02 / 12)


class Policies(LightModel):
    def __init__(self, market: Market, tariff: list[float], shift: list[float], stress: str, sharing: bool) -> None:
        super().__init__(agg_function=None)
        self._market, self._tariff, self._shift, self._stress, self._sharing = market, tariff, shift, stress, sharing

    def interest(self, t: int) -> Paths:
        return self._market.cash(t) * self._shift[t]

    def discount(self, t: int) -> Paths:
        return (self.discount(t - 1) if t else 1) / self.interest(t)

    def in_force(self, t: int) -> float:
        if t == 0:
            return POLICIES * (0.7 if self._stress == "lapse_mass" else 1)
        return self.in_force(t - 1) - self.deaths(t - 1) - self.lapses(t - 1)

    def deaths(self, t: int) -> float:
        yearly = 0.6 * self._tariff[t // 12] * (1.1 if self._stress == "mortality" else 1)
        return self.in_force(t) * yearly / (12 - t % 12 * yearly)

    def lapses(self, t: int) -> float:
        monthly = 1 - (1 - max(0.1 - 0.01 * (t // 12), 0.02)) ** (1 / 12)
        return (self.in_force(t) - self.deaths(t)) * monthly * {"lapse_up": 1.5, "lapse_down": 0.5}.get(self._stress, 1)

    def fund(self, t: int) -> Paths | float:
        if t == 0:
            return 0.94 * PREMIUM * (0.68 if self._stress == "equity" else 1)
        return self.grown(t - 1) if t % 12 else self.grown(t - 1) + self.bonus(t - 1) / self.in_force(t)

    def risk_premium(self, t: int) -> Paths:
        yearly = self._tariff[t // 12]
        return np.maximum(0.1 * self.fund(t), PREMIUM - self.fund(t)) * (yearly / (12 - yearly))

    def grown(self, t: int) -> Paths:
        invested = self.fund(t) - 4 - self.risk_premium(t)
        return invested * self.interest(t) * self._market.excess(t) * 0.985 ** (1 / 12)

    def risk_account(self, t: int) -> Paths:
        paid_in = (self.risk_account(t - 1) if t % 12 else 0) + self.in_force(t) * self.risk_premium(t)
        return paid_in * self.interest(t) - self.deaths(t) * np.maximum(0.1 * self.grown(t), PREMIUM - self.grown(t))

    def expense_account(self, t: int) -> Paths:
        opening = self.expense_account(t - 1) if t % 12 else 0
        if t == 0:
            opening = (POLICIES - self.in_force(0)) * 0.05 * self.fund(0)
        level, inflation = (4.4, 1.03) if self._stress == "expense" else (4, 1.02)
        rates = self.in_force(t) * 0.005 / 12 + self.lapses(t) * max(0.05 - 0.005 * (t // 12), 0)
        expenses = self.in_force(t) * level * inflation ** ((t + 1) / 12)
        return (opening + 4 * self.in_force(t)) * self.interest(t) + rates * self.grown(t) - expenses

    def bonus(self, t: int) -> Paths:
        shares = 0.75 * np.maximum(self.risk_account(t), 0) + 0.5 * np.maximum(self.expense_account(t), 0)
        return self._sharing * shares

    def profit(self, t: int) -> Paths:
        return self.discount(t) * (self.risk_account(t) + self.expense_account(t) - self.bonus(t))


if __name__ == "__main__":
    paths, keys, tariff, shifts = json.load(sys.stdin)
    started, market, profits = time.process_time(), Market(paths), []
    for basis, stress in keys:
        model = Policies(
            market, tariff, shifts.get(stress.removeprefix("interest_"), [1] * MONTHS), stress, basis == "net"
        )
        profits.append(sum(model.profit(t) for t in range(11, MONTHS, 12)))
        model.Clear()
    seconds = time.process_time() - started
    json.dump([seconds, np.mean(profits, axis=1).tolist(), (np.std(profits, axis=1) / paths**0.5).tolist()], sys.stdout)
