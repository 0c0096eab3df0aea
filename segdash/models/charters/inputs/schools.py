"""Reads each school's sector, focus, dates and mix from a panel."""

import re
from collections import Counter

import numpy as np
import pandas as pd

from segdash.arrays import Counts, Floats, Indices, Shares, ratio
from segdash.models.charters.inputs.geography import Plane
from segdash.models.charters.inputs.households import GRADES, LEVELS, LOW_INCOME, Households
from segdash.models.charters.inputs.market import CHARTER, CORE, PRIVATE, PUBLIC, SECTORS, Schools
from segdash.panels import Panel

OTHER_RACE = "other"

_YES = re.compile(r"(1(\.0)?|y|yes|t|true|charter)\b.*")
_PRIVATE = re.compile("private|independent|catholic|parochial|religious|nonsectarian")
_PLAIN_FOCUSES = ("", CORE, "core curriculum", "general", "none", "regular")
_MOST_FOCUSES, _LEAST_SCHOOLS = 8, 3
# Students are counted in October, so a later date belongs to the next school year.
_LAST_MONTH = 10
# A level with less of a school than this is a few students out of their grade.
_LEAST_PART = 0.04
_WORDS = ("elem|primary", "middle|junior|intermediate", "(?<!junior )high|secondary")


def read_schools(panel: Panel, households: Households, plane: Plane, notes: list[str]) -> Schools:
    sector = sectors_of(panel)
    focus, focuses = _focuses(panel, sector, households)
    networks = pd.factorize(np.array([name or None for name in panel.units.label("network")]))[0]
    return Schools(
        ids=panel.units.ids,
        names=panel.units.names,
        sector=sector,
        focus=focus,
        focuses=focuses,
        network=networks,
        opened=_opened(panel, sector, notes),
        closed=_closed(panel),
        places=_places(panel, plane),
        students=students_by_level(panel, notes),
        mix=np.stack([share_of(panel, trait, households) for trait in households.trait_names], 1),
        tuition=_tuition(panel, sector, notes),
        scores=_column(panel, "score"),
    )


def share_of(panel: Panel, group: str, households: Households) -> Shares:
    """A race's or the low-income share, [year, unit]; NaN where unknown."""
    if group in panel.groups:
        return ratio(panel.counts[:, panel.groups.index(group)], panel.totals)
    if group == OTHER_RACE:
        named = [share_of(panel, race, households) for race in households.races[:-1]]
        return np.asarray(np.clip(1 - np.sum(named, axis=0), 0, 1))
    if group == LOW_INCOME and group not in panel.extras:
        return _column(panel, "lunch")
    return np.clip(ratio(panel.extras[group], panel.totals), 0, 1)


def _column(panel: Panel, key: str) -> Floats:
    return {**panel.amenities, **panel.extras}.get(key, np.full(panel.totals.shape, np.nan))


def sectors_of(panel: Panel) -> Indices:
    def sector(name: str, flag: str) -> int:
        if _YES.fullmatch(flag.lower()) or re.search("(?<!non-)(?<!non)charter", name.lower()):
            return CHARTER
        return PRIVATE if _PRIVATE.search(name.lower()) else PUBLIC

    return np.array(list(map(sector, panel.units.label("sector"), panel.units.label("charter"))))


def _focuses(
    panel: Panel, sector: Indices, households: Households
) -> tuple[Indices, tuple[str, ...]]:
    """Rare focuses are pooled, and none may share a name with another part of a term."""
    taken = {"any", *SECTORS, *LEVELS, *households.group_names, "distance", "budget", "same_race"}
    words = [" ".join(re.findall(r"[^\W_]+", text.lower())) for text in panel.units.label("focus")]
    names = [CORE if w in _PLAIN_FOCUSES else f"{w} focus" if w in taken else w for w in words]
    common = Counter(name for name in names if name != CORE).most_common(_MOST_FOCUSES)
    kept = {CORE, *(name for name, count in common if count >= _LEAST_SCHOOLS)}
    names = [name if name in kept else "other focus" for name in names]
    of_charters = {name for name, each in zip(names, sector, strict=True) if each == CHARTER}
    focuses = (CORE, *sorted(set(names) - {CORE}, key=lambda name: (name not in of_charters, name)))
    return np.array([focuses.index(name) for name in names]), focuses


def _school_years(panel: Panel, key: str) -> Floats:
    """The first fall term that follows each date; NaN where there is none."""
    text = pd.Series(panel.units.label(key), dtype="str")
    years = pd.to_numeric(text.str.extract(r"((?:18|19|20)\d\d)")[0]).to_numpy(dtype=float)
    # In 2010-11 the second number is a year; in 2010-11-03 and 11/3/2010, 11 is a month.
    months = text.str.extract(r"^\d{4}-(\d\d)-\d\d|^(\d\d?)/\d\d?/\d{4}").apply(pd.to_numeric)
    return np.asarray(years + (months.max(axis=1).to_numpy(dtype=float) > _LAST_MONTH))


