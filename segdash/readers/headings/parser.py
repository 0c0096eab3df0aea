"""Works out what a heading means. One word that is not understood, and it means nothing."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import cast

from segdash.readers.headings import vocabulary
from segdash.readers.headings.census_variables import census_meaning, is_census
from segdash.readers.headings.column_meaning import Meaning, Unit
from segdash.readers.headings.heading_parts import split_grade, unglued, words_of
from segdash.readers.notation.years import full_year, mentions
from segdash.readers.roles import INCOME_CLASS, RACES
from segdash.text import plain

_LONGEST = 200
_TOTAL = Meaning("total", "count", rank=20)
_WITHOUT_SPANNER = 100
_ASIDES = re.compile(
    r"\[(public school|private school|district|state)\]|latest available year|\(\*+\)"
    r"|\((ex|in)cludes AE\)|\(?\b(UG,? )?(grades )?(P|PK|Pre-?K|TK|KG?)[-– ]?12\b\)?|all grades",
    re.IGNORECASE,
)
_ATTENDED = re.compile(
    r"^\s*(attending|serving)(?=.*[a-z])|((?<=pupils)|(?<=students)) served$", re.IGNORECASE
)
_NOT_HISPANIC = re.compile(
    r"\b(non|not)( of)? ?(hispanic|hisp|hsp|hl|latin[oax])( (or )?latin[oax])?( origin)?\b"
    r"|\bnhl?\b"
)
_GLUED = "percentage|percent|pct|total|number|count|students|enrollment|population|share|num"
_AFFIX = re.compile(rf"\b(?!(?:{_GLUED})\b)({_GLUED})(?=[a-z]{{3}})|(?<=[a-z]{{2}})({_GLUED})\b")
_OTHER_PEOPLE = re.compile(r"teacher|staff|faculty|employee|principal|margin|change|graduat", re.I)
_SHORT_YEAR = re.compile(r"([A-Za-z][A-Za-z_ ]+[A-Za-z])[_ ]?(\d\d)")
_CCD_GENDER = re.compile(r"(WH|BL|HI|AS|AM|HP|TR)AL([MF])", re.IGNORECASE)


def meaning_of(tiers: Sequence[str]) -> Meaning | None:
    """The meaning of a column's headings, given from the top down."""
    if not tiers:
        return None
    if is_census(tiers):
        return census_meaning(tiers)
    if meaning := read_heading(" ".join(tiers)):
        return meaning
    if len(tiers) == 1 or _OTHER_PEOPLE.search(" ".join(tiers[:-1])):
        return None
    # An upper heading may be a mere banner, or a code that the lower one spells out.
    meaning = meaning_of(tiers[1:])
    if (meaning is None or meaning.role == "name") and (upper := read_heading(tiers[0])):
        meaning = upper if upper.role in ("id", "name") else meaning
    if meaning is None:
        return None
    year = meaning.year or split_year(tiers[0])[1]
    return replace(meaning, year=year, rank=meaning.rank + _WITHOUT_SPANNER)


def names_percentage(label: str) -> bool:
    """A bare "P" is a code, as for Pacific Islanders."""
    if (meaning := meaning_of([label])) and meaning.role != "count":
        return meaning.unit == "percent"
    return any(vocabulary.UNITS.get(word) == "percent" for word in words_of(label) if len(word) > 2)


def is_known(cell: str) -> bool:
    meaning = meaning_of([cell]) if len(cell) < _LONGEST else None
    # A bare grade is as likely to be a row's label.
    return meaning is not None and not (meaning.grade and meaning.role == "total")


def split_year(heading: str) -> tuple[str, int | None]:
    """A heading without its year, and that year."""
    found = mentions(heading)
    if len({mention.year for mention in found}) != 1:
        return heading, None
    return f"{heading[: found[0].start]} {heading[found[-1].end :]}", found[0].year


def glued(heading: str) -> str:
    """A heading as the vocabulary spells it."""
    return "".join(words_of(_ASIDES.sub(" ", split_year(heading)[0])))


