"""The questions that the commands about schools answer, as functions."""

import warnings
from typing import Any

import pandas as pd

from segdash.models.schools import Estimates, FormName, estimate_demand
from segdash.models.schools.basis import Basis
from segdash.panels import Dataset
from segdash.scenarios.schools import tables
from segdash.scenarios.schools.outcome import Outcome, evaluate
from segdash.scenarios.schools.scenario import Scenario
from segdash.scenarios.schools.three_groups.outcome import evaluate_three_groups, fixed_points_table
from segdash.scenarios.schools.three_groups.scenario import ThreeGroups


def estimate(
    dataset: Dataset, *, amenities: bool = True, balanced: bool = True, form: FormName = "linear"
) -> Estimates:
    """Each group's demand for schools, by OLS and 2SLS. Check `weak_instrument` before use."""
    return estimate_demand(
        dataset.require("schools"), amenities=amenities, balanced=balanced, form=form
    )


def equilibria(dataset: Dataset, scenario: Scenario | None = None, **settings: Any) -> pd.DataFrame:
    """Every crossing of every school. `settings` are a `Scenario`'s, such as `year=2016`."""
    return tables.equilibria_table(_outcome(dataset, scenario, settings))


def simulate(
    dataset: Dataset, scenario: Scenario | None = None, *, by_unit: bool = False, **settings: Any
) -> pd.DataFrame:
    """The city's indices year by year, or each school's share. `settings` are a `Scenario`'s."""
    outcome = _outcome(dataset, scenario, settings)
    return tables.school_paths_table(outcome) if by_unit else tables.city_path_table(outcome)


def effects(dataset: Dataset, scenario: Scenario | None = None, **settings: Any) -> pd.DataFrame:
    """Each school's students and share in the scenario's last year, beside its baseline."""
    return tables.effects_table(_outcome(dataset, scenario, settings))


def three_group_equilibria(
    dataset: Dataset, scenario: ThreeGroups | None = None, **settings: Any
) -> pd.DataFrame:
    """Every school's fixed points with three groups. `settings` are those of `ThreeGroups`."""
    outcome = evaluate_three_groups(dataset, (scenario or ThreeGroups()).updated(**settings))
    _warn_if_borrowed(outcome.basis, stacklevel=3)
    return fixed_points_table(outcome)


def _outcome(dataset: Dataset, scenario: Scenario | None, settings: dict[str, Any]) -> Outcome:
    outcome = evaluate(dataset, (scenario or Scenario()).updated(**settings))
    _warn_if_borrowed(outcome.basis, stacklevel=4)
    return outcome


def _warn_if_borrowed(basis: Basis, stacklevel: int) -> None:
    if basis.caution:
        warnings.warn(" ".join(basis.notes), stacklevel=stacklevel)
