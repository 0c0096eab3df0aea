"""What `segdash simulate` answers, as a function."""

from typing import Any

import pandas as pd

from segdash.api.schools import market_outcomes
from segdash.panels import Dataset, Kind
from segdash.scenarios.path_tables import paths_table
from segdash.scenarios.schools import Scenario
from segdash.scenarios.schools.tables import school_paths
from segdash.scenarios.tracts import TractScenario
from segdash.scenarios.tracts.evaluation import tract_paths


def simulate(
    dataset: Dataset,
    scenario: Scenario | TractScenario | None = None,
    *,
    by_unit: bool = False,
    kind: Kind | None = None,
    **settings: Any,
) -> pd.DataFrame:
    """Project every market, school or tract year by year. It warns if responses are borrowed.

    Parameters
    ----------
    dataset : Dataset
        The data, with schools or tracts.
    scenario : Scenario or TractScenario, optional
        The changes to try. By default nothing changes.
    by_unit : bool, default False
        Whether to give each school's or tract's share, in place of each market's indices.
    kind : str, optional
        "schools" or "tracts". By default it is the schools, if there are any.
    **settings
        Fields of `Scenario`, or for tracts of `TractScenario`, which override the scenario's.

    Returns
    -------
    DataFrame
        A row for each year and market, or for each year and unit.

    Examples
    --------
    >>> segdash.simulate(segdash.load("demo"), years=2)["dissimilarity"].round(2).tolist()
    [0.5, 0.51, 0.51]
    """
    if scenario is None:
        scenario = TractScenario() if dataset.chosen(kind).kind == "tracts" else Scenario()
    if isinstance(scenario, TractScenario):
        return paths_table(tract_paths(dataset, scenario.updated(**settings)), by_unit=by_unit)
    outcomes = market_outcomes(dataset, scenario.updated(**settings))
    return paths_table(map(school_paths, outcomes), by_unit=by_unit)
