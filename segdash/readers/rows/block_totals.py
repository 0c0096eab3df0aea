"""Finds totals that have a code like any school's, and are the sum of the rows next to them."""

import numpy as np
import pandas as pd

from segdash.arrays import Floats, Indices, Mask
from segdash.readers.headings.vocabulary import A_DISTRICT
from segdash.readers.rows.filled_counts import WHITE_RANGE

# One match may be chance. A habit of them, over most of a year's rows, is not.
_FEWEST_BLOCKS, _FEWEST_ROWS = 2, 7
_SMALLEST_DISTRICT = 100


def block_sums(frame: pd.DataFrame, known: Mask) -> Mask:
    """Rows that equal the block above or below them. The `known` totals are in no block."""
    sums = np.zeros(len(frame), dtype=bool)
    if "white" not in frame:
        return sums
    counts = frame.reindex(columns=["total", "white", WHITE_RANGE]).to_numpy(dtype=float)
    counts[:, 2] = np.where(np.isnan(counts[:, 1]), counts[:, 0], counts[:, 2])
    counts = np.nan_to_num(counts, posinf=0)
    order, year = frame["row"].to_numpy(), frame["year"].to_numpy()
    rows = np.lexsort((order, year))
    rows = rows[~known[rows] & (counts[rows, 0] > 0)]
    for own in np.split(rows, np.flatnonzero(np.diff(year[rows])) + 1):
        found = [_totals(frame, way, counts[way]) for way in (own, own[::-1])]
        sums[max(found, key=len)] = True
    return sums


def _totals(frame: pd.DataFrame, rows: Indices, counts: Floats) -> Indices:
    """Those of these rows that are the sum of some right before them."""
    ends, sizes = _matches(counts)
    several = sizes > 1
    covered = (sizes + 1).sum() if several.sum() >= _FEWEST_BLOCKS else 0
    if covered >= max(len(rows) / 2, _FEWEST_ROWS):
        return rows[ends]
    likely: Indices = rows[ends[several & (counts[ends, 0] >= _SMALLEST_DISTRICT)]]
    if not len(likely) or "name" not in frame:
        return likely[:0]
    names = frame["name"].iloc[likely].astype("str")
    return likely.compress(names.str.contains(A_DISTRICT, case=False).to_numpy(dtype=bool))


def _matches(counts: Floats) -> tuple[Indices, Indices]:
    """Each row that ends a block, and the rows in that block. No two blocks overlap."""
    before = np.vstack([np.zeros(3), counts.cumsum(axis=0)])
    starts = np.searchsorted(before[:, 0], before[:-1, 0] - counts[:, 0] - 1e-6)
    block = before[:-1] - before[starts]
    same = np.abs(block[:, 0] - counts[:, 0]) < 1e-6
    same &= np.abs(block[:, 1] - counts[:, 1]) <= block[:, 2] + counts[:, 2] + 1e-6
    ends: list[int] = []
    for end in np.flatnonzero(same)[::-1].tolist():
        if not ends or end < starts[ends[-1]]:
            ends.append(end)
    found = np.array(ends, dtype=np.intp)
    return found, found - starts[found]
