"""One school's or tract's S(s), its equilibria, and where they carry it."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from segdash.arrays import Floats, Shares, frozen
from segdash.dynamics import City, Curves, Demand, find_crossings, share_curves

GRID = frozen(np.linspace(0, 1, 101))
"""The shares at which a curve is drawn. Crossings are solved exactly, not read from these."""


@dataclass(frozen=True)
class Equilibrium:
    share: float
    kind: Literal["stable", "tipping", "oscillating"]


@dataclass(frozen=True, eq=False)
class Outlook:
    """`share` is today's, `curve` is S at `GRID`, and `equilibria` rise in share."""

    share: float
    curve: Shares
    equilibria: tuple[Equilibrium, ...]

    @classmethod
    def of(cls, city: City, demand: Demand, unit: int) -> "Outlook":
        return cls.on(share_curves(city, demand, unit), float(city.shares[unit]))

    @classmethod
    def on(cls, curve: Curves, share: float) -> "Outlook":
        crossings = find_crossings(curve)
        points = map(Equilibrium, crossings.share.tolist(), crossings.kind.tolist())
        return cls(share, curve(GRID[:, None])[:, 0], tuple(points))

    def at(self, shares: Shares | float) -> Shares:
        """S(s) at these shares, read from the curve as drawn."""
        return np.asarray(np.interp(shares, GRID, self.curve), dtype=float)

    @property
    def tipping_points(self) -> list[float]:
        return [each.share for each in self.equilibria if each.kind == "tipping"]

    @property
    def tipping_point(self) -> float | None:
        """The tipping point nearest to today's share, if there is any."""
        return min(self.tipping_points, key=lambda point: abs(point - self.share), default=None)

    @property
    def destination(self) -> Equilibrium:
        """The equilibrium that lies between the same tipping points as today's share."""
        return self.equilibria[2 * sum(point < self.share for point in self.tipping_points)]

    def within(self, low: float, high: float) -> "Outlook":
        """The outlook if the share admitted is held between `low` and `high`."""
        inside = [each for each in self.equilibria if low < each.share < high]
        # S starts above the diagonal and changes side at each crossing.
        if sum(each.share <= low for each in self.equilibria) % 2 == 1:
            inside.insert(0, Equilibrium(low, "stable"))
        if sum(each.share < high for each in self.equilibria) % 2 == 0:
            inside.append(Equilibrium(high, "stable"))
        return Outlook(self.share, self.curve.clip(low, high), tuple(inside))


@dataclass(frozen=True, eq=False)
class Band:
    """The lower and upper edge of a range, point by point."""

    low: Floats
    high: Floats


@dataclass(frozen=True, eq=False)
class Trajectory:
    """A number over time: as observed, then from the scenario's year on, in both futures."""

    observed_years: tuple[int, ...]
    observed: Floats
    years: tuple[int, ...]
    baseline: Floats
    scenario: Floats
