"""What `compare=` does to a page's data, as a function."""

from segdash.panels import Dataset
from segdash.scenarios.schools import Scenario
from segdash.scenarios.tracts import TractScenario


def regroup(dataset: Dataset, groups: str | tuple[str, str]) -> Dataset:
    """The dataset with two other groups, such as "white,black", for any function that takes one.

    Where the schools count those groups and the tracts do not, the tracts keep their own.
    """
    kind = Scenario if dataset.schools else TractScenario
    return kind(compare=groups).regrouped(dataset, or_own=True)
