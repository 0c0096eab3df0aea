"""A user's own columns of numbers: which count students, and how the rest are totaled."""

import re
from collections.abc import Mapping
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from segdash.arrays import Counts, Floats, Indices, Mask
from segdash.panels import Panel
from segdash.panels.amenities import KNOWN_AMENITIES

Use: TypeAlias = Literal["students", "total", "average"]
"""A column counts `students`, or is an amount with a `total`, or is a rating with an `average`."""

_OURS = re.compile(
    r"white|minority|black|hispanic|asian|other_race|low_income|race_total|capacity|children"
    r"|households|owners|income|(low|high)est_grade|grades_\w+|\w+_income_\d+"
)
_STUDENTS = re.compile(
    r"\b(students?|pupils?|learners?|children|el|els|ells?|lep|mll?s?|esl|swd|ieps?|504|sped"
    r"|special ed\w*|disab\w+|homeless\w*|unhoused|foster|migrants?|gifted|newcomers?|immigrants?"
    r"|refugees?|bused|walkers|girls|boys|females?|males?|native|indian|pacific|multiracial)\b"
)
_RATINGS = re.compile(
    r"%|\b(condition|fci|index|rating|rank\w*|score|grade|year|built|age|percent\w*|pct|share|rate"
    r"|ratio|per|average|avg|mean|median|utilization|tuition)\b"
)
# Two counts that were taken on different days can differ a little.
_MOST_OF_ENROLLMENT = 1.1


class Column(NamedTuple):
    """One of the user's own columns: each school's latest value, or NaN if there is none."""

    values: Floats
    use: Use

    def over(self, schools: Mask) -> float:
        """The total or the average, over those of the `schools` that have a value."""
        known = self.values[schools & np.isfinite(self.values)]
        if self.use == "average":
            return float(known.mean()) if len(known) else np.nan
        return float(known.sum())


def own_columns(
    panel: Panel, year: int, positions: Indices, chosen: Mapping[str, Use]
) -> dict[str, Column]:
    """The user's columns by heading. A use that is not `chosen` is guessed from the column."""
    enrollment, columns = panel.everyone[panel.period(year), positions], {}
    for heading in panel.further_columns:
        if heading not in KNOWN_AMENITIES and not _OURS.fullmatch(heading):
            held = {**panel.amenities, **panel.extras}[heading]
            values = latest(held[: panel.period(year) + 1, positions])
            if np.isfinite(values).any():
                use = chosen.get(heading) or _likely_use(heading, values, enrollment)
                columns[heading] = Column(values, use)
    return columns


def latest(by_year: Floats) -> Floats:
    """Each unit's last known value, from [year, unit]."""
    last = len(by_year) - 1 - np.isfinite(by_year)[::-1].argmax(axis=0)
    return np.asarray(by_year[last, np.arange(by_year.shape[1])])


def _likely_use(heading: str, values: Floats, enrollment: Counts) -> Use:
    words = re.sub(r"[\W_](?<!%)", " ", heading.casefold())
    known = np.isfinite(values)
    if _RATINGS.search(words) or (values[known] <= 1).all() & (values[known] % 1).any():
        return "average"
    fits = (values[known] >= 0) & (values[known] <= _MOST_OF_ENROLLMENT * enrollment[known])
    return "students" if _STUDENTS.search(words) and fits.mean() > 0.9 else "total"
