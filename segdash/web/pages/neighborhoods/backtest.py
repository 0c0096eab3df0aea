"""How well does it do here? For the market of a tract."""

from typing import Self

from dash.development.base_component import Component

from segdash.panels import Dataset
from segdash.scenarios.market_split import Market, find_market
from segdash.scenarios.tracts import TractScenario, evaluate_tract
from segdash.web.components.backtest_panel import (
    TITLE,
    YearsBack,
    backtest_panel,
    backtest_summary,
    backtest_table,
    check_holdout,
)
from segdash.web.pages import Page, PageRequest
from segdash.web.pages.neighborhoods.sidebar import PATH, metro_menu


class Holdout(TractScenario):
    """How many years to hold back. The tract's scenario rides along, for the way back to it."""

    holdout: YearsBack = None

    def resolved(self, dataset: Dataset) -> Self:
        check_holdout(dataset.require("tracts"), self.holdout)
        return super().resolved(dataset)


def _market(request: PageRequest[Holdout]) -> Market:
    panel, asked = request.dataset.require("tracts"), request.scenario
    return find_market(panel, asked.market, asked.unit, panel.years[-1])


def layout(request: PageRequest[Holdout]) -> Component:
    market = _market(request)
    menu = metro_menu(evaluate_tract(request.dataset, request.scenario.unchanged()))
    choices = [menu] if market.name and menu is not None else []
    return backtest_panel(request, PAGE.path, market, *choices)


PAGE = Page(
    path=f"{PATH}/backtest",
    title=TITLE,
    under="/schools/backtest",
    order=50,
    family="tracts",
    scenario=Holdout,
    layout=layout,
    summary=lambda request: backtest_summary(request, _market(request)),
    download=lambda request, _: backtest_table(request, _market(request)),
    section="Research",
    tab="Predicting neighborhoods",
    needs=("two censuses of tracts",),
    heavy=True,
)
