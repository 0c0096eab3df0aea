"""Links from a school to its tract, and back."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from segdash.scenarios.nearby_units import school_of, tract_of
from segdash.web.pages import PageRequest


def tract_link(request: PageRequest[Any]) -> list[Component]:
    """A link to the tract nearest to the scenario's school, if the dataset has one."""
    if (tract := tract_of(request.dataset, request.scenario.unit)) is None:
        return []
    address = request.link("/neighborhoods", unit=tract.unit)
    return [_link("Its tract" if tract.certain else "Nearest tract", tract.name, address)]


def school_link(request: PageRequest[Any]) -> list[Component]:
    if (school := school_of(request.dataset, request.scenario.unit)) is None:
        return []
    address = request.link("/schools", unit=school.unit)
    return [_link("A school here" if school.certain else "Nearest school", school.name, address)]


def _link(label: str, name: str, address: str) -> Component:
    return html.A(f"{label}: {name}", href=address, title=name, className="nearby")
