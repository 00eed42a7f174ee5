"""Writes a small workbook in the layout of EIOPA's monthly term structures, for tests that must run without one."""

import openpyxl

from tests.published import published

CURVES = published("eiopa_curves")
_SHEETS = {"no_va": "RFR_spot_no_VA", "with_va": "RFR_spot_with_VA"}
_COUNTRIES = (
    ("Euro", "EUR", "EUR"),
    ("Austria", "AT", "EUR"),
    ("Germany", "DE", "EUR"),
    ("Switzerland", "CH", "CHF"),
    ("United Kingdom", "GB", "GBP"),
)


def write_sampled_curves(path, year):
    """Those of a year end that are at hand, at the maturities of the sample."""
    return _write(path, year, CURVES["maturities"], CURVES[str(year)])


def write_whole_curve(path):
    """The euro's at the end of 2025, for every maturity, without the volatility adjustment."""
    curve = CURVES["2025"]["EUR"]["no_va"] | {"spot": CURVES["whole_curve"]}
    return _write(path, 2025, range(1, 151), {"EUR": {"no_va": curve}})


def _write(path, year, maturities, by_currency):
    book = openpyxl.Workbook()
    book.active.title = "Main_Menu"
    labels = ["Main menu", None, "Coupon_freq", "LLP", "Convergence", "UFR", "alpha", "CRA", "VA", *maturities]
    for kind, title in _SHEETS.items():
        columns = [labels]
        for name, code, currency in _COUNTRIES:
            if curve := by_currency.get(currency, {}).get(kind):
                ufr = round(100 * curve["ufr"], 2)
                heading = [name, f"{code}_31_12_{year}_UFR_{ufr:.2f}"]
                columns.append([*heading, None, None, None, ufr, curve.get("alpha"), None, None, *curve["spot"]])
        sheet = book.create_sheet(title)
        sheet.append([])
        for row in zip(*columns, strict=True):
            sheet.append([None, *row])
    book.save(path)
    return path
