"""The questions that `segdash charters` answers, as functions."""

from collections.abc import Mapping
from typing import Any, TypeAlias

import pandas as pd

from segdash.fit_cache import fitted
from segdash.models.charters import Assumptions, Fit
from segdash.models.charters.backtest import Holdout, hold_out
from segdash.models.charters.parameters import Progress, silent
from segdash.panels import Dataset
from segdash.scenarios.charters import MarketOutcome
from segdash.scenarios.charters.market import description_of, market_data
from segdash.scenarios.charters.scenario import CharterScenario
from segdash.wording.charters.cautions import about_the_answer

Assume: TypeAlias = Mapping[str, float] | Assumptions | None


class CharterOutcome(MarketOutcome):
    """A `MarketOutcome` with its cautions in words."""

    @property
    def notes(self) -> list[str]:
        """What to know about this answer, apart from the fit's own notes."""
        return about_the_answer(self)


def describe_charters(dataset: Dataset, assume: Assume = None) -> dict[str, pd.DataFrame]:
    """The schools as observed, in tables by year, sector, level and focus. Nothing is estimated."""
    return description_of(dataset, _assumptions(assume)).tables()


def estimate_charters(dataset: Dataset, assume: Assume = None, progress: Progress = silent) -> Fit:
    """School choice, charters' costs and achievement. See the result's `summary()` and `notes`.

    `assume` replaces the default of anything listed in its `assumed`, or is a scenario's
    `assumptions`. The result is stored, so only the first call for these data is slow.
    """
    return fitted(dataset, _assumptions(assume), progress)


def backtest_charters(
    dataset: Dataset, assume: Assume = None, progress: Progress = silent
) -> Holdout:
    """How well the model ranks the places of the last year's openings, fitted without that year."""
    data, assumptions = market_data(dataset), _assumptions(assume)
    return hold_out(data.require("schools"), data.require("tracts"), assumptions, progress)


def evaluate_charters(
    dataset: Dataset, scenario: CharterScenario | None = None, **settings: Any
) -> CharterOutcome:
    """What the scenario changes. `settings` are a `CharterScenario`'s, such as `funding=500`."""
    scenario = (scenario or CharterScenario()).updated(**settings)
    return CharterOutcome(dataset, fitted(dataset, scenario.assumptions), scenario)


def _assumptions(assume: Assume) -> Assumptions:
    return assume if isinstance(assume, Assumptions) else Assumptions.of(assume or {})
