"""How far a download has come."""

from collections.abc import Callable
from typing import TypeAlias

Progress: TypeAlias = Callable[[float, str], None]
"""Told the fraction of the work that is done, and what is under way."""


def part_of(progress: Progress, start: float, end: float) -> Progress:
    """The `Progress` for the work that lies between two fractions of the whole."""
    return lambda fraction, text: progress(start + fraction * (end - start), text)


def in_megabytes(progress: Progress, what: str) -> Callable[[int, int], None]:
    """Tells of a file's bytes, a few times at first and then every five megabytes."""
    last = -1

    def told(received: int, promised: int) -> None:
        nonlocal last
        megabytes = received // 10**6
        if megabytes != last and (megabytes < 5 or megabytes % 5 == 0):
            last = megabytes
            whole = f" of {max(promised / 10**6, 1):,.0f}" if promised else ""
            done = min(received / promised, 1) if promised else 0
            progress(done, f"{what}: {megabytes:,}{whole} MB")

    return told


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
            # Some steps are found only on the way, and a file may have to start again.
            self._done = min(max(self._done, (start + fraction * weight) / self._planned), 1)
            self.tell(text)

        return progress

    def tell(self, text: str) -> None:
        self._progress(self._done, text)
