"""What the charter model estimated, and a slider for everything that it had to assume."""

import math

from dash import html
from dash.development.base_component import Component

from segdash.fit_cache import fit_for_page
from segdash.models.charters import Assumptions
from segdash.scenarios.charters import CharterScenario
from segdash.web.components import content, controls
from segdash.web.pages import Page, PageRequest, Updates
from segdash.web.pages.charters import fit_job
from segdash.web.summary import Change, Summary, Table
from segdash.wording.charters import tables
from segdash.wording.charters.cautions import outdated
from segdash.wording.charters.levers import assumption_words
from segdash.wording.charters.terms import describe, unit_of
from segdash.wording.charters.verdict import distance_finding
from segdash.wording.numbers import counted


def layout(request: PageRequest[CharterScenario]) -> Component:
    scenario = request.scenario
    fit = fit_job.fit_of(request.dataset, scenario)
    # Until new assumptions have been estimated, the usual fit says which sliders there are.
    listed = fit or fit_job.fit_of(request.dataset, scenario.updated(assume={}))
    if listed is None:
        return fit_job.waiting_page(request)
    assumptions = fit.assumptions if fit else scenario.assumptions
    main: list[Component] = []
    zeros: list[Component] = []
    for term in listed.assumed:
        minor = ":" in term and not assumptions.usual().value(term)
        (zeros if minor else main).append(_slider(assumptions, term))
    folded = controls.more(
        f"Terms taken to be zero ({len(zeros)})",
        html.Div(zeros, className="charter-assumptions"),
        opened=bool(assumptions.terms),
    )
    reset = html.A(
        "Restore the usual assumptions",
        href=request.link("/charters/estimates", request.scenario.updated(assume={})),
    )
    found = summary(request)
    cards = list(map(content.table_card, found.tables))
    lede = [content.summary_lede(request, found), content.bullets(found.assumptions)]
    return content.article(
        content.following("findings", lede if fit else fit_job.invitation(request)),
        fit_job.job_panel(request, hidden=_is_estimated(request)),
        content.card(
            "Assumed, because these data cannot identify them",
            content.caption("Moving one has the model estimated again."),
            html.Div(main, className="charter-assumptions"),
            folded if zeros else None,
            content.following("restore", reset if request.scenario.assume else None),
        ),
        content.following(
            "estimates",
            cards and [cards[0], html.Div(cards[1:], className="stack")],
            "row charter-estimates",
        ),
    )


def settled(request: PageRequest[CharterScenario]) -> Updates:
    return {"charter-fit": {"hidden": _is_estimated(request)}}


def _is_estimated(request: PageRequest[CharterScenario]) -> bool:
    return fit_for_page(request.dataset, request.scenario.assumptions) is not None


def summary(request: PageRequest[CharterScenario]) -> Summary:
    fit = fit_job.fit_of(request.dataset, request.scenario)
    if fit is None:
        return fit_job.not_yet(request)
    market, truth = fit.market, request.dataset.school_market is not None
    text = (
        f"Estimated from {counted(len(market.schools), 'school')} and "
        f"{counted(market.homes.shape[1], 'tract')} over {counted(len(market.years), 'year')}. "
        f"Every school’s share of its market is matched to {fit.demand.largest_share_error:.0e}. "
        f"The instruments for schools’ mix have an F of {fit.demand.first_stage_f:.1f}; 10 is "
        "needed to estimate the response to peers. Families’ terms are against white families "
        "who are not low-income."
    )
    return Summary(
        distance_finding(fit),
        text,
        changes=list(map(Change, assumption_words(request.scenario))),
        tables=[Table(*each) for each in tables.of_fit(fit, truth=truth)],
        origins=["Estimated here"],
        assumptions=[*outdated(fit, request.scenario), *fit.notes],
    )


def _slider(assumptions: Assumptions, term: str) -> Component:
    (low, high), unit = Assumptions.limits(term), unit_of(term)
    scale = 100 if unit == "share" else 0.001 if high > 1e5 else 1
    return controls.slider(
        f"assume-{term}",
        describe(term),
        assumptions.value(term),
        span=(low, high),
        step=0.005 if unit == "share" else 10 ** math.floor(math.log10((high - low) / 200)),
        scale=scale,
        unit="%" if unit == "share" else unit.replace("dollars", "$1,000s" if scale < 1 else "$"),
        mark=(assumptions.usual().value(term), "usual"),
        name="assume-" + term.replace(":", "-").replace(" ", "-"),
    )


PAGE = Page(
    path="/charters/estimates",
    title="How families choose schools",
    order=47,
    family="charters",
    scenario=CharterScenario,
    layout=layout,
    summary=summary,
    settled=settled,
    section="Research",
    under="/charters",
    needs=("schools and tracts with places",),
)
