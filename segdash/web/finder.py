"""Answers the search box at the top of every page: any town, district, school or tract."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from segdash.gazetteer import Town
from segdash.panels import Dataset, Panel
from segdash.scenarios.districts.directory import district_names
from segdash.scenarios.market_split import WHOLE, markets_of
from segdash.scenarios.search import (
    Entry,
    best_matches,
    entry,
    respelled,
    search,
    search_districts,
    search_towns,
)
from segdash.scenarios.tracts.places import named_units
from segdash.text import plain, spelled_out
from segdash.web.site import Site
from segdash.wording.names import capital, level_words
from segdash.wording.numbers import counted
from segdash.wording.places import place_name

_MOST, _MOST_DISTRICTS, _MOST_AREAS, _MOST_BEYOND = 30, 5, 3, 3


class Found(NamedTuple):
    """A result of the search, whose `detail` tells it from others of the same name."""

    name: str
    detail: str
    path: str
    keys: dict[str, str]


def find_places(site: Site, dataset: Dataset, typed: str) -> list[dict[str, str]]:
    """What was typed is taken for a slip of the pen only if it finds nothing."""
    found = _found(dataset, typed) or _found(dataset, respelled(dataset, typed))
    return [
        {"name": name, "detail": detail, "link": site.link(path, dataset=dataset.name, **keys)}
        for name, detail, path, keys in found
    ]


def _found(dataset: Dataset, typed: str) -> list[Found]:
    """Districts first, unless only their area or kind has the words. Uncovered places come last."""
    schools, tracts, words = dataset.schools, dataset.tracts, plain(typed).split()
    if not words:
        return []
    districts = _districts(schools, typed) if schools else []

    def is_named(found: Found) -> bool:
        name = f" {plain(found.name)}"
        return f" {words[0]}" in name or f" {spelled_out(words[0])}" in f" {spelled_out(name)}"

    named = list(filter(is_named, districts))
    towns = {} if dataset.simulated else search_towns(dataset, typed)
    # The nation's tracts cover a Lincoln in every state, which must not hide the Lincoln schools.
    near = [*map(_town, towns.pop("schools" if schools else "tracts", []))]
    units = [
        _schools(schools, typed) if schools else [],
        [*map(_town, towns.get("tracts", [])), *_tracts(tracts, typed)] if tracts else [],
    ]
    units.sort(key=lambda found: not (found and is_named(found[0])))
    areas = best_matches(_areas(dataset), typed, _MOST_AREAS)
    found = [
        *named,
        *near,
        *areas,
        *units[0],
        *units[1],
        *(each for each in districts if each not in named),
    ]
    is_placed = any(panel.units.placed.any() for panel in dataset.panels)
    if is_placed or not found:
        remark = "These data do not cover it" if is_placed else "These data have no locations"
        found += [_town(town, remark) for town in towns.get(None, [])[:_MOST_BEYOND]]
    return found


def _town(town: Town, remark: str = "") -> Found:
    kind = "Neighborhood" if town.city else "Town or community"
    if town.label.isdigit():
        kind = f"ZIP code · {town.name}, {town.state}"
    return Found(town.label, _joined(kind, remark), "/area", {"place": town.label})


@lru_cache(maxsize=8)
def _areas(dataset: Dataset) -> list[Entry[Found]]:
    """Whole markets of schools, and metros of tracts."""
    found = []
    if schools := dataset.schools:
        markets = {name: {"market": name} for name in markets_of(schools)} or {
            place_name(dataset): {}
        }
        found += [
            Found(capital(name), "All its schools", "/district", {"district": WHOLE, **keys})
            for name, keys in markets.items()
        ]
    if tracts := dataset.tracts:
        metros = sorted(set(tracts.units.label("metro")) - {""})
        found += [Found(name, "Metro area", "/neighborhoods", {"metro": name}) for name in metros]
    return [entry(each.name, "county city metro area", each) for each in found]


def _districts(file: Panel, typed: str) -> list[Found]:
    found = []
    for district in search_districts(file, typed)[:_MOST_DISTRICTS]:
        count = int(file.present[-1, district.members].sum())
        size = counted(count, "school") if count else _closed(file, district.members)
        detail = _joined("District", district.area, size)
        found.append(Found(district.name, detail, "/district", {"district": district.name}))
    return found


def _schools(file: Panel, typed: str) -> list[Found]:
    units, districts, open_now = file.units, district_names(file), file.present[-1]
    matches = sorted(search(units, typed, _MOST), key=lambda at: not open_now[at])
    details = {
        at: _joined(
            level_words(units.label("level")[at]),
            districts[at],
            counted(round(file.totals[-1, at]), "student") if open_now[at] else _closed(file, [at]),
        )
        for at in matches
    }
    return [
        Found(units.names[at], detail, "/schools", {"unit": units.ids[at]})
        for at, detail in details.items()
    ]


def _tracts(file: Panel, typed: str) -> list[Found]:
    units = named_units(file)
    return [
        Found(
            units.names[at],
            _joined("Census tract", units.label("metro")[at], units.ids[at]),
            "/neighborhoods",
            {"unit": units.ids[at]},
        )
        for at in search(units, typed, _MOST)
    ]


def _closed(file: Panel, members: np.typing.ArrayLike) -> str:
    years = np.array(file.years)[file.present[:, np.asarray(members)].any(axis=1)]
    return f"last counted in {years[-1]}" if len(years) else "never counted"


def _joined(*parts: str) -> str:
    return " · ".join(filter(None, parts))
