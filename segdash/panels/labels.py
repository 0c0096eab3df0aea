"""One spelling and one order for the groups and school levels that a file names."""

import re
import unicodedata
from collections.abc import Sequence

from segdash.arrays import Indices
from segdash.errors import InputError
from segdash.panels.row_checks import CheckedRows, arranged
from segdash.text import plain

MAX_GROUPS = 12
MAX_LEVELS = 15

_RACES = {
    "white": r"white|caucasian|anglo",
    "black": r"black( or african american)?|african american",
    "hispanic": r"hispanic( or latin[oax])?|latin[oax]",
    "asian": r"asian",
    "minority": r"minority",
}
_INITIALS = {"w": "white", "b": "black", "h": "hispanic", "a": "asian"}
_QUALIFIERS = r"\b((non|not) ?hispanic( or latino)?|nh|alone)\b"
_LEVELS = {
    "elementary": r"elem(entary)?|primary|es",
    "middle": r"middle|junior high|ms",
    "high": r"high|hs",
}
SCHOOL_LEVELS = tuple(_LEVELS)
# The middle comes first, since a junior high is no high school.
_LEVEL_MARKS = {
    "middle": r"middle|intermediate|junior|\bjr\b|^ms$",
    "elementary": r"elem|primary|^es$",
    "high": r"high|secondary|^hs$",
}


def group_labels(rows: CheckedRows) -> tuple[Indices, tuple[str, ...]]:
    """Each row's group, and the groups: white first, then other races, then the rest as found."""
    codes, names = rows.labels("group")
    _within(MAX_GROUPS, names, "group")
    words = [re.sub(_QUALIFIERS, "", _words(name)).strip() for name in names]
    if "w" in words:
        words = [_INITIALS.get(word, word) for word in words]
    return _spelled(codes, names, words, _RACES)


def level_labels(rows: CheckedRows) -> tuple[Indices, tuple[str, ...]]:
    """Each row's school level, and the levels. A table without them has one, named ""."""
    codes, names = rows.labels("level", optional=True)
    if names != ("",):
        rows.labels("level")
    _within(MAX_LEVELS, names, "level")
    return _spelled(codes, names, [level_name(name) for name in names], _LEVELS)


def level_name(name: str) -> str:
    """`elementary` for "Elementary schools" or "ES", and so on; any other name as it is."""
    return _known(re.sub(r" schools?$", "", _words(name)), _LEVELS) or name


def school_level(label: str) -> str:
    """The one of `SCHOOL_LEVELS` that any word of a school's label points to, or else its words."""
    words = plain(label)
    return next((key for key, marks in _LEVEL_MARKS.items() if re.search(marks, words)), words)


def _words(name: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", name).casefold()))


def _known(words: str, spellings: dict[str, str]) -> str | None:
    return next((key for key, forms in spellings.items() if re.fullmatch(forms, words)), None)


def _spelled(
    codes: Indices, names: Sequence[str], words: Sequence[str], spellings: dict[str, str]
) -> tuple[Indices, tuple[str, ...]]:
    first_typed: dict[str, str] = {}
    spelled = [
        _known(plain, spellings) or first_typed.setdefault(name.casefold(), name)
        for name, plain in zip(names, words, strict=True)
    ]
    order = (*(key for key in spellings if key in spelled), *first_typed.values())
    return arranged(codes, spelled, order), order


def _within(limit: int, names: Sequence[str], column: str) -> None:
    if len(names) > limit:
        raise InputError(
            f"The column {column} has {len(names):,} different values, past the limit of {limit}. "
            f"Check that it is the right column, or merge the smallest {column}s."
        )
