"""The tables that follow the first page of a brief of plans. No real district loses a row."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from segdash.scenarios.plans import PlanOutcome
from segdash.scenarios.plans.whole_students import whole_students
from segdash.web.components import grid
from segdash.web.pages.plans.comparison import travel_table
from segdash.web.summary import Cell, Table
from segdash.wording.names import group_names
from segdash.wording.numbers import counted, percent
from segdash.wording.plans.groups import UNKNOWN, amount, heading
from segdash.wording.plans.schools import fate, is_guessed, sudden_change
from segdash.wording.plans.scorecard import is_estimated

_COLUMNS_ACROSS = 8
_DAYS = ("As assigned", "As expected")
# So many of a school's receivers come first, and the rest follow in small print.
_MAIN = 5


def appendix(plans: Mapping[str, PlanOutcome]) -> Iterator[Table]:
    doing = {name: each for name, each in plans.items() if not each.plan.is_empty}
    whole = {name: whole_students(each) for name, each in doing.items()}
    for name, outcome in doing.items():
        if outcome.timetable.busy.any() or outcome.plan.zoning:
            yield _receivers(name, outcome, *whole[name])
    if (count := len(next(iter(plans.values())).roster)) > grid.MOST_ROWS:
        too_many = f"The workbook lists all {count:,} schools, which are too many to print."
        yield Table("Every school", [], [], too_many)
        return
    if doing:
        yield _outcomes(doing, {name: schools for name, (schools, _) in whole.items()})
    if next(iter(plans.values())).catchment:
        yield travel_table(plans)
    yield from _today(next(iter(plans.values())).baseline)


def _receivers(
    name: str, outcome: PlanOutcome, schools: pd.DataFrame, moves: pd.DataFrame
) -> Table:
    rows = []
    paired = [outcome.roster.units.ids[at] for pair in outcome.first_day.pairs for at in pair]
    redrawn = (schools["moved_out"] > 0) & bool(outcome.plan.zoning)
    acting = schools[schools["id"].isin(paired) | outcome.timetable.shut | redrawn]
    for school in acting.sort_values("name").to_dict("records"):
        sent = moves[moves["from_id"] == school["id"]].to_dict("records")
        receivers = [f"{each['to_name']} ({each['students']:,.0f})" for each in sent]
        guessed = is_guessed(outcome, outcome.roster.units.positions[school["id"]])
        if guessed and (others := [each["students"] for each in sent[_MAIN - 1 :]])[1:]:
            receivers[_MAIN - 1 :] = [f"{len(others)} other schools ({sum(others):,.0f})"]
        if school["joined"] < 0:
            receivers.insert(0, f"{-school['joined']:,.0f} stay at the same address")
        most, rest = ("; ".join(each) for each in (receivers[:_MAIN], receivers[_MAIN:]))
        most = f"No receivers are named. By our estimate: {most}" if guessed else most
        moved = counted(round(school["moved_out"]), "student")
        what = f"{fate(outcome, school['id'])}, with {moved} moved"
        if outcome.plan.reserve:
            what += ", counting those whom reserved seats place"
        rows.append([Cell(school["name"], what), Cell(most, rest)])
    header = ["School", "Its students go to"]
    return Table(f"{name}: where the students go", header, rows, ends_in_words=True)


def _outcomes(plans: Mapping[str, PlanOutcome], schools: Mapping[str, pd.DataFrame]) -> Table:
    """A new school has a row too, which is blank under the plans that do not open it."""
    by_id = [each.set_index("id").to_dict("index") for each in schools.values()]
    every = {key: school for each in by_id for key, school in each.items()}
    widths = {name: 2 if is_estimated(each) else 1 for name, each in plans.items()}
    rows = []
    for key, school in sorted(every.items(), key=lambda each: each[1]["name"]):
        row = [Cell(school["name"]), _students(school["today"], school["share_before"], UNKNOWN)]
        for each, width in zip(by_id, widths.values(), strict=True):
            row += _first_days(each[key])[:width] if key in each else [Cell(UNKNOWN)] * width
        rows.append(row)
    group = group_names(next(iter(plans.values())).roster.panel)[1]
    return Table(
        "Every school on the first day",
        ["School", "Today", *(day for width in widths.values() for day in _DAYS[:width])],
        rows,
        f"Each figure is a school’s students, with its {group} share in parentheses.",
        {"": 1} | widths,
    )


def _first_days(school: Mapping[Any, Any]) -> list[Cell]:
    notes = []
    if school["capacity"] != school["capacity_before"] or not school["today"]:
        notes.append(f"{school['capacity']:,.0f} seats")
    if school["excess"] and (over := school["assigned"] - round(school["capacity"])) > 0:
        notes.append(f"{over:,.0f} too many")
    return [
        _students(school["assigned"], school["share_after"], "closed", ", ".join(notes)),
        _students(school["expected"], school["share_expected"], "closed"),
    ]


def _students(count: float, share: float, otherwise: str, note: str = "") -> Cell:
    return Cell(f"{count:,.0f}", f"({percent(share)})", note) if count else Cell(otherwise)


def _today(baseline: PlanOutcome) -> Iterator[Table]:
    """The user's own columns go on in further tables, where one would be wider than the paper."""
    roster, schools = baseline.roster, baseline.schools
    size, seats = schools["enrollment_before"], schools["capacity"]
    columns = [
        ("Students", size.map("{:,.0f}".format)),
        (
            "Seats" if np.isfinite(roster.stated_capacity).all() else "Assumed seats",
            seats.map("{:,.0f}".format),
        ),
        ("Seats in use", (size / seats).map(percent)),
    ]
    if schools["trend"].count():
        trend = schools["trend"].map(lambda part: f"{part:+z.0%}", na_action="ignore")
        steps = (sudden_change(roster, at) for at in range(len(roster)))
        trend = trend.fillna(UNKNOWN) + [f" ({step})" if step else "" for step in steps]
        columns.append((f"Change since {roster.earlier[0]}", trend))
    columns += [
        (heading(name), pd.Series([amount(name, value) for value in each.values]))
        for name, each in roster.columns.items()
    ]
    for start in range(0, len(columns), _COLUMNS_ACROSS):
        header, cells = zip(*columns[start : start + _COLUMNS_ACROSS], strict=True)
        rows = sorted(zip(schools["name"], *cells, strict=True))
        title = f"Every school in {roster.year}{', continued' if start else ''}"
        yield Table(title, ["School", *header], rows)
