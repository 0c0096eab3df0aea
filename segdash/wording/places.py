"""What to call the place that data describe. A file's name is no place, nor is a short
name such as "la".
"""

import re
from collections import Counter
from functools import lru_cache

import numpy as np
import shapely

from segdash.counties import counties_of, county_codes, county_name, county_title, state_name
from segdash.demo import DEMO_NAME
from segdash.outlines import counties_within
from segdash.panels import Dataset, Panel
from segdash.scenarios.market_split import Market
from segdash.wording.credits import data_sources

_BOROUGHS = {"36005", "36047", "36061", "36081", "36085"}
_UNKNOWN = "this area"
# The part of the units that one county or state must hold to give them its name.
_NEARLY_ALL = 0.95
_WIDEST_COUNTY = 3
_WHOLE_STATE = 0.8


def place_name(dataset: Dataset) -> str:
    """The title that someone gave the dataset; or else what its own columns show."""
    if dataset.name == DEMO_NAME:
        return "the demo city"
    stem = dataset.title.partition(": ")[0].split(" and ")[0]
    from_a_file = any(source.startswith(f"{stem}.") for source in data_sources(dataset))
    if not (from_a_file or stem.islower() or re.search(r"_|\.\w{3,4}$", stem)):
        return dataset.title
    return _found_in(dataset.panels[0]) if dataset.panels else _UNKNOWN


def market_name(dataset: Dataset, market: Market) -> str:
    if not market.name:
        return place_name(dataset)
    return market.name if "County" in market.name else f"the {market.name} area"


def market_noun(market: Market) -> str:
    """Only the demo is known to be a city."""
    if market.name and (
        "County" in market.name or market.name in market.panel.units.label("county")
    ):
        return "county"
    return "city" if market.panel.provenance.simulated else "area"


@lru_cache(maxsize=16)
def _found_in(panel: Panel) -> str:
    units = panel.units
    districts, metros = set(units.label("district")), set(units.label("metro"))
    if len(districts) == 1 and re.search(r"[^\W\d]", district := districts.pop()):
        return district
    if len(metros - {""}) > 1:
        return f"{len(metros - {''})} metro areas"
    if all(metros):
        return f"the {metros.pop()} area"
    counties = Counter(filter(None, counties_of(panel.kind, units.ids, units.labels)))
    return _of_counties(counties or _counties_under(panel))


def _counties_under(panel: Panel) -> Counter[str]:
    units = panel.units
    lon, lat = units.lon[units.placed], units.lat[units.placed]
    if not len(lon) or max(np.ptp(lon), np.ptp(lat)) > _WIDEST_COUNTY:
        return Counter()
    near = counties_within((lon.min() - 0.1, lat.min() - 0.1, lon.max() + 0.1, lat.max() + 0.1))
    return +Counter({each.code: shapely.contains_xy(each.outline, lon, lat).sum() for each in near})


def _of_counties(counties: Counter[str]) -> str:
    """`counties` counts the units in each, by its code or name."""
    if not counties:
        return _UNKNOWN
    most = _NEARLY_ALL * counties.total()
    ((largest, count),) = counties.most_common(1)
    if count >= most:
        title = county_title(largest)
        return title if "," in title or "count" in title.lower() else f"the {title} area"
    states: Counter[str] = Counter()
    boroughs = []
    for county, count in counties.items():
        codes = {county.zfill(5)} if county_name(county.zfill(5)) else county_codes(county)
        states.update(dict.fromkeys({code[:2] for code in codes}, count))
        boroughs.append(_BOROUGHS.intersection(codes))
    if len(boroughs) == len(_BOROUGHS) and all(boroughs):
        return "New York City"
    fitting = [state for state, count in states.items() if count >= most]
    if len(fitting) != 1:
        return f"an area of {len(counties):,} counties"
    name, all_its_counties = state_name(fitting[0])
    whole = len(counties) >= _WHOLE_STATE * all_its_counties
    return name if whole else f"the {len(counties)}-county area of {name}"
