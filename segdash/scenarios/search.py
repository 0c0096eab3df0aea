"""Finding a district, school or tract from a few typed letters."""

from collections.abc import Iterable
from functools import lru_cache
from typing import TypeVar

from segdash.panels import Panel, Units
from segdash.scenarios.districts.directory import District, districts_of
from segdash.text import plain

_SEARCHED = ("district", "county", "metro", "level")
_OPTIONAL = {"school", "schools", "the"}

_Found = TypeVar("_Found")


@lru_cache(maxsize=8)
def _entries(units: Units) -> list[tuple[str, str, int]]:
    """Each unit's plain name, all that it can be found by, and its position, in name order."""
    labels = zip(units.ids, *map(units.label, _SEARCHED), strict=True)
    return sorted(
        (name := plain(units.names[position]), f"{name} {plain(' '.join(others))}", position)
        for position, others in enumerate(labels)
    )


def search(units: Units, text: str) -> list[int]:
    """Positions of the units whose name, id or labels have every word; best matches first."""
    return best_matches(_entries(units), text)


def search_districts(file: Panel, text: str) -> list[District]:
    """Those whose name or area has every word; the best matches first, and then the largest."""
    return best_matches(_district_entries(file), text)


def best_matches(entries: Iterable[tuple[str, str, _Found]], text: str) -> list[_Found]:
    """Of entries with a plain name and all that they can be found by. Ties keep their order."""
    typed = plain(text).split()
    if not typed:
        return [thing for _, _, thing in entries]
    # People add these to a name that the file gives without them.
    words = [word for word in typed if word not in _OPTIONAL] or typed
    phrases = {" ".join(typed), " ".join(words)}

    def rank(name: str) -> list[bool]:
        padded = f" {name} "
        return [
            name not in phrases,
            not any(padded.startswith(f" {phrase} ") for phrase in phrases),
            not any(name.startswith(phrase) for phrase in phrases),
            not all(f" {word}" in padded for word in words),
        ]

    found = [entry for entry in entries if all(word in entry[1] for word in words)]
    return [thing for _, _, thing in sorted(found, key=lambda entry: rank(entry[0]))]


@lru_cache(maxsize=8)
def _district_entries(file: Panel) -> list[tuple[str, str, District]]:
    return [
        (plain(each.name), plain(f"{each.name} {each.area} district {_initials(each.name)}"), each)
        for each in districts_of(file).values()
    ]


def _initials(name: str) -> str:
    """LAUSD for Los Angeles Unified, and CPS for Chicago Public Schools."""
    letters = "".join(word[0] for word in plain(name).split())
    return letters.removesuffix("sd") + "sd"
