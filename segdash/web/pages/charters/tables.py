"""A charter scenario in tables: the new school, who loses students, and every year and group."""

from dash import html
from dash.development.base_component import Component

from segdash.scenarios.charters import CharterScenario
from segdash.web.components import content
from segdash.web.pages import Page, Visit
from segdash.web.pages.charters import fit_job
from segdash.wording.charters import tables
from segdash.wording.charters.cautions import cautions
from segdash.wording.charters.verdict import verdict

_HOW = (
    "A family picks among its public school, every charter and private school, and none, by "
    "distance, focus, tuition and the other students. A school’s mix is the one that those choices "
    "bring about.",
    "Each year founders may open a charter at each site, level and focus; there are more of them "
    "where more children live. They do not know its quality, and are likelier to open it the more "
    "they expect to clear. Charters already open stay, move or close.",
    "The figures are means over all those chances, which is why schools come in fractions.",
    "A gain in miles is the shortening of every trip to school that families would value as much. "
    "It reflects what they choose, which mixes taste, income and constraints.",
    "A school is pushed toward its tipping point when the gap between that point and its minority "
    "share narrows. Tipping points come from the model of the School page.",
    "The model is that of Ferreyra and Kosenok (2015). Schools have no limit on seats in it.",
)


def as_card(table: tables.Table) -> Component:
    return content.card(table.title, content.table(table.header, table.rows))


def layout(visit: Visit[CharterScenario]) -> Component:
    outcome = fit_job.outcome_of(visit)
    if outcome is None:
        return fit_job.waiting_page(visit)
    *own, years, groups = map(as_card, tables.of_outcome(outcome))
    findings = [
        content.lede(visit, *verdict(outcome), "Estimated here"),
        html.Div(own, className="row charter-opening") if own else None,
        years,
        groups,
        content.row(
            content.card("How this works", content.bullets(_HOW)),
            content.card("Bear in mind", content.bullets(cautions(outcome))),
        ),
    ]
    return content.article(content.following("findings", findings, "stack"))


PAGE = Page(
    path="/charters/tables",
    title="Charters",
    tab="Their tables",
    order=46,
    family="charters",
    scenario=CharterScenario,
    layout=layout,
    section="Research",
    under="/charters",
    needs=("schools and tracts with places",),
)
