"""A charter scenario in tables: the new school, who loses students, and every year and group."""

from dataclasses import replace

from dash import html
from dash.development.base_component import Component

from segdash.models.charters import Fit
from segdash.scenarios.charters import CharterScenario, MarketOutcome
from segdash.web.components import content
from segdash.web.pages import Page, PageRequest
from segdash.web.pages.charters import fit_job
from segdash.web.summary import Change, Summary, Table, Tile, listed
from segdash.wording.charters import tables
from segdash.wording.charters.cautions import cautions
from segdash.wording.charters.levers import lever_words
from segdash.wording.charters.verdict import charter_shares, origin, unsupported, verdict

_HOW = (
    "Each year, founders may open a charter at any site, and are likelier to do so where they "
    "expect a larger surplus. Charters that are already open may stay, move or close.",
    "The figures are averages over everything that might happen, so schools come in fractions.",
    "A gain in miles is how much shorter every trip to school would have to be to do families as "
    "much good. It is inferred from their choices, which mix taste, income and constraints.",
    "A school moves toward its tipping point when the gap between that point and its minority "
    "share narrows. Tipping points come from the model of the School page.",
    "The model is that of Ferreyra and Kosenok (2015). It puts no limit on a school’s seats.",
)


def _choice(fit: Fit) -> str:
    """What families respond to in this fit, and nothing that its data lack."""
    counts = {
        "distance": True,
        "a school’s focus": len(fit.market.schools.focuses) > 1,
        "tuition": fit.today.tuition.any(),
        "the other students": fit.assumed.get("same_race") != 0,
    }
    things = ", ".join(name for name, applies in counts.items() if applies)
    return f"Each family picks a school, or none, by {things} and the school’s own appeal."


def finding(outcome: MarketOutcome) -> Summary:
    """What this page and the explorer both say of a scenario."""
    notes = cautions(outcome)
    return Summary(
        *verdict(outcome),
        caution=content.cautions_among(notes),
        changes=list(map(Change, lever_words(outcome.fit, outcome.scenario))),
        tiles=[] if unsupported(outcome) else _tiles(outcome),
        origins=[origin(outcome.fit)],
        assumptions=notes,
    )


def _tiles(outcome: MarketOutcome) -> list[Tile]:
    if opened := outcome.opened:
        likely = "likely {:,.0f} to {:,.0f}".format(*opened.enrollment_range)
        return [Tile("The new school’s students", f"{opened.enrollment:,.0f}", likely, yours=True)]
    (today, old, new), year = charter_shares(outcome), outcome.projection.years[-1]
    tiles = [
        Tile(str(outcome.baseline.years[0]), today, "in charters"),
        Tile(f"{year}, no change", old, "in charters"),
    ]
    if outcome.scenario.moved:
        tiles.append(Tile(f"{year}, your changes", new, "in charters", yours=True))
    return tiles


def summary(request: PageRequest[CharterScenario]) -> Summary:
    outcome = fit_job.outcome_of(request)
    if outcome is None:
        return fit_job.not_yet(request)
    shown = [Table(*each) for each in tables.of_outcome(outcome, index_out_of=100)]
    return replace(finding(outcome), tables=shown)


def layout(request: PageRequest[CharterScenario]) -> Component:
    found, outcome = summary(request), fit_job.outcome_of(request)
    if outcome is None:
        return fit_job.waiting_page(request)
    *own, years, groups = map(content.table_card, found.tables)
    levers = html.A("Try other changes", href=request.link("/charters", request.scenario))
    findings = [
        content.summary_lede(request, found),
        html.P(found.caution, className="caption cautions") if found.caution else None,
        content.caption([f"Your changes: {listed(found.changes) or 'none'}. ", levers]),
        html.Div(own, className="row charter-opening") if own else None,
        years,
        groups,
        content.row(
            content.card("How this works", content.bullets([_choice(outcome.fit), *_HOW])),
            content.card("How sure is this?", content.bullets(found.assumptions)),
        ),
    ]
    return content.article(content.following("findings", findings, "stack"))


PAGE = Page(
    path="/charters/tables",
    title="The results in tables",
    order=46,
    family="charters",
    scenario=CharterScenario,
    layout=layout,
    summary=summary,
    section="Research",
    under="/charters",
    needs=("schools and tracts with coordinates",),
)
