"""The Census Bureau's four regions."""

import re
from collections import Counter
from functools import cache

import pandas as pd

from segdash.arrays import Indices
from segdash.counties import state_code
from segdash.panels import Units
from segdash.resources import DATA

REGIONS = ("Northeast", "Midwest", "South", "West")


@cache
def _by_state() -> dict[str, str]:
    table = pd.read_csv(DATA / "tracts" / "regions.csv", dtype=str)
    return dict(zip(table["fips"], table["region"], strict=True))


def region_of(metro: str, units: Units, positions: Indices) -> str:
    """Where most of a metro's tracts lie, by their codes, their states or its name; else ""."""
    ids = (units.ids[position] for position in positions.tolist())
    states = [unit[:2] for unit in ids if len(unit) == 11 and unit.isdigit()]
    if not states:
        labels = units.label("state")
        named = [labels[position] for position in positions if labels[position]]
        states = [state_code(name) or "" for name in named or re.findall(r", ([A-Z]{2})\b", metro)]
    regions = Counter(filter(None, map(_by_state().get, states)))
    return regions.most_common(1)[0][0] if regions else ""
