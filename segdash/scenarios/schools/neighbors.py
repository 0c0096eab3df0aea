"""A school among others: its district's path, and the schools nearest to it."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from segdash.arrays import Floats, Mask
from segdash.measures import INDICES
from segdash.scenarios.districts.directory import district_names, in_view, levels_of
from segdash.scenarios.market_split import Market
from segdash.scenarios.nearby_units import miles_from
from segdash.scenarios.outlook import Trajectory
from segdash.scenarios.schools.outcome import Outcome

_NEAREST = 5


def district_of(outcome: Outcome) -> str:
    """Empty where the data name none."""
    file = outcome.market.file
    return str(district_names(file)[file.position(outcome.scenario.unit or "")])


class Peers(NamedTuple):
    """A district's schools of one `level`, or of all if that is empty.

    `among` marks them among the open schools, and `observed` is their index in each year.
    """

    level: str
    among: Mask
    observed: Floats


def peers_of(outcome: Outcome) -> Peers | None:
    """The district's schools of the school's level or, if there is no other, of every level.

    None where that leaves no index of their own: a single school, or the whole city.
    """
    if not (district := district_of(outcome)):
        return None
    for level in dict.fromkeys((level_of(outcome), "")):
        members, observed = _observed(outcome.market, district, level, outcome.scenario.index)
        if np.isfinite(observed[outcome.panel.period(outcome.year)]):
            among = members[outcome.city.positions]
            return None if among.all() else Peers(level, among, observed)
    return None


def level_of(outcome: Outcome) -> str:
    return str(levels_of(outcome.panel)[outcome.city.positions[outcome.unit]])


def segregation_among(outcome: Outcome, peers: Peers) -> Trajectory:
    index = INDICES[outcome.scenario.index]
    baseline, scenario = (
        index(*each.counts[..., peers.among].swapaxes(0, 1)) for each in (outcome.baseline, outcome)
    )
    return Trajectory(outcome.panel.years, peers.observed, outcome.years, baseline, scenario)


@lru_cache(maxsize=32)
def _observed(market: Market, district: str, level: str, index: str) -> tuple[Mask, Floats]:
    members, panel = in_view(market, district, level), market.panel
    counts = np.nan_to_num(panel.counts[..., members]).swapaxes(0, 1)
    several = panel.present[:, members].sum(axis=1) > 1
    return members, np.where(several, INDICES[index](*counts), np.nan)


def nearest_schools(outcome: Outcome) -> pd.DataFrame:
    """The nearest schools of the same level or, with no place known, the district's largest."""
    units, unit, city = outcome.units, outcome.unit, outcome.city
    levels = levels_of(outcome.panel)[city.positions]
    table = pd.DataFrame(
        {
            "id": units.ids,
            "name": units.names,
            "district": district_names(outcome.market.file)[outcome.market.members[city.positions]],
            "miles": miles_from(units, unit),
            "total": city.counts.sum(axis=0),
            "share": city.shares,
        }
    )
    alike: pd.DataFrame = table[levels == levels[unit]].drop(index=unit)
    if units.placed[unit]:
        return alike.dropna(subset="miles").nsmallest(_NEAREST, "miles")
    own: pd.DataFrame = alike[
        (alike["district"] == district_of(outcome)) & (alike["district"] != "")
    ]
    return own.nlargest(_NEAREST, "total")
