"""Where children live: small areas with their counts, and the schools' attendance zones."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, TypeAlias

from segdash.arrays import Counts, frozen
from segdash.panels.fingerprint import digest
from segdash.panels.panel import Provenance
from segdash.panels.units import Geometry, Units

Counted: TypeAlias = Literal["children", "residents", "students"]
"""Whom the areas count: a census's children or residents of all ages, or a district's students."""

COUNTED: dict[Counted, str] = {
    "children": "children",
    "residents": "residents of all ages",
    "students": "the district’s own students",
}

MAX_AREAS = 120_000
MAX_ZONES = 5_000


@dataclass(frozen=True, eq=False)
class Homes:
    """Blocks, block groups, precincts or tracts. Each has a place, and may have a shape.

    `counts` has "total" and "white", and any of "black", "hispanic", "asian" and "low_income".
    Each is [area], with no gaps. `year` is that of the count, if it is known.
    """

    units: Units
    counts: Mapping[str, Counts]
    counted: Counted = "children"
    year: int | None = None
    provenance: Provenance = field(default_factory=Provenance)

    kind = "homes"

    def __post_init__(self) -> None:
        for values in self.counts.values():
            frozen(values)

    def __repr__(self) -> str:
        return f"<Homes: {self.contents}>"

    @property
    def contents(self) -> str:
        return f"{len(self.units):,} areas of homes{f', {self.year}' if self.year else ''}"

    @cached_property
    def fingerprint(self) -> str:
        keys = sorted(self.counts)
        return digest((self.units.ids, keys), self.units.lat, *(self.counts[key] for key in keys))


@dataclass(frozen=True, eq=False)
class Attendance:
    """Attendance zones, as parallel sequences. Every shape is valid, and in degrees.

    `schools` has each zone's school as the dataset spells its id, or "" if none was matched. A zone
    that several schools share is listed once for each. `names` are what the file calls the zones.
    """

    schools: tuple[str, ...]
    names: tuple[str, ...]
    shapes: tuple[Geometry, ...]
    year: int | None = None
    provenance: Provenance = field(default_factory=Provenance)

    kind = "attendance"

    def __repr__(self) -> str:
        return f"<Attendance: {self.contents}>"

    @property
    def contents(self) -> str:
        return f"{len(self.shapes):,} attendance zones{f', {self.year}' if self.year else ''}"

    @property
    def unmatched(self) -> list[str]:
        """The names of the zones that have no school."""
        pairs = zip(self.names, self.schools, strict=True)
        return list(dict.fromkeys(name for name, school in pairs if not school))

    @cached_property
    def fingerprint(self) -> str:
        return digest((self.schools, [dict(shape) for shape in self.shapes]))
