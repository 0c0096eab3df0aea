"""The choice of schools that may close: by a rule, by name, or any."""

import math
from typing import Any

import numpy as np
from dash import html
from dash.development.base_component import Component

from segdash.scenarios.plans import PlanOutcome
from segdash.scenarios.plans.best import closable
from segdash.scenarios.plans.candidates import FULL, LOST, STUDENTS, USUAL_RULES, Rule, measures
from segdash.web.components import content, controls
from segdash.web.pages import PageRequest
from segdash.web.pages.plans.findings import schools_to_choose
from segdash.web.summary import Cell, Table
from segdash.wording.numbers import counted, percent
from segdash.wording.plans.found import rule_words
from segdash.wording.plans.groups import UNKNOWN, amount, heading
from segdash.wording.plans.schools import sudden_change

PATH = "/plans/closures"
_SLIDERS: dict[str, tuple[str, dict[str, Any]]] = {
    FULL: ("Seats in use", {"span": (0, 1.5), "step": 0.01, "scale": 100, "unit": "%"}),
    LOST: ("Students lost", {"span": (0, 0.8), "step": 0.01, "scale": 100, "unit": "%"}),
    STUDENTS: ("Students", {"span": (0, 1500), "step": 5}),
}


def candidate_controls(request: PageRequest[Any], start: PlanOutcome) -> list[Component]:
    """A button for each rule, a slider for each that is chosen, and a menu of names."""
    asked, known = request.scenario, measures(start)
    sliders = [
        _slider(rule, known[rule.measure], f"rule-{at}")
        for at, rule in enumerate(asked.rules)
        if rule.measure in known
    ]
    named = schools_to_choose(request, start, "candidates", "Or by name", "Choose schools")
    rules = content.following("rules", _buttons(request, start), "toolbar")
    # A rule brings its slider or takes it away, so a link that changes one lays the page out again.
    keys = (f"{side}-{measure}" for side in ("under", "over") for measure in known)
    marks = [html.Span(**content.attributes(data_param=key, data_rebuilds="")) for key in keys]
    return [rules, controls.toolbar(*sliders, named), html.Div(marks, hidden=True)]


def scale_of(least: float, most: float) -> dict[str, Any]:
    """A slider's span and step, for one of the user's own columns."""
    step = 10.0 ** math.floor(math.log10((most - least or 1) / 50))
    return {"span": (least, max(most, least + step)), "step": step}


def _slider(rule: Rule, values: Any, name: str) -> Component:
    own = heading(rule.measure), scale_of(np.nanmin(values), np.nanmax(values))
    label, scale = _SLIDERS.get(rule.measure, own)
    key = f"{rule.side}-{rule.measure}"
    return controls.slider(key, f"{label}, {rule.side}", rule.value, name=name, **scale)


def _buttons(request: PageRequest[Any], start: PlanOutcome) -> list[Component]:
    asked, known = request.scenario, measures(start)
    chosen = {rule[:2]: rule for rule in asked.rules}

    def link(words: str, is_on: bool, kind: str, **changes: Any) -> Component:
        address = request.link(PATH, asked.updated(**{"among": "chosen"} | changes))
        return html.A(words, href=address, className="button primary chip" if is_on else kind)

    def toggle(rule: Rule, kind: str = "button") -> Component:
        is_on, rules = rule[:2] in chosen, getattr(asked, rule.side)
        others = {measure: value for measure, value in rules.items() if measure != rule.measure}
        changed = others if is_on else others | {rule.measure: rule.value}
        return link(rule_words(start, rule), is_on, kind, **{rule.side: changed})

    usual = {rule[:2]: rule for rule in USUAL_RULES if rule.measure in known}
    own = [
        toggle(Rule(side, measure, float(f"{np.nanmedian(values):.4g}")), "")
        for measure, values in known.items()
        for side in ("over", "under")
        if measure not in _SLIDERS and (side, measure) not in chosen
    ]
    is_any = asked.among == "any"
    among = "chosen" if is_any else "any"
    return [
        html.Span("Candidates", className="label"),
        *map(toggle, (usual | chosen).values()),
        *([controls.links_menu("By your own columns", own)] if own else []),
        link("Any school", is_any, "button", candidates=(), under={}, over={}, among=among),
    ]


def candidates_table(start: PlanOutcome, among: Any) -> Table:
    """Why these? Each school that the rules or the names give, with what a rule can ask of it."""
    known, names = measures(start), start.roster.units.names
    own = [key for key in known if key not in _SLIDERS]
    year, trend = start.roster.earlier[0], start.schools["trend"].to_numpy()
    rows: list[list[str | Cell]] = [
        [
            names[at],
            f"{known[STUDENTS][at]:,.0f}",
            percent(known[FULL][at]),
            Cell(
                f"{trend[at]:+.0%}".replace("-", "−") if np.isfinite(trend[at]) else UNKNOWN,
                below=(step := sudden_change(start.roster, at)) and f"{step} alone",
            ),
            *(amount(key, known[key][at]) for key in own),
        ]
        for at in sorted(np.flatnonzero(closable(start, among)).tolist(), key=names.__getitem__)
    ]
    header = ["School", "Students", "Seats in use", f"Change since {year}", *map(heading, own)]
    caption = "Those that meet every rule, and any that you named."
    if np.isnan(start.roster.stated_capacity).any():
        caption += (
            f" Where the data give no capacity, we assume {start.timetable.assumed.room:.0%}"
            " of the most students that the school has held."
        )
    return Table(counted(len(rows), "candidate"), header, rows, caption)
