"""The group model in plain NumPy, cohort by cohort and bond by bond, with the default readings.

It shares only the inputs and the random numbers with xlsolv. The tests compare the two, and the benchmark times both.
"""

from types import SimpleNamespace

import numpy as np

from xlsolv.group import paper
from xlsolv.group.case import Case
from xlsolv.group.scenarios import Scenarios
from xlsolv.standard_formula.regime import regime

LAW = regime("sii")
MATURITIES = np.arange(1, 66)[:, None]


def curves(case: Case, short_rate: np.ndarray) -> list[np.ndarray]:
    """Discount factors [maturity from 1, path]: as they are, shocked up and shocked down."""
    f = case.figures
    k, sigma, years = f.reversion_speed, f.rate_volatility, MATURITIES[:20]
    theta, h = f.long_run_rate - f.market_price_of_risk * sigma / k, (1 - np.exp(-k * years)) / k
    prices = list(np.exp((theta - sigma**2 / 2 / k**2) * (h - years) - sigma**2 / 4 / k * h**2 - h * short_rate))
    last = np.log(prices[18] / prices[19])
    for year in range(21, 66):
        forward = last + (np.log(1 + f.ultimate_forward_rate) - last) * min((year - 20) / 40, 1)
        prices.append(prices[-1] * np.exp(-forward))
    rates, table = np.array(prices) ** (-1 / MATURITIES) - 1, LAW.interest.columns
    up = rates + np.maximum(rates * np.interp(MATURITIES, table["maturity"], table["up"]), LAW["interest_up_minimum"])
    down = rates - np.maximum(rates, 0) * np.interp(MATURITIES, table["maturity"], table["down"])
    return [(1 + each) ** -MATURITIES for each in (rates, up, down)]


def bond_prices(coupons: np.ndarray, curve: np.ndarray, spread: np.ndarray, timed: bool = False) -> np.ndarray:
    years = MATURITIES[: len(coupons)]
    factors = curve[: len(coupons)] * np.exp(-spread * years) * (years if timed else 1)
    return coupons * factors.cumsum(axis=0) + factors


def ladder_weights(durations: np.ndarray, target: float) -> np.ndarray:
    rungs, tilt = np.arange(len(durations))[:, None], np.zeros(durations.shape[1])
    for _ in range(40):
        weights = np.exp(tilt * rungs)
        weights /= weights.sum(axis=0)
        duration = (weights * durations).sum(axis=0)
        gap = np.where(target < durations[-1], target - duration, 0)
        if np.abs(gap).max() < 1e-12:
            break
        tilt += np.clip(gap / (weights * rungs * (durations - duration)).sum(axis=0), -1, 1)
    return np.where(target < durations[-1], weights, rungs == rungs[-1])


def spread_stress(step: int, duration: np.ndarray | float) -> np.ndarray:
    (_, _, _, _, short), (_, _, above, level, slope) = [r for r in LAW.table("spread").rows if r[:2] == ("bond", step)][
        :2
    ]
    return np.where(duration <= above, short * np.maximum(duration, 1), level + slope * (duration - above))


def combined(charges: dict, matrix: object) -> np.ndarray:
    pairs = ((a, b) for a in charges for b in charges)
    return np.sqrt(sum((1 if a == b else matrix.between(a, b).value) * charges[a] * charges[b] for a, b in pairs))


def scr(side: SimpleNamespace, assets: np.ndarray) -> np.ndarray:
    up, down = (assets * side.asset_loss[way] + side.provisions_rise[way] for way in (0, 1))
    charges = {"interest": np.maximum(np.maximum(up, down), 0)} | {k: assets * v for k, v in side.per_unit.items()}
    either = (combined(charges, LAW.market_correlations(way)) for way in ("up", "down"))
    return combined({"market": np.where(up > np.maximum(down, 0), *either), side.name: side.other}, LAW.matrix("bscr"))


def assets_for(side: SimpleNamespace, ratio: float) -> np.ndarray:
    assets = side.provisions
    for _ in range(20):
        before, assets = assets, side.provisions + ratio * scr(side, assets)
    low, high = np.minimum(before, assets), np.maximum(before, assets)
    while (high - low > 1e-12 * high).any():  # The iteration swings where the SCR jumps.
        middle = (low + high) / 2
        enough = middle >= side.provisions + ratio * scr(side, middle)
        low, high = np.where(enough, low, middle), np.where(enough, middle, high)
    return high


