"""Makes sure that each row is of one unit and one year, and that none comes twice."""

import numpy as np
import pandas as pd

from segdash.arrays import Mask
from segdash.readers.cells.row_ledger import Ledger
from segdash.readers.headings.columns import Columns
from segdash.readers.headings.headed_table import Text
from segdash.readers.report import AmbiguityError
from segdash.readers.rows.race_counts import refuse
from segdash.readers.rows.subtotals import UNIT_YEAR, splits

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
    keys = [*UNIT_YEAR, *splits(frame), *(["role", "part"] if "role" in frame else [])]
    if frame.empty or not (repeated := repeats(frame, keys)).any():
        return frame
    repeated = repeated & ids.ne("").to_numpy()[frame["unit"].to_numpy()]
    hint = "" if columns.of("id") else " (names serve as ids here; a column of ids would settle it)"
    if repeated.sum() > max(len(frame) / 10, 1):
        _ask_which_rows(frame, keys, columns)
        hint = " (if another column has the id or the year, name it with --column)"

    def fault(position: int) -> str:
        row = frame.iloc[position]
        first = frame["row"][(frame[keys] == row[keys]).all(axis=1)].iloc[0]
        return (
            f'"{ids[row["unit"]]}" appears twice for {row["year"]:.0f}, repeating row '
            f"{columns.table.rows[first]}{hint}"
        )

    return refuse(frame, repeated, "a repeat of an earlier row", fault, ledger)


def _ask_which_rows(frame: pd.DataFrame, keys: list[str], columns: Columns) -> None:
    """If an unused column tells the repeats apart, the file holds several counts of each unit."""
    table = columns.table
    for column in range(min(len(table.headings), 100)):
        if column in columns.meanings and column not in columns.of("aggregation", "year", "level"):
            continue
        codes, values = table.coded(column)
        marks = codes[frame["row"].to_numpy()]
        choices = values[np.unique(marks)].tolist()
        if len(choices) <= min(_MOST_CHOICES, len(frame) / 2) and not has_repeats(
            frame[keys].assign(mark=marks), [*keys, "mark"]
        ):
            heading = table.headings[column]
            raise AmbiguityError(
                f'{table.grid.where} has a row for each "{heading}": {"; ".join(choices)}. Choose '
                f'one, as in --keep "{heading}={choices[0]}". If they are to be added up, give '
                f'--column "grade={heading}".',
                "keep",
                choices,
                heading,
            )
