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
    """Each market's indices year by year, or each school's or tract's share.

    `settings` are those of a `Scenario` or, for tracts, of a `TractScenario`.
    """
    if scenario is None:
        scenario = TractScenario() if dataset.chosen(kind).kind == "tracts" else Scenario()
    if isinstance(scenario, TractScenario):
        return paths_table(tract_paths(dataset, scenario.updated(**settings)), by_unit=by_unit)
    outcomes = market_outcomes(dataset, scenario.updated(**settings))
    return paths_table(map(school_paths, outcomes), by_unit=by_unit)
