"""The figures of Szüle's three papers. The papers print their inputs, but not the ranges of their axes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from xlsolv.books.guarantee.outputs import call

Meanings: TypeAlias = Mapping[str, str]
"""The cell or expression that stands for each symbol."""
Curve: TypeAlias = Callable[[Meanings], str]


@dataclass(frozen=True)
class Line:
    """`x` is for a figure whose horizontal axis is not the symbol that varies."""

    label: str
    y: Curve
    x: Curve | None = None


@dataclass(frozen=True)
class Figure:
    sheet: str
    title: str
    inputs: Mapping[str, float]
    varying: tuple[str, float, float]
    lines: Sequence[Line]
    axes: tuple[str, str]
    formats: tuple[str, str] = ("0%", "General")


def _of(function: str, **changes: str) -> Curve:
    """The function, with some symbols changed. Unless n is among them, it follows demand."""

    def curve(meanings: Meanings) -> str:
        changed = {**meanings, **{symbol: text.format(**meanings) for symbol, text in changes.items()}}
        return call(function, changed if "n" in changed else {**changed, "n": call("SOLV_DEMAND", changed)})

    return curve


def _multiplier(part: int) -> Curve:
    return lambda meanings: f"INDEX({call('EFFICIENT_S_RANGE', meanings)},1,{part})"


VAR, RISK, EFFICIENT = "VaR-minimising return", "Investment risk", "Efficient return"
_2016 = {"s": 0.1, "k": 0.1, "c": 10_000, "g": 50 / 3, "alpha": 0.995, "sum_insured": 1}
_EFFICIENT = _2016 | {"p": 0.048, "r": 0.0105, "g": 27}
_MULTIPLIERS = {"s": "{s}", "s + 0.001": "{s}+0.001", "s + 0.002": "{s}+0.002"}
_GUARANTEE = "Guaranteed return"


def _by_probability(title: str, g: float, times: str) -> Figure:
    lines = [
        Line(label, _of("SOLV_VAR", p=f"{{p}}*{share}", g=times))
        for label, share in (("0.6 p", 0.6), ("0.8 p", 0.8), ("p", 1))
    ]
    return Figure(VAR, title, _2016 | {"p": 0.05, "r": 0.015, "g": g}, ("i", 0, 0.05), lines, (_GUARANTEE, "VaR"))


FIGURES = (
    Figure(
        VAR,
        "Figure 2: price sensitivity",
        _2016 | {"p": 0.05, "r": 0.025},
        ("i", 0, 0.05),
        [Line("Demand follows the guarantee", _of("SOLV_VAR")), Line("Fixed demand", _of("SOLV_VAR", n="{c}"))],
        (_GUARANTEE, "VaR"),
    ),
    _by_probability("Figure 3: claim probability, at g", 50 / 3, "{g}"),
    _by_probability("Figure 3: claim probability, at 2g", 50 / 3, "2*{g}"),
    Figure(
        VAR,
        "Figure 4: a local minimum",
        _2016 | {"p": 0.0275, "r": 0.0125, "g": 110 / 3},
        ("i", -0.03, 0.07),
        [Line("VaR", _of("SOLV_VAR"))],
        (_GUARANTEE, "VaR"),
    ),
    Figure(
        VAR,
        "Figure 5: the two optima",
        _2016 | {"r": 0.05},
        ("p", 0.02, 0.06),
        [
            Line("Company", lambda meanings: call("OPT_I_VAR", meanings)),
            Line("Contract", lambda meanings: call("OPT_I_CONTRACT", meanings)),
        ],
        ("Probability of a claim", "Return with the least VaR"),
        ("0.0%", "0%"),
    ),
    Figure(
        RISK,
        "Figure 1: VaR by portfolio size",
        {"c": 10_000, "p": 0.05, "i": 0, "s": 0.1, "r": 0, "k": 0.05, "q": 1.25, "alpha": 0.995, "sum_insured": 1},
        ("sigma", 0, 0.1),
        [
            Line(label, _of("SOLV_VAR", n=size, r="{r}+{q}*{sigma}"))
            for label, size in (("c / 10 contracts", "{c}/10"), ("c contracts", "{c}"), ("10 c contracts", "10*{c}"))
        ],
        ("Deviation of the investment return", "VaR"),
    ),
    Figure(
        EFFICIENT,
        "Figure 2: solvency and profit",
        _EFFICIENT,
        ("i", 0, 0.08),
        [Line(label, _of("SOLV_PROFIT", s=s), _of("SOLV_VAR", s=s)) for label, s in _MULTIPLIERS.items()],
        ("VaR, as the guarantee rises", "Expected profit"),
        ("General", "General"),
    ),
    Figure(
        EFFICIENT,
        "Figure 3: the efficient return",
        _EFFICIENT,
        ("i", 0, 0.05),
        [Line(label, _of("SOLV_VAR_PER_PROFIT", s=s)) for label, s in _MULTIPLIERS.items()],
        (_GUARANTEE, "VaR per unit of profit"),
    ),
    Figure(
        EFFICIENT,
        "Figure 4: where it is available",
        {"r": 0.0105, "i_max": 0.029, "s_min": 0},
        ("g", 15, 31),
        [Line("Lowest", _multiplier(1)), Line("Highest", _multiplier(2))],
        ("Price sensitivity", "Solvency multiplier"),
        ("0", "0%"),
    ),
)
