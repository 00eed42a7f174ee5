"""What operational risk is charged on, for an insurer or some parts of it."""

from collections.abc import Collection

from xlsolv.insurer.case import Insurer
from xlsolv.insurer.parts import Parts, parts_of
from xlsolv.standard_formula import solvency
from xlsolv.standard_formula.regime import Regime


def operational_basis(insurer: Insurer, legal: Regime, names: Collection[str] = Parts._fields) -> tuple[float, float]:
    """By premiums, and by provisions."""
    given = insurer.settings
    chosen = {name: part for name, part in parts_of(insurer)._asdict().items() if name in names}

    def together(*wanted: str, earlier: float | None = None) -> solvency.Business:
        members = [chosen[name] for name in wanted if name in chosen]
        return solvency.Business(
            sum(each.premiums for each in members), sum(each.best_estimate for each in members), earlier
        )

    if not legal.solvency_ii_rules:
        return solvency.operational_basis(legal, together("life"), together("nonlife"), together("slt", "nslt"))
    life = together("life", "slt", earlier=given.earlier_life_premiums)
    nonlife = together("nonlife", "nslt", earlier=given.earlier_nonlife_premiums)
    return solvency.operational_basis(legal, life, nonlife, solvency.Business())
