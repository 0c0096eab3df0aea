"""Schools beside their attendance zones, as functions."""

import pandas as pd

from segdash.errors import InputError
from segdash.panels import Dataset
from segdash.scenarios.districts import DistrictScenario, evaluate_district
from segdash.scenarios.neighborhood_mix import by_level, district_homes, zone_of
from segdash.scenarios.schools import Scenario, evaluate
from segdash.wording import neighborhood_mix as says


def school_zone(dataset: Dataset, unit: str, *, year: int | None = None) -> pd.DataFrame:
    """A row for each group: the school's `students`, its zone's `children`, and their shares.

    `attrs["notes"]` says what the figures rest on.
    """
    zone = zone_of(dataset, evaluate(dataset, Scenario(unit=unit, year=year)))
    if not (zone and zone.is_comparable):
        raise InputError(says.school_finding(zone)[1] if dataset.homes else says.NO_HOMES)
    table = pd.DataFrame(zone.mix, index=["students", "children"]).T.rename_axis("group")
    table[["student_share", "child_share"]] = table / zone.totals
    table.attrs["notes"] = list(says.school_notes(zone))
    return table


def zone_segregation(dataset: Dataset, scenario: DistrictScenario | None = None) -> pd.DataFrame:
    """A row for each level: its zoned schools' dissimilarity `today`, and by `zones_alone`.

    `attrs["notes"]` says what the figures rest on.
    """
    if not (homes := district_homes(dataset, evaluate_district(dataset, scenario))):
        raise InputError(says.NO_HOMES)
    if not (levels := by_level(homes)):
        raise InputError(says.district_finding(homes, levels, is_lopsided=False)[1])
    table = pd.DataFrame(levels)
    table.attrs["notes"] = list(says.district_notes(homes, levels))
    return table
