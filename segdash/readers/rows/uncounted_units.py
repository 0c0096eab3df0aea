"""Lists the units that have no usable count, so that none is left out in silence."""

import re

import numpy as np
import pandas as pd

from segdash.arrays import Indices, Mask
from segdash.readers.cells import Cells
from segdash.readers.cells.row_ledger import Ledger
from segdash.readers.headings.headed_table import Text
from segdash.readers.report import Answer

_NAMED = 3
_MANY, _FEWEST_LOST = 0.2, 3
# Unlike "N/A" or a dash, these hide a count that exists.
_HIDING = re.compile(r"\*+|[~^sx]|-999|[dpt]s|tfs|msk|n-?size|(mask|redact|withh|supp).*", re.I)


def list_uncounted(
    frame: pd.DataFrame, source: pd.DataFrame, ids: Text, cells: Cells
) -> pd.DataFrame:
    """The rows of `frame` that have their counts. `source` is the frame before it was folded."""
    total = frame["total"].to_numpy()
    known = np.isfinite(total + (frame["white"].to_numpy() if "white" in frame else 0))
    if known.all() and not cells.ledger.skipped:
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
    _ask_if_many(frame, known, hidden | peopled, source, cells)
    return frame[known]


def _ask_if_many(
    frame: pd.DataFrame, known: Mask, lost: Mask, source: pd.DataFrame, cells: Cells
) -> None:
    """Units with missing counts are weighed within their year, and faulty rows within the table.

    With no mark to give a bound to, only a misread column can be mended, so it takes twice as many.
    """
    ledger, year = cells.ledger, frame["year"].to_numpy()
    missing, listed = np.bincount(year, lost), np.bincount(year, lost | known)
    worst = int(np.where(missing >= _FEWEST_LOST, missing / np.fmax(listed, 1), 0).argmax())
    faulty = np.unique(np.array(ledger.skipped, dtype=np.intp))
    right, bounds = "Leave them out", _bounds(ledger, any_mark=True)[:1]
    if len(faulty) >= max(_FEWEST_LOST, _MANY * ledger.kept.sum()):
        question = f"{len(faulty):,} rows are left out as faulty. Is a column misread?"
        ledger.ask("left-out", question, faulty, right)
    elif missing[worst] >= max(_FEWEST_LOST, (_MANY if bounds else 2 * _MANY) * listed[worst]):
        ledger.ask(
            "left-out",
            f"{missing[worst]:,.0f} of the {listed[worst]:,.0f} {cells.kind} of {worst} are left "
            "out, since a count that they need is missing or suppressed. Should they be?",
            rows_of(frame, lost & (year == worst), source),
            right,
            *bounds,
        )


def _bounds(ledger: Ledger, any_mark: bool) -> list[Answer]:
    """A bound for each mark that has none yet, the likeliest to hide a count first."""
    marks = ledger.commonest_marks(bounded=False)
    return [
        Answer(label=f"“{mark}” means under 10", option="missing", value=f"{mark}=<10")
        for mark in [*filter(_HIDING.fullmatch, marks), *(marks if any_mark else ())]
    ]


def bound_remedy(ledger: Ledger, any_mark: bool = False) -> str:
    """How to give a bound to a mark that has none yet. "" if there is no such mark."""
    if not (bounds := _bounds(ledger, any_mark)):
        return ""
    mark = bounds[0].value.removesuffix("=<10")
    return f' If "{mark}" means, say, under 10, give {bounds[0].flag}.'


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
    named = zip(unit_names(largest, ids), largest["year"], strict=True)
    return "; ".join(f"{name} in {year}" for name, year in named)


def unit_names(frame: pd.DataFrame, ids: Text) -> list[str]:
    """Each row's name, or else its id, shortened for a message."""
    names = frame["name"] if "name" in frame else [""] * len(frame)
    return [(name or ids[unit])[:60] for name, unit in zip(names, frame["unit"], strict=True)]
