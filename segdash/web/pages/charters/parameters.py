"""What the charter model estimated, and a slider for everything that it had to assume."""

import math
from contextlib import suppress

from dash import html
from dash.development.base_component import Component

from segdash.fit_cache import fit_for_page, is_quick
from segdash.models.charters import Assumptions, Fit
from segdash.models.charters.demand.inversion import NoInversionError
from segdash.models.charters.inputs.assumptions import SUPPLY_SIDE
from segdash.models.charters.inputs.zones import ZonesTooSmallError
from segdash.scenarios.charters import CharterScenario
from segdash.web.components import content, controls
from segdash.web.menu_words import without_flags
from segdash.web.pages import Page, PageRequest, Updates
from segdash.web.pages.charters import fit_job
from segdash.web.summary import Change, Summary, Table
from segdash.wording.charters import tables
from segdash.wording.charters.cautions import outdated
from segdash.wording.charters.levers import assumption_words
from segdash.wording.charters.terms import describe, unit_of
from segdash.wording.charters.verdict import distance_finding, estimates_basis, origin

# A fit can fail for want of room for the students, so these can be set before there is one.
_ROOM = ("out_of_zone", "outside_share", "outside_share_high")
_NO_ROOM = (ZonesTooSmallError, NoInversionError)


def _fit(request: PageRequest[CharterScenario], scenario: CharterScenario) -> Fit | None:
    with suppress(*_NO_ROOM):
        return fit_job.fit_of(request.dataset, scenario)
    return None


def layout(request: PageRequest[CharterScenario]) -> Component:
    scenario, found = request.scenario, summary(request)
    fit = _fit(request, scenario)
    # Until new assumptions have been estimated, the usual fit says which sliders there are.
    listed = fit or _fit(request, scenario.updated(assume={}))
    assumptions = fit.assumptions if fit else scenario.assumptions
    main: list[Component] = []
    advanced: list[Component] = []
    for term in listed.assumed if listed else _ROOM:
        # Only those about families and their choices bear on the finding.
        minor = ":" in term or term in SUPPLY_SIDE
        (advanced if minor else main).append(_slider(assumptions, term))
    folded = controls.more(
        "Advanced: charters’ money, and other effects",
        html.Div(advanced, className="charter-assumptions"),
        opened=bool(assumptions.terms or scenario.assume.keys() & SUPPLY_SIDE),
    )
    reset = html.A(
        "Restore the usual assumptions",
        href=request.link("/charters/estimates", request.scenario.updated(assume={})),
    )
    again = "the model is estimated again"
    if listed and not is_quick(listed.market):
        again = "the results go away until the model is estimated again, by a button that appears"
    assumed = content.card(
        "What we assume, because the data cannot show it",
        content.caption(f"If you move one of these, {again}."),
        html.Div(main, className="charter-assumptions"),
        folded if advanced else None,
        content.following("restore", reset if scenario.assume else None),
    )
    lede = [content.summary_lede(request, found), content.caption(found.caution)]
    return content.article(
        content.following("findings", lede if found.caution else lede[0]),
        fit_job.job_panel(request, hidden=not _awaits_job(request)),
        assumed,
        controls.more(
            "How sure is this?", content.following("doubts", content.bullets(found.assumptions))
        ),
        content.following(
            "estimates", list(map(content.table_card, found.tables)), "row charter-estimates"
        ),
    )


def settled(request: PageRequest[CharterScenario]) -> Updates:
    return {"charter-fit": {"hidden": not _awaits_job(request)}}


def _awaits_job(request: PageRequest[CharterScenario]) -> bool:
    with suppress(*_NO_ROOM):
        return fit_for_page(request.dataset, request.scenario.assumptions) is None
    return False


def summary(request: PageRequest[CharterScenario]) -> Summary:
    try:
        fit = fit_job.fit_of(request.dataset, request.scenario)
        if fit is None:
            return fit_job.not_yet(request)
    except _NO_ROOM as error:
        return Summary("The model cannot fit these data as it is set.", without_flags(str(error)))
    estimates = tables.of_fit(fit, truth=request.dataset.school_market is not None)
    doubts = [
        "An effect for one group of families is measured against white families who are not "
        "low-income.",
        "The response to a school’s mix is estimated only if its instruments have an F statistic "
        f"of 10 or more. Here it is {fit.demand.first_stage_f:.1f}.",
    ]
    return Summary(
        distance_finding(fit),
        estimates_basis(fit),
        caution=" ".join(outdated(fit, request.scenario)),
        changes=list(map(Change, assumption_words(request.scenario))),
        # The second column is each term's key, which only a command needs.
        tables=[
            Table(name, header[:1] + header[2:], [row[:1] + row[2:] for row in rows])
            for name, header, rows in estimates
        ],
        origins=[origin(fit)],
        assumptions=[*doubts, *fit.notes],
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
    needs=("schools and tracts with coordinates",),
)
