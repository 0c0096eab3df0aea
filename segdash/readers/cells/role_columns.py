"""Takes the chosen columns out of a table, into a frame with a column for each role."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from segdash.arrays import Floats, Indices
from segdash.readers.cells.count_bounds import (
    BOUNDED,
    HIGH,
    LOW,
    added_bounds,
    cell_bounds,
    marks_of,
)
from segdash.readers.cells.head_counts import ALWAYS_CODES, note_text
from segdash.readers.cells.labels import read_labels
from segdash.readers.cells.percentages import as_fractions
from segdash.readers.cells.row_ledger import Ledger
from segdash.readers.headings.column_meaning import Meaning
from segdash.readers.headings.columns import Columns
from segdash.readers.headings.vocabulary import WITH_ISLANDERS
from segdash.readers.notation.numbers import Numbers
from segdash.readers.roles import BREAKDOWNS, COUNTS, TEXTS

AMENITY = "amenity:"
"""What the frame's name for a user's own amenity begins with, so that it meets no role's."""

NUMBER = "number:"
"""The same for a number of the user's own, which no model uses."""

FRACTION = "%"
"""What the frame's name for a column ends with, when it holds a share of 1 and not a count."""

_GRADES = {r"p|tk|transitional|3k": -1, r"k": 0}


def role_frame(
    columns: Columns, people: Mapping[int, Numbers], years: Indices, ledger: Ledger
) -> pd.DataFrame:
    """A row for each kept row and, where years lie side by side, for each year.

    `row` is the position in the table. A count that has gaps comes with its bounds.
    """
    rows = np.flatnonzero(ledger.kept)
    marks = marks_of(ledger)
    numbers = {
        column: people.get(column) or other_numbers(columns, column, ledger)
        for column, meaning in columns.meanings.items()
        if meaning.role not in TEXTS and meaning.role not in BREAKDOWNS
    }
    if len(rows) < len(ledger.kept):
        numbers = {column: each.take(rows) for column, each in numbers.items()}
    frames = []
    for year in columns.years or (None,):
        meanings = _of_year(columns, year)
        dated = years[rows] if year is None else np.full(len(rows), year)
        fractions = as_fractions(meanings, numbers, dated, ledger)
        parts: dict[str, dict[int, Floats]] = defaultdict(dict)
        frame: dict[str, object] = {"row": rows, "year": dated}
        for column, meaning in meanings.items():
            if column in numbers:
                values = fractions.get(column, numbers[column].values)
                parts[frame_name(meaning) + FRACTION * (column in fractions)][column] = values
            elif meaning.role not in ("id", "year", "aggregation"):
                frame[meaning.role] = read_labels(columns, column).take(rows)
        for name in {"asian", "asian" + FRACTION} & set(parts):
            parts[name] = _counted_once(parts[name], meanings, dated, ledger)
        sums = {name: added(list(own.values()), dated) for name, own in parts.items()}
        total = sums.get("total", sums.get("race_total", np.full(len(rows), np.nan)))
        for name, own in parts.items():
            if name.removesuffix(FRACTION) in BOUNDED and any(map(_has_gaps, own.values())):
                bounds = [
                    cell_bounds(columns.table, at, rows, values, total, marks, raw)
                    for at, values in own.items()
                    for raw in [numbers[at].values if at in fractions else None]
                ]
                sums |= added_bounds(name, bounds, dated)
                sums[name] = np.where(sums[name + LOW] < sums[name + HIGH], np.nan, sums[name])
        frame |= sums
        frames.append(pd.DataFrame(frame, copy=False))
    return frames[0] if len(frames) == 1 else pd.concat(frames, ignore_index=True)


def _counted_once(
    parts: dict[int, Floats], meanings: Mapping[int, Meaning], years: Indices, ledger: Ledger
) -> dict[int, Floats]:
    """In a year that also has "Asian", "Asian or Pacific Islander" counts the same people again."""
    wider = [at for at in parts if meanings[at].part == WITH_ISLANDERS]
    if not wider or len(wider) == len(parts):
        return parts
    whole, part = (
        np.nansum([parts[at] for at in own], axis=0) for own in (wider, parts.keys() - wider)
    )
    repeated = np.bincount(years, (whole >= part) & (part > 0)) > np.bincount(years, whole > 0) / 2
    if repeated.any():
        ledger.note(f'"{ledger.table.headings[wider[0]]}" is not used where its parts are given.')
    return parts | {at: np.where(repeated[years], 0, parts[at]) for at in wider}


