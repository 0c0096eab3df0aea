"""How well does it do here? The projection, tested on years that it has not seen."""

import math
from typing import Self

from dash.development.base_component import Component
from pydantic import Field

from segdash.errors import ScenarioError
from segdash.figures.backtest import changes_figure, errors_figure
from segdash.panels import Dataset
from segdash.scenarios.schools import Scenario
from segdash.scenarios.schools.backtest import backtest, possible_holdouts, usual_holdout
from segdash.web.components import content, controls
from segdash.web.pages import Page, Visit
from segdash.wording.numbers import counted, percent
from segdash.wording.schools.backtest import METHODS, backtest_finding

_HOW = {
    "no_change": "Every school keeps its share.",
    "trend": "Every school moves at the city’s median rate of the five years before.",
    "paper": "Every family chooses anew each year, by the {} responses.",
    "projection": "The city’s drift, a part of the school’s own, and a pull to the typical share.",
}


class Holdout(Scenario):
    """How many years to hold back. The school's scenario rides along, for the way back to it."""

    holdout: int | None = Field(default=None, ge=1, le=200)

    def resolved(self, dataset: Dataset) -> Self:
        if self.holdout and self.holdout not in possible_holdouts(dataset.require("schools")):
            raise ScenarioError(f"These data are too short to hold back {self.holdout} years.")
        return super().resolved(dataset)


def layout(visit: Visit[Holdout]) -> Component:
    panel = visit.dataset.require("schools")
    holdout = visit.scenario.holdout or usual_holdout(panel)
    test = backtest(visit.dataset, holdout, visit.scenario.responses)
    errors = test.mae
    source = {"estimated": "earlier years’ estimated", "published": "borrowed"}.get(
        test.responses, "assumed"
    )
    rows = [
        [
            f"{name}. {_HOW[method].format(source)}",
            f"{errors[method] * 100:.2f}",
            f"{errors[method] / errors['no_change']:.2f}" if errors["no_change"] else "–",
        ]
        for method, name in METHODS.items()
    ]
    best = METHODS[min(errors, key=errors.__getitem__)]
    held = (
        f"The 80% bands held {percent(test.coverage80)} of schools"
        if math.isfinite(test.coverage80)
        else "One year gives no bands"
    )
    findings = [
        content.lede(visit, *backtest_finding(test), "Tested on held-back years"),
        content.row(
            content.chart(
                "errors",
                f"{best} came closest in {panel.years[-1]}",
                errors_figure(test.origin, test.by_year()),
            ),
            content.chart(
                "changes",
                held,
                changes_figure(test),
                caption="A dot per school. The line is a perfect forecast.",
            ),
        ),
        content.card(
            "Mean absolute error in a school’s share",
            content.table(["Method", "Points", "Against no change"], rows),
        ),
    ]
    choices = {years: counted(years, "year") for years in possible_holdouts(panel)}
    return content.article(
        controls.toolbar(controls.menu("holdout", "Hold back", holdout, choices)),
        content.following("findings", findings, "stack"),
    )


PAGE = Page(
    path="/schools/backtest",
    title="How well does it do here?",
    order=14,
    family="schools",
    scenario=Holdout,
    layout=layout,
)
