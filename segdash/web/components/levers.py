"""Sliders for the dynamics that schools and tracts share."""

from collections.abc import Mapping
from typing import Any

from dash import html
from dash.development.base_component import Component

from segdash.scenarios.history_basis import HISTORY
from segdash.scenarios.look_ahead import RESPONSE_LIMIT, RESPONSE_STEP, LookAhead
from segdash.scenarios.responses import PAPERS_KEYS, Modeled
from segdash.scenarios.schools.levers import DRAW_RANGE
from segdash.web.components.content import following
from segdash.web.components.controls import choice, menu, section, slider
from segdash.wording.look_ahead.terms import terms
from segdash.wording.names import INDEX_NAMES, capital, group_names

RESPONSE_KEYS = ("response-white", "response-minority")
_TICK = " "


def source(
    scenario: Modeled, papers: Mapping[str, str], history: str = "History", **options: Any
) -> Component:
    """History, or one of the `papers`' responses. A link of the first version has only those."""
    sources = ({HISTORY: history} if scenario.offers.history else {}) | dict(papers)
    sources.setdefault(scenario.responses, "Assumed")
    clears = PAPERS_KEYS[1:] if HISTORY in sources else RESPONSE_KEYS
    return choice(
        "responses", "Model", scenario.responses, sources, clears=clears, rebuilds=True, **options
    )


def model_choice(view: LookAhead[Any], papers: Mapping[str, str]) -> Component:
    """The choice of model, in which a paper's responses come with that paper's dynamics."""
    borrowed = view.model and view.model.gap.borrowed
    history = "History (borrowed)" if borrowed else "From local history"
    own_curve = {responses: {"dynamics": "curve"} for responses in papers}
    return source(view.outcome.scenario, papers, history, writes=own_curve)


def draw(key: str, label: str, value: float, unit: str = "change") -> Component:
    return slider(
        key,
        label,
        value,
        span=DRAW_RANGE,
        step=0.01,
        scale=100,
        unit=unit,
        suffix="%",
        mark=(0, _TICK),
    )


def draws(view: LookAhead[Any], title: str) -> Component:
    scenario, (first, second) = view.outcome.scenario, _choosers(view)
    return section(
        title,
        draw("draw-white", first, scenario.draw_white, unit=""),
        draw("draw-minority", second, scenario.draw_minority, unit=""),
    )


def responses(view: LookAhead[Any], *above: Component | None) -> Component:
    """The two sliders, each ringed where the drawn curve gains a tipping point."""
    outcome, rings = view.outcome, [view.ring(0), view.ring(1)]
    ends = [html.Span("avoid it"), html.Span("seek it")]
    sliders = [
        slider(
            RESPONSE_KEYS[side],
            label,
            outcome.responses[side],
            span=(-RESPONSE_LIMIT, RESPONSE_LIMIT),
            step=RESPONSE_STEP,
            mark=(outcome.usual_responses[side], _TICK),
            tipping=rings[side],
            hint=None if side else html.Div(ends, className="ends"),
            writes={"*": {"meaning": "change"}},
            defers=("meaning", *RESPONSE_KEYS),
        )
        for side, label in enumerate(_choosers(view))
    ]
    key = html.P("Where tipping starts", className="ring-key")
    if rings == [None, None]:
        has_none = view.curve and not view.curve.tipping_points
        key = html.P("No tipping point within these sliders’ reach" if has_none else "")
    title = f"Response to a higher {group_names(view.panel)[1]} share"
    return section(title, *above, *sliders, following("ring-key", key, "caption"))


def _choosers(view: LookAhead[Any]) -> list[str]:
    return [f"{capital(group)} {terms(view).choosers}" for group in group_names(view.panel)]


def expert_settings(view: LookAhead[Any]) -> list[Component]:
    outcome = view.outcome
    meanings = {"change": "It starts now", "estimate": "It was always so"}
    return [
        choice("meaning", "A response that you change", view.meaning, meanings),
        turnover(outcome.turnover, outcome.baseline.turnover),
        menu("index", "Index", outcome.scenario.index, INDEX_NAMES),
    ]


def look_ahead_menu(year: int, years: int, offered: range) -> Component:
    """A menu of calendar years, whose key counts the years from `year`."""
    choices = {ahead: str(year + ahead) for ahead in sorted({*offered, years})}
    return menu("years", "Look ahead to", years, choices)


def turnover(value: float, usual: float) -> Component:
    unit, mark = "% who choose anew each year", (usual, "assumed")
    return slider(
        "turnover", "Turnover", value, span=(0, 1), step=0.01, scale=100, unit=unit, mark=mark
    )


def horizon(years: int, usual: int) -> Component:
    mark = (usual, "usual")
    return slider("years", "Look ahead", years, span=(1, 40), step=1, unit="years", mark=mark)
