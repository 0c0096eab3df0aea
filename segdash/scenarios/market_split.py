"""A market is where families choose. A state's file holds many."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd

from segdash.arrays import Floats, Indices
from segdash.counties import counties_of, county_title
from segdash.errors import InputError, ScenarioError
from segdash.panels import Panel, Units
from segdash.text import plain

WHOLE = "all"
"""The market that keeps any file whole."""

_MOST_COUNTIES = 10
_UNPLACED = "Elsewhere"
# Federal, Californian and New Jersey codes.
_DISTRICT_CODE = re.compile(r"\d{7}(?=\d{5}$|\d{7}$)|\d\d-\d{4}(?=-\d{3}$)")
# Schools of one name further apart than this, in degrees, belong to namesakes.
_WIDEST_DISTRICT = 0.75
# So do nearer clusters of them, if each is tight against the distance between.
_CLUSTERS_APART, _CLUSTER_WIDTHS = 0.3, 5


@dataclass(frozen=True, eq=False)
class Market:
    """`panel` holds the market's units, out of those of the `file`. A whole file has no `name`."""

    name: str
    panel: Panel
    file: Panel

    @property
    def members(self) -> Indices:
        """The positions of the market's units in the file."""
        return markets_of(self.file)[self.name] if self.name else np.arange(len(self.file.units))


@lru_cache(maxsize=8)
def markets_of(panel: Panel) -> Mapping[str, Indices]:
    """Each market's positions in the panel, the largest first; none if the file is one market."""
    units = panel.units
    metros = units.label("metro")
    counties = list(map(county_title, counties_of(panel.kind, units.ids, units.labels)))
    if len(set(metros) - {""}) < 2 and (all(metros) or len(set(counties) - {""}) <= _MOST_COUNTIES):
        return {}
    sizes = _latest_sizes(panel)
    names = np.array([metro or county for metro, county in zip(metros, counties, strict=True)], "O")
    for members in _districts(units, names):
        students: Counter[str] = Counter()
        for name, size in zip(names[members], sizes[members], strict=True):
            students[name] += size
        names[members] = max(sorted(students), key=lambda name: (bool(name), students[name]))
    names[names == ""] = _UNPLACED
    groups = pd.Series(sizes).groupby(names)
    order = groups.sum().sort_values(ascending=False, kind="stable").index
    return {name: np.asarray(groups.indices[name]) for name in order} if len(order) > 1 else {}


@lru_cache(maxsize=256)
def market_named(panel: Panel, name: str, /) -> Market:
    """`name` is a key of `markets_of`, or empty for the whole file."""
    if not name:
        return Market("", panel, panel)
    members = np.zeros(len(panel.units), dtype=bool)
    members[markets_of(panel)[name]] = True
    return Market(name, panel.select(units=members), panel)


def open_markets(panel: Panel, year: int) -> list[str]:
    """The markets that have anyone in them in `year`, the largest first."""
    present = panel.present[panel.period(year)]
    return [name for name, members in markets_of(panel).items() if present[members].any()]


def find_market(panel: Panel, asked: str | None, unit: str | None, year: int) -> Market:
    """The whole file if asked for; or else the unit's market, that named, or the largest."""
    if is_whole(asked) or not markets_of(panel):
        return market_named(panel, "")
    if unit is not None:
        return market_named(panel, _market_by_position(panel)[panel.position(unit)])
    names = open_markets(panel, year)
    words = plain(asked or "").removesuffix(" county")
    matches = [name for name in names if plain(name) == words]
    matches += [name for name in names if words in plain(name)]
    if not matches:
        raise ScenarioError(
            f'The data have no market "{str(asked)[:60]}" in {year}. Choose {WHOLE}, or one such '
            f"as: {'; '.join(names[:5])}."
        )
    return market_named(panel, matches[0])


def chosen_markets(
    panel: Panel, asked: str | None, unit: str | None, year: int
) -> Iterator[Market]:
    """The market that `find_market` picks or, if nothing picks one, every open market."""
    if asked or unit or not markets_of(panel):
        yield find_market(panel, asked, unit, year)
    else:
        yield from (market_named(panel, name) for name in open_markets(panel, year))


def is_whole(asked: str | None) -> bool:
    return asked is not None and asked.casefold() == WHOLE


@lru_cache(maxsize=8)
def _market_by_position(panel: Panel) -> dict[int, str]:
    return {at: name for name, members in markets_of(panel).items() for at in members.tolist()}


def _latest_sizes(panel: Panel) -> Floats:
    """Today's people. A closed unit counts for next to nothing, which only settles a tie."""
    sizes = np.nan_to_num(panel.totals)
    return np.asarray(sizes[-1] + sizes.sum(axis=0) * 1e-9, dtype=float)


def _districts(units: Units, markets: np.typing.NDArray[np.object_]) -> list[list[int]]:
    """The schools of each district that lies in more than one market."""
    by_name: dict[tuple[str, str, str], list[int]] = defaultdict(list)
    for at, (unit, name, state) in enumerate(
        zip(units.ids, units.label("district"), units.label("state"), strict=True)
    ):
        if name:
            by_name[name, state, district_code(unit)].append(at)
    return [
        members
        for members in by_name.values()
        if len(set(markets[members])) > 1 and not far_apart(units, members, markets)
    ]


def district_code(school: str) -> str:
    """The district's code within a school's id, or "" if the id holds none."""
    code = _DISTRICT_CODE.match(school)
    return code[0] if code else ""


def far_apart(units: Units, members: list[int], areas: np.typing.NDArray[np.object_]) -> bool:
    """Whether these schools' `areas` lie too far from each other to be one district's."""
    places = pd.DataFrame({"lat": units.lat[members], "lon": units.lon[members]})
    parts = places.groupby(areas[members])
    centers, widest = parts.median(), (parts.max() - parts.min()).max().max()
    apart = (centers.max() - centers.min()).max()
    clustered = parts.size().min() > 1 and apart > max(_CLUSTERS_APART, _CLUSTER_WIDTHS * widest)
    return bool(apart > _WIDEST_DISTRICT or clustered)


def year_of(panel: Panel, asked: int | None) -> int:
    """The year asked for, which must have counts; by default the last such year."""
    years = [year for year, row in zip(panel.years, panel.present, strict=True) if row.any()]
    if asked is not None and asked not in years:
        known = ", ".join(map(str, years))
        raise ScenarioError(f"The data have no year {asked}. Choose one of: {known}.")
    return years[-1] if asked is None else asked


def nearest_year_open(panel: Panel, unit: str, year: int) -> int:
    try:
        years = np.array(panel.years)[panel.present[:, panel.position(unit)]]
    except InputError as error:
        raise ScenarioError(str(error)) from None
    if not len(years) and (panel.everyone[:, panel.position(unit)] > 0).any():
        name = panel.units.names[panel.position(unit)]
        raise ScenarioError(
            f"The data count no one of these two groups at {name}. Compare two other groups, or "
            f"choose another {panel.noun}."
        )
    if not len(years):
        raise ScenarioError(f'The {panel.noun} "{unit}" is empty in every year. Choose another.')
    return int(years[np.argmin(np.abs(years - year))])
