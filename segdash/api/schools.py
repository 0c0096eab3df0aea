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
    """Every crossing of every school. `settings` are a `Scenario`'s, such as `year=2016`.

    The responses are the estimated ones unless others are named.
    """
    asked = (scenario or Scenario()).updated(**settings).estimated_by_default()
    return tables.by_market(tables.equilibria_table, market_outcomes(dataset, asked))


def effects(dataset: Dataset, scenario: Scenario | None = None, **settings: Any) -> pd.DataFrame:
    """Each school's students and share in the scenario's last year, beside its baseline."""
    outcomes = market_outcomes(dataset, (scenario or Scenario()).updated(**settings))
    return tables.by_market(tables.effects_table, outcomes)


def three_group_equilibria(
    dataset: Dataset, scenario: ThreeGroups | None = None, **settings: Any
) -> pd.DataFrame:
    """Every school's fixed points with three groups. `settings` are those of `ThreeGroups`."""
    outcome = evaluate_three_groups(dataset, (scenario or ThreeGroups()).updated(**settings))
    _warn_if_borrowed(outcome.basis, stacklevel=3)
    return fixed_points_table(outcome)


def prevalence(
    dataset: Dataset, *, responses: str = "estimated", form: FormName = "linear"
) -> pd.DataFrame:
    """By year, the part of all schools that have each kind of crossing, counted in three ways."""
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
