"""A plan as a list whose entries can be added, changed and removed one at a time."""

import math
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from segdash.errors import ScenarioError
from segdash.panels import Panel
from segdash.scenarios.market_split import WHOLE
from segdash.scenarios.plans.checks import two_ids
from segdash.scenarios.plans.scenario import ACTIONS, Plan

KINDS = (
    "close",
    "pair",
    "merge",
    "replace",
    "open",
    "reserve",
    "seats",
    "draw",
    "capacity",
    "rezone",
)
MOVING, NEW = KINDS[:3], KINDS[3:5]
SPANS = {"seats": (1, 100_000), "part": (1, 100), "white": (-99, 1000), "minority": (-99, 1000)}
"""What each box of numbers takes. All but seats are percentages."""


class Entry(NamedTuple):
    """`school` is an id, or a new school's name. The `others` are its receivers, its partner, the
    school that it merges into, or those that it replaces. `white` and `minority` are its draws.
    """

    kind: str
    school: str = ""
    others: tuple[str, ...] = ()
    year: int | None = None
    seats: float | None = None
    site: str = ""
    level: str | None = None
    part: float | None = None
    white: float | None = None
    minority: float | None = None
    zoning: str = ""

    @property
    def key(self) -> str:
        return f"{self.kind}:{self.school}"

    def moves(self, school: str) -> bool:
        """Whether this is the one closure, pairing, merger or opening that the school may have."""
        own = (self.school,) if self.kind == "close" else (self.school, *self.others)
        return self.kind in (*MOVING, *NEW) and school in own


def entries_of(plan: Plan, file: Panel) -> list[Entry]:
    """The actions of a resolved plan, as entries."""

    def dated(kind: str, school: str, *others: str, **more: Any) -> Entry:
        entry = Entry(kind, school, others, **more)
        years = (year for each, year in plan.starts.items() if entry.moves(each))
        return entry._replace(year=next(years, None))

    reserve = Entry("reserve", year=plan.reserve_from, level=plan.reserve_level, part=plan.reserve)
    zones = Entry("rezone", year=plan.rezone_from, level=WHOLE, zoning=plan.zoning)
    white, minority = plan.draw_white, plan.draw_minority
    return [
        *(dated("close", each, *plan.to.get(each, ())) for each in plan.close),
        *(dated("pair", *two_ids(file, each)) for each in plan.pair),
        *(dated("merge", *reversed(two_ids(file, each))) for each in plan.merge),
        *(
            dated(
                "replace" if name in plan.replace else "open",
                name,
                *plan.replace.get(name, ()),
                seats=plan.open.get(name),
                site=plan.site[name],
                level=plan.open_level.get(name),
            )
            for name in plan.new_schools
        ),
        *([reserve] if plan.reserve else []),
        *([zones] if plan.zoning else []),
        *(Entry("seats", one, (), plan.seats_from.get(one), n) for one, n in plan.seats.items()),
        *(
            Entry(
                "draw", e, (), plan.draw_from.get(e), white=white.get(e), minority=minority.get(e)
            )
            for e in white | minority
        ),
        *(Entry("capacity", one, seats=seats) for one, seats in plan.capacity.items()),
    ]


def fields_of(entries: Iterable[Entry]) -> dict[str, Any]:
    """Every field of a plan that these entries decide, whether they fill it or leave it empty."""
    blank = Plan()
    fields = {name: getattr(blank, name) for name in (*ACTIONS, "capacity")}
    for each in entries:
        kind, school = each.kind, each.school
        own: dict[str, Any] = {}
        if kind in MOVING:
            fields[kind] += (school if kind == "close" else f"{each.others[0]}:{school}",)
            own.update(starts=each.year, to=each.others if kind == "close" else ())
        elif kind in NEW:
            own.update(starts=each.year, open=each.seats, replace=each.others)
            own.update(site=each.site, open_level=each.level)
        elif kind == "reserve":
            fields.update(reserve=each.part, reserve_level=each.level, reserve_from=each.year)
        elif kind == "rezone":
            fields.update(zoning=each.zoning, rezone_from=each.year)
        elif kind == "draw":
            own.update(draw_white=each.white, draw_minority=each.minority, draw_from=each.year)
        else:
            own.update({kind: each.seats, "seats_from": each.year if kind == "seats" else None})
        for name, value in own.items():
            if value:
                fields[name][school] = value
    return fields


def replaced(entries: list[Entry], key: str, new: Entry | None) -> list[Entry]:
    """The entries with `new`, or nothing, in place of the one with `key` and any like `new`."""
    kind, _, old = key.partition(":")
    rest = [each for each in entries if each.key != key]
    if new and new.kind in NEW and any(each.school == new.school for each in rest):
        raise ScenarioError(f"This plan already has a {new.school}. Choose another name.")
    if kind in NEW:
        # Closures that send students to a new school follow its name, or do without it.
        renamed = {old: new.school if new else ""}
        rest = [
            each._replace(others=tuple(filter(None, (renamed.get(e, e) for e in each.others))))
            for each in rest
        ]
    return [*(each for each in rest if each.key != new.key), new] if new else rest


def read_entry(form: Mapping[str, str], next_year: int) -> Entry:
    """The entry in a form's boxes. Next year is left unsaid, so as to follow the base year."""
    kind, year = form.get("kind", ""), form.get("year", str(next_year))
    if kind not in KINDS or not year.isdecimal():
        raise ScenarioError("That action cannot be read. Add it again.")
    numbers: dict[str, Any] = {box: _number(box, form[box]) for box in SPANS if box in form}
    others = form.get("others", "")
    entry = Entry(
        kind,
        form.get("school", "").strip(),
        tuple(filter(None, [others] if kind in ("pair", "merge") else others.split(","))),
        None if int(year) == next_year else int(year),
        site=form.get("site", ""),
        level=form.get("level"),
        **numbers,
    )
    for kinds, given, remedy in (
        (NEW, entry.school, "Give the new school a name."),
        ({*KINDS} - {"reserve"}, entry.school or form.get("was") == "rezone:", "Choose a school."),
        (("pair", "merge"), {*entry.others} - {entry.school}, "Choose two different schools."),
        (("replace",), entry.others, "Choose the schools that it replaces."),
        (("open",), entry.site, "Choose a school to put it beside, or tap its site on the map."),
        (("open", "seats", "capacity"), entry.seats, "Type the number of seats."),
        (("reserve",), entry.part, "Type the percentage of new seats to reserve."),
        (("draw",), entry.white or entry.minority, "Type a change for at least one group."),
    ):
        if kind in kinds and not given:
            raise ScenarioError(remedy)
    return entry


def _number(box: str, text: str) -> float:
    low, high = SPANS[box]
    try:
        number = float(text.replace(",", "").replace("−", "-").removesuffix("%"))
    except ValueError:
        number = math.nan
    if not low <= number <= high:
        what = "number of seats" if box == "seats" else "percentage"
        raise ScenarioError(f'"{text[:20]}" will not do. Type a {what} from {low} to {high:,}.')
    return round(number) if box == "seats" else round(number / 100, 6)
