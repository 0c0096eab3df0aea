"""What stands beside and on a plan's map: its actions, its assumptions and one school's card."""

import numpy as np
from dash import html
from dash.development.base_component import Component

from segdash.scenarios.actions.roster import LOW_INCOME
from segdash.scenarios.actions.yearly import ONE_ADDRESS_MILES
from segdash.scenarios.plans import PlanOutcome
from segdash.scenarios.plans.entries import Entry, entries_of
from segdash.scenarios.plans.hand_moves import can_redraw
from segdash.scenarios.plans.long_links import SHELVED
from segdash.scenarios.plans.workbench import EVERY_ACTION, Workbench
from segdash.web.components import content, controls
from segdash.web.pages import PageRequest
from segdash.web.pages.plans import redraw
from segdash.web.pages.plans.comparison import compared
from segdash.web.pages.plans.entry_form import FORMS, entry_form
from segdash.web.pages.plans.sidebar import PATH, click_button, plan_choices
from segdash.wording.plans.entries import entry_lines
from segdash.wording.plans.groups import heading
from segdash.wording.plans.schools import fate, outcome_lines

_USES = {"students": "Counts students", "total": "Adds up", "average": "Is averaged"}
_SEARCHES = {
    "Pairs": ("pairs", {}),
    "Closures, from my candidates": ("closures", {"among": "chosen"}),
    "Zones": ("zones", {}),
}
_HINT = "Nothing yet. Tap a school to close or pair it, or add an action."


def panel(request: PageRequest[Workbench], outcome: PlanOutcome) -> Component:
    bench, roster = request.scenario, outcome.roster
    choices = plan_choices(request, "school", "")
    offered = {"reserve": LOW_INCOME in roster.people, "rezone": bool(outcome.catchment)}
    kinds = [kind for kind in FORMS if offered.get(kind, True)]
    adds = [click_button(FORMS[kind][0], form=kind) for kind in kinds]
    searches = [
        html.A(
            label,
            href=request.link(f"{PATH}/{path}", bench.updated(form=None, redraw=None), **keys),
        )
        for label, (path, keys) in _SEARCHES.items()
        if path != "zones" or request.dataset.homes
    ]
    undo = html.Button("Undo", id="undo", className="quiet")
    areas = content.following("border-areas", redraw.border(bench, outcome))
    actions = [
        html.Div([content.following("plan-name", _title(bench)), undo], className="titled"),
        content.following("plan-actions", _actions(bench, outcome)),
        content.following("entry", entry_form(bench, outcome)),
        html.Details([html.Summary("Areas along the border"), areas], id="border"),
        html.Details([html.Summary("+ Add an action"), content.following("adds", adds)], id="add"),
    ]
    everyone = html.A(f"All {len(roster.among):,} schools", href="#all-schools")
    parts = [
        controls.search_box(
            "school", "Find a school", bench.school, choices, clearable=True, blank="Find a school"
        ),
        html.Div(actions, id="in-hand"),
        controls.section("Find the best", content.following("searches", searches)),
        controls.more("Assumptions", *_from_homes(request), *_assumptions(outcome)),
        content.following("to-all-schools", everyone),
        content.following("plan-files", _files(request)),
    ]
    return html.Section(parts, className="panel", **content.attributes(aria_label="The plan"))


def _files(request: PageRequest[Workbench]) -> list[Component]:
    address = request.link("/_table/plans", request.scenario, part="plan")
    large = "This plan is too large for a link. Save it as a file, to keep it or to send it."
    return [
        *([content.caption(large)] if f"={SHELVED}" in address else []),
        html.A("Save plan as a file", href=address, download="", id="save-plan"),
        html.Button("Open a plan file", id="open-plan", className="link"),
    ]


def _from_homes(request: PageRequest[Workbench]) -> list[Component]:
    if not request.dataset.homes:
        return []
    chosen, choices = (
        str(request.scenario.from_homes).lower(),
        {"true": "From homes", "false": "From schools"},
    )
    hint = "Where students are moved from, and miles run from. Redrawn zones always use homes."
    return [
        controls.choice("from-homes", "Students start", chosen, choices, hint=hint, rebuilds=True)
    ]


