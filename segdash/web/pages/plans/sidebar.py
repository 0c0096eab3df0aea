"""The controls that the pages about plans share."""

from collections.abc import Mapping, Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component

from segdash.scenarios.plans import PlanOutcome, evaluate_plan
from segdash.scenarios.plans.scenario import ACTIONS
from segdash.web.components import content, controls
from segdash.web.components.units import unit_choices
from segdash.web.pages import PageRequest
from segdash.web.pages.district.pickers import district_options, pickers
from segdash.web.pages.district.tables import school_scenario

PATH = "/plans"
_OF_LEVEL = ("held", "school", "form", "redraw", "leave", "candidates")
_OF_DISTRICT = tuple(
    f"{name.replace('_', '-')}{entry}"
    for name in (*ACTIONS, "capacity", "kept", "plan", "editing", "question", "recommendation")
    for entry in ("", "-*")
)
_MOST_OFFERED = 3000


def view_pickers(outcome: PlanOutcome) -> list[Component]:
    """`assets/plans.js` keeps what a change of district clears, and brings it back."""
    of_district = (*_OF_DISTRICT, "leave-areas")
    return pickers(outcome.district, of_level=_OF_LEVEL, of_district=of_district, compact=True)


def plan_choices(request: PageRequest[Any], key: str, typed: str) -> list[dict[str, str]]:
    outcome = evaluate_plan(request.dataset, request.scenario)
    if key == "district":
        return district_options(outcome.district, typed)
    units, chosen = outcome.roster.units, request.scenario.query().get(key, "")
    return unit_choices(
        units, typed, *([chosen] if chosen in units.positions else chosen.split(","))
    )


def schools_menu(
    request: PageRequest[Any],
    key: str,
    label: str,
    chosen: Sequence[str],
    names: dict[str, str],
    none: str,
) -> Component:
    """A menu for several schools, or a search box if there are too many to send."""
    if len(names) <= _MOST_OFFERED:
        return controls.optional(key, label, list(chosen), names, none)
    return controls.search_box(
        key, label, list(chosen), plan_choices(request, key, ""), clearable=True
    )


def school_names(outcome: PlanOutcome) -> dict[str, str]:
    """The schools' names by id, in alphabetical order."""
    units = outcome.roster.units
    return dict(sorted(zip(units.ids, units.names, strict=True), key=lambda school: school[1]))


def click_button(label: str, class_name: str = "", spoken: str = "", **keys: str) -> Component:
    """A button that sets these keys of the link, and waits its turn behind earlier clicks."""
    sets = {f"data_sets_{key}": value for key, value in keys.items()}
    marks = content.attributes(aria_label=spoken or None, data_sets=label, **sets)
    return html.Button(label, className=class_name, **marks)


def leads(request: PageRequest[Any]) -> Mapping[str, Mapping[str, str]]:
    """The menu stays in this district, so that its plans are there on the way back."""
    bench, outcome = request.scenario, evaluate_plan(request.dataset, request.scenario)
    today = outcome.baseline.roster.units
    first = today.ids[int(outcome.timetable.busy[: len(today)].argmax())]
    unit = bench.school if bench.school and bench.school in today.positions else first
    return {
        "/district": outcome.district.scenario.query(),
        "/schools": school_scenario(outcome.district, unit).query(),
    }
