"""The schools of a market as observed, which needs no estimate."""

from dash import html
from dash.development.base_component import Component

from segdash.figures.charter_description import level_figure, places_figure, trend_figure
from segdash.models.charters.inputs.households import LEVELS
from segdash.scenarios.charters import CharterScenario
from segdash.scenarios.charters.market import description_of
from segdash.web.components import content, controls
from segdash.web.pages import Page, PageRequest
from segdash.web.summary import Chart, Summary, Table
from segdash.wording.charters import description as words
from segdash.wording.names import capital

_HOW = (
    "A school counts once in each year, and larger schools count for more in an average.",
    "Unless the data count each grade, a school’s students are spread evenly over its grades.",
    "The levels are kindergarten to grade 5, grades 6 to 8 and grades 9 to 12. A school may teach "
    "several, and the maps count it at the level where it has had most students.",
)


def summary(request: PageRequest[CharterScenario]) -> Summary:
    found = description_of(request.dataset, request.scenario.assumptions)
    years, level = found.market.years, request.scenario.level
    schools, students, share = (
        Chart(f"sector-{each}", words.trend_finding(found, each), trend_figure(found, each))
        for each in ("schools", "students", "share")
    )
    maps = [
        Chart(
            f"places-{name}",
            words.places_finding(found, level, year),
            places_figure(found, level, year),
            shape="map",
        )
        for year, name in {years[0]: "first", years[-1]: "last"}.items()
        if found.data.require("schools").units.placed.any()
    ]
    levels = Chart("sector-levels", words.level_finding(found), level_figure(found))
    missing = words.left_out(found)
    return Summary(
        f"{share.title}.",
        f"These figures are counted from the data, with no model. {missing}".strip(),
        charts=[share, schools, levels, students, *maps],
        tables=[Table(*each) for each in words.described(found)],
        origins=["Observed in part" if missing else "Observed"],
        assumptions=[*_HOW, *words.blanks(found), *found.market.notes],
    )


def layout(request: PageRequest[CharterScenario]) -> Component:
    found, levels = summary(request), {each: capital(each) for each in LEVELS}
    share, schools, by_level, students, *maps = map(content.chart_card, found.charts)
    return content.article(
        content.summary_lede(request, found),
        content.row(share, schools, by_level),
        controls.more("How these were counted", content.bullets(found.assumptions)),
        controls.more("The paper’s tables, for these data", *map(content.table_card, found.tables)),
        html.H2("The paper’s other figures, for these data"),
        students,
        controls.toolbar(controls.choice("level", "Maps of", request.scenario.level, levels))
        if maps
        else None,
        content.following("places", maps, "row"),
    )


PAGE = Page(
    path="/charters/schools",
    title="Charters and other schools",
    order=48,
    family="charters",
    scenario=CharterScenario,
    layout=layout,
    summary=summary,
    section="Research",
    under="/charters",
    needs=("schools marked as charters",),
)
