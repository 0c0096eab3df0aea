"""A plan, as its link spells it. Every mapping is by a school's id."""

import re
from collections.abc import Iterable
from typing import Annotated, Any, Self

from pydantic import ConfigDict, Field, field_validator

from segdash.errors import ScenarioError
from segdash.panels import Dataset, Panel
from segdash.scenarios.actions import kinds
from segdash.scenarios.actions.roster import Roster, roster_of
from segdash.scenarios.districts import DistrictScenario
from segdash.scenarios.districts.directory import districts_of
from segdash.scenarios.links import Listed
from segdash.scenarios.plans.checks import check_plan, check_starts, known_id, two_ids
from segdash.scenarios.responses import Draw

Ids = Listed[tuple[str, ...]]
_Seats = Annotated[float, Field(ge=1, le=100_000)]
_Year = Annotated[int, Field(ge=0, le=9999)]

BY_SCHOOL = (
    *("to", "starts", "seats_from", "seats"),
    *("draw_from", "draw_white", "draw_minority", "capacity"),
)
ACTIONS = ("close", "pair", "merge", *BY_SCHOOL[:-1])
"""The fields that differ between plans for one district. Capacities are common to them."""


class Plan(DistrictScenario):
    """Schools to `close`, with any receivers that they go `to`; and "A:B" to `pair` or to `merge`.

    A merger moves B into A. Each of these `starts` next year, unless that names another year for
    one of its schools. `seats` limits a school's students and `draw_white=0.2` has it attract 20%
    more, each `_from` a year. `capacity` overrides the file's, or the `room` that is assumed.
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
    room: float | None = Field(default=None, ge=0.5, le=5)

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

    @field_validator("to", "draw_white", "draw_minority")
    @classmethod
    def _only_changes(cls, changes: dict[str, Any]) -> dict[str, Any]:
        return {school: change for school, change in changes.items() if change}

    @property
    def is_empty(self) -> bool:
        moves = (self.close, self.to, self.pair, self.merge)
        return not any((*moves, self.seats, self.draw_white, self.draw_minority))

    def actions(self, file: Panel | None = None) -> tuple[kinds.Action, ...]:
        """As the School page has them too. The `file` is needed only if an id holds a colon."""

        def starting(*schools: str) -> kinds.Years:
            return kinds.Years(next(filter(None, map(self.starts.get, schools)), None))

        pairs, mergers = (
            [two_ids(file, each) for each in kind] for kind in (self.pair, self.merge)
        )
        return (
            *(kinds.Close(one, self.to.get(one, ()), years=starting(one)) for one in self.close),
            *(kinds.Merge(one, into, years=starting(into, one)) for into, one in mergers),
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

    def plain(self) -> "Plan":
        """Without the keys that a page has added of its own."""
        return self if type(self) is Plan else Plan(**self.given(Plan.model_fields))

    def scored(self, dataset: Dataset) -> "Plan":
        """As it is evaluated."""
        plan = self.plain().resolved(dataset)
        check_starts(plan, dataset.require("schools"))
        return plan

    def emptied(self) -> Self:
        return type(self)(**self.given(self.model_fields_set - {*ACTIONS}))

    def roster(self, file: Panel) -> Roster:
        return roster_of(self.market_in(file), *self.view, self.year or file.years[-1])

    def resolved(self, dataset: Dataset) -> Self:
        """In one spelling, whatever the order of its actions."""
        file = dataset.require("schools")
        plan = super(Plan, self._spelled(file)._in_its_district(file)).resolved(dataset)
        if plan.view[0] is None and districts_of(file):
            raise ScenarioError("A plan belongs to one district. Name one in place of all.")
        check_plan(plan, plan.roster(file), file)
        # A past policy is the District page's question, and no part of a plan.
        return plan.updated(since=None, until=None)

    def _spelled(self, file: Panel) -> Self:
        def ids(schools: Iterable[str]) -> tuple[str, ...]:
            return tuple(sorted(known_id(file, school) for school in schools))

        by_school = {
            name: {known_id(file, school): value for school, value in getattr(self, name).items()}
            for name in BY_SCHOOL
        }
        by_school["to"] = {school: ids({*to}) for school, to in by_school["to"].items()}
        closed = ids(self.close)
        return self.updated(
            close=tuple(sorted([*closed, *(by_school["to"].keys() - {*closed})])),
            pair=tuple(sorted(":".join(sorted(two_ids(file, each))) for each in self.pair)),
            merge=tuple(sorted(":".join(two_ids(file, each)) for each in self.merge)),
            **by_school,
        )

    def _in_its_district(self, file: Panel) -> Self:
        """With none named, that of its first school."""
        pairs = (school for each in (*self.pair, *self.merge) for school in two_ids(file, each))
        first = next(iter([*self.close, *pairs]), None)
        if self.district or first is None:
            return self
        at = file.position(first)
        own = (name for name, each in districts_of(file).items() if at in each.members)
        return self.updated(district=next(own, None))
