"""Divides each school's students among the three levels."""

import re

import numpy as np

from segdash.arrays import Counts, Floats
from segdash.models.charters.inputs.households import GRADES
from segdash.panels import Panel

# A level with less of a school than this is a few students out of their grade.
_LEAST_PART = 0.04
_WORDS = ("elem|primary", "middle|junior|intermediate", "(?<!junior )high|secondary")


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
