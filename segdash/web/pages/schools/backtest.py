"""How well does it do here? For the market of a school."""

from typing import Self

from dash.development.base_component import Component

from segdash.panels import Dataset
from segdash.scenarios.market_split import Market
from segdash.scenarios.schools import Scenario
from segdash.web.components.backtest_panel import (
    TITLE,
    YearsBack,
    backtest_panel,
    backtest_summary,
    backtest_table,
    check_holdout,
)
from segdash.web.pages import Page, PageRequest
from segdash.web.pages.schools.shared_controls import market_menu


class Holdout(Scenario):
    """How many years to hold back. The school's scenario rides along, for the way back to it."""

    holdout: YearsBack = None

    def resolved(self, dataset: Dataset) -> Self:
        check_holdout(dataset.require("schools"), self.holdout)
        return super().resolved(dataset)


def _market(request: PageRequest[Holdout]) -> Market:
    return request.scenario.market_in(request.dataset.require("schools"))


def layout(request: PageRequest[Holdout]) -> Component:
    market = _market(request)
    return backtest_panel(request, PAGE.path, market, *market_menu(market, request.scenario))


PAGE = Page(
    path="/schools/backtest",
    title=TITLE,
    order=49,
    family="schools",
    scenario=Holdout,
    layout=layout,
    summary=lambda request: backtest_summary(request, _market(request)),
    download=lambda request, _: backtest_table(request, _market(request)),
    section="Research",
    tab="Predicting schools",
    needs=("two years of schools",),
    heavy=True,
)
