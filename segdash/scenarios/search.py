"""Finding a district, school or tract from a few typed letters."""

from functools import lru_cache

from segdash.panels import Panel, Units
from segdash.scenarios.districts.directory import District, districts_of
from segdash.text import plain

_SEARCHED = ("district", "county", "metro", "level")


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
    phrase = plain(text)
    words = phrase.split()
    found = [entry for entry in _entries(units) if all(word in entry[1] for word in words)]
    found.sort(key=lambda entry: (not entry[0].startswith(phrase), phrase not in entry[0]))
    return [position for _, _, position in found]


def search_districts(file: Panel, text: str) -> list[District]:
    """Those whose name or area has every word; the best matches first, and then the largest."""
    phrase = plain(text)
    found = [
        (not name.startswith(phrase), phrase not in name, district)
        for name, spelled, district in _district_entries(file)
        if all(word in spelled for word in phrase.split())
    ]
    return [district for *_, district in sorted(found, key=lambda entry: entry[:2])]


@lru_cache(maxsize=8)
def _district_entries(file: Panel) -> list[tuple[str, str, District]]:
    return [
        (plain(each.name), plain(f"{each.name} {each.area} school district"), each)
        for each in districts_of(file).values()
    ]
