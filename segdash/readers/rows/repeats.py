"""Makes sure that each row is of one unit and one year, and that none comes twice."""

import numpy as np
import pandas as pd

from segdash.arrays import Mask
from segdash.readers.cells import uncoded_rows
from segdash.readers.cells.group_kinds import tells_origin
from segdash.readers.cells.row_ledger import A_PART, Ledger
from segdash.readers.headings.columns import Columns
from segdash.readers.headings.headed_table import Text
from segdash.readers.headings.parser import names_percentage
from segdash.readers.report import AmbiguityError
from segdash.readers.rows.race_counts import refuse
from segdash.readers.rows.subtotals import (
    UNIT_YEAR,
    is_all,
    names_all,
    row_keys,
    sizes_of,
    superseded,
)

_MOST_CHOICES = 12


def has_repeats(frame: pd.DataFrame, keys: list[str]) -> bool:
    return bool(repeats(frame, keys).any())


def repeats(frame: pd.DataFrame, keys: list[str]) -> Mask:
    """The rows whose keys an earlier row has. Counting units and years is the quick way to none."""
    unit, year = (frame[key].to_numpy() for key in UNIT_YEAR)
    cell = (year - year.min()) * (unit.max() + 1) + unit
    if cell.max() < 4 * len(cell) and np.bincount(cell).max() == 1:
        return np.zeros(len(frame), dtype=bool)
    return frame.duplicated(keys).to_numpy()


def without_repeats(
    frame: pd.DataFrame, ids: Text, columns: Columns, ledger: Ledger
) -> pd.DataFrame:
    """Rows with no code are let through, since they may yet prove to be totals."""
    keys = row_keys(frame)
    if frame.empty or not has_repeats(frame, keys):
        return frame
    shared = frame.duplicated(keys, keep=False).to_numpy()
    parts = shared & (superseded(frame) | _parts_of_wholes(frame, shared, columns))
    ledger.record(frame["row"].to_numpy()[parts], A_PART)
    frame = frame[~parts]
    repeated = repeats(frame, keys) & ~uncoded_rows(frame)
    hint = "" if columns.of("id") else " (names serve as ids here; a column of ids would settle it)"
    if repeated.any() and frame["row"][repeated].nunique() > max(frame["row"].nunique() / 10, 1):
        # One school may have a few counts, as of several days, but hardly more.
        if frame["unit"].nunique() > 1 or repeated.mean() < 0.8:
            _ask_which_rows(frame, keys, columns)
        _ask_for_id(frame, keys, columns)
        hint = " (another column may have the id or the year)"
    elif repeated.any() and (heading := _divides_grades(frame, keys, columns)):
        ledger.note(f'Rows for one grade that differ under "{heading}" are added up.')
        return frame

    def fault(position: int) -> str:
        row = frame.iloc[position]
        first = frame["row"][(frame[keys] == row[keys]).all(axis=1)].iloc[0]
        when = f" for {row['year']:.0f}" if columns.of("year") or columns.years else ""
        return (
            f'"{ids[row["unit"]]}" appears twice{when}, repeating row '
            f"{columns.table.rows[first]}{hint}"
        )

    # Rows of one id and different names are different units, which the id fails to tell apart.
    named = "name" in frame and repeats(frame, [*keys, "name"]).sum() < repeated.sum()
    return refuse(frame, repeated, "a repeat of an earlier row", fault, ledger, named)


def _parts_of_wholes(frame: pd.DataFrame, shared: Mask, columns: Columns) -> Mask:
    """Among the rows that share their keys, all but one that is labeled as their sum, or is it."""
    rows = frame[shared]
    group = rows.groupby(row_keys(frame), sort=False).ngroup().to_numpy()
    counts = rows[[name for name in ("total", "count", "white") if name in rows]].to_numpy()
    sums = pd.DataFrame(counts).groupby(group).transform("sum").to_numpy()
    largest = pd.DataFrame(counts).groupby(group).transform("max").to_numpy()
    # Two equal rows are a repeat, though each is the sum of the other.
    whole = (2 * counts == sums).all(axis=1) & (counts > 0).any(axis=1)
    whole &= np.bincount(group, whole)[group] == 1
    for column in unused_columns(columns):
        codes, values = columns.table.coded(column)
        if len(values) <= _MOST_CHOICES:
            named = [names_all(value) and len(value) > 2 for value in values]
            labeled = np.array(named)[codes[rows["row"].to_numpy()]]
            labeled &= (np.bincount(group, labeled)[group] == 1) & ~(counts < largest).any(axis=1)
            whole |= labeled & (np.bincount(group, whole)[group] == 0)
    parts = np.zeros(len(frame), dtype=bool)
    parts[shared] = (np.bincount(group, whole)[group] == 1) & ~whole
    return parts


