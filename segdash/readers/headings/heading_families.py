"""Reads the headings that mean something only beside others of their pattern."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from segdash.readers.headings.column_meaning import Meaning
from segdash.readers.headings.heading_parts import words_of
from segdash.readers.headings.parser import meaning_of, read_heading
from segdash.readers.headings.vocabulary import RACE_CODES
from segdash.readers.roles import RACES

_RACE_OF = {code: race for race, codes in RACE_CODES.items() for code in codes.split()}
_SEX_FIRST = re.compile(rf"([mf])({'|'.join(_RACE_OF)})")
_SEX_LAST = re.compile(rf"({'|'.join(_RACE_OF)})(0[1-9]|1[0-2]|pk|kg|ug)?([mf])")
_PEOPLE = (*RACES, "minority", "total")
_HISPANIC = re.compile(r"(?<![a-z])hispanic([ /_]+(or )?latin[oax])?", re.IGNORECASE)
_SHOWN = 3


def read_together(headings: Sequence[Sequence[str]]) -> dict[int, Meaning]:
    """The meaning of each column that has one, given the tiers of all."""
    meanings = {at: found for at, tiers in enumerate(headings) if (found := meaning_of(tiers))}
    words = [_words(" ".join(tiers)) for tiers in headings]
    meanings = _numbered_grades(_coded_races(words) | meanings)
    meanings |= _hispanic_parts(meanings, headings)
    return _with_caveat(_needed_grades(meanings), headings, words)


def _words(heading: str) -> list[str]:
    """WH09M is white, grade 9 and male, and FWNH female and white."""
    words: list[str] = []
    for word in words_of(heading):
        if word in _RACE_OF:
            words.append(word)
        elif match := _SEX_LAST.fullmatch(word):
            words += [match[1], *([f"g{match[2]}"] if match[2] else []), match[3]]
        else:
            words += match.groups() if (match := _SEX_FIRST.fullmatch(word)) else [word]
    return words


def _coded_races(headings: Sequence[list[str]]) -> dict[int, Meaning]:
    """`tot_hs` counts Hispanic students beside `tot_wh` and `tot_aa`, but not alone."""
    families: dict[tuple[str, str], dict[int, str]] = defaultdict(dict)
    for column, words in enumerate(headings):
        for place, word in enumerate(words):
            of_sex = word == "m" and [*words[:place], "f", *words[place + 1 :]] in headings
            if word in _RACE_OF and not of_sex:
                families[" ".join(words[:place]), " ".join(words[place + 1 :])][column] = word
    meanings = {}
    for (before, after), codes in families.items():
        races = {_RACE_OF[code] for code in codes.values()}
        if "white" in races and (len(races) > 2 or "w" not in codes.values()):
            for column, code in codes.items():
                if meaning := read_heading(f"{before} {_RACE_OF[code]} {after}"):
                    meanings[column] = meaning
    return meanings


def _hispanic_parts(
    meanings: Mapping[int, Meaning], headings: Sequence[Sequence[str]]
) -> dict[int, Meaning]:
    """Hispanics of each race are added up, if every race has them and no column has them all."""
    years: dict[int | None, dict[int, Meaning]] = defaultdict(dict)
    for column, tiers in enumerate(headings):
        if column not in meanings and any(map(_HISPANIC.search, tiers)):
            race = meaning_of([_HISPANIC.sub(" ", tier) for tier in tiers])
            if race and race.role in RACES and race.unit != "percent":
                years[race.year][column] = race

    def kinds(races: Iterable[Meaning]) -> set[tuple[str, ...]]:
        counts = [race for race in races if race.role in RACES and race.unit != "percent"]
        return {(race.role, race.part, race.gender, race.grade) for race in counts}

    return {
        column: replace(race, role="hispanic", part=f"{race.role} {race.part}")
        for year, parts in years.items()
        if kinds(parts.values()) == kinds(each for each in meanings.values() if each.year == year)
        for column, race in parts.items()
    }


def _numbered_grades(meanings: Mapping[int, Meaning]) -> dict[int, Meaning]:
    """`white_01` is a grade, and no year, beside `white_kg` or a total that has no year."""
    whites = [meaning for meaning in meanings.values() if meaning.role == "white"]
    years = {meaning.year for meaning in whites if meaning.year and not meaning.grade}
    undated = [meaning for meaning in meanings.values() if not meaning.year]
    graded = any(meaning.grade and meaning.role == "white" for meaning in undated)
    graded |= {2001, 2002} <= years and any(meaning.role == "total" for meaning in undated)
    if not (graded and years and years <= set(range(2001, 2013))):
        return dict(meanings)
    return {
        column: replace(meaning, year=None, grade=str(meaning.year % 100))
        if meaning.year in years and meaning.year and meaning.role in _PEOPLE
        else meaning
        for column, meaning in meanings.items()
    }


def _needed_grades(meanings: Mapping[int, Meaning]) -> dict[int, Meaning]:
    """Grades are added up only where every one has its column, and none is for them all."""
    grades: dict[tuple[str, str, int | None], set[str]] = defaultdict(set)
    for meaning in meanings.values():
        grades[meaning.role, meaning.part, meaning.year].add(meaning.grade)

    def needed(meaning: Meaning) -> bool:
        own = grades[meaning.role, meaning.part, meaning.year]
        whites = grades.get(("white", "", meaning.year), {""})
        taught = {each for each in grades.get(("total", "", meaning.year), ()) if each.isdigit()}
        return "" not in own and "" not in whites and len(own) > 1 and taught <= whites

    return {at: meaning for at, meaning in meanings.items() if not meaning.grade or needed(meaning)}


def _with_caveat(
    meanings: dict[int, Meaning], headings: Sequence[Sequence[str]], words: Sequence[list[str]]
) -> dict[int, Meaning]:
    """A grade under an unknown name would be lost from the sum unseen."""
    whites = [at for at, meaning in meanings.items() if meaning.role == "white" and meaning.grade]
    if not whites:
        return meanings
    shared = set.intersection(*(set(words[column]) for column in whites))
    grades = ", ".join(dict.fromkeys(meanings[column].grade.upper() for column in whites))
    caveat = f"The columns for these grades are added up: {grades}."
    strays = [at for at, own in enumerate(words) if at not in meanings and shared <= set(own)]
    if shared and strays:
        named = "; ".join(" ".join(headings[column]) for column in strays[:_SHOWN])
        caveat += f" These are not: {named}. To add them, name every part with --column."
    return meanings | {whites[0]: replace(meanings[whites[0]], caveat=caveat)}
