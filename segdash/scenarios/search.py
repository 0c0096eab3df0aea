"""Finding a town, district, school or tract from a few typed letters."""

import heapq
import re
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from functools import cache, lru_cache
from itertools import compress
from typing import TypeAlias, TypeVar

import numpy as np

from segdash.counties import state_code, state_names
from segdash.gazetteer import Town, miles_to, nearest_of, towns, zip_code
from segdash.panels import Dataset, Kind, Panel, Units
from segdash.scenarios.districts.directory import District, districts_of
from segdash.text import plain, spelled_out

COVERED_MILES = 5
"""Data cover a place if they have a school or a tract this near it."""

_SEARCHED = ("district", "county", "metro", "level")
_OPTIONAL = {"census", "school", "schools", "the", "tract"}
_ALIKE, _MOST_RESPELLED = 0.8, 6

_Found = TypeVar("_Found")
Entry: TypeAlias = tuple[str, str, _Found]
"""A name, all the words that find it, and the thing itself."""


def entry(name: str, others: str, thing: _Found) -> Entry[_Found]:
    """`others` are plain. A word such as "St." is kept both short and spelled out."""
    short = plain(name)
    words = f"{short} {others}"
    spelled = spelled_out(words)
    return spelled_out(short), words if spelled == words else f"{spelled} {words}", thing


@lru_cache(maxsize=8)
def _entries(units: Units) -> list[Entry[int]]:
    """The units' entries for searching, in the order of their names."""
    labels = map(cache(plain), map(" ".join, zip(*map(units.label, _SEARCHED), strict=True)))
    known = enumerate(zip(units.names, units.ids, labels, strict=True))
    return sorted(entry(name, f"{plain(unit)} {rest}", at) for at, (name, unit, rest) in known)


def search(units: Units, text: str, most: int | None = None) -> list[int]:
    """Positions of the units whose name, id or labels have every word; best matches first."""
    if not text:
        # A picker at rest must not make a page wait for the entries of a whole nation.
        order = [name.casefold() for name in units.names]
        return heapq.nsmallest(most or len(units), range(len(units)), order.__getitem__)
    return best_matches(_entries(units), text, most)


def search_districts(file: Panel, text: str) -> list[District]:
    """The districts whose name or area has every word: best matches first, then the largest."""
    return best_matches(_district_entries(file), text)


def search_towns(dataset: Dataset, text: str, most: int = 5) -> dict[Kind | None, list[Town]]:
    """The matching towns, grouped by what covers them: schools, then tracts, then nothing."""
    if code := re.fullmatch(r"\s*(?:zip(?: code)? )?(\d{5})(-\d{4})?\s*", text, re.IGNORECASE):
        if not (town := zip_code(code[1])):
            return {}
        miles = {p.kind: miles_to(town, p.units.lat, p.units.lon) for p in dataset.panels}
        return {
            next((kind for kind in miles if (miles[kind] <= COVERED_MILES).any()), None): [town]
        }
    # Among so many names, a word must start a word, and the first must be of the name itself.
    words = [re.compile(rf"\b({word}|{spelled_out(word)})") for word in plain(text).split()]
    found = {}
    for kind, entries in _by_cover(dataset.stored or dataset).items() if words else ():
        named = [each for each in entries if words[0].search(each[0])]
        for word in words[1:]:
            named = [each for each in named if word.search(each[1])]
        found[kind] = best_matches(named, text, most)
    return found


@lru_cache(maxsize=8)
def _by_cover(dataset: Dataset) -> dict[Kind | None, list[Entry[Town]]]:
    found: dict[Kind | None, list[Entry[Town]]] = {}
    left = _town_entries()
    for panel in dataset.panels:
        lat, lon = np.array([(town.lat, town.lon) for *_, town in left]).reshape(-1, 2).T
        covered = nearest_of(panel.units.lat, panel.units.lon, lat, lon, COVERED_MILES) >= 0
        found[panel.kind], left = [*compress(left, covered)], [*compress(left, ~covered)]
    return found | {None: left}


@cache
def _town_entries() -> list[Entry[Town]]:
    state = cache(lambda letters: f"{letters} {state_names().get(state_code(letters) or '', '')}")
    return [
        entry(town.name, plain(f"{town.label.removeprefix(town.name)} {state(town.state)}"), town)
        for town in towns()
    ]


def best_matches(
    entries: Sequence[Entry[_Found]], text: str, most: int | None = None
) -> list[_Found]:
    """Ties keep their order. "St" is taken for "Saint" first, and then for the start of a word."""
    readings = dict.fromkeys((spelled_out(plain(text)), plain(text)))
    found: dict[int, _Found] = {}
    for each in (each for typed in readings for each in _ranked(entries, typed.split())):
        found[id(each)] = each[2]
        if len(found) == most:
            break
    return list(found.values())


def respelled(dataset: Dataset, text: str) -> str:
    """The text with each word changed to the likest among the names of the data's places."""
    known = _words_of(dataset.stored or dataset)
    return " ".join(
        next(iter(get_close_matches(word, known, 1, _ALIKE)), word) if word.isalpha() else word
        for word in plain(text).split()[:_MOST_RESPELLED]
    )


@lru_cache(maxsize=8)
def _words_of(dataset: Dataset) -> list[str]:
    entries = (each for panel in dataset.panels for each in _entries(panel.units))
    return sorted({word for each in entries for word in each[1].split() if word.isalpha()})


def _ranked(entries: Sequence[Entry[_Found]], typed: list[str]) -> Iterator[Entry[_Found]]:
    """The matches, rank by rank and so with repeats. Whoever has enough can stop early."""
    # People add these to a name that the file gives without them.
    words = [word for word in typed if word not in _OPTIONAL] or typed
    for word in words:
        entries = [each for each in entries if word in each[1]]
    phrases = " ".join(typed), " ".join(words)
    whole = tuple(f"{phrase} " for phrase in phrases)
    starting = [each for each in entries if each[0].startswith(phrases)]
    yield from (each for each in starting if each[0] in phrases)
    yield from (each for each in starting if each[0].startswith(whole))
    yield from starting
    starts_words = re.compile("".join(rf"(?=(.* )?{word})" for word in words)).match
    yield from (each for each in entries if starts_words(each[0]))
    yield from entries


@lru_cache(maxsize=8)
def _district_entries(file: Panel) -> list[Entry[District]]:
    return [
        entry(each.name, plain(f"{each.area} district {_initials(each.name)}"), each)
        for each in districts_of(file).values()
    ]


def _initials(name: str) -> str:
    """LAUSD for Los Angeles Unified, and CPS for Chicago Public Schools."""
    letters = "".join(word[0] for word in plain(name).split())
    return letters.removesuffix("sd") + "sd"
