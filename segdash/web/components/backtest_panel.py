"""How well does it do here? The projection, tested on years that it has not seen."""

from typing import Annotated, Any

import numpy as np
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
from segdash.web.summary import Cell, Chart, Summary, Table
from segdash.wording.backtest import (
    METHODS,
    backtest_finding,
    changes_finding,
    errors_finding,
    is_untested,
    miss,
)
from segdash.wording.names import group_names
from segdash.wording.numbers import counted

TITLE = "How well does it do here?"
YearsBack = Annotated[int | None, Field(ge=1, le=200)]

_HOW = {
    "no_change": "Every {unit} keeps its share.",
    "trend": "Every {unit} changes as fast as the typical {unit} did in earlier years.",
    "paper": "{turnover} chooses again each year, with responses {source}.",
    "projection": "Every {unit} follows the overall trend and a part of its own, and moves a "
    "little toward the typical share.",
}
_SOURCES = {"estimated": "estimated from the earlier years", "published": "taken from the paper"}
_TURNOVER = {"schools": "Every family", "tracts": "One resident in ten"}


def check_holdout(panel: Panel, holdout: int | None) -> None:
    if holdout and holdout not in possible_holdouts(panel):
        raise ScenarioError(
            f"These data have no count from {counted(holdout, 'year')} before their last."
        )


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
    share = f"{group_names(panel)[1]} share"
    if is_untested(test):
        return Summary(*backtest_finding(test, share))
    errors, yearly, changes = test.mae, test.by_year(), changes_figure(test)
    source = _SOURCES.get(test.responses, "that were assumed")
    words = {"unit": panel.noun, "turnover": _TURNOVER[panel.kind], "source": source}
    rows: list[list[str | Cell]] = [
        [
            Cell(name, below=_HOW[method].format(**words)),
            f"{miss(errors[method])} points",
            f"{errors[method] / errors['no_change']:.2f} times" if errors["no_change"] else "–",
        ]
        for method, name in METHODS.items()
    ]
    lines = "Each line is one way of looking ahead. The lower the line, the smaller the miss."
    projected, actual = (np.array(changes["data"][-1][axis], dtype=float) for axis in "xy")
    dots = f"Each dot is a {panel.noun}. With a perfect projection, all would lie on the line."
    return Summary(
        *backtest_finding(test, share),
        charts=[
            Chart("errors", errors_finding(yearly), errors_figure(test.origin, yearly), lines),
            Chart("changes", changes_finding(projected, actual, panel.kind), changes, dots),
        ],
        tables=[
            Table(
                f"How far each method missed a {panel.noun}’s {share} in {panel.years[-1]}",
                ["Method", "Average miss", "Compared with no change"],
                rows,
            )
        ],
        origins=["Tested against later years"],
    )


def backtest_panel(
    request: PageRequest[Any], path: str, market: Market, *choices: Component
) -> Component:
    panel, found = market.file, backtest_summary(request, market)
    holdout = request.scenario.holdout or usual_holdout(panel)
    findings = [
        content.row(*map(content.chart_card, found.charts)) if found.charts else None,
        *map(content.table_card, found.tables),
        content.caption(content.table_link(request, path, panel.noun)),
    ]
    spans = {years: counted(years, "year") for years in possible_holdouts(panel)}
    return content.article(
        content.following("findings", content.summary_lede(request, found)),
        controls.toolbar(*choices, controls.menu("holdout", "Years to hide", holdout, spans)),
        content.following("evidence", findings, "stack"),
    )
