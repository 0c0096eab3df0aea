"""The Census Bureau's tables of race, known by their labels or by their variables' names."""

import re
from collections.abc import Sequence

from segdash.readers.headings.column_meaning import Meaning
from segdash.text import plain

_HISPANIC_FIRST = {1: "total", 2: "hispanic", 5: "white", 6: "black", 8: "asian"}
_HISPANIC_LAST = {1: "total", 3: "white", 4: "black", 6: "asian", 10: "hispanic"}

# A name means different things in different censuses, so each table has the years that it is of.
_TABLES: tuple[tuple[str, dict[int, str], Sequence[int]], ...] = (
    (r"B03002_?(\d{3})E?", {1: "total", 3: "white", 4: "black", 6: "asian", 12: "hispanic"}, ()),
    (r"P[29]_(\d{3})N", _HISPANIC_FIRST, ()),
    (r"P5_(\d{3})N", _HISPANIC_LAST, ()),
    (r"PL002(\d{3})", _HISPANIC_FIRST, (2000,)),
    (r"P0020(\d{3})", _HISPANIC_FIRST, ()),
    (r"P0050?(\d{3})", _HISPANIC_LAST, (2010, 2020)),
    (r"P004(\d{3})", _HISPANIC_FIRST, (2000,)),
    (r"P00[29]0?(\d{3})", _HISPANIC_FIRST, (2010,)),
    (r"P008(\d{3})", _HISPANIC_LAST, (2000,)),
    # NHGIS gives each table a code of its own: these are P5 of 2010 and P2 of 2020.
    (r"H7Z(\d{3})", _HISPANIC_LAST, (2010,)),
    (r"U7C(\d{3})", _HISPANIC_FIRST, (2020,)),
    (r"(?:P1_|P0010?|PL001|B01003_)(\d{3})[NE]?", {1: "total"}, ()),
)
_ADULTS = re.compile(r"P(3|4|10|11)_\d{3}N", re.IGNORECASE)
_LABEL = re.compile(r"!!|: - |^(?:Estimate|Number|Percent|Margin of Error); ", re.IGNORECASE)
_STEP = re.compile(r"!!| - |; ")
_BRANCHES = re.compile(
    r"|estimate|count|number|total( population| races tallied)?|not hispanic or latino"
    r"|(population of )?one race|(hispanic or latino (and|by) )?race|sex and age"
)
_LEAVES = {
    "white": "white( alone)?",
    "black": "black or african american( alone)?",
    "asian": "asian( alone)?",
    "hispanic": "hispanic or latino( of any race)?",
    "total": "total( population)?",
}
_BY_RACE_ALONE = (
    "This census table counts Hispanic people among its races, so white includes white Hispanics "
    "and the minority share is too low. Table P2 or B03002 gives non-Hispanic white."
)


def is_census(tiers: Sequence[str]) -> bool:
    return any(_LABEL.search(tier) for tier in tiers) or _variable(tiers[0]) is not None


def census_meaning(tiers: Sequence[str]) -> Meaning | None:
    """A label says what a column is, and so overrules the variable's name."""
    if not _LABEL.search(tiers[-1]):
        variable = _variable(tiers[0])
        return variable[0] if variable else None
    *branches, leaf = map(plain, _STEP.split(tiers[-1]))
    role = next((role for role, words in _LEAVES.items() if re.fullmatch(words, leaf)), None)
    if role is None or not all(map(_BRANCHES.fullmatch, branches)):
        return None
    if _ADULTS.fullmatch(tiers[0]):
        return Meaning(role, "count", rank=40, caveat="This census table counts adults only.")
    if role in ("total", "hispanic") or "not hispanic or latino" in branches:
        return Meaning(role, "count")
    return Meaning(role, "count", rank=30, caveat=_BY_RACE_ALONE if role == "white" else "")


def years_of_variable(tiers: Sequence[str]) -> Sequence[int]:
    """The only censuses in which an unlabeled variable means what it was taken to mean."""
    variable = None if _LABEL.search(tiers[-1]) else _variable(tiers[0])
    return variable[1] if variable else ()


def _variable(name: str) -> tuple[Meaning, Sequence[int]] | None:
    # Some tools turn the underscore into a space or a dot.
    name = re.sub(r"[ .]", "_", name)
    for rank, (pattern, lines, years) in enumerate(_TABLES):
        if (match := re.fullmatch(pattern, name, re.IGNORECASE)) and int(match[1]) in lines:
            return Meaning(lines[int(match[1])], "count", rank=rank), years
    return None