class Group:
    def __init__(self, case: Case, draws: Scenarios) -> None:
        self.case, self.f, self.draws, self.country = case, case.figures, draws, case.choices.country
        self.random, self.ones = np.random.default_rng(case.choices.seed), np.ones(draws.paths)
        self.life, self.nonlife = SimpleNamespace(name="life"), SimpleNamespace(name="nonlife")
        self.bonds = []
        for name, years in paper.LADDER_YEARS.items():
            for index, issuer in enumerate(paper.ISSUERS[name]):
                coupons = np.array(paper.past_yields(issuer if name == "sovereign" else "DE", years))
                coupons += paper.of_scenario("severe")["mean"][name][index] * (name == "corporate")
                weight = case.assets[name].weight * case.assets[name].share[index]
                self.bonds.append(
                    SimpleNamespace(name=name, index=index, weight=weight, coupons=np.outer(coupons, self.ones))
                )

    def death_rate(self, savings: bool, age: np.ndarray, year: np.ndarray, drawn: bool = False) -> np.ndarray:
        f, (a, b) = self.f, self.case.lee_carter[:, age - 40]
        log = a + b * (self.draws.mortality_index[year] if drawn else f.mortality_drift * year)
        if savings:
            noise = self.draws.selection[year] if drawn else f.selection_volatility**2 / 2
            log = f.selection_level + f.selection_slope * log + f.selection_trend * log * np.maximum(year, 0) + noise
        return 1 - np.exp(-np.exp(log))

    def survival(self, cohort: SimpleNamespace, year: int, factor: float) -> np.ndarray:
        """[years from 0, 1]."""
        ages = np.arange(self.f.entry_age + year - cohort.issued, 105)
        rates = np.minimum(factor * self.death_rate(cohort.savings, ages, year + 1 + ages - ages[0]), 1)
        return np.append(1, np.cumprod(1 - rates))[:, None]

    def annuity_factor(self, cohort: SimpleNamespace, year: int) -> np.ndarray:
        alive = self.survival(cohort, year, 1 + self.f.savings_mortality_loading)[1:]
        return (alive / (1 + cohort.guarantee) ** MATURITIES[: len(alive)]).sum(axis=0)

    def term_values(self, cohort: SimpleNamespace, year: int, factor: float, curve: np.ndarray) -> tuple:
        """Of 1 on death, and of the premiums after today's."""
        left, alive = cohort.ends - year, self.survival(cohort, year, factor)
        deaths = ((alive[:left] - alive[1 : left + 1]) * curve[:left]).sum(axis=0)
        return deaths, self.f.term_premium * (alive[1:left] * curve[: left - 1]).sum(axis=0)

    def term_on_tariff(self, cohort: SimpleNamespace, year: int) -> tuple:
        curve = (1 + cohort.guarantee) ** -MATURITIES[: cohort.ends - year]
        return self.term_values(cohort, year, 1 + self.f.term_mortality_loading, curve)

    def sold(self, savings: bool, year: int, guarantee: np.ndarray, policies: float) -> SimpleNamespace:
        ends = year + (self.f.savings_term if savings else self.f.term_life_term)
        cohort = SimpleNamespace(savings=savings, issued=year, ends=ends, guarantee=guarantee * self.ones, account=0)
        cohort.alive = policies * self.survival(cohort, year, 1)[max(-year, 0)] * self.ones
        if savings:
            cohort.annuity_rate = self.f.moneys_worth / self.annuity_factor(cohort, ends)
        else:
            deaths, premiums = self.term_on_tariff(cohort, year)
            cohort.benefit = (premiums + self.f.term_premium) / deaths
        return cohort

    def book_reserve(self, cohort: SimpleNamespace, year: int) -> np.ndarray:
        if not cohort.savings:
            deaths, premiums = self.term_on_tariff(cohort, year)
            return cohort.benefit * deaths - premiums
        if year >= cohort.ends:
            return cohort.annuity * self.annuity_factor(cohort, year)
        matures = self.survival(cohort, year, 1 + self.f.savings_mortality_loading)[cohort.ends - year]
        return cohort.account * (matures + (1 - matures) * self.on_death)

    def best_estimate(self, cohort: SimpleNamespace, year: int, curve: np.ndarray, factor: float = 1) -> np.ndarray:
        if not cohort.savings:
            deaths, premiums = self.term_values(cohort, year, factor, curve)
            return cohort.alive * (cohort.benefit * deaths - premiums)
        left, alive = cohort.ends - year, self.survival(cohort, year, factor)
        if left <= 0:
            return cohort.alive * cohort.annuity * (alive[1:, 0] @ curve[: len(alive) - 1])
        growth = np.cumprod([self.ones, *(1 + np.maximum(cohort.guarantee, self.forecast[:left]))], axis=0)
        deaths = self.on_death * (growth[:-1] * (alive[:left] - alive[1 : left + 1]) * curve[:left]).sum(axis=0)
        annuity = cohort.annuity_rate * (alive[left + 1 :, 0] @ curve[left : len(alive) - 1])
        share = self.f.annuitisation_rate
        matured = growth[-1] * ((1 - share) * alive[left] * curve[left - 1] + share * annuity)
        return cohort.alive * cohort.account * (deaths + matured)

    def spread(self, bond: SimpleNamespace, year: int) -> np.ndarray:
        return self.draws.spreads[bond.name][year, bond.index]

    def rebalance(self, year: int) -> None:
        life, f = self.life, self.f
        life.asset_loss, life.book, spread_loss = [0, 0], f.equity_share + f.property_share, 0
        for bond in self.bonds:
            price, *shocked = (bond_prices(bond.coupons, curve, self.spread(bond, year)) for curve in self.curves)
            durations = bond_prices(bond.coupons, self.curves[0], self.spread(bond, year), timed=True) / price
            values = bond.weight * ladder_weights(durations, getattr(f, f"{bond.name}_duration"))
            bond.face = values / price
            life.book = life.book + bond.face.sum(axis=0)
            life.asset_loss = [life.asset_loss[way] + (values - bond.face * shocked[way]).sum(axis=0) for way in (0, 1)]
            if bond.name == "corporate":
                spread_loss = spread_loss + (values * spread_stress(bond.index, durations)).sum(axis=0)
        equity, real_estate = f.equity_share * LAW["equity_type1"], f.property_share * LAW["property"]
        life.per_unit = {"equity": equity, "property": real_estate, "spread": spread_loss}

    def u_yield(self, year: int) -> np.ndarray:
        return sum((0.1, 0.65, 0.25)[n // 5] / 5 * self.home_yield(year, n + 1) for n in range(15))

    def forecast_bonus(self, year: int) -> None:
        if self.case.choices.bonus_forecast == "fading":
            aim, rate = self.f.financial_participation * -np.log(self.curves[0][9]) / 10, self.history[-1]
            if self.country == "NL":
                aim = rate = self.u_yield(year)
            kept = np.exp(-1 / self.f.sovereign_duration)
            self.forecast = np.array([rate := kept * rate + (1 - kept) * aim for _ in range(self.f.savings_term)])
            return
        slope, level = np.polyfit(np.arange(-9, 1), np.array(self.history[-10:]), 1)
        self.forecast = level + slope * MATURITIES[: self.f.savings_term]

    def value_life(self, year: int) -> None:
        life, totals, losses = self.life, {True: 0, False: 0}, {"mortality": 0, "longevity": 0}
        life.provisions_rise, life.reserves = [0, 0], 0
        for cohort in self.cohorts:
            base, *shocked = (self.best_estimate(cohort, year, curve) for curve in self.curves)
            risk, factor = (
                ("longevity", 1 - LAW["longevity"]) if cohort.savings else ("mortality", 1 + LAW["mortality"])
            )
            losses[risk] += np.maximum(self.best_estimate(cohort, year, self.curves[0], factor) - base, 0)
            totals[cohort.savings] += base
            life.provisions_rise = [life.provisions_rise[way] + shocked[way] - base for way in (0, 1)]
            life.reserves += cohort.alive * self.book_reserve(cohort, year)
        margin = totals[True] * self.f.savings_risk_margin + np.abs(totals[False]) * self.f.term_risk_margin
        life.provisions, life.other = totals[True] + totals[False] + margin, combined(losses, LAW.matrix("life"))

    def value_nonlife(self, year: int) -> None:
        side, f, (base, *shocked) = self.nonlife, self.f, (curve[0] for curve in self.curves)
        bonds, sigma = f.sovereign_share + f.corporate_share, f.claims_volatility
        side.provisions, side.book = self.volume * base * (1 + f.nonlife_risk_margin), 1
        side.asset_loss = [1 - each / base for each in shocked]
        side.provisions_rise = [self.volume * (each - base) for each in shocked]
        stress = sum(bond.weight * spread_stress(bond.index, 1) for bond in self.bonds if bond.name == "corporate")
        side.per_unit, side.other = {"spread": stress / bonds}, self.volume * (np.exp(2.58 * sigma - sigma**2 / 2) - 1)
        side.coupon = sum(bond.weight / bonds * (np.exp(self.spread(bond, year)) / base - 1) for bond in self.bonds)

    def open(self) -> None:
        f = self.f
        self.on_death = 1 - (1 - f.mortality_participation) * (1 - f.recovery_value)
        self.curves, self.bund, self.german_ceiling = (
            curves(self.case, self.draws.short_rate[0]),
            paper.past_yields("DE", 10),
            0.0175,
        )
        self.rebalance(0)
        coupons = sum((bond.face * bond.coupons).sum(axis=0) for bond in self.bonds)
        book_yield, yields = (
            coupons / sum(bond.face.sum(axis=0) for bond in self.bonds),
            paper.past_yields(self.country, 40),
        )
        means = [np.mean(yields[end - 10 : end]) for end in range(10, 41)]
        self.history = [f.financial_participation * (mean + book_yield - means[-1]) for mean in means]
        if self.country == "NL":
            self.history = [each * self.ones for each in yields]
        self.forecast_bonus(0)
        self.cohorts = [self.sold(True, -age, self.case.guarantees[age], f.policies) for age in range(f.savings_term)]
        for cohort in self.cohorts:
            for year in range(cohort.issued + 1, 1):
                credited = np.maximum(cohort.guarantee, self.history[year - 1])
                cohort.account = cohort.account * (1 + credited) + f.savings_premium
        self.value_life(0)
        if f.term_share:
            term = [self.sold(False, -age, self.case.guarantees[age], 1) for age in range(f.term_life_term)]
            reserves = sum(cohort.alive * self.book_reserve(cohort, 0) for cohort in term)
            self.term_policies = (self.life.provisions * f.term_share / (1 - f.term_share) / reserves)[0]
            for cohort in term:
                cohort.alive = cohort.alive * self.term_policies
            self.cohorts += term
            self.value_life(0)
        self.sides = [self.life, self.nonlife] if f.nonlife_share else [self.life]
        provisions = self.life.provisions * f.nonlife_share / (1 - f.nonlife_share)
        self.volume = provisions / self.curves[0][0] / (1 + f.nonlife_risk_margin)
        self.value_nonlife(0)
        for side in self.sides:
            side.assets, side.ratios = assets_for(side, f.opening_ratio), []

    def invest(self, year: int) -> None:
        income = value = 0
        for bond in self.bonds:
            income = income + (bond.face * bond.coupons).sum(axis=0)
            factors = bond_prices(0 * bond.coupons, self.curves[0], self.spread(bond, year))
            bond.coupons = np.array([*bond.coupons[1:], (1 - factors[-1]) / factors.sum(axis=0)])
            prices = bond_prices(bond.coupons, self.curves[0], self.spread(bond, year))
            value = value + bond.face[0] + (bond.face[1:] * prices[:-1]).sum(axis=0)
        total = income + value
        for name in ("equity", "property"):
            held, growth = self.case.assets[name].weight * self.case.assets[name].share, self.draws.growth[name][year]
            income, total = income + self.f.payout_share * held @ np.maximum(growth - 1, 0), total + held @ growth
        self.life.roa, self.life.assets = income / self.life.book, self.life.assets * total
        self.rebalance(year)

    def home_yield(self, year: int, maturity: int) -> np.ndarray:
        spread = self.draws.spreads["sovereign"][year, paper.COUNTRIES.index(self.country)]
        return spread - np.log(self.curves[0][maturity - 1]) / maturity

    def new_guarantee(self, year: int) -> np.ndarray | float:
        if self.country in ("FR", "NL"):
            return 0.0
        if self.country != "DE":
            return np.clip(0.6 * (self.home_yield(year, 10) + 0.0005), 0, 0.04)
        aim, last = 0.6 * sum(self.bund[-10:]) / 10, self.german_ceiling
        self.german_ceiling = np.maximum(last - 0.005 * (aim <= last) + 0.005 * (aim >= last + 0.005), 0)
        self.bund.append(self.home_yield(year, 10))
        return self.german_ceiling

    def insure(self, year: int) -> None:
        f, roa, cash, profit = self.f, self.life.roa, 0, 0
        for cohort in self.cohorts:
            deaths = cohort.alive * self.death_rate(cohort.savings, f.entry_age + year - 1 - cohort.issued, year, True)
            deaths = self.random.poisson(deaths) if self.case.choices.poisson_deaths else deaths
            excess = deaths - cohort.alive * (1 - self.survival(cohort, year - 1, 1 + f.savings_mortality_loading)[1])
            cohort.alive = cohort.alive - deaths
            if not cohort.savings:
                cash -= deaths * cohort.benefit
            elif year > cohort.ends:
                profit += excess * self.book_reserve(cohort, year)
            else:
                cash -= deaths * f.recovery_value * cohort.account
                profit += excess * (1 - f.recovery_value) * cohort.account
        mortality = np.maximum(f.mortality_participation * profit / self.life.reserves, 0)
        financial = f.financial_participation * roa
        if self.country == "NL":
            financial = self.u_yield(year)
        for cohort in (each for each in self.cohorts if each.savings):
            g = cohort.guarantee
            bonus = np.maximum(financial - g, 0) + mortality
            if self.country == "DE":
                bonus = np.maximum(np.maximum(np.minimum(roa - g, 0), financial - g) + mortality, 0)
            if year > cohort.ends:
                cash -= cohort.alive * (cohort.annuity + bonus * self.book_reserve(cohort, year - 1))
                continue
            cohort.account = cohort.account * (1 + g + bonus) + f.savings_premium
            cash += cohort.alive * f.savings_premium * (1 + f.premium_loading)
            if year == cohort.ends:
                cash -= (1 - f.annuitisation_rate) * cohort.alive * cohort.account
                cohort.alive, cohort.annuity = f.annuitisation_rate * cohort.alive, cohort.annuity_rate * cohort.account
        guarantee = self.new_guarantee(year)
        self.cohorts = [each for each in self.cohorts if each.ends > year or (each.savings and f.annuitisation_rate)]
        self.cohorts.append(self.sold(True, year, guarantee, f.policies))
        if f.term_share:
            self.cohorts.append(self.sold(False, year, guarantee, self.term_policies))
            cash += (
                sum(each.alive for each in self.cohorts if not each.savings) * f.term_premium * (1 + f.premium_loading)
            )
        self.life.assets = self.life.assets + cash
        self.history.append(financial + mortality)
        self.forecast_bonus(year)
        self.value_life(year)

    def advance(self, year: int) -> None:
        opening = [side.assets - side.provisions for side in self.sides]
        self.curves = curves(self.case, self.draws.short_rate[year])
        self.invest(year)
        self.insure(year)
        for side in self.sides[1:]:
            underwriting = self.volume * (1 + self.f.nonlife_loading - self.draws.claims[year])
            side.roa, side.assets = side.coupon, side.assets * (1 + side.coupon) + underwriting
            self.value_nonlife(year)
        excess = [side.assets - assets_for(side, 1) for side in self.sides]
        for side, own_funds, mine, other in zip(self.sides, opening, excess, reversed(excess), strict=True):
            transfer = np.where(mine * other < 0, -np.sign(mine) * np.minimum(abs(mine), abs(other)), 0)
            dividend = np.maximum(np.minimum(mine + transfer, self.f.dividend_target * own_funds), 0)
            side.assets = side.assets + transfer - dividend
            side.ratios.append(
                [side.roa, dividend / own_funds, (side.assets - side.provisions) / scr(side, side.assets)]
            )


def project(case: Case, draws: Scenarios) -> dict[str, np.ndarray]:
    """The return on assets, the return on equity and the solvency ratio [ratio, year from 1, path], by business."""
    group = Group(case, draws)
    group.open()
    for year in range(1, paper.YEARS + 1):
        group.advance(year)
    return {side.name: np.swapaxes(side.ratios, 0, 1) for side in group.sides}
