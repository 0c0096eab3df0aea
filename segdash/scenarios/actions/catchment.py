"""Where a roster's students are taken to live: the pieces of its schools' zones."""

from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

import numpy as np
import shapely
from scipy.sparse import csr_array

from segdash.arrays import Counts, Floats, Indices, Mask, ratio
from segdash.models.plans.area_geometry import Shapes, in_miles, neighbors
from segdash.models.plans.receivers import great_circle
from segdash.panels import Dataset
from segdash.panels.homes import Attendance, Homes
from segdash.scenarios.actions.roster import EVERYONE, OTHER_RACES, Roster
from segdash.scenarios.actions.zone_layers import Layer, Why, layer_of, shapes_of
from segdash.scenarios.mixes import RACES

_ROUNDS = 30


def catchment_of(dataset: Dataset, roster: Roster) -> "Catchment | None":
    """The homes that these schools serve; None if the dataset has no homes near them."""
    if dataset.homes is None:
        return None
    found = _catchment(roster, dataset.homes, dataset.attendance)
    return found if len(found) else None


@lru_cache(maxsize=16)
def _catchment(roster: Roster, homes: Homes, zones: Attendance | None) -> "Catchment":
    groups = sorted(set(zip(roster.districts, roster.levels, strict=True)))
    layers = [layer_of(roster.market, roster.year, *each, homes, zones) for each in groups]
    pieces = Layer(*map(np.concatenate, zip(*layers, strict=True)))
    schools = np.searchsorted(roster.among, pieces.schools)
    return Catchment(roster, homes, zones, pieces._replace(schools=schools))