def frame_name(meaning: Meaning) -> str:
    if meaning.role == "number":
        # The space keeps a heading such as "Repairs %" from passing for a share.
        return f"{NUMBER}{meaning.part} "
    return AMENITY + meaning.part if meaning.role == "amenity" else meaning.role


def _has_gaps(values: Floats) -> bool:
    return bool(np.isnan(values).any())


def added(parts: Sequence[Floats], years: Indices) -> Floats:
    """The sum, unknown where a part is. A part that a whole year lacks was not in use then."""
    if len(parts) == 1:
        return parts[0]
    period = years - years.min()
    known = np.isfinite(parts)
    in_use = np.array([np.bincount(period, part)[period] > 0 for part in known])
    total = np.where(in_use, parts, 0).sum(axis=0)
    return np.where(known.any(axis=0), total, np.nan)


def _of_year(columns: Columns, year: int | None) -> dict[int, Meaning]:
    """A column with no year serves every year, unless it counts people or the year has its own."""
    own = {column: meaning for column, meaning in columns.meanings.items() if meaning.year == year}
    taken = {meaning.role for meaning in own.values()} - {"amenity"}
    if len(columns.years) > 1:
        taken |= {*COUNTS, "count", "lunch", "teachers", "english_learners"}
    lasting = {
        column: meaning
        for column, meaning in columns.meanings.items()
        if meaning.year is None and meaning.role not in taken
    }
    return own | lasting


def other_numbers(columns: Columns, column: int, ledger: Ledger) -> Numbers:
    """A column that the import can do without, so that text in it is a gap and no fault."""
    table, meaning = columns.table, columns.meanings[column]
    if meaning.role.endswith("_grade"):
        codes, names = table.coded(column)
        nowhere = np.zeros(len(table), dtype=bool)
        return Numbers(np.array([_grade(name) for name in names])[codes], nowhere, nowhere)
    # Between semicolons, 46.000 dollars is no fraction either.
    dollars = meaning.role in ("income", "tuition") and table.grid.separator == ";"
    whole = meaning.unit == "count" or meaning.role == "capacity" or dollars
    numbers = table.numbers(column, counts=whole)
    ledger.count_marks(numbers.marks)
    signed = meaning.role in ("amenity", "number", "score", "lat", "lon")
    numbers = _with_ends(numbers, column, signed, ledger)
    values = numbers.values
    if (low := values <= -999 if signed else values < 0).any():
        values = np.where(low & np.isin(values, ALWAYS_CODES) if signed else low, np.nan, values)
    note_text(column, numbers, ledger)
    return replace(numbers, values=values)


def _with_ends(numbers: Numbers, column: int, signed: bool, ledger: Ledger) -> Numbers:
    """The Census Bureau writes 250,000+ and 2,500- for a median beyond its scale."""
    table, odd = ledger.table, numbers.unreadable | ((numbers.values < 0) & (not signed))
    signs = "[+]" if signed else "[-+]"
    if not odd.any() or not (ends := table.matching(column, rf"^\$?\d[\d,]*{signs}$")).any():
        return numbers
    codes, cells = table.cells_at(column, np.flatnonzero(ends))
    values = numbers.values.copy()
    values[ends] = cells.str.replace(r"\D", "", regex=True).to_numpy(dtype=float)[codes]
    ledger.note(
        f'Under "{table.headings[column]}", a figure at the end of the scale is read as that end '
        f'in {ends.sum():,} of the rows, as "{cells[0]}" is {values[ends][0]:,.0f}.'
    )
    return replace(numbers, values=values, unreadable=numbers.unreadable & ~ends)


def _grade(name: str) -> float:
    for start, grade in _GRADES.items():
        if re.match(start, name, re.IGNORECASE):
            return grade
    digits = re.search(r"-?\d{1,2}", name)
    return float(digits[0]) if digits and -1 <= int(digits[0]) <= 13 else np.nan
