"""Sets the worked workbooks' results beside those that Kochanski published."""

import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from xlsolv.books.unit_linked.outputs import BASIS_LABELS, SCENARIO_LABELS
from xlsolv.sheets.contents import Contents
from xlsolv.xlsx.workbook import FileWorkbook

PUBLISHED = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
_RISKS = ("interest", "equity", "mortality", "lapse", "expense")
_SOURCES = ("PVFP", "risk", "expenses", "lapse fees", "kickbacks")
_MILLION, _ROUNDING = 1e6, 0.02


class Comparison(NamedTuple):
    table: str
    label: str
    ours: float
    paper: float
    allowed: float

    @property
    def agrees(self) -> bool:
        return abs(self.ours - self.paper) <= self.allowed


def _amount(table: str, label: str, ours: float, paper: float, share: float, least: float = 0) -> Comparison:
    return Comparison(table, label, ours / _MILLION, paper, max(share * abs(paper), least))


def _sources(table: str, label: str, ours: list[float], paper: list[float], share: float) -> Iterator[Comparison]:
    yield _amount(table, f"{label}: PVFP", ours[0], paper[0], share)
    for source, mine, theirs in zip(_SOURCES[1:], ours[1:], paper[1:], strict=False):
        yield _amount(f"{table}, by source", f"{label}: {source}", mine, theirs, share, _ROUNDING)


def comparisons(premium_type: str, workbook: bytes) -> Iterator[Comparison]:
    contents, paper = Contents(FileWorkbook(workbook, premium_type)), PUBLISHED[premium_type]
    value: Any = contents.value

    def rows(name: str) -> dict[Any, Any]:
        return {row[0]: row[1:] for row in contents.values(contents.area(name))[1:]}

    for name, figure in paper["table_4"].items():
        yield _amount("Table 4", name, value(name), figure, 0.005 if name == "pvfp" else 0.01)
    for basis in ("net", "gross"):
        for scenario, figures in paper[basis].items():
            if scenario != "single_equivalent":
                label = SCENARIO_LABELS[scenario]
                yield from _sources("Table 5", f"{label}, {basis}", rows(f"{basis}_scenarios")[label], figures, 0.005)
    for basis, charges in paper["table_6"].items():
        for risk, charge in zip(_RISKS, charges, strict=True):
            share = 0.03 if risk == "interest" else 0.01
            yield _amount("Table 6", f"{basis}_{risk}", value(f"{basis}_{risk}"), charge, share, _ROUNDING)
    for (label, (dynamic, average)), figure in zip(rows("dynamic_lapse_runs").items(), paper["table_8"], strict=True):
        yield Comparison("Table 8, in per cent", label, 100 * (average / dynamic - 1), figure, 0.25)
    for number, (name, sweep) in enumerate(paper["sweeps"].items(), 1):
        for setting, pvfp, scr in sweep:
            ours = rows(f"sweep_{number}_results")[setting]
            yield _amount("Tables 9 to 12", f"{name} {setting:g}: PVFP", ours[0], pvfp, 0.007)
            yield _amount("Tables 9 to 12", f"{name} {setting:g}: SCR", ours[1], scr, 0.015)
    for name, figure in zip(("bscr", "nscr"), paper["table_13"], strict=True):
        yield Comparison("Table 13, in per cent", name, 100 * (value(f"ses_{name}") / value(name) - 1), figure, 0.25)
    for year, figure in enumerate(PUBLISHED["table_14"], 1):
        yield Comparison(
            "Table 14, in per cent", f"Year {year}", 100 * rows("dynamic_lapse_rates")[year][1], figure, 0.02
        )
    for risk, figure in zip(_RISKS, paper["table_15"], strict=True):
        yield Comparison("Table 15, in per cent", risk, 100 * value(f"ses_factor_{risk}"), 100 * figure, 1)
    for basis in ("net", "gross"):
        ours = rows("single_equivalent_pvfp")[BASIS_LABELS[basis]]
        yield from _sources("Table 16", basis, ours, paper[basis]["single_equivalent"], 0.007)


def markdown(single: bytes, regular: bytes) -> str:
    tables: dict[str, list[str]] = {}
    for pair in zip(comparisons("single", single), comparisons("regular", regular), strict=True):
        cells = (f"{each.ours:.2f}{'' if each.agrees else ' (!)'} | {each.paper:.2f}" for each in pair)
        tables.setdefault(pair[0].table, []).append(f"| {pair[0].label} | {' | '.join(cells)} |\n")
    head = "| | Single: ours | paper | Regular: ours | paper |\n|---|--:|--:|--:|--:|\n"
    return "\n".join(f"### {title}\n\n{head}{''.join(rows)}" for title, rows in tables.items())
