"""The questions that the commands about schools answer, as functions."""

import warnings
from typing import Any

import pandas as pd

from segdash.errors import InputError
from segdash.models.schools import FormName
from segdash.models.schools.basis import Basis, choose_basis
from segdash.panels import Dataset
from segdash.scenarios.history_basis import HISTORY
from segdash.scenarios.schools import Outcome, Scenario, tables
from segdash.scenarios.schools.evaluation import evaluate_markets
from segdash.scenarios.schools.prevalence import prevalence_each_way
from segdash.scenarios.schools.three_groups.outcome import evaluate_three_groups, fixed_points_table
from segdash.scenarios.schools.three_groups.scenario import ThreeGroups


def equilibria(dataset: Dataset, scenario: Scenario | None = None, **settings: Any) -> pd.DataFrame:
    """Find the shares at which each school would settle or tip.

    Parameters
    ----------
    dataset : Dataset
        The data, with schools.
    scenario : Scenario, optional
        The year, model and changes. The responses are "estimated" unless others are named.
    **settings
        Fields of `Scenario`, which override the scenario's.

    Returns
    -------
    DataFrame
        A row for each `equilibrium` of each school, with its `kind` and the curve's `slope`.

    Examples
    --------
    >>> table = segdash.equilibria(segdash.load("demo"), responses="published")
    >>> table.query("id == 'S0002'")["kind"].tolist()
    ['stable', 'tipping', 'stable']
    """
    asked = (scenario or Scenario()).updated(**settings).estimated_by_default()
    return tables.by_market(tables.equilibria_table, market_outcomes(dataset, asked))


def effects(dataset: Dataset, scenario: Scenario | None = None, **settings: Any) -> pd.DataFrame:
    """Compare every school with its baseline in a scenario's last year.

    Parameters
    ----------
    dataset : Dataset
        The data, with schools.
    scenario : Scenario, optional
        The changes to try. By default nothing changes.
    **settings
        Fields of `Scenario`, which override the scenario's.

    Returns
    -------
    DataFrame
        Each school's students (`total`) and `share`, their baselines, and the students `gained`.

    Examples
    --------
    >>> table = segdash.effects(segdash.load("demo"), unit="S0002", close=True)
    >>> print(table.set_index("id").loc["S0002", "total"])
    0.0
    """
    outcomes = market_outcomes(dataset, (scenario or Scenario()).updated(**settings))
    return tables.by_market(tables.effects_table, outcomes)


def three_group_equilibria(
    dataset: Dataset, scenario: ThreeGroups | None = None, **settings: Any
) -> pd.DataFrame:
    """Find the mixes of three groups at which each school would stay as it is.

    Parameters
    ----------
    dataset : Dataset
        The data, whose schools count Black and Hispanic students.
    scenario : ThreeGroups, optional
        The year, responses and changes. By default nothing changes.
    **settings
        Fields of `ThreeGroups`, which override the scenario's.

    Returns
    -------
    DataFrame
        A row for each equilibrium of each school, with its `kind` and `black` and `hispanic`
        shares.

    Examples
    --------
    >>> table = segdash.three_group_equilibria(segdash.load("demo"), responses="published")
    >>> table.query("id == 'S0002'")["kind"].tolist()
    ['stable', 'tipping', 'stable']
    """
    outcome = evaluate_three_groups(dataset, (scenario or ThreeGroups()).updated(**settings))
    _warn_if_borrowed(outcome.basis, stacklevel=3)
    return fixed_points_table(outcome)


def prevalence(
    dataset: Dataset, *, responses: str = "estimated", form: FormName = "linear"
) -> pd.DataFrame:
    """Count how common tipping points and segregated equilibria are, in the paper's model.

    Parameters
    ----------
    dataset : Dataset
        The data, with schools.
    responses : str, default "estimated"
        "estimated", "published", or a white and a minority response, as in "-2,6".
    form : str, default "linear"
        The shape of the response: "linear", "spline" or "three-groups".

    Returns
    -------
    DataFrame
        By `year` and by each of three ways of `counting`, the part of schools that have each kind.

    Examples
    --------
    >>> table = segdash.prevalence(segdash.load("demo"), responses="published")
    >>> print(f"{table['tipping'].iloc[0]:.1f}")
    0.9
    """
    panel, basis = dataset.require("schools"), papers_basis(dataset, responses, form)
    _warn_if_borrowed(basis, stacklevel=3)
    return prevalence_each_way(panel, basis)


def papers_basis(dataset: Dataset, responses: str, form: FormName) -> Basis:
    """The paper's responses, fitted to the whole file or given."""
    if responses == HISTORY:
        raise InputError(
            "Prevalence counts the crossings of the paper’s curve. Give the responses as "
            "estimated, published or two numbers."
        )
    kind = ThreeGroups if form == "three-groups" else Scenario
    return choose_basis(dataset.require("schools"), kind(responses=responses).responses, form)


def market_outcomes(dataset: Dataset, scenario: Scenario) -> list[Outcome]:
    """Warns a public function's caller if the first market's responses are borrowed."""
    outcomes = evaluate_markets(dataset, scenario)
    _warn_if_borrowed(outcomes[0].basis, stacklevel=4)
    return outcomes


def _warn_if_borrowed(basis: Basis, stacklevel: int) -> None:
    if basis.caution:
        warnings.warn(" ".join(basis.notes), stacklevel=stacklevel)
