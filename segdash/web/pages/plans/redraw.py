"""What the page shows while a zone is redrawn. `assets/redraw.js` has the clicks and the lasso."""

import math

import numpy as np
from dash import html
from dash.development.base_component import Component

from segdash.scenarios.actions.catchment import Catchment
from segdash.scenarios.plans import PlanOutcome
from segdash.scenarios.plans.hand_moves import along_border, given
from segdash.scenarios.plans.workbench import Workbench
from segdash.web.pages.plans.sidebar import click_button
from segdash.wording.numbers import counted
from segdash.wording.plans.notes import no_seats, split_apart
from segdash.wording.plans.schools import seats

_ONE = {"children": "child", "residents": "resident", "students": "student"}
_WAYS = ("north", "northeast", "east", "southeast", "south", "southwest", "west", "northwest")


def bar(bench: Workbench, outcome: PlanOutcome) -> list[Component]:
    if not bench.redraw:
        return []
    day, at, name = outcome.first_day, outcome.roster.at([bench.redraw])[0], f"Plan {bench.editing}"
    filled = (
        f"{counted(round(day.enrollment[at]), 'student')} in {seats(outcome, at, day.capacity[at])}"
    )
    if split := split_apart(outcome, name):
        split += " Areas join only along a side, and a river or road may lie between them."
    warnings = f"{split} {no_seats(day, outcome, name)}".strip()
    lasso = html.Button("Lasso", id="lasso", className="button", title="Or hold Shift and drag")
    return [
        html.H2(f"Redrawing {outcome.roster.name(bench.redraw)}: {filled}"),
        html.Div([lasso, click_button("Done", "button primary", redraw="")], className="actions"),
        html.P(
            warnings or "Tap or lasso areas to add them. A second tap gives an area back.",
            className="cautions" if warnings else "caption",
            role="status",
        ),
    ]


def border(bench: Workbench, outcome: PlanOutcome) -> list[Component]:
    """A button for each area along the zone's border, for whoever uses the keyboard."""
    if not (bench.redraw and (zoning := outcome.zoning)):
        return []
    catchment, units = zoning.catchment, outcome.roster.units
    at, people = units.positions[bench.redraw], catchment.homes.counted
    gained, children, buttons = given(outcome, zoning, at), catchment.children(), []
    assert children is not None
    pieces = along_border(zoning, at, gained)
    for piece in sorted(pieces.tolist(), key=lambda piece: children[piece] < 0.5):
        area, today, count = catchment.ids[piece], catchment.schools[piece], round(children[piece])
        who = f"{count:,} {_ONE[people] if count == 1 else people}"
        label = f"{who}, {_bearing(outcome, catchment, at, piece)}, from {units.names[today]}"
        buttons.append(click_button(label, area=f"{area}@{units.ids[today]}"))
        # The id keeps the focus on this area as the list changes around it.
        marks = {"id": f"area-{piece}", "aria-pressed": str(gained[piece]).lower(), "title": area}
        for name, value in marks.items():
            setattr(buttons[-1], name, value)
    return buttons


def _bearing(outcome: PlanOutcome, catchment: Catchment, school: int, piece: int) -> str:
    """Where an area lies from the school, such as "0.8 miles north"."""
    units, lat = outcome.roster.units, catchment.pieces.lat[piece]
    east = (catchment.pieces.lon[piece] - units.lon[school]) * math.cos(math.radians(lat))
    if math.isnan(angle := math.atan2(east, lat - units.lat[school])):
        return f"area {catchment.ids[piece]}"
    miles = catchment.miles(outcome.roster, school, np.array([piece]))[0]
    return f"{miles:.1f} miles {_WAYS[round(angle / math.tau * len(_WAYS))]}"