def _title(bench: Workbench) -> list[Component | None]:
    clear = click_button("Clear", "quiet", "Clear this plan", remove=EVERY_ACTION)
    return [html.H2(f"Plan {bench.editing}"), None if bench.is_empty else clear]


def _actions(bench: Workbench, outcome: PlanOutcome) -> Component:
    rows = []
    for entry in entries_of(bench, outcome.district.market.file):
        done, follows = entry_lines(entry, outcome)
        change = click_button(done, "entry", f"Change: {done}", form=entry.key)
        remove = click_button("×", "quiet", f"Remove: {done}", remove=entry.key)
        rows.append(html.Li([change, remove, html.P(follows)]))
    return html.Ul(rows) if rows else content.caption(_HINT)


def _assumptions(outcome: PlanOutcome) -> list[Component]:
    timetable, roster = outcome.timetable, outcome.roster
    assumed = timetable.assumed
    sliders = {
        "stay": ("Displaced students who stay in the district", assumed.stay, (0, 1)),
        "follow": ("Those who follow to a named receiver", assumed.follow, (0, 1)),
        "room": ("Assumed capacity, of a school’s peak", assumed.room, (0.8, 2)),
        "turnover": ("Students who are new each year", timetable.turnover, (0.05, 1)),
    }
    if not np.isnan(roster.stated_capacity).any():
        del sliders["room"]
    return [
        *(
            controls.slider(key, label, value, span=span, step=0.01, scale=100, suffix="%")
            for key, (label, value, span) in sliders.items()
        ),
        click_button("Use the usual figures", "button", **dict.fromkeys(sliders, "")),
        *(
            controls.menu(f"column-{name}", heading(name), column.use, _USES, name=f"column-{at}")
            for at, (name, column) in enumerate(roster.columns.items())
        ),
    ]


def school_card(request: PageRequest[Workbench], outcome: PlanOutcome) -> list[Component]:
    """What the plan does to the school that was tapped. Only the buttons change the plan."""
    bench = request.scenario
    if not (school := bench.school):
        return []
    roster, (title, lines) = outcome.roster, outcome_lines(outcome, school)
    apart = roster.miles(roster.at([school]))[0]
    beside = [
        click_button(roster.units.names[at], "link", school=roster.units.ids[at])
        for at in np.flatnonzero(apart <= ONE_ADDRESS_MILES)
        if roster.units.ids[at] != school
    ]
    entries = entries_of(bench, outcome.district.market.file)
    buttons = _buttons(school, entries)
    if can_redraw(outcome, school):
        buttons.insert(2, click_button("Redraw", "button", redraw=school, school="", form=""))
    return [
        html.H2(title),
        click_button("×", "quiet", "Put this card away", school=""),
        *map(html.P, lines),
        *(html.P(html.Strong(each)) for each in _under_other_plans(request, school)),
        *([html.P(["Also at this address: ", *beside])] if beside else []),
        html.Div(buttons, className="actions"),
    ]


def _under_other_plans(request: PageRequest[Workbench], school: str) -> list[str]:
    others = {
        name: each
        for name, each in compared(request).items()
        if name[-1] != request.scenario.editing
    }
    return [
        f"Under {name}, it {fate(each, school)}."
        for name, each in others.items()
        if school in each.roster.units.positions
    ]


def _buttons(school: str, entries: list[Entry]) -> list[Component]:
    if own := next((each for each in entries if each.moves(school)), None):
        change = "Receivers and year" if own.kind == "close" else "Change"
        return [
            click_button(change, "button", form=own.key),
            click_button("Take out of the plan", "button", remove=own.key),
        ]
    forms = {"pair": "Pair", "merge": "Merge", "replace": "Replace", "seats": "Limit"}
    return [
        click_button(
            "Close", "button", "Close this school", entry_kind="close", entry_school=school
        ),
        *(click_button(label, "button", form=f"{kind}:{school}") for kind, label in forms.items()),
    ]
