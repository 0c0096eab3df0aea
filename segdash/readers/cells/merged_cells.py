"""Fills in what a spreadsheet leaves blank below a merged cell."""

import numpy as np
import pandas as pd

from segdash.arrays import Indices, Mask
from segdash.readers.cells.row_ledger import Ledger
from segdash.readers.roles import TEXTS


def filled_down(values: Indices, blank: Mask, ledger: Ledger, what: str) -> Indices:
    """Where many rows are blank, as under merged cells, each takes the value above it."""
    blank = blank & ledger.kept
    if blank.sum() < max(ledger.kept.sum() / 3, 2) or blank[ledger.kept.argmax()]:
        return values
    ledger.note(f"A row with no {what} takes that of the row above.")
    given = np.where(ledger.kept & ~blank, np.arange(len(values)), 0)
    return values[np.maximum.accumulate(given)]


def with_labels_of(heads: Indices, frame: pd.DataFrame) -> pd.DataFrame:
    """A row that takes its id from its head, a row above, takes its other blank labels too."""
    rows = frame["row"].to_numpy()
    places = np.full(len(heads), -1)
    places[rows] = np.arange(len(rows))
    above = places[heads[rows]]
    for role in (TEXTS.keys() & set(frame)) - {"year"}:
        blank = (frame[role] == "").to_numpy() & (above >= 0)
        frame[role] = frame[role].array.take(np.where(blank, above, np.arange(len(rows))))
    return frame
