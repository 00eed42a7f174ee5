"""How a long calculation reports, and how it is stopped."""

from collections.abc import Callable
from typing import TypeAlias

Progress: TypeAlias = Callable[[str, float], None]
"""Hears the stage and the fraction of it that is done. It may raise `RunCancelledError`."""


def silent(stage: str, done: float) -> None:
    """The progress of a run that nobody watches."""


def step_of(progress: Progress, stage: str, step: int, steps: int) -> Progress:
    """Reports a whole calculation as step `step`, from 0, of a longer stage."""
    return lambda _, done: progress(stage, (step + done) / steps)
