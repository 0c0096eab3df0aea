"""How far a download has come."""

from collections.abc import Callable
from typing import TypeAlias

Progress: TypeAlias = Callable[[float, str], None]
"""Told the fraction of the work that is done, and what is under way."""


class Steps:
    """Turns progress within each step of a download into progress through the whole."""

    def __init__(self, progress: Progress) -> None:
        self._progress = progress
        self._planned = self._begun = self._done = 0.0

    def plan(self, weight: float) -> None:
        self._planned += weight

    def next(self, weight: float) -> Progress:
        """The `Progress` for a step that takes `weight` of what was planned."""
        start, self._begun = self._begun, self._begun + weight

        def progress(fraction: float, text: str) -> None:
            self._done = (start + fraction * weight) / self._planned
            self.tell(text)

        return progress

    def tell(self, text: str) -> None:
        self._progress(self._done, text)
