"""The controls of a plan."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from dash import html
from dash.development.base_component import Component

from segdash.models.plans.receivers import constants
from segdash.scenarios.plans import PlanOutcome, evaluate_plan
from segdash.scenarios.plans.future import YEARS_AHEAD
from segdash.scenarios.plans.scenario import BY_SCHOOL
from segdash.scenarios.plans.workbench import LETTERS, Workbench
from segdash.web.components import content, controls, levers
from segdash.web.components.units import unit_choices
from segdash.web.pages import Visit
from segdash.web.pages.district.pickers import district_options, pickers
from segdash.wording.names import group_names

PATH = "/plans"
_OF_LEVEL = ("held", "school", "leave", "candidates")
_OF_DISTRICT = (
    *("close", "pair", "merge"),
    *(f"{name.replace('_', '-')}-*" for name in (*BY_SCHOOL, "kept")),
)
_LARGE_BUILDING = 5000
_MOST_OFFERED = 3000
_MODES = {"close": "Closes it", "pair": "Pairs two", "merge": "Merges two"}


def sidebar(visit: Visit[Workbench], outcome: PlanOutcome) -> list[Component | None]:
    bench = visit.scenario
    letters = {letter: f"Plan {letter}" for letter in LETTERS}
    room = controls.slider(
        "room",
        "Assumed capacity",
        outcome.timetable.assumed.room,
        span=(0.8, 2),
        step=0.01,
        scale=100,
        unit="% of a school’s peak",
        mark=(constants().room, "usual"),
    )
    clear = html.A(
        "Clear this plan", href=visit.link(PATH, bench.emptied()), id="reset", className="button"
    )
    return [
        *view_pickers(outcome),
        controls.choice("plan", "Plan in hand", bench.plan, letters),
        controls.section(
            "A click on a school",
            controls.choice("mode", "A click", bench.mode, _MODES, clears=["held"]),
            content.following("prompt", _prompt(bench, outcome), "caption"),
            controls.search_box(
                "pick", "Or pick it by name", None, plan_choices(visit, "pick", "")
            ),
        ),
        controls.section("Seats", room) if np.isnan(outcome.roster.stated_capacity).any() else None,
        controls.section(
            "One school’s details",
            controls.search_box(
                "school",
                "School",
                bench.school,
                plan_choices(visit, "school", ""),
                clearable=True,
                rebuilds=True,
            ),
            *(
                _details(visit, outcome, bench.school)
                if bench.school
                else [content.caption("Its receivers, first year, capacity, seat limit and draw.")]
            ),
        ),
        content.following("actions", [clear], "actions"),
    ]


def view_pickers(outcome: PlanOutcome) -> list[Component]:
    return pickers(outcome.district, of_level=_OF_LEVEL, of_district=_OF_DISTRICT)


def plan_choices(visit: Visit[Any], key: str, typed: str) -> list[dict[str, str]]:
    outcome = evaluate_plan(visit.dataset, visit.scenario)
    if key == "district":
        return district_options(outcome.district, typed)
    units, chosen = outcome.roster.units, visit.scenario.query().get(key, "")
    return unit_choices(
        units, typed, *([chosen] if chosen in units.positions else chosen.split(","))
    )


def schools_menu(
    visit: Visit[Any], key: str, label: str, chosen: Sequence[str], names: dict[str, str], none: str
) -> Component:
    """For several schools. Too many to send are searched for instead."""
    if len(names) <= _MOST_OFFERED:
        return controls.optional(key, label, list(chosen), names, none)
    return controls.search_box(
        key, label, list(chosen), plan_choices(visit, key, ""), clearable=True
    )


def school_names(outcome: PlanOutcome) -> dict[str, str]:
    """By id, in the order of their names."""
    units = outcome.roster.units
    return dict(sorted(zip(units.ids, units.names, strict=True), key=lambda school: school[1]))


def _prompt(bench: Workbench, outcome: PlanOutcome) -> str:
    if bench.mode == "close":
        return "Click it again to keep it open."
    if not bench.held:
        return (
            "Click the first of the two."
            if bench.mode == "pair"
            else "Click the school that stays open."
        )
    name = school_names(outcome)[bench.held]
    return (
        f"Now click the school that {'pairs with' if bench.mode == 'pair' else 'moves into'} "
        f"{name}."
    )


def _details(visit: Visit[Workbench], outcome: PlanOutcome, school: str) -> list[Component]:
    bench = visit.scenario
    at, today = outcome.roster.units.positions[school], outcome.district.year
    size, others = (
        outcome.roster.sizes[at],
        {key: name for key, name in school_names(outcome).items() if key != school},
    )
    years = {year: str(year) for year in range(today + 1, today + YEARS_AHEAD + 1)}

    most = max(math.ceil(2 * outcome.roster.sizes.max() / 1000) * 1000, _LARGE_BUILDING)

    def first_year(key: str, label: str, given: dict[str, int]) -> Component:
        return controls.menu(f"{key}-{school}", label, given.get(school, today + 1), years)

    def seats(key: str, label: str, value: float, hint: str | None = None) -> Component:
        span, mark = (max(size // 4, 1), most), (size, "today")
        return controls.slider(
            f"{key}-{school}",
            label,
            value,
            span=span,
            step=1,
            unit="students",
            mark=mark,
            hint=hint,
        )

    draws = zip(
        ("white", "minority"),
        group_names(outcome.district.panel),
        (bench.draw_white, bench.draw_minority),
        strict=True,
    )
    return [
        schools_menu(
            visit,
            f"to-{school}",
            "Close it, and send its students to",
            bench.to.get(school, ()),
            others,
            "Choose its receivers",
        ),
        first_year("starts", "Closes or pairs in", bench.starts),
        seats("capacity", "Capacity", outcome.timetable.capacity[at]),
        seats(
            "seats",
            "Seat limit",
            bench.seats.get(school, most),
            "At the far right, where it starts, it holds no one back.",
        ),
        first_year("seats-from", "Limit from", bench.seats_from),
        *(
            levers.draw(f"draw-{key}-{school}", f"Draw of {group} families", given.get(school, 0))
            for key, group, given in draws
        ),
        first_year("draw-from", "Draw from", bench.draw_from),
    ]
