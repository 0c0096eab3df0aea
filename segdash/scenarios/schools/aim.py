"""A range of shares to reach by some year, and a lever's trials at reaching it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from segdash.scenarios.schools.levers import Lever
from segdash.scenarios.schools.outcome import Outcome
from segdash.scenarios.schools.scenario import Scenario
from segdash.scenarios.schools.uncertainty import Uncertainty

AFTERWARDS = 10
"""How many years after a policy ends its effect is checked."""
_FIRST_LOOKS = 6


@dataclass(frozen=True, eq=False)
class Answer:
    """A lever's smallest `setting` that reaches the goal, or else the one that does best.

    `scenario` applies it until the goal's year and runs on; `share` and `afterwards` are the
    school's in that year and `AFTERWARDS` years later.
    """

    lever: Lever
    setting: Any
    reaches: bool
    scenario: Scenario
    share: float
    chance: float = np.nan
    afterwards: float = np.nan
    lasts: bool = False


@dataclass(frozen=True, eq=False)
class Aim:
    """`start` is the school with nothing changed, run to the goal's year."""

    start: Outcome
    low: float
    high: float
    _shares: dict[tuple[str, Any], float] = field(default_factory=dict, init=False)
    _chances: dict[tuple[str, Any], float] = field(default_factory=dict, init=False)

    @property
    def unaided(self) -> float:
        return float(self.start.school_path.baseline[-1])

    def miss(self, share: float) -> float:
        return max(self.low - share, share - self.high, 0) if share >= 0 else np.inf

    def share(self, lever: Lever, setting: Any) -> float:
        if (trial := (lever.key, setting)) not in self._shares:
            self._shares[trial] = float(self._tried(lever, setting).school_path.scenario[-1])
        return self._shares[trial]

    def chance(self, lever: Lever, setting: Any) -> float:
        """The chance of ending in the range; NaN where nothing is known of the error."""
        if (trial := (lever.key, setting)) not in self._chances:
            band_error = Uncertainty(self._tried(lever, setting))
            self._chances[trial] = band_error.chance_within(self.low, self.high)
        return self._chances[trial]

    def answer(self, lever: Lever, setting: Any, *, reaches: bool) -> Answer:
        longer = self._tried(lever, setting, AFTERWARDS)
        later = float(longer.school_path.scenario[-1])
        share, chance = self.share(lever, setting), self.chance(lever, setting)
        lasts = self.miss(later) == 0
        return Answer(lever, setting, reaches, longer.scenario, share, chance, later, lasts)

    def shortfall(self, lever: Lever, setting: Any) -> Answer:
        """An answer that only says how near a lever comes."""
        longer = self._tried(lever, setting, AFTERWARDS)
        return Answer(lever, setting, False, longer.scenario, self.share(lever, setting))

    def _tried(self, lever: Lever, setting: Any, more_years: int = 0) -> Outcome:
        start = self.start
        span = {lever.years_key: (start.year + 1, start.years[-1])} if lever.years_key else {}
        years = start.scenario.years + more_years
        return start.under(start.scenario.updated(**lever.apply(setting), **span, years=years))


def first_rung(ladder: Sequence[Any], far_enough: Callable[[Any], bool]) -> int:
    """The first rung that goes far enough, or the ladder's length: a scan, then bisection."""
    short = -1
    for rung in np.unique(
        np.linspace(0, len(ladder) - 1, _FIRST_LOOKS + 1)[1:].astype(int)
    ).tolist():
        if far_enough(ladder[rung]):
            while rung - short > 1:
                middle = (short + rung) // 2
                short, rung = (short, middle) if far_enough(ladder[middle]) else (middle, rung)
            return int(rung)
        short = rung
    return len(ladder)