@lru_cache(maxsize=4096)
def read_heading(heading: str) -> Meaning | None:
    # A bare 2 is a grade or a code, though "2 races" and "2+" are a race.
    if len(heading) > _LONGEST or heading.strip() == "2":
        return None
    if INCOME_CLASS.fullmatch(key := plain(heading).replace(" ", "_")):
        return Meaning(key, "count")
    text, year = split_year(re.sub(r"(?<=[a-z])(?=[FS]Y\d)|\(SY \S+ onward\)", " ", heading))
    text = _ASIDES.sub(" ", text.replace("_", " "))
    if year and not words_of(text):
        return Meaning("count", year=year)
    meaning = _named("".join(words_of(text))) or _in_parts(text)
    if meaning is None and year is None and (short := _SHORT_YEAR.fullmatch(heading)):
        # The Common Core's older files have MEMBER06, and tract panels POP90.
        meaning = _named("".join(words_of(short[1]))) or _in_parts(short[1])
        year = full_year(short[2])
        if meaning and meaning.role in ("grade", "year", "count"):
            return None
    if meaning is None and _ATTENDED.search(text):
        # Students are counted where they attend, so the word adds nothing. "Resident" would.
        meaning = read_heading(_ATTENDED.sub("", text))
        meaning = meaning and replace(meaning, rank=meaning.rank + 1)
    if meaning is None:
        return None
    # The federal counts of races leave out adult education, so their total must too.
    with_adults = "includes ae" in heading.lower()
    return replace(meaning, year=year, rank=meaning.rank + 10 * with_adults)


def _named(heading: str) -> Meaning | None:
    for role, spellings in vocabulary.NAMED.items():
        for rank, spelling in enumerate(spellings):
            if re.fullmatch(spelling, heading):
                return Meaning(role, rank=rank - (role == "total"))
    return None


def _in_parts(text: str) -> Meaning | None:
    if meaning := _counted(text) or _counted(unglued(text)):
        return meaning
    rest, grade = split_grade(text)
    meaning = (_counted(unglued(rest)) if rest.strip() else _TOTAL) if grade else None
    if meaning and meaning.role in (*RACES, "minority", "total") and meaning.unit != "percent":
        return replace(meaning, grade=grade)
    return None


def _counted(text: str) -> Meaning | None:
    if coded := _CCD_GENDER.fullmatch(text.strip()):
        text = f"{coded[1]} {coded[2]}"
    sentence, not_hispanic = _NOT_HISPANIC.subn(" ", " ".join(words_of(text.replace(".", " "))))
    words = _AFFIX.sub(r" \1\2 ", sentence.replace("non binary", "nonbinary")).split()
    units = {vocabulary.UNITS[word] for word in words if word in vocabulary.UNITS}
    unit = cast(Unit, max(units, default=""))
    gender = next((vocabulary.GENDERS[word] for word in words if word in vocabulary.GENDERS), "")
    core = "".join(word for word in words if word not in _SET_ASIDE)
    if not core:
        return None if not_hispanic else _everyone(set(words), unit, gender)
    for (role, part), spellings in vocabulary.COUNTED.items():
        if any(re.fullmatch(spelling, core) for spelling in spellings):
            if not_hispanic and (role not in RACES or role == "hispanic"):
                return None
            sure = not_hispanic or core.startswith("nh")
            return Meaning(role, unit, part=part, gender=gender, rank=10 if sure else 20)
    return None


def _everyone(words: set[str], unit: Unit, gender: str) -> Meaning | None:
    if unit == "percent":
        return None if gender else Meaning("count", unit)
    if not words & vocabulary.EVERYONE:
        return Meaning("count", unit) if unit and not gender else None
    role = "race_total" if words & vocabulary.OF_RACE and "total" in words else "total"
    return Meaning(role, "count", gender=gender, rank=20)


_SET_ASIDE = frozenset().union(
    vocabulary.EVERYONE,
    vocabulary.OF_RACE,
    vocabulary.FILLERS,
    vocabulary.UNITS,
    vocabulary.GENDERS,
)
