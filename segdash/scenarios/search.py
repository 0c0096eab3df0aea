"""Finding a school or tract from a few typed letters."""

from functools import lru_cache

from segdash.panels import Units
from segdash.text import plain


@lru_cache(maxsize=8)
def _entries(units: Units) -> list[tuple[str, str, int]]:
    """Each unit's plain name, all that it can be found by, and its position, in name order."""
    labels = zip(units.ids, units.label("district"), units.label("county"), strict=True)
    return sorted(
        (name := plain(units.names[position]), f"{name} {plain(' '.join(others))}", position)
        for position, others in enumerate(labels)
    )


def search(units: Units, text: str) -> list[int]:
    """Positions of the units whose name, district or id has every word; best matches first."""
    phrase = plain(text)
    words = phrase.split()
    found = [entry for entry in _entries(units) if all(word in entry[1] for word in words)]
    found.sort(key=lambda entry: (not entry[0].startswith(phrase), phrase not in entry[0]))
    return [position for _, _, position in found]
