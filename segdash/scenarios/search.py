"""Finding a school or tract from a few typed letters."""

import re
import unicodedata
from functools import lru_cache

from segdash.panels import Units


def fold(text: str) -> str:
    """Text without case, accents or punctuation."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"['’.]", "", bare)))


@lru_cache(maxsize=8)
def _entries(units: Units) -> list[tuple[str, str, int]]:
    """Each unit's folded name, all that it can be found by, and its position, in name order."""
    labels = zip(units.ids, units.label("district"), units.label("county"), strict=True)
    return sorted(
        (name := fold(units.names[position]), f"{name} {fold(' '.join(others))}", position)
        for position, others in enumerate(labels)
    )


def search(units: Units, text: str) -> list[int]:
    """Positions of the units whose name, district or id has every word; best matches first."""
    phrase = fold(text)
    words = phrase.split()
    found = [entry for entry in _entries(units) if all(word in entry[1] for word in words)]
    found.sort(key=lambda entry: (not entry[0].startswith(phrase), phrase not in entry[0]))
    return [position for _, _, position in found]
