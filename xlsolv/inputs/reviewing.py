"""The checks that a reviewing actuary would make: on input that is allowed, but doubtful."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Review:
    """`title` states what holds when it passes. `why` and `remedy` are whole sentences, shown after the findings."""

    key: str
    """Its name on the Checks sheet and after `--accept`. It never changes."""
    title: str
    why: str
    remedy: str


@dataclass(frozen=True)
class Doubt:
    """One finding, as a whole sentence with its figures. `name`, `row` (from 0) and `column` point at an input."""

    found: str
    name: str | None = None
    row: int | None = None
    column: str | None = None
    behind: object = None
    """Figures or rows that it rests on, and that `found` does not give. A user's reason lapses when either changes."""


def amount(value: float) -> str:
    """
    >>> amount(70443679.2), amount(-4.5), amount(0.0)
    ('70,443,679', '-4.5', '0')
    """
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value + 0:.4g}"


def percent(rate: float) -> str:
    """
    >>> percent(0.0008), percent(1.406), percent(150)
    ('0.08%', '140.6%', '15,000%')
    """
    return f"{amount(100 * rate)}%"
