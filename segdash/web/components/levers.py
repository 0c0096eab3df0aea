"""Sliders for the dynamics that schools and tracts share."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from dash.development.base_component import Component

from segdash.arrays import Floats
from segdash.models.history import Gap
from segdash.scenarios.history_basis import HISTORY
from segdash.scenarios.links import FIRST_VERSION
from segdash.scenarios.responses import PAPERS_KEYS, Modeled
from segdash.scenarios.schools.levers import DRAW_RANGE
from segdash.web.components.content import following
from segdash.web.components.controls import choice, slider
from segdash.wording.numbers import signed

RESPONSE_KEYS = ("response-white", "response-minority")
_REACH, _STEP = 12, 0.05


def source(scenario: Modeled, papers: Mapping[str, str]) -> Component:
    """History, or one of the `papers`' responses. A link of the first version has only those."""
    sources = ({} if scenario.v == FIRST_VERSION else {HISTORY: "History"}) | dict(papers)
    sources.setdefault(scenario.responses, "Assumed")
    clears = PAPERS_KEYS[1:] if HISTORY in sources else RESPONSE_KEYS
    return choice(
        "responses", "Responses", scenario.responses, sources, clears=clears, rebuilds=True
    )


def draw(key: str, label: str, value: float) -> Component:
    return slider(
        key, label, value, span=DRAW_RANGE, step=0.01, scale=100, unit="% change", mark=(0, "today")
    )


def response(
    key: str, label: str, value: float, mark: tuple[float, str], **options: Any
) -> Component:
    unit = "% of demand per point"
    return slider(
        key, label, value, span=(-_REACH, _REACH), step=_STEP, unit=unit, mark=mark, **options
    )


def history_responses(
    labels: Sequence[str], responses: Floats, gap: Gap, tipping_gap: float | None
) -> list[Component]:
    """The two sliders, each ringed where the unit gains a tipping point."""
    sliders = []
    for side, (key, label) in enumerate(zip(RESPONSE_KEYS, labels, strict=True)):
        away, ring = 2 * side - 1, None
        if tipping_gap is not None:
            # Rounded outward, so that a slider set to its ring does give the crossing.
            reach = math.ceil((tipping_gap + away * responses[1 - side]) / _STEP - 1e-6) * _STEP
            ring = away * reach if abs(reach) <= _REACH else None
        said = "No tipping point within this slider’s range"
        if ring is not None:
            said = f"○ A tipping point at {signed(ring)} or {'more' if side else 'less'}"
        mark, hint = (away * gap.gap / 2, "assumed"), following(f"{key}-ring", said)
        sliders.append(response(key, label, responses[side], mark, tipping=ring, hint=hint))
    return sliders


def turnover(value: float, usual: float) -> Component:
    unit, mark = "% who choose anew each year", (usual, "assumed")
    return slider(
        "turnover", "Turnover", value, span=(0, 1), step=0.01, scale=100, unit=unit, mark=mark
    )


def horizon(years: int, usual: int) -> Component:
    mark = (usual, "usual")
    return slider("years", "Look ahead", years, span=(1, 40), step=1, unit="years", mark=mark)