def _opened(panel: Panel, sector: Indices, notes: list[str]) -> Floats:
    first = np.array(panel.years, dtype=float)[panel.present.argmax(axis=0)]
    if any(panel.units.label("opened")):
        return np.asarray(np.minimum(_school_years(panel, "opened"), first))
    if (sector == CHARTER).any():
        notes.append(
            "The schools have no opening dates, so a charter’s first row counts as its entry."
        )
    return np.where(first > panel.years[0], first, np.nan)


def _closed(panel: Panel) -> Floats:
    """A school has closed once its rows end; where dates are given, only if it has one."""
    after_last = len(panel.years) - panel.present[::-1].argmax(axis=0)
    gone = np.append(panel.years, np.nan)[after_last]
    if any(panel.units.label("closed")):
        gone = np.maximum(_school_years(panel, "closed"), gone)
    return np.asarray(gone, dtype=float)


def _places(panel: Panel, plane: Plane) -> Floats:
    lat, lon = _column(panel, "site_lat"), _column(panel, "site_lon")
    known = np.isfinite(lat + lon)
    lat, lon = np.where(known, lat, panel.units.lat), np.where(known, lon, panel.units.lon)
    return plane.places(lat, lon).swapaxes(0, 1)


def _tuition(panel: Panel, sector: Indices, notes: list[str]) -> Floats:
    tuition = np.where(sector == PRIVATE, np.maximum(_column(panel, "tuition"), 0), 0)
    missing = np.isnan(tuition) & panel.present
    if not missing.any():
        return tuition
    stated = tuition[(sector == PRIVATE) & np.isfinite(tuition)]
    usual = float(np.median(stated)) if stated.size else 0.0
    notes.append(
        f"{missing.sum():,} private school-years have no tuition. It is taken from the school’s "
        f"other years, or else as ${usual:,.0f}."
    )
    return pd.DataFrame(tuition).ffill().bfill().fillna(usual).to_numpy(dtype=float)


def students_by_level(schools: Panel, notes: list[str]) -> Counts:
    """[year, level, school]: from counts by grade, or else spread evenly over a school's grades."""
    totals, unknown = np.nan_to_num(schools.totals), np.full(schools.totals.shape, np.nan)
    labels = schools.units.label("level")
    spans = {label: _span(label) for label in set(labels)}
    named = np.array([spans[label] for label in labels]).T
    lowest, highest = (
        np.where(np.isfinite(grade), grade, fallback)
        for grade, fallback in zip(
            (schools.extras.get(key, unknown) for key in ("lowest_grade", "highest_grade")),
            named,
            strict=True,
        )
    )
    if vague := int((np.isnan(lowest + highest) & schools.present).any(axis=0).sum()):
        notes.append(
            f"{vague:,} schools have no level or grades, so they are taken to teach every grade. "
            "Add a column of levels."
        )
    lowest = np.clip(np.nan_to_num(lowest, nan=0), 0, 12)
    highest = np.clip(np.nan_to_num(highest, nan=12), lowest, 12)
    young, middle, high = (
        np.maximum(np.minimum(highest, last) - np.maximum(lowest, first) + 1, 0)
        for first, last in GRADES
    )

    def part(key: str, among: Counts, grades: Floats, of: Floats) -> Counts:
        counted = np.minimum(schools.extras.get(key, unknown), among)
        return np.where(np.isfinite(counted), counted, among * grades / np.maximum(of, 1))

    in_high = part("grades_9_12", totals, high, young + middle + high)
    in_middle = part(
        "grades_6_8", totals - in_high, middle + (young == 0), young + middle + (young == 0)
    )
    students = np.stack([totals - in_high - in_middle, in_middle, in_high], axis=1)
    students *= students >= _LEAST_PART * totals[:, None]
    scaled: Counts = students * (totals / np.maximum(students.sum(axis=1), 1e-12))[:, None]
    return scaled


def _span(label: str) -> tuple[float, float]:
    """The first and the last grade that a level's name implies."""
    text = label.lower()
    if numbers := re.fullmatch(r"(p?k|\d+)\s*(?:-|–|to)\s*(\d+)", text):
        return float(numbers[1]) if numbers[1].isdigit() else 0.0, float(numbers[2])
    found = [grades for grades, words in zip(GRADES, _WORDS, strict=True) if re.search(words, text)]
    return (found[0][0], found[-1][1]) if found else (np.nan, np.nan)
