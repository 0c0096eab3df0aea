"""The job that estimates a market too large for a page to wait on."""

from typing import Any

from dash import Dash, Input, Output, dcc, html
from dash.development.base_component import Component

from segdash.errors import ScenarioError
from segdash.fit_cache import fit_for_page, fitted, known_fit, stored_fit
from segdash.models.charters import Assumptions, Fit
from segdash.panels import Dataset
from segdash.scenarios.charters import CharterScenario, MarketOutcome
from segdash.scenarios.charters.market import market_of
from segdash.scenarios.links import parse_query
from segdash.web import jobs
from segdash.web.components import content
from segdash.web.hosting.access import read_only
from segdash.web.pages import PageRequest
from segdash.web.site import Site
from segdash.web.summary import Summary
from segdash.wording.numbers import counted

_JOB = "charter-fit"


def fit_of(dataset: Dataset, scenario: CharterScenario) -> Fit | None:
    """None until the market has been estimated under these assumptions, if only by release 0.1."""
    return fit_for_page(dataset, scenario.assumptions) or known_fit(
        dataset, Assumptions.of(scenario.assume, released=True)
    )


def outcome_of(request: PageRequest[CharterScenario]) -> MarketOutcome | None:
    fit = fit_of(request.dataset, request.scenario)
    return MarketOutcome(request.dataset, fit, request.scenario) if fit else None


def not_yet(request: PageRequest[CharterScenario]) -> Summary:
    """What is about to be estimated."""
    market = market_of(request.dataset, request.scenario.assumptions)
    size = f"{counted(len(market.schools), 'school')} and {counted(market.homes.shape[1], 'tract')}"
    again = " under these assumptions" if request.scenario.assume else ""
    return Summary(
        f"The charter model has not been estimated{again} yet.",
        f"The data have {size} over {counted(len(market.years), 'year')}. A large county takes "
        "about a minute, and the result is kept.",
        assumptions=market.notes,
    )


def job_panel(request: PageRequest[CharterScenario], *, hidden: bool = False) -> Component:
    """The button, or on a read-only site the command that its host can run."""
    command = "Its host can store the estimate by running segdash charters on these data."
    parts: list[Any] = [content.caption(f"{read_only(request.site.settings)} {command}")]
    if request.site.may_write:
        parts = [
            html.Div(html.Button("Estimate", id=f"{_JOB}-start", className="button primary")),
            jobs.status(_JOB),
            dcc.Store(id=f"{_JOB}-asked", data=""),
            dcc.Store(id=f"{_JOB}-done", data=""),
        ]
    return html.Div(html.Div(parts, className="stack"), id=_JOB, hidden=hidden)


def waiting_page(request: PageRequest[CharterScenario]) -> Component:
    found = not_yet(request)
    lede = content.summary_lede(request, found)
    return content.article(lede, job_panel(request), content.bullets(found.assumptions))


def callbacks(app: Dash, site: Site) -> None:
    def estimate(progress: jobs.Progress, asked: Any) -> list[Any]:
        query = parse_query(str(asked["query"]) if isinstance(asked, dict) else "")
        dataset = site.open(query.get("dataset"))
        assumptions = CharterScenario.from_query(query).assumptions
        fitted(dataset, assumptions, progress)
        if stored_fit(dataset, assumptions) is None:
            raise ScenarioError(
                "The estimate could not be stored. Set SEGDASH_HOME to a folder that segdash can "
                "write to, and start it again."
            )
        return [asked]

    # The address is read on the click, since sliders change it after the page is laid out.
    app.clientside_callback(
        "(clicks) => ({query: segdash.spell(segdash.page.query), clicks})",
        Output(f"{_JOB}-asked", "data"),
        Input(f"{_JOB}-start", "n_clicks"),
        prevent_initial_call=True,
    )
    jobs.connect(
        app,
        site,
        _JOB,
        estimate,
        [Output(f"{_JOB}-done", "data")],
        [Input(f"{_JOB}-asked", "data")],
        disables=[f"{_JOB}-start"],
    )
    app.clientside_callback(
        "(done) => { if (done) segdash.open(segdash.link()); }",
        Input(f"{_JOB}-done", "data"),
        prevent_initial_call=True,
    )