def unused_columns(columns: Columns) -> list[int]:
    """The columns that may tell apart the rows of one unit and year."""
    open_to_it = columns.of("aggregation", "year", "level", "charter")
    searched = range(min(len(columns.table.headings), 100))
    return [at for at in searched if at not in columns.meanings or at in open_to_it]


def _divides_grades(frame: pd.DataFrame, keys: list[str], columns: Columns) -> str:
    """The heading that tells apart a few rows of one grade, as half days from full days."""
    if "grade" not in frame:
        return ""
    rows = frame[frame.duplicated(keys, keep=False)]
    if is_all(rows, "grade").any():
        return ""
    for column in unused_columns(columns):
        codes, values = columns.table.cells_at(column, rows["row"].to_numpy())
        worded = len(values) <= _MOST_CHOICES and values.str.contains("[A-Za-z]").all()
        if worded and not rows[keys].assign(mark=codes).duplicated().any():
            return columns.table.headings[column]
    return ""


def _ask_which_rows(frame: pd.DataFrame, keys: list[str], columns: Columns) -> None:
    """If an unused column tells the repeats apart, the file holds several counts of each unit."""
    table = columns.table
    for column in unused_columns(columns):
        codes, values = table.coded(column)
        marks = codes[frame["row"].to_numpy()]
        choices = values[np.unique(marks)].tolist()
        if len(choices) <= min(_MOST_CHOICES, len(frame) / 2) and not has_repeats(
            frame[keys].assign(mark=marks), [*keys, "mark"]
        ):
            heading, choices = table.headings[column], sorted(choices, key=names_percentage)
            raise AmbiguityError(
                f'{table.grid.where} has a row for each "{heading}": {"; ".join(choices)}. Choose '
                f'one, as in --keep "{heading}={choices[0]}".'
                + (_other_remedy(frame, keys, heading, choices) if columns.has_races else ""),
                "keep",
                choices,
                heading,
            )


def _ask_for_id(frame: pd.DataFrame, keys: list[str], columns: Columns) -> None:
    """An id that is the same in every row is none."""
    table, key = columns.table, columns.first("id", "name", "district_id", "district") or 0
    if frame["unit"].nunique() > 1:
        return
    searched = [*columns.of("name"), *unused_columns(columns)]
    marks = {at: table.coded(at)[0][frame["row"].to_numpy()] for at in searched}
    likely = [at for at in marks if not has_repeats(frame.assign(unit=marks[at]), keys)]
    raise AmbiguityError(
        f'{table.grid.where}: every row has "{table.cell(key, frame["row"].iloc[0])}" under '
        f'"{table.headings[key]}", so that is no id. Name the column that tells the rows apart, '
        f'as in --column "id={table.headings[likely[0]] if likely else "HEADING"}".',
        "columns",
        list(dict.fromkeys([*(table.headings[at] for at in likely), *table.headings])),
        "id",
    )


def _other_remedy(frame: pd.DataFrame, keys: list[str], heading: str, choices: list[str]) -> str:
    """Adding up is not offered for percentages, different schools or Hispanic origins."""
    if "name" in frame and repeats(frame, [*keys, "name"]).sum() < repeats(frame, keys).sum() / 2:
        return (
            " Rows with one id have different names. If they are different schools, give "
            f'--column "district_id={heading}".'
        )
    if tells_origin(heading, choices):
        return (
            " That leaves out the rest. To count everyone, export the data with Hispanic as one "
            "of the races."
        )
    if any(map(names_percentage, choices)) or (sizes_of(frame) % 1 > 0).any():
        return ""
    return f' If no one is in two of them, add them up with --column "grade={heading}".'
