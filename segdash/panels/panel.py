"""The one table type behind every model: counts by year, group and unit."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from types import MappingProxyType
from typing import Literal, TypeAlias

import numpy as np

from segdash.arrays import Counts, Floats, Mask, Shares, frozen, ratio
from segdash.errors import InputError
from segdash.panels.units import Units

Kind: TypeAlias = Literal["schools", "tracts"]

RACE_GROUPS = ("white", "minority")
"""The default comparison. Minority is everyone who is Hispanic or of a race other than white."""


@dataclass(frozen=True)
class Provenance:
    """Where a panel came from, and what its user should know about it."""

    sources: tuple[str, ...] = ()
    simulated: bool = False
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Panel:
    """Counts of schools or tracts over time. Build one with `from_table`, which validates it.

    Panels compare and hash by identity, which makes them cheap cache keys.

    Parameters
    ----------
    kind : str
        "schools" or "tracts".
    units : Units
        The `ids`, names, places and labels of the schools or tracts.
    years : tuple
        The years in order. A school year is named by its fall term.
    counts : ndarray
        People by [year, group, unit], with NaN where a unit has no report.
    groups : tuple, default ("white", "minority")
        The two groups. "The share" is always that of the second.
    extras : dict, optional
        More counts (black, hispanic, ...) and your own columns, each by [year, unit].
    amenities : dict, optional
        Features of the schools, in the model's units, each by [year, unit].
    provenance : Provenance, optional
        Where the data came from.
    lasting : dict, optional
        The columns that came with no year, and so apply to any year that is added. Each varies as a
        power of the total: 1 for a count given as a share, -1 for the reverse, or else 0.

    Attributes
    ----------
    totals, shares : ndarray
        Both groups together, and the second group's share, by [year, unit].

    Examples
    --------
    >>> segdash.load("demo").schools.counts.shape
    (12, 2, 620)
    """

    kind: Kind
    units: Units
    years: tuple[int, ...]
    counts: Counts
    groups: tuple[str, str] = RACE_GROUPS
    extras: Mapping[str, Counts] = field(default_factory=dict)
    amenities: Mapping[str, Floats] = field(default_factory=dict)
    provenance: Provenance = Provenance()
    lasting: Mapping[str, int] = field(default_factory=dict)

    def __post_init__(self) -> None:
        frozen(self.counts)
        for name in ("extras", "amenities"):
            columns = {key: frozen(values) for key, values in getattr(self, name).items()}
            object.__setattr__(self, name, MappingProxyType(columns))

    def __repr__(self) -> str:
        return f"<Panel of {len(self.units):,} {self.kind}, {self.years[0]} to {self.years[-1]}>"

    @property
    def contents(self) -> str:
        """Such as "681 schools, 2013 to 2016"."""
        first, last = self.years[0], self.years[-1]
        units = f"{len(self.units):,} {self.noun if len(self.units) == 1 else self.kind}"
        return f"{units}, {first} to {last}" if last > first else f"{units}, {first}"

    @property
    def further_columns(self) -> list[str]:
        """The keys of the `extras` and `amenities`, but for those that no file gave."""
        made = ("everyone", "site_lat", "site_lon")
        return [key for key in (*self.extras, *self.amenities) if key not in made]

    @property
    def noun(self) -> str:
        """What one unit is called: "school" or "tract"."""
        return self.kind.removesuffix("s")

    @cached_property
    def totals(self) -> Counts:
        """The count of both groups together, [year, unit]."""
        return frozen(self.counts[:, 0] + self.counts[:, 1])

    @property
    def everyone(self) -> Counts:
        """The `totals`, with those who are in neither group."""
        return self.extras.get("everyone", self.totals)

    @cached_property
    def present(self) -> Mask:
        """Whether a unit had anyone in it, [year, unit]."""
        return frozen(self.totals > 0)

    @cached_property
    def shares(self) -> Shares:
        """The second group's share, [year, unit]; NaN where a unit is not present."""
        return frozen(ratio(self.counts[:, 1], self.totals))

    @cached_property
    def fingerprint(self) -> str:
        """A short digest of what results depend on, by which a link notices changed data."""
        digest = hashlib.sha256(repr((self.units.ids, self.years, self.groups)).encode())
        for values in (self.counts, *(self.amenities[key] for key in sorted(self.amenities))):
            # Rounding and one spelling of NaN keep the digest the same on every platform.
            digest.update(np.nan_to_num(values, nan=-1).round(6).astype("<f8").tobytes())
        return digest.hexdigest()[:8]

    def period(self, year: int) -> int:
        """The position of `year` on the first axis."""
        if year not in self.years:
            known = ", ".join(map(str, self.years))
            raise InputError(f"The data have no year {year}. Choose one of: {known}.")
        return self.years.index(year)

    def position(self, unit: str) -> int:
        """The position of the unit with this id on the last axis."""
        if unit not in self.units.positions:
            raise InputError(f'The data have no {self.noun} with the id "{unit}". Check the id.')
        return self.units.positions[unit]

    def select(self, units: Mask | None = None, years: Mask | None = None) -> "Panel":
        """The panel cut to some of its units and years."""
        columns = np.arange(len(self.units)) if units is None else np.flatnonzero(units)
        rows = np.arange(len(self.years)) if years is None else np.flatnonzero(years)

        def cut(values: Floats) -> Floats:
            return np.ascontiguousarray(values[..., columns][rows])

        return replace(
            self,
            units=self.units.take(columns),
            years=tuple(self.years[row] for row in rows),
            counts=cut(self.counts),
            extras={key: cut(values) for key, values in self.extras.items()},
            amenities={key: cut(values) for key, values in self.amenities.items()},
        )
