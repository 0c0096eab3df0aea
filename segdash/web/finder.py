"""Answers the search box at the top of every page: any district, school or tract."""

from typing import NamedTuple

import numpy as np

from segdash.panels import Dataset, Panel
from segdash.scenarios.districts.directory import district_names
from segdash.scenarios.search import search, search_districts
from segdash.scenarios.tracts.places import named_units
from segdash.text import plain
from segdash.web.site import Site
from segdash.wording.names import level_words
from segdash.wording.numbers import counted

_MOST, _MOST_DISTRICTS = 30, 5


class Found(NamedTuple):
    """`detail` tells it from its namesakes."""

    name: str
    detail: str
    path: str
    keys: dict[str, str]


def find_places(site: Site, dataset: Dataset, typed: str) -> list[dict[str, str]]:
    """Districts first, unless only their area or kind has the words."""
    schools, tracts, words = dataset.schools, dataset.tracts, plain(typed).split()
    if not words:
        return []
    districts = _districts(schools, typed) if schools else []
    named = [each for each in districts if words[0] in plain(each.name)]
    units = [_schools(schools, typed) if schools else [], _tracts(tracts, typed) if tracts else []]
    units.sort(key=lambda found: not (found and words[0] in plain(found[0].name)))
    found = [*named, *units[0], *units[1], *(each for each in districts if each not in named)]
    return [
        {"name": name, "detail": detail, "link": site.link(path, dataset=dataset.name, **keys)}
        for name, detail, path, keys in found
    ]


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
    matches = sorted(search(units, typed)[:_MOST], key=lambda at: not open_now[at])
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
        for at in search(units, typed)[:_MOST]
    ]


def _closed(file: Panel, members: np.typing.ArrayLike) -> str:
    years = np.array(file.years)[file.present[:, np.asarray(members)].any(axis=1)]
    return f"last counted in {years[-1]}" if len(years) else "never counted"


def _joined(*parts: str) -> str:
    return " · ".join(filter(None, parts))
