"""A plan, as its link spells it. Every mapping is by a school's id."""

import re
from collections.abc import Iterable, Mapping
from functools import partial
from itertools import chain
from typing import Annotated, Any, Literal, Self

from pydantic import ConfigDict, Field, field_validator

from segdash.errors import ScenarioError
from segdash.panels import Dataset, Panel
from segdash.scenarios.actions import kinds
from segdash.scenarios.actions.catchment import Catchment, catchment_of
from segdash.scenarios.actions.columns import Use
from segdash.scenarios.actions.roster import Roster, roster_of
from segdash.scenarios.actions.yearly import Assumptions
from segdash.scenarios.districts import DistrictScenario
from segdash.scenarios.districts.directory import districts_of, levels_of
from segdash.scenarios.links import Listed
from segdash.scenarios.market_split import WHOLE
from segdash.scenarios.plans.checks import (
    check_actions,
    check_members,
    check_new_name,
    known_id,
    read_site,
    school_name,
    two_ids,
)
from segdash.scenarios.plans.long_links import is_too_long, shelved, unshelved
from segdash.scenarios.plans.zone_text import LONGEST_ZONING, check_homes, unpacked, with_areas
from segdash.scenarios.responses import Draw

Ids = Listed[tuple[str, ...]]
_Seats = Annotated[float, Field(ge=1, le=100_000)]
_Year = Annotated[int, Field(ge=0, le=9999)]
_Part = Annotated[float, Field(ge=0, le=1)]
_Level = Literal["all", "elementary", "middle", "high", "other"]
# One grade of each school is new each year.
_TURNOVER = {"elementary": 1 / 6, "middle": 1 / 3, "high": 1 / 4}
_MOST_NEW = 30

BY_SCHOOL = (
    *("to", "starts", "seats_from", "seats"),
    *("draw_from", "draw_white", "draw_minority", "capacity"),
)
BY_NEW_SCHOOL = ("open_level", "open", "site", "replace")
RESERVE = ("reserve", "reserve_level", "reserve_from")
REZONE = ("zoning", "rezone", "rezone_from")
ACTIONS = ("close", "pair", "merge", *BY_SCHOOL[:-1], *BY_NEW_SCHOOL, *RESERVE, *REZONE)
"""The fields that differ between plans for one district. They share the assumptions."""


