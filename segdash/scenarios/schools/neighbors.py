"""A school among others: its district's path, and the schools nearest to it."""

from functools import lru_cache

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


def district_segregation(outcome: Outcome) -> Trajectory | None:
    """The scenario's index within the district, if that is a part of its city and has one."""
    if not (district := district_of(outcome)):
        return None
    members, observed = _observed(outcome.market, district, outcome.scenario.index)
    among, index = members[outcome.city.positions], INDICES[outcome.scenario.index]
    if among.all() or not np.isfinite(observed[outcome.panel.period(outcome.year)]):
        return None
    baseline, scenario = (
        index(*each.counts[..., among].swapaxes(0, 1)) for each in (outcome.baseline, outcome)
    )
    return Trajectory(outcome.panel.years, observed, outcome.years, baseline, scenario)


@lru_cache(maxsize=32)
def _observed(market: Market, district: str, index: str) -> tuple[Mask, Floats]:
    members, panel = in_view(market, district, None), market.panel
    counts = np.nan_to_num(panel.counts[..., members]).swapaxes(0, 1)
    several = panel.present[:, members].sum(axis=1) > 1
    return members, np.where(several, INDICES[index](*counts), np.nan)


def nearest_schools(outcome: Outcome) -> pd.DataFrame:
    """Of its own level. Where it has no place, the largest of its district stand in."""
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
