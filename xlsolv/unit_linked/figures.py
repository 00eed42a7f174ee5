"""A valuation's headline figures, by name."""

from collections.abc import Callable, Mapping
from itertools import takewhile

from xlsolv.unit_linked.calibration import SOLVENCY_II_RISKS
from xlsolv.unit_linked.risk_margin import RiskMargin
from xlsolv.unit_linked.valuation import Valuation


def todays_figures(valuation: Valuation) -> dict[str, float]:
    """Those that need no later year's SCR. QIS4, as the paper applies it, has no longevity or catastrophe risk."""
    capital, solvency_ii = valuation.capital, valuation.case.calibration.solvency_ii_rules
    figures = {
        "pvfp": valuation.pvfp,
        "pvfp_gross": valuation.scenario_pvfp["gross", "base"],
        "fdb": capital.fdb,
        "bscr": capital.gross.total,
        "nscr": capital.net.total,
        "adjustment": capital.adjustment,
        "scr_op": capital.operational,
        "scr": capital.scr,
        "pvfp_se": valuation.pvfp_standard_error,
        "scr_se": valuation.scr_standard_error,
    }
    for basis, tree in (("gross", capital.gross), ("net", capital.net)):
        charges = {**tree.charges, "market": tree.market, "life": tree.life}
        figures |= {
            f"{basis}_{risk}": charge
            for risk, charge in charges.items()
            if solvency_ii or risk not in SOLVENCY_II_RISKS
        }
    if solvency_ii:
        figures["best_estimate"] = valuation.best_estimate
    return figures


def margin_figures(margin: RiskMargin, today: Mapping[str, float]) -> dict[str, Callable[[], float | None]]:
    """Those that do. The first that is called simulates the later years."""
    figures = {"solvency_ratio": lambda: margin.solvency_ratio(today["pvfp"], today["scr"])}
    if margin.case.calibration.solvency_ii_rules:
        figures["risk_margin"] = lambda: margin.estimate.value
        figures["risk_margin_se"] = lambda: margin.estimate.standard_error
    return figures


def capital_figures(valuation: Valuation) -> dict[str, float | None]:
    today = todays_figures(valuation)
    later = {name: figure() for name, figure in margin_figures(valuation.margin, today).items()}
    headlines = dict(takewhile(lambda each: not each[0].endswith("_se"), today.items()))
    return {**headlines, "solvency_ratio": later["solvency_ratio"], **today, **later}
