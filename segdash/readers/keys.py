"""Makes sure that each row is of one unit and one year, and that none comes twice."""

import numpy as np
import pandas as pd

from segdash.arrays import Indices, Mask
from segdash.readers.columns import Columns
from segdash.readers.counts import refuse
from segdash.readers.ledger import Ledger
from segdash.readers.report import AmbiguityError
from segdash.readers.screening import A_TOTAL
from segdash.readers.subtotals import UNIT_YEAR, splits
from segdash.readers.table import Text

_MOST_CHOICES = 12


def filled_down(values: Indices, blank: Mask, ledger: Ledger, what: str) -> Indices:
    """Where many rows are blank, as under merged cells, each takes the value above it."""
    blank = blank & ledger.kept
    if blank.sum() < max(ledger.kept.sum() / 3, 2) or blank[ledger.kept.argmax()]:
        return values
    ledger.note(f"A row with no {what} takes that of the row above.")
    given = np.where(ledger.kept & ~blank, np.arange(len(values)), 0)
    return values[np.maximum.accumulate(given)]


def merged(codes: Indices, ids: Text) -> tuple[Indices, Text]:
    """One code for each id, where cleaning has made two spellings the same."""
    places, distinct = ids.factorize()
    return (codes, ids) if len(distinct) == len(ids) else (places[codes], pd.Series(distinct))


def qualified(
    frame: pd.DataFrame, ids: Text, always: bool, ledger: Ledger
) -> tuple[pd.DataFrame, Text, bool]:
    """Put the district before the id, where states number schools within each district."""
    district = next((name for name in ("district_id", "district") if name in frame), None)
    areas = [name for name in ("county_id", district) if name and name in frame]
    if not areas or not (always or has_repeats(frame, UNIT_YEAR)):
        return frame, ids, False
    zeros = ids.str.fullmatch("0+").to_numpy()[frame["unit"].to_numpy()]
    if frame.loc[zeros, areas[-1]].nunique() > 1:
        ledger.record(frame["row"].to_numpy()[zeros], A_TOTAL)
        frame = frame[~zeros]

    def pairs(keys: list[str]) -> int:
        return int((~frame.duplicated([*UNIT_YEAR, *keys])).sum())

    if not always and pairs(areas) == pairs([]):
        return frame, ids, False
    if len(areas) > 1 and pairs(areas) == pairs(areas[1:]):
        areas = areas[1:]
    own = pd.Series(ids.array.take(frame["unit"].to_numpy()), index=frame.index)
    joined = own
    for area in reversed(areas):
        joined = frame[area].astype("str").fillna("") + "-" + joined
    codes, distinct = joined.where(own != "", "").factorize()
    ledger.note("The same id is used in several districts, so each has its district put before it.")
    return frame.assign(unit=codes), pd.Series(distinct), True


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
