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
    """A market with charter schools under one scenario, as `evaluate_charters` returns it.

    Attributes
    ----------
    dataset, fit, scenario : Dataset, Fit, CharterScenario
        The data, the result of `estimate_charters`, and the changes.
    baseline, projection : Projection
        The coming years without and with the changes. `table()` sets them side by side.
    opened, losers : Opened or None, DataFrame
        The first year of any school that `open_at` adds, and the schools that lose students to it.
    notes : list of str
        The caveats of this answer, apart from those of the fit.

    Examples
    --------
    >>> outcome = segdash.evaluate_charters(segdash.load("demo"), funding=500, years=1)
    >>> outcome.scenario.funding, outcome.opened
    (500.0, None)
    """

    @property
    def notes(self) -> list[str]:
        """What to know about this answer, apart from the fit's own notes."""
        return about_the_answer(self)


def describe_charters(dataset: Dataset, assume: Assume = None) -> dict[str, pd.DataFrame]:
    """Describe the public, charter and private schools as observed. Nothing is estimated.

    Parameters
    ----------
    dataset : Dataset
        The data, with tracts and with schools that have a sector.
    assume : dict, optional
        As in `estimate_charters`.

    Returns
    -------
    dict of DataFrame
        Tables by year, sector, level and focus.

    Examples
    --------
    >>> list(segdash.describe_charters(segdash.load("demo")))[:4]
    ['years', 'year_levels', 'sectors', 'percentiles']
    """
    return description_of(dataset, _assumptions(assume)).tables()


def estimate_charters(dataset: Dataset, assume: Assume = None, progress: Progress = silent) -> Fit:
    """Estimate school choice, charter schools' costs, and achievement.

    The result is stored, so only the first call for these data is slow.

    Parameters
    ----------
    dataset : Dataset
        The data, with tracts and with schools that have a sector.
    assume : dict, optional
        Values for anything in the result's `assumed`, or a scenario's `assumptions`.
    progress : callable, optional
        It is called with the fraction done and a sentence about the step.

    Returns
    -------
    Fit
        Its `summary()` has a row for each term, estimated or assumed, and `notes` has the caveats.

    Examples
    --------
    >>> fit = segdash.estimate_charters(segdash.load("demo"))
    >>> "profit_scale" in fit.assumed
    True
    """
    return fitted(dataset, _assumptions(assume), progress)


def backtest_charters(
    dataset: Dataset, assume: Assume = None, progress: Progress = silent
) -> Holdout:
    """Test how well the model, fitted without the last year, ranks the sites of its openings.

    Parameters
    ----------
    dataset : Dataset
        The data, with tracts and with schools that have a sector.
    assume : dict, optional
        As in `estimate_charters`.
    progress : callable, optional
        It is called with the fraction done and a sentence about the step.

    Returns
    -------
    Holdout
        The `year`, the numbers of `openings` and `sites`, and each method's score in `rankings`.

    Examples
    --------
    >>> segdash.backtest_charters(segdash.load("demo")).year
    2024
    """
    data, assumptions = market_data(dataset), _assumptions(assume)
    return hold_out(data.require("schools"), data.require("tracts"), assumptions, progress)


def evaluate_charters(
    dataset: Dataset, scenario: CharterScenario | None = None, **settings: Any
) -> CharterOutcome:
    """Work out what a scenario changes in a market with charter schools.

    Parameters
    ----------
    dataset : Dataset
        The data, with tracts and with schools that have a sector.
    scenario : CharterScenario, optional
        The changes to try. By default nothing changes.
    **settings
        Fields of `CharterScenario`, which override the scenario's.

    Returns
    -------
    CharterOutcome
        The coming years, with and without the changes.

    Examples
    --------
    >>> outcome = segdash.evaluate_charters(segdash.load("demo"), open_at=(36.03, -45.04), years=1)
    >>> print(outcome.opened.enrollment > 0)
    True
    """
    scenario = (scenario or CharterScenario()).updated(**settings)
    return CharterOutcome(dataset, fitted(dataset, scenario.assumptions), scenario)


def _assumptions(assume: Assume) -> Assumptions:
    return assume if isinstance(assume, Assumptions) else Assumptions.of(assume or {})