@dataclass(frozen=True, eq=False)
class Catchment:
    """A piece is an area, or the part of one in a zone. Each level has pieces of its own.

    Arrays are by piece, and `pieces.schools` are positions in the `roster` of today's schools.
    If it `mirrors`, the students of every piece have their school's mix.
    """

    roster: Roster
    homes: Homes
    attendance: Attendance | None
    pieces: Layer
    mirrors: bool = False
    _students: dict[str, Counts] = field(default_factory=dict, init=False)

    def __len__(self) -> int:
        return len(self.pieces.areas)

    @property
    def schools(self) -> Indices:
        """Each piece's school today."""
        return self.pieces.schools

    @cached_property
    def ids(self) -> list[str]:
        """The id of the area that each piece belongs to."""
        return [self.homes.units.ids[area] for area in self.pieces.areas.tolist()]

    @cached_property
    def levels(self) -> np.typing.NDArray[np.object_]:
        return self.roster.levels[self.schools]

    @cached_property
    def zoned(self) -> Mask:
        """Which schools have any piece."""
        return np.bincount(self.schools, minlength=len(self.roster)) > 0

    @property
    def is_estimate(self) -> bool:
        """Whether any level has no zones, so that its children go to the nearest school."""
        return bool((self.pieces.why == Why.NO_ZONES).any())

    @cached_property
    def shapes(self) -> Shapes:
        """Shapely's, in degrees."""
        own = self.pieces.shapes
        return np.where(
            shapely.is_missing(own), shapes_of(self.homes.units)[self.pieces.areas], own
        )

    @cached_property
    def touching(self) -> csr_array:
        """Which pieces of one level share a side, [piece, piece]."""
        from scipy.sparse import block_diag

        shapes = in_miles(self.shapes, float(np.median(self.pieces.lat)))
        # Each level's pieces lie together.
        starts = np.flatnonzero(self.levels[1:] != self.levels[:-1]) + 1
        return csr_array(block_diag([neighbors(each) for each in np.split(shapes, starts)]))

    def children(self, group: str = EVERYONE) -> Counts | None:
        """A group's children in each piece; None if the areas do not count the group."""
        counts = self.homes.counts
        total, compared = counts["total"], self.roster.panel.groups
        if group in ("other", "minority", OTHER_RACES):
            rest = {"minority": "white", OTHER_RACES: "+".join(["white", *self._races])}
            named = self.children(rest.get(group) or compared[compared[0] == "other"])
            everyone = total[self.pieces.areas] * self.pieces.parts
            return None if named is None else np.maximum(everyone - named, 0)
        keys = ["total"] if group == EVERYONE else group.split("+")
        if any(key not in counts for key in keys):
            return None
        children = np.sum([counts[key][self.pieces.areas] for key in keys], axis=0)
        return np.asarray(children * self.pieces.parts)

    @property
    def counts_the_pair(self) -> bool:
        return all(self.children(group) is not None for group in self.roster.panel.groups)

    def students(self, group: str = EVERYONE) -> Counts:
        """A group's students in each piece. `group` is a key of `Roster.people`.

        Each school's are spread over its zone as that group's children are. A group that the areas
        do not count is the same part of the students in every piece of a zone.
        """
        if group not in self._students:
            self._students[group] = self._spread_of(group)
        return self._students[group]

    def _mirrored(self, group: str) -> Counts:
        rate = np.nan_to_num(ratio(self.roster.people[group], self.roster.enrollment))
        return np.asarray(rate[self.schools] * self.students())

    def by_school(self, values: Floats, schools: Indices | None = None, count: int = 0) -> Floats:
        """The pieces' `values` added up by their schools, which by default are today's."""
        schools = self.schools if schools is None else schools
        return np.asarray(np.bincount(schools, values, count or len(self.roster)), dtype=float)

    def miles(
        self, roster: Roster, schools: Indices | int, pieces: Indices | None = None
    ) -> Floats:
        """Straight-line miles from pieces to the `roster`'s schools, which may be new."""
        lon, lat = self._places(roster)
        at = slice(None) if pieces is None else pieces
        return great_circle(self.pieces.lat[at], self.pieces.lon[at], lat[schools], lon[schools])

    def _places(self, roster: Roster) -> tuple[Floats, Floats]:
        """The schools' coordinates. A school with none stands in the middle of its zone."""
        units, pieces = roster.units, self.pieces
        if units.placed[: len(self.zoned)][self.zoned].all():
            return units.lon, units.lat
        count = self.by_school(np.ones(len(self)), count=len(roster))
        lon, lat = (
            ratio(self.by_school(e, count=len(roster)), count) for e in (pieces.lon, pieces.lat)
        )
        return np.where(units.placed, units.lon, lon), np.where(units.placed, units.lat, lat)

    @property
    def _races(self) -> list[str]:
        return [race for race in RACES if race in self.roster.groups]

    def _spread_of(self, group: str) -> Counts:
        roster, compared = self.roster, self.roster.panel.groups
        if self.mirrors:
            return (
                replace(self, mirrors=False).students()
                if group == EVERYONE
                else self._mirrored(group)
            )
        if group in compared:
            children = self.children(group if self.counts_the_pair else EVERYONE)
            return self._spread(roster.people[group], children)
        if group != EVERYONE:
            return self._by_race[group] if group in self._by_race else self._mirrored(group)
        others, first, second = map(self.children, (EVERYONE, *compared))
        if others is not None and first is not None and second is not None:
            others = np.maximum(others - first - second, 0)
        rest = self._spread(np.maximum(roster.enrollment - roster.sizes, 0), others)
        return self.students(compared[0]) + self.students(compared[1]) + rest

    def _spread(self, students: Counts, children: Counts | None) -> Counts:
        """Evenly, in a zone that has no such children."""
        weights = np.zeros(len(self)) if children is None else children
        weights = np.where(self.by_school(weights)[self.schools] > 0, weights, 1)
        return np.asarray(weights * (students / self.by_school(weights).clip(1e-300))[self.schools])

    @cached_property
    def _by_race(self) -> dict[str, Counts]:
        """The races that are not compared, scaled in turn to fill each piece and each school."""
        roster, compared = self.roster, self.roster.panel.groups
        races = [e for e in (*RACES, "white", "minority", OTHER_RACES) if e in roster.groups]
        room = self.students() - sum(self.students(race) for race in races if race in compared)
        found = {}
        for race in (race for race in races if race not in compared):
            children = self.children(race)
            found[race] = (room if children is None else children) + 1e-3 * room
        for _ in range(_ROUNDS):
            filling = np.nan_to_num(ratio(room.clip(0), np.sum(list(found.values()), axis=0)))
            for race, each in found.items():
                found[race] = self._spread(np.nan_to_num(roster.people[race]), each * filling)
        return found
