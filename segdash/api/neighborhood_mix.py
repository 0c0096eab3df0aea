"""Schools beside their attendance zones, as functions."""

import pandas as pd

from segdash.errors import InputError
from segdash.panels import Dataset
from segdash.scenarios.districts import DistrictScenario, evaluate_district
from segdash.scenarios.neighborhood_mix import by_level, district_homes, zone_of
from segdash.scenarios.schools import Scenario, evaluate
from segdash.wording import neighborhood_mix as says


def school_zone(dataset: Dataset, unit: str, *, year: int | None = None) -> pd.DataFrame:
    """Compare a school's students with the children who live in its attendance zone.

    Parameters
    ----------
    dataset : Dataset
        The data, with schools and homes.
    unit : str
        The school's id.
    year : int, optional
        The school year. By default it is the last.

    Returns
    -------
    DataFrame
        By group, the `students`, `children` and their shares. `attrs["notes"]` has the caveats.

    Examples
    --------
    >>> segdash.school_zone(segdash.load("demo"), "S0003")["child_share"].round(2).to_dict()
    {'hispanic': 0.34, 'black': 0.22, 'asian': 0.15, 'other': 0.0, 'white': 0.29}
    """
    zone = zone_of(dataset, evaluate(dataset, Scenario(unit=unit, year=year)))
    if not (zone and zone.is_comparable):
        raise InputError(says.school_finding(zone)[1] if dataset.homes else says.NO_HOMES)
    table = pd.DataFrame(zone.mix, index=["students", "children"]).T.rename_axis("group")
    table[["student_share", "child_share"]] = table / zone.totals
    table.attrs["notes"] = list(says.school_notes(zone))
    return table


def zone_segregation(dataset: Dataset, scenario: DistrictScenario | None = None) -> pd.DataFrame:
    """Compare a district's segregation with what its attendance zones alone would give.

    Parameters
    ----------
    dataset : Dataset
        The data, with schools and homes.
    scenario : DistrictScenario, optional
        The district and year. By default it is the largest district in the last year.

    Returns
    -------
    DataFrame
        By level, the dissimilarity `today` and by `zones_alone`. `attrs["notes"]` has the caveats.

    Examples
    --------
    >>> segdash.zone_segregation(segdash.load("demo"))["zones_alone"].round(2).tolist()
    [0.24, 0.19, 0.2]
    """
    if not (homes := district_homes(dataset, evaluate_district(dataset, scenario))):
        raise InputError(says.NO_HOMES)
    if not (levels := by_level(homes)):
        raise InputError(says.district_finding(homes, levels, is_lopsided=False)[1])
    table = pd.DataFrame(levels)
    table.attrs["notes"] = list(says.district_notes(homes, levels))
    return table
