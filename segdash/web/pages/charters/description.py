"""The schools of a market as observed, which needs no estimate."""

from dash.development.base_component import Component

from segdash.figures.charter_description import level_figure, places_figure, trend_figure
from segdash.models.charters.inputs.households import LEVELS
from segdash.scenarios.charters import CharterScenario
from segdash.scenarios.charters.market import description_of
from segdash.web.components import content, controls
from segdash.web.pages import Page, Visit
from segdash.web.pages.charters.tables import as_card
from segdash.wording.charters.description import (
    described,
    level_finding,
    places_finding,
    trend_finding,
)
from segdash.wording.names import capital

_HOW = (
    "These are counts, and no model is fitted. A school counts once in each year, and means are "
    "weighted by enrollment. The levels are K to 5, 6 to 8 and 9 to 12, and a school may teach "
    "several."
)


def layout(visit: Visit[CharterScenario]) -> Component:
    found, level = description_of(visit.dataset, visit.scenario.assumptions), visit.scenario.level
    years = found.market.years
    schools, students, share = (
        content.chart(f"sector-{each}", trend_finding(found, each), trend_figure(found, each))
        for each in ("schools", "students", "share")
    )
    maps = [
        content.chart(
            f"places-{name}",
            places_finding(found, level, year),
            places_figure(found, level, year),
            shape="map",
        )
        for year, name in {years[0]: "first", years[-1]: "last"}.items()
    ]
    levels = {each: capital(each) for each in LEVELS}
    return content.article(
        content.lede(visit, f"{trend_finding(found, 'share')}.", _HOW, "Observed"),
        content.row(schools, students),
        content.row(
            share, content.chart("sector-levels", level_finding(found), level_figure(found))
        ),
        controls.choice("level", "Level on the maps", level, levels),
        content.following("places", maps, "row"),
        *map(as_card, described(found)),
        content.bullets(found.market.notes),
    )


PAGE = Page(
    path="/charters/schools",
    title="Charters",
    tab="Their schools",
    order=48,
    family="charters",
    scenario=CharterScenario,
    layout=layout,
    section="Research",
    under="/charters",
    needs=("schools and tracts with places",),
)
