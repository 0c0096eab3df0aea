"""What `compare=` does to a page's data, as a function."""

from segdash.panels import Dataset
from segdash.scenarios.schools import Scenario
from segdash.scenarios.tracts import TractScenario


def regroup(dataset: Dataset, groups: str | tuple[str, str]) -> Dataset:
    """Compare two other groups in a dataset.

    Parameters
    ----------
    dataset : Dataset
        The data. If only its schools count the two groups, its tracts keep their own.
    groups : str or tuple
        The two groups, such as "white,black". "The share" is that of the second.

    Returns
    -------
    Dataset
        The same data with those groups, for any function that takes a dataset.

    Examples
    --------
    >>> segdash.regroup(segdash.load("demo"), "white,black").schools.groups
    ('white', 'black')
    """
    kind = Scenario if dataset.schools else TractScenario
    return kind(compare=groups).regrouped(dataset, or_own=True)
