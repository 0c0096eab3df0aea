"""A file's districts and levels, each under a name that tells it from its namesakes."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from functools import lru_cache

import numpy as np

from segdash.arrays import Indices, Mask, frozen
from segdash.counties import counties_of, county_title
from segdash.errors import ScenarioError
from segdash.panels import Panel
from segdash.panels.labels import SCHOOL_LEVELS, school_level
from segdash.scenarios.market_split import Market, district_code, far_apart, markets_of
from segdash.text import plain

OTHER_LEVEL = "other"
_SUGGESTED = 5

_Texts = np.typing.NDArray[np.object_]


@dataclass(frozen=True, eq=False)
class District:
    """`members` are its schools' positions in the file. `area` is its market, or its county."""

    name: str
    area: str
    members: Indices


@lru_cache(maxsize=8)
def districts_of(file: Panel) -> Mapping[str, District]:
    """The districts by name, the largest first. A shared name is followed by the area."""
    units, markets = file.units, np.full(len(file.units), "", dtype=object)
    for market, members in markets_of(file).items():
        markets[members] = market
    counties = np.array(
        list(map(county_title, counties_of(file.kind, units.ids, units.labels))), "O"
    )
    grouped: dict[tuple[str, str], list[int]] = defaultdict(list)
    for at, key in enumerate(zip(units.label("district"), markets, strict=True)):
        if key[0]:
            grouped[key].append(at)
    found = [
        (f"District {int(label)}" if label.isdecimal() and len(label) < 4 else label, area, part)
        for (label, market), members in grouped.items()
        for area, part in _told_apart(file, members, market, counties).items()
    ]
    sizes, uses = np.nan_to_num(file.totals[-1]), Counter(name for name, _, _ in found)
    districts: dict[str, District] = {}
    for label, area, part in sorted(found, key=lambda each: -sizes[each[2]].sum()):
        name = f"{label} ({area})" if uses[label] > 1 and area else label
        # "2" and "02" are one district.
        joined = np.union1d(part, districts[name].members if name in districts else part)
        districts[name] = District(name, area, joined)
    return districts


def _told_apart(
    file: Panel, members: list[int], market: str, counties: _Texts
) -> dict[str, list[int]]:
    """Schools of one district name in one market, by area. It takes a code or distance to part."""
    by_county: dict[str, list[int]] = defaultdict(list)
    for at in members:
        by_county[counties[at]].append(at)
    if len(by_county) > 1 and all(by_county):
        codes = [{district_code(file.units.ids[at]) for at in part} for part in by_county.values()]
        coded_apart = len(set().union(*codes)) == sum(map(len, codes))
        if coded_apart or far_apart(file.units, members, counties):
            return by_county
    return {market or max(by_county, key=lambda county: len(by_county[county])): members}


@lru_cache(maxsize=8)
def district_names(file: Panel) -> _Texts:
    """Each school's district as `districts_of` names it, or ""."""
    names = np.full(len(file.units), "", dtype=object)
    for name, district in districts_of(file).items():
        names[district.members] = name
    return frozen(names)


def find_district(file: Panel, asked: str) -> District:
    """The district of this name, however spelled, or the only one with these words."""
    districts, words = districts_of(file), plain(asked)
    if asked in districts:
        return districts[asked]
    if not districts:
        raise ScenarioError("These data name no districts. Leave the district out.")
    words = f"district {int(words)}" if words.isdecimal() and len(words) < 4 else words
    spelled = {name: plain(name) for name in districts}
    matches = [name for name in districts if spelled[name] == words]
    matches = matches or [name for name in districts if spelled[name].startswith(f"{words} ")]
    matches = matches or [name for name in districts if f" {words} " in f" {spelled[name]} "]
    if len(matches) == 1:
        return districts[matches[0]]
    fault = f"fits {len(matches)} districts" if matches else "is no district of these data"
    starts = {name: spelled[name][: len(words)] for name in districts}
    near = get_close_matches(words, {*starts.values()}, cutoff=0.7)
    alike = [name for start in near for name in districts if starts[name] == start]
    offered = "; ".join((matches or alike or list(districts))[:_SUGGESTED])
    raise ScenarioError(f'"{asked[:60]}" {fault}. Choose one such as: {offered}.')


@lru_cache(maxsize=64)
def levels_of(panel: Panel) -> _Texts:
    """Each school's level: one of `SCHOOL_LEVELS`, `OTHER_LEVEL`, or "" if not given."""
    labels = panel.units.label("level")
    named = {label: school_level(label) for label in set(labels)}
    known = {
        label: level if level in (*SCHOOL_LEVELS, "") else OTHER_LEVEL
        for label, level in named.items()
    }
    return frozen(np.array([known[label] for label in labels], dtype=object))


def in_view(market: Market, district: str | None, level: str | None) -> Mask:
    """Which of the market's schools are of that district and level. None stands for any."""
    chosen = np.ones(len(market.panel.units), dtype=bool)
    if district:
        chosen &= district_names(market.file)[market.members] == district
    if level:
        chosen &= levels_of(market.panel) == level
    return chosen
