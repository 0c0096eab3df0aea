"""Links from a school to its tract, and back."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from segdash.scenarios.nearby_units import school_of, tract_of
from segdash.web.pages import Visit


def tract_link(visit: Visit[Any]) -> list[Component]:
    """For the school of the visit's scenario, if the dataset places a tract near it."""
    if (tract := tract_of(visit.dataset, visit.scenario.unit)) is None:
        return []
    address = visit.link("/neighborhoods", unit=tract.unit)
    return [_link("Its tract" if tract.certain else "Nearest tract", tract.name, address)]


def school_link(visit: Visit[Any]) -> list[Component]:
    if (school := school_of(visit.dataset, visit.scenario.unit)) is None:
        return []
    address = visit.link("/schools", unit=school.unit)
    return [_link("A school here" if school.certain else "Nearest school", school.name, address)]


def _link(label: str, name: str, address: str) -> Component:
    return html.A(f"{label}: {name}", href=address, title=name, className="nearby")
