"""Families' moves between zones. These are personal records: only aggregates may be shown."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from segdash.arrays import Floats, Indices, frozen
from segdash.panels.fingerprint import digest
from segdash.panels.labels import group_labels, level_labels
from segdash.panels.panel import Provenance
from segdash.panels.row_checks import CheckedRows, Locate, arranged

COLUMNS = ("family", "year", "group", "origin", "destination")
SMALL_CELL = 10
"""A count of families below this is never shown."""


@dataclass(frozen=True, eq=False)
class Moves:
    """An entry per family and year. Build one with `moves_from_table`, which validates it.

    `family` numbers the families from 0: the file's own ids are not kept. `group`, `level`,
    `origin` and `destination` are positions in `groups`, `levels` and `zones`. A family that stays
    has its origin as its destination, and `achievement` is NaN where unknown.
    """

    family: Indices
    year: Indices
    group: Indices
    level: Indices
    origin: Indices
    destination: Indices
    achievement: Floats
    groups: tuple[str, ...]
    levels: tuple[str, ...]
    zones: tuple[str, ...]
    provenance: Provenance = field(default_factory=Provenance)

    kind = "moves"

    def __post_init__(self) -> None:
        for values in vars(self).values():
            if isinstance(values, np.ndarray):
                frozen(values)

    def __repr__(self) -> str:
        # The default would print records, into any log or traceback that mentions this object.
        return f"<Moves of {self.contents}>"

    @property
    def contents(self) -> str:
        return f"{self.families:,} families, {self.years[0]} to {self.years[-1]}"

    @cached_property
    def families(self) -> int:
        return int(np.count_nonzero(np.bincount(self.family)))

    @cached_property
    def years(self) -> tuple[int, ...]:
        return tuple(np.flatnonzero(np.bincount(self.year)).tolist())

    @cached_property
    def has_achievement(self) -> bool:
        return bool(np.isfinite(self.achievement).any())

    @cached_property
    def fingerprint(self) -> str:
        choices = (self.family, self.year, self.group, self.level, self.origin, self.destination)
        return digest((self.groups, self.levels, self.zones), *choices, self.achievement)

    def totals(self) -> dict[int, dict[str, float | None]]:
        """Each year's count of all families and of the first group; `None` where hidden."""
        everyone = np.bincount(self.year)
        first = np.bincount(self.year, weights=self.group == 0)

        def shown(count: float, rest: float = 0) -> float | None:
            small = 0 < count < SMALL_CELL or 0 < rest < SMALL_CELL
            return None if small else float(count)

        return {
            year: {
                "total": shown(everyone[year]),
                self.groups[0]: shown(first[year], everyone[year] - first[year]),
            }
            for year in self.years
        }

    def to_table(self) -> pd.DataFrame:
        """The inverse of `moves_from_table`. It holds the records, so it is for storage only."""

        def text(codes: Indices, names: tuple[str, ...]) -> "pd.Categorical[str]":
            return pd.Categorical.from_codes(codes, pd.Index(names))

        table = pd.DataFrame({"family": self.family, "year": self.year})
        table["group"] = text(self.group, self.groups)
        table["origin"] = text(self.origin, self.zones)
        table["destination"] = text(self.destination, self.zones)
        if self.has_achievement:
            table["achievement"] = self.achievement
        if any(self.levels):
            table["level"] = text(self.level, self.levels)
        return table


def moves_from_table(
    table: pd.DataFrame, *, provenance: Provenance | None = None, locate: Locate | None = None
) -> Moves:
    """Check a table of families' moves between attendance zones, for `estimate_moves`.

    Parameters
    ----------
    table : DataFrame
        A row for each `family` and `year`, with its `group`, `origin` and `destination`, which are
        the same zone if it stayed. It may have `achievement` and `level`.
    provenance : Provenance, optional
        Where the data came from.
    locate : callable, optional
        Given a row's position, it returns what an error calls that row.

    Returns
    -------
    Moves
        The `moves` of a `Dataset`.

    Examples
    --------
    >>> rows = pd.DataFrame({"family": [1, 2], "group": ["white", "black"], "year": 2024})
    >>> segdash.moves_from_table(rows.assign(origin="a", destination=["a", "b"])).zones
    ('a', 'b')
    """
    rows = CheckedRows(table, locate)
    rows.require("moves", COLUMNS)
    family, _ = rows.labels("family")
    year = rows.years()
    group, groups = group_labels(rows)
    level, levels = level_labels(rows)
    origin, destination = rows.labels("origin"), rows.labels("destination")
    achievement = np.array(rows.numbers("achievement"))
    rows.refuse_repeats(
        (family * len(levels) + level) * (year.max() + 1) + year,
        "family, year and level" if any(levels) else "family and year",
    )
    zones = tuple(sorted({*origin[1], *destination[1]}))
    return Moves(
        family=family,
        year=year,
        group=group,
        level=level,
        origin=arranged(*origin, zones),
        destination=arranged(*destination, zones),
        achievement=achievement,
        groups=groups,
        levels=levels,
        zones=zones,
        provenance=provenance or Provenance(),
    )
