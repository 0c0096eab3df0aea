"""Lists the units that have no usable count, so that none is left out in silence."""

import re

import numpy as np
import pandas as pd

from segdash.arrays import Indices, Mask
from segdash.readers.cells import Cells
from segdash.readers.cells.row_ledger import Ledger
from segdash.readers.headings.headed_table import Text

_NAMED = 3
# Unlike "N/A" or a dash, these hide a count that exists.
_HIDING = re.compile(r"\*+|[~^sx]|-999|[dpt]s|tfs|msk|n-?size|(mask|redact|withh|supp).*", re.I)


def list_uncounted(
    frame: pd.DataFrame, source: pd.DataFrame, ids: Text, cells: Cells
) -> pd.DataFrame:
    """The rows of `frame` that have their counts. `source` is the frame before it was folded."""
    total = frame["total"].to_numpy()
    known = np.isfinite(total + (frame["white"].to_numpy() if "white" in frame else 0))
    if known.all():
        return frame
    races = frame.filter(["white", "black", "hispanic", "asian", "other_race"])
    peopled = np.isnan(total) & (races > 0).any(axis="columns").to_numpy()
    hidden = ~known & (total > 0)
    # Where the years lie side by side, a row is left out only if all of them are.
    used = np.zeros(len(cells.columns.table), dtype=bool)
    used[rows_of(frame, known, source)] = True
    for units, what in (
        (hidden, "the white count is missing or suppressed"),
        (peopled, "a count that its size depends on is missing or suppressed"),
        (~known & ~hidden & ~peopled, "no counts"),
    ):
        rows = rows_of(frame, units, source)
        cells.ledger.record(rows[~used[rows]], what)
        used[rows] = True
    noun = cells.kind[:-1]
    remedy = bound_remedy(cells.ledger)
    for units, what in ((hidden, "white count"), (peopled, "total")):
        if units.any():
            cells.ledger.note(
                f"The {what} is missing or suppressed in {units.sum():,} {noun}-years, such as "
                f"{_examples(frame[units], ids)}. They are left out of every figure.{remedy}"
            )
    return frame[known]


def bound_remedy(ledger: Ledger, any_mark: bool = False) -> str:
    """How to give a bound to a mark that has none yet. "" if there is no such mark."""
    marks = ledger.commonest_marks(bounded=False)
    marks = [*filter(_HIDING.fullmatch, marks), *(marks if any_mark else ())]
    if not marks:
        return ""
    # Apart from its option, a value that begins with a dash is taken for another option.
    joint = "=" if marks[0].startswith("-") else " "
    return f' If "{marks[0]}" means, say, under 10, give --missing{joint}"{marks[0]}=<10".'


def rows_of(frame: pd.DataFrame, units: Mask, source: pd.DataFrame) -> Indices:
    """The positions in the table of all the rows of these units and years."""
    if len(source) == len(frame) or not units.any():
        return frame["row"].to_numpy()[units]

    def keys(rows: pd.DataFrame) -> Indices:
        return np.asarray(rows["unit"].to_numpy() * 10_000 + rows["year"].to_numpy())

    return np.asarray(source["row"].to_numpy()[np.isin(keys(source), keys(frame)[units])])


def _examples(frame: pd.DataFrame, ids: Text) -> str:
    """The largest, since they matter most."""
    largest = frame.sort_values("total", ascending=False, kind="stable")[:_NAMED]
    names = largest["name"] if "name" in largest else [""] * len(largest)
    return "; ".join(
        f"{(name or ids[unit])[:60]} in {year}"
        for name, unit, year in zip(names, largest["unit"], largest["year"], strict=True)
    )
