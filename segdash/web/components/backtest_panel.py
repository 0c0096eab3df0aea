"""How well does it do here? The projection, tested on years that it has not seen."""

import math
from typing import Annotated, Any

import pandas as pd
from dash.development.base_component import Component
from pydantic import Field

from segdash.errors import ScenarioError
from segdash.figures.backtest import changes_figure, errors_figure
from segdash.panels import Panel
from segdash.scenarios.backtest import Backtest, backtest_of, possible_holdouts, usual_holdout
from segdash.scenarios.market_split import WHOLE, Market
from segdash.web.components import content, controls
from segdash.web.pages import PageRequest
from segdash.web.summary import Chart, Summary, Table
from segdash.wording.backtest import METHODS, backtest_finding
from segdash.wording.numbers import counted, percent

TITLE = "How well does it do here?"
YearsBack = Annotated[int | None, Field(ge=1, le=200)]

_HOW = {
    "no_change": "Every {unit} keeps its share.",
    "trend": "Every {unit} moves at the city’s median rate of the years before.",
    "paper": "{turnover} chooses anew each year, by the {source} responses.",
    "projection": "The city’s drift, a part of the {unit}’s own, and a pull to the typical share.",
}
_TURNOVER = {"schools": "Every family", "tracts": "One resident in ten"}


def check_holdout(panel: Panel, holdout: int | None) -> None:
    if holdout and holdout not in possible_holdouts(panel):
        raise ScenarioError(f"These data cannot hold back {holdout} years.")


def _test(request: PageRequest[Any], market: Market) -> Backtest:
    """The backtest, for a request whose scenario has `holdout` and `responses`."""
    asked = request.scenario
    return backtest_of(market.file, asked.holdout, asked.responses, market.name or WHOLE)


def backtest_table(request: PageRequest[Any], market: Market) -> pd.DataFrame:
    """Each unit's share at the start and the end, and what each method expected."""
    test = _test(request, market)
    shares = {"id": test.ids, "share": test.actual[0], "actual": test.actual[-1]}
    return pd.DataFrame(shares | {method: each[-1] for method, each in test.forecasts.items()})


def backtest_summary(request: PageRequest[Any], market: Market) -> Summary:
    panel, test = market.file, _test(request, market)
    errors = test.mae
    source = {"estimated": "earlier years’ estimated", "published": "borrowed"}.get(
        test.responses, "assumed"
    )
    words = {"unit": panel.noun, "turnover": _TURNOVER[panel.kind], "source": source}
    rows = [
        [
            f"{name}. {_HOW[method].format(**words)}",
            f"{errors[method] * 100:.2f}",
            f"{errors[method] / errors['no_change']:.2f}" if errors["no_change"] else "–",
        ]
        for method, name in METHODS.items()
    ]
    best = METHODS[min(errors, key=errors.__getitem__)]
    held = (
        f"The 80% bands held {percent(test.coverage80)} of {panel.kind}"
        if math.isfinite(test.coverage80)
        else "These years give no bands"
    )
    dots = f"A dot per {panel.noun}. The line is a perfect forecast."
    title = f"Mean absolute error in a {panel.noun}’s share"
    return Summary(
        *backtest_finding(test),
        charts=[
            Chart(
                "errors",
                f"{best} came closest in {panel.years[-1]}",
                errors_figure(test.origin, test.by_year()),
            ),
            Chart("changes", held, changes_figure(test), dots),
        ],
        tables=[Table(title, ["Method", "Points", "Against no change"], rows)],
        origins=["Tested on held-back years"],
    )


def backtest_panel(
    request: PageRequest[Any], path: str, market: Market, *choices: Component
) -> Component:
    panel, found = market.file, backtest_summary(request, market)
    holdout = request.scenario.holdout or usual_holdout(panel)
    findings = [
        content.summary_lede(request, found),
        content.row(*map(content.chart_card, found.charts)),
        *map(content.table_card, found.tables),
        content.caption(content.table_link(request, path, panel.noun)),
    ]
    spans = {years: counted(years, "year") for years in possible_holdouts(panel)}
    return content.article(
        controls.toolbar(*choices, controls.menu("holdout", "Hold back", holdout, spans)),
        content.following("findings", findings, "stack"),
    )
