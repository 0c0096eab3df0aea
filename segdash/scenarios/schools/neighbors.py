"""A school among others: its district's path, and the schools nearest to it."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from segdash.arrays import Floats, Indices, Mask
from segdash.measures import INDICES
from segdash.scenarios.districts.directory import district_names, in_view, levels_of
from segdash.scenarios.market_split import Market
from segdash.scenarios.nearby_units import miles_from
from segdash.scenarios.outlook import Trajectory
from segdash.scenarios.schools.outcome import Outcome

_NEAREST, _NEAR = 5, 0.1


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


def district_share(outcome: Outcome) -> float:
    """The share among all of the district's schools or, where the data name none, the market's."""
    names = district_names(outcome.market.file)[outcome.market.members[outcome.city.positions]]
    counts = outcome.city.counts[:, names == district_of(outcome)].sum(axis=1)
    return float(counts[1] / counts.sum())


def like_its_district(outcome: Outcome) -> tuple[float, float]:
    """The shares within ten points of the district's, which all of its schools could have."""
    share = round(district_share(outcome), 2)
    return round(max(share - _NEAR, 0), 2), round(min(share + _NEAR, 1), 2)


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


def ledger(outcome: Outcome) -> Indices:
    """Whole students gained in the last year: [this school, its peers, all the rest; group].

    The rest is what the rounded rows leave of the total, so that the three add up as printed.
    """
    gaps, peers = outcome.counts[-1] - outcome.baseline.counts[-1], peers_of(outcome)
    own = gaps[:, outcome.unit]
    near = gaps[:, peers.among].sum(axis=1) - own if peers else np.zeros(2)
    named = np.round([own, near])
    return np.array([*named, gaps.sum(axis=1).round() - named.sum(axis=0)], dtype=int)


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
