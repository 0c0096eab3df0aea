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
from segdash.web.pages import Page, Visit
from segdash.web.pages.schools.shared_controls import market_menu
from segdash.web.summary import Summary


class Holdout(Scenario):
    """How many years to hold back. The school's scenario rides along, for the way back to it."""

    holdout: YearsBack = None

    def resolved(self, dataset: Dataset) -> Self:
        check_holdout(dataset.require("schools"), self.holdout)
        return super().resolved(dataset)


def _market(visit: Visit[Holdout]) -> Market:
    return visit.scenario.market_in(visit.dataset.require("schools"))


def layout(visit: Visit[Holdout]) -> Component:
    market = _market(visit)
    return backtest_panel(visit, PAGE.path, market, *market_menu(market, visit.scenario))


def summary(visit: Visit[Holdout]) -> Summary:
    return backtest_summary(visit, _market(visit))


PAGE = Page(
    path="/schools/backtest",
    title=TITLE,
    order=49,
    family="schools",
    scenario=Holdout,
    layout=layout,
    summary=summary,
    download=lambda visit, _: backtest_table(visit, _market(visit)),
    section="Research",
    tab="Backtest of schools",
    needs=("two years of schools",),
    heavy=True,
)
