"""The map of a district's schools."""

from itertools import starmap
from typing import Any

from dash.development.base_component import Component

from segdash.figures import theme
from segdash.figures.ground import Landmark
from segdash.figures.maps import share_map
from segdash.scenarios.districts import DistrictOutcome
from segdash.web.components import content
from segdash.web.pages import PageRequest
from segdash.web.pages.district.tables import school_scenario
from segdash.web.summary import Chart
from segdash.wording.names import group_names
from segdash.wording.numbers import counted


def landmarks(outcome: DistrictOutcome) -> tuple[Landmark, ...]:
    """A simulated city has no towns or counties to name, so its other districts are named."""
    simulated = outcome.panel.provenance.simulated
    return tuple(starmap(Landmark, outcome.neighbors.to_numpy().tolist() if simulated else []))


def schools_map(outcome: DistrictOutcome) -> list[Chart]:
    units = outcome.panel.units.take(outcome.positions)
    if not units.placed.any():
        return []
    group, unplaced = group_names(outcome.panel)[1], int((~units.placed).sum())
    shares = outcome.counts[1] / outcome.counts.sum(axis=0)
    missing = f" The data give no location for {counted(unplaced, 'school')}." if unplaced else ""
    each = "for each school" if units.placed.sum() <= theme.MOST_DOTS else "is a school"
    return [
        Chart(
            "map",
            f"Where the schools are, by their {group} share",
            share_map(units, shares, group, outcome.scenario.query_string, landmarks(outcome)),
            f"A dot {each}.{missing}",
            hint="Click one to open it; pinch, or scroll with Ctrl, to zoom.",
            shape="map",
        )
    ]


def map_card(request: PageRequest[Any], outcome: DistrictOutcome, chart: Chart) -> Component:
    return content.chart_card(
        chart,
        picks="unit",
        opens=request.link("/schools", school_scenario(outcome, None)),
        tools=content.streets_button(request),
    )