class Plan(DistrictScenario):
    """Changes to a district's schools. It also takes every field of `DistrictScenario`.

    Schools go by their ids, and new ones by their names. Each change starts next year by default.

    Parameters
    ----------
    close : list of str, optional
        The schools to close.
    to : dict, optional
        By school to close, the schools that receive its students.
    pair, merge : list of str, optional
        Pairs, as "A:B", that split the grades between them, or in which B moves into A.
    starts : dict, optional
        By school, the first year of its closure, pairing, merger or opening.
    seats : dict, optional
        By school, a limit on its students.
    draw_white, draw_minority : dict, optional
        By school, the change in the families that it attracts: 0.2 is 20% more.
    seats_from, draw_from : dict, optional
        By school, the first year of its limit, and of its draws.
    capacity : dict, optional
        By school, the students that it can hold, in place of the file's number.
    room : float, optional
        The capacity of a school with none given, as a multiple of its peak: by default 1.2.
    open : dict, optional
        By new school, its seats.
    site, open_level : dict, optional
        By new school, its site (another school's id, or "lat,lon") and its level.
    replace : dict, optional
        By new school, those that move into it: by default on the first's site, with all their
        seats.
    reserve : float, default 0
        The part of each school's new seats that is held for low-income students.
    reserve_level : str, optional
        The level at which seats are held.
    reserve_from, rezone_from : int, optional
        The first year of the held seats, and of the new zones.
    rezone : dict, optional
        By school, the areas that move into its zone. "AREA@B" is only the part in B's zone.
    zoning : str, optional
        `rezone`, as it is packed for a link once the plan is resolved.
    from_homes : bool, default True
        Whether to use the dataset's homes.
    stay, follow : float, optional
        The parts of a closed school's students who stay in the district (by default 0.8), and who
        go to its named receivers (0.62).
    turnover : float, optional
        The part of a school that is new each year: by default 1/4.
    column : dict, optional
        By column of your own, whether it counts "students", or has a "total" or an "average".

    Examples
    --------
    >>> segdash.Plan(close=["S0003"], starts={"S0003": 2027}).close
    ('S0003',)
    """

    model_config = ConfigDict(coerce_numbers_to_str=True)

    close: Ids = ()
    pair: Ids = ()
    merge: Ids = ()
    to: dict[str, Ids] = Field(default_factory=dict)
    starts: dict[str, _Year] = Field(default_factory=dict)
    # Before `seats`, whose keys would take its own.
    seats_from: dict[str, _Year] = Field(default_factory=dict)
    seats: dict[str, _Seats] = Field(default_factory=dict)
    draw_from: dict[str, _Year] = Field(default_factory=dict)
    draw_white: dict[str, Draw] = Field(default_factory=dict)
    draw_minority: dict[str, Draw] = Field(default_factory=dict)
    capacity: dict[str, _Seats] = Field(default_factory=dict)
    open_level: dict[str, _Level] = Field(default_factory=dict)
    open: dict[str, _Seats] = Field(default_factory=dict, max_length=_MOST_NEW)
    site: dict[str, str] = Field(default_factory=dict)
    replace: dict[str, Ids] = Field(default_factory=dict, max_length=_MOST_NEW)
    reserve: _Part = 0
    reserve_level: _Level | None = None
    reserve_from: _Year | None = None
    zoning: str = Field(default="", max_length=LONGEST_ZONING)
    rezone_from: _Year | None = None
    rezone: dict[str, Ids] = Field(default_factory=dict)
    from_homes: bool = True
    room: float | None = Field(default=None, ge=0.5, le=5)
    stay: _Part | None = None
    follow: _Part | None = None
    turnover: float | None = Field(default=None, ge=0.05, le=1)
    column: dict[str, Use] = Field(default_factory=dict, max_length=100)

    @field_validator("pair", "merge", mode="before")
    @classmethod
    def _as_text(cls, pairs: Any) -> Any:
        if not isinstance(pairs, list | tuple):
            return pairs
        return tuple(
            ":".join(map(str, each)) if isinstance(each, list | tuple) else each for each in pairs
        )

    @field_validator("room", mode="before")
    @classmethod
    def _not_a_percentage(cls, room: Any) -> Any:
        if re.fullmatch(r"\d{2,3}(\.0)?%?", str(room)):
            raise ValueError("it is a multiple of a school’s peak, such as 1.2 for 120%")
        return room

    @field_validator("reserve", "stay", "follow", "turnover", mode="before")
    @classmethod
    def _a_part_of_one(cls, part: Any) -> Any:
        if re.fullmatch(r"[1-9]\d{1,2}(\.\d*)?%?|\d(\.\d*)?%", str(part)):
            raise ValueError("it is a part of one, such as 0.52 for 52%")
        return part

    @field_validator("site", mode="before")
    @classmethod
    def _sites_as_text(cls, sites: Any) -> Any:
        if not isinstance(sites, dict):
            return sites
        return {
            name: ",".join(map(str, site)) if isinstance(site, list | tuple) else site
            for name, site in sites.items()
        }

    @field_validator("to", "replace", "rezone", "draw_white", "draw_minority")
    @classmethod
    def _only_changes(cls, changes: dict[str, Any]) -> dict[str, Any]:
        return {school: change for school, change in changes.items() if change}

    @property
    def is_empty(self) -> bool:
        moves: tuple[object, ...] = (
            self.close,
            self.to,
            self.pair,
            self.merge,
            self.open,
            self.replace,
        )
        moves += (self.zoning, self.rezone)
        return not any((*moves, self.reserve, self.seats, self.draw_white, self.draw_minority))

    @property
    def new_schools(self) -> list[str]:
        return sorted({*self.open, *self.replace})

    @property
    def assumptions(self) -> Assumptions:
        """The plan's assumptions, or the usual ones. At `v=1` everyone goes where sent."""
        given = {key: getattr(self, key) for key in ("room", "stay", "follow", "turnover")}
        usual: dict[str, Any] = {}
        if not self.offers.likely_receivers:
            usual = {"stay": 1, "follow": 1, "by_size": True}
        if self.reserve:
            usual["turnover"] = _TURNOVER.get(self.reserve_level or self.level)
        return Assumptions(**usual | {key: given[key] for key in given if given[key] is not None})

    def actions(self, file: Panel | None = None) -> tuple[kinds.Action, ...]:
        """The plan's actions. The `file` is needed only if an id holds a colon."""

        def starting(*schools: str) -> kinds.Years:
            return kinds.Years(
                next((self.starts[one] for one in schools if one in self.starts), None)
            )

        pairs, mergers = (
            [two_ids(file, each) for each in kind] for kind in (self.pair, self.merge)
        )
        redrawn: dict[str, list[kinds.Piece]] = {}
        for piece, school in unpacked(self.zoning)[1]:
            redrawn.setdefault(school, []).append(piece)
        level = self.reserve_level or self.level
        reserve = kinds.Reserve(
            self.reserve, None if level == WHOLE else level, years=kinds.Years(self.reserve_from)
        )
        return (
            *(kinds.Close(one, self.to.get(one, ()), years=starting(one)) for one in self.close),
            *(kinds.Merge(one, into, years=starting(into, one)) for into, one in mergers),
            *(
                kinds.Merge(one, name, years=starting(name, *replaced))
                for name, replaced in self.replace.items()
                for one in replaced
            ),
            *(
                kinds.Open(
                    name,
                    read_site(self.site.get(name, "")),
                    self.open_level.get(name, ""),
                    self.open.get(name),
                    years=starting(name, *self.replace.get(name, ())),
                )
                for name in self.new_schools
            ),
            *([reserve] if self.reserve else []),
            *(
                kinds.Rezone(one, tuple(pieces), years=kinds.Years(self.rezone_from))
                for one, pieces in redrawn.items()
            ),
            *(kinds.Pair(*pair, years=starting(*pair)) for pair in pairs),
            *(
                kinds.SeatLimit(one, seats, years=kinds.Years(self.seats_from.get(one)))
                for one, seats in self.seats.items()
            ),
            *(
                kinds.Draw(
                    one,
                    (self.draw_white.get(one, 0), self.draw_minority.get(one, 0)),
                    years=kinds.Years(self.draw_from.get(one)),
                )
                for one in self.draw_white | self.draw_minority
            ),
        )

    @classmethod
    def from_query(cls, query: Mapping[str, str]) -> Self:
        return super().from_query(unshelved(query))

    def query(self) -> dict[str, str]:
        """The link's keys, which on the dashboard fit in a link however large the plan."""
        query = super().query()
        return shelved(query) if is_too_long(query) or "by-file" in query else query

    def plain(self) -> "Plan":
        """The plan without the keys that a page has added."""
        return self if type(self) is Plan else Plan(**self.given(Plan.model_fields))

    def scored(self, dataset: Dataset) -> "Plan":
        """The plan in the form in which it is evaluated."""
        plan = self.plain().resolved(dataset)
        plan._check_starts(dataset.require("schools"))
        return plan

    def emptied(self) -> Self:
        return type(self)(**self.given(self.model_fields_set - {*ACTIONS}))

    def roster(self, file: Panel) -> Roster:
        return roster_of(self.market_in(file), *self.view, self.year or file.years[-1])

    def resolved(self, dataset: Dataset) -> Self:
        """The plan checked against `dataset`, in one spelling whatever its actions' order."""
        file = dataset.require("schools")
        plan = super(Plan, self._spelled(file)._in_its_district(file)).resolved(dataset)
        if plan.view[0] is None and districts_of(file):
            raise ScenarioError("A plan belongs to one district. Name one in place of all.")
        plan = plan._with_sites(file)._with_zones(dataset)
        check_actions(plan.actions(file), plan.roster(file))
        check_members(plan.capacity, plan.roster(file))
        plan._check_one_year_each(file)
        # A past policy is the District page's question, and no part of a plan.
        return plan.updated(since=None, until=None)

    def _spelled(self, file: Panel) -> Self:
        def spelled(school: str, field: str = "") -> str:
            is_new = school in self.new_schools and field in ("starts", "receivers")
            return school if is_new else known_id(file, school)

        def ids(schools: Iterable[str], field: str = "") -> tuple[str, ...]:
            return tuple(sorted(spelled(school, field) for school in schools))

        by_school = {
            name: {spelled(school, name): value for school, value in getattr(self, name).items()}
            for name in BY_SCHOOL
        }
        by_school["to"] = {
            school: ids({*to}, "receivers") for school, to in by_school["to"].items()
        }
        closed = ids(self.close)
        return self.updated(
            close=tuple(sorted([*closed, *(by_school["to"].keys() - {*closed})])),
            pair=tuple(sorted(":".join(sorted(two_ids(file, each))) for each in self.pair)),
            merge=tuple(sorted(":".join(two_ids(file, each)) for each in self.merge)),
            replace={name: tuple(map(spelled, old)) for name, old in self.replace.items()},
            reserve_level=(self.reserve_level or self.level) if self.reserve else None,
            reserve_from=self.reserve_from if self.reserve else None,
            **by_school,
        )

    def _in_its_district(self, file: Panel) -> Self:
        """The plan with a district, which by default is that of its first school."""
        pairs = (school for each in (*self.pair, *self.merge) for school in two_ids(file, each))
        zoned = chain(self.rezone, (school for _, school in unpacked(self.zoning)[1]))
        zoned = chain(known_id(file, each) for each in zoned if each not in self.new_schools)
        sites = (each for each in self.site.values() if each in file.units.positions)
        first = next(chain(self.close, pairs, *self.replace.values(), sites, zoned), None)
        if self.district or first is None:
            return self
        at = file.position(first)
        own = (name for name, each in districts_of(file).items() if at in each.members)
        return self.updated(district=next(own, None))

    def _with_sites(self, file: Panel) -> Self:
        """The plan with each new school's site and level spelled out."""
        sites, levels = {}, {}
        for name in self.new_schools:
            check_new_name(name, file)
            replaced = self.replace.get(name, ())
            if not (site := self.site.get(name) or next(iter(replaced), "")):
                raise ScenarioError(
                    f"{name} has no site. Choose a school to put it beside, or give its latitude "
                    "and longitude."
                )
            beside = [] if isinstance(read_site(site), tuple) else [known_id(file, site)]
            known = [levels_of(file)[file.position(each)] for each in (*replaced, *beside)]
            known = known or sorted(set(self.roster(file).levels))
            level = self.open_level.get(name) or self.view[1]
            if not (level or replaced or len(known) == 1):
                raise ScenarioError(f"{name} needs a level. Choose one, such as elementary.")
            if self.view[1] not in (None, level):
                raise ScenarioError(
                    f"{name} is not among the {self.level} schools. Take it out, or choose all "
                    "levels."
                )
            sites[name], levels[name] = next(iter(beside), site), level or known[0]
        return self.updated(site=sites, open_level={k: v for k, v in levels.items() if v})

    def catchment(self, dataset: Dataset) -> Catchment | None:
        """Where the students live, if the plan goes by their homes."""
        if not (self.zoning or self.rezone or (self.from_homes and self.offers.homes)):
            return None
        return catchment_of(dataset, self.roster(dataset.require("schools")))

    def _with_zones(self, dataset: Dataset) -> Self:
        """The plan with the areas of `rezone` packed into `zoning`."""
        if not (self.zoning or self.rezone):
            return self.updated(rezone_from=None) if self.rezone_from else self
        check_homes(self.zoning, dataset.homes)
        file, zoning = dataset.require("schools"), self.zoning
        named = {e if e in self.new_schools else known_id(file, e): e for e in self.rezone}
        schools = {*named, *(school for _, school in unpacked(zoning)[1])} - {*self.new_schools}
        check_members(named.keys() & schools, self.roster(file))
        check_members(map(partial(known_id, file), schools), self.updated(level=WHOLE).roster(file))
        new = tuple(each for each in self.actions(file) if isinstance(each, kinds.Open))
        roster = self.roster(file).extended(new, {})
        for school, given in named.items():
            zoning = with_areas(zoning, self.catchment(dataset), roster, school, self.rezone[given])
        return self.updated(zoning=zoning, rezone={})

    def _together(self, file: Panel) -> list[tuple[str, ...]]:
        """The schools that share a first year, for each action that `starts` can date."""
        return [
            *((school,) for school in self.close),
            *(two_ids(file, each) for each in (*self.pair, *self.merge)),
            *((name, *self.replace.get(name, ())) for name in self.new_schools),
        ]

    def _check_starts(self, file: Panel) -> None:
        for school in sorted(self.starts.keys() - set(chain(*self._together(file)))):
            raise ScenarioError(
                f"{school_name(file, school)} has a first year, but does not close, pair or merge. "
                "Give it one of those, or take the year out."
            )

    def _check_one_year_each(self, file: Panel) -> None:
        for schools in self._together(file):
            if len({self.starts[each] for each in schools if each in self.starts}) > 1:
                names = " and ".join(school_name(file, each) for each in schools)
                raise ScenarioError(
                    f"{names} act together, but have different first years. Give only one of them "
                    "a year."
                )
