"""Sliders for the dynamics that schools and tracts share."""

from dash.development.base_component import Component

from segdash.scenarios.schools.levers import DRAW_RANGE
from segdash.web.components.controls import slider


def draw(key: str, label: str, value: float) -> Component:
    return slider(
        key, label, value, span=DRAW_RANGE, step=0.01, scale=100, unit="% change", mark=(0, "today")
    )


def response(key: str, label: str, value: float, mark: tuple[float, str]) -> Component:
    unit = "% of demand per point"
    return slider(key, label, value, span=(-12, 12), step=0.05, unit=unit, mark=mark)


def turnover(value: float, usual: float) -> Component:
    unit, mark = "% who choose anew each year", (usual, "assumed")
    return slider(
        "turnover", "Turnover", value, span=(0, 1), step=0.01, scale=100, unit=unit, mark=mark
    )


def horizon(years: int, usual: int) -> Component:
    mark = (usual, "usual")
    return slider("years", "Look ahead", years, span=(1, 40), step=1, unit="years", mark=mark)
