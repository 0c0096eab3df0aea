"""Finds totals that have a code like any school's, and are the sum of the rows next to them."""

import numpy as np
import pandas as pd

from segdash.arrays import Floats, Indices, Mask
from segdash.readers.roles import RACES
from segdash.readers.rows.filled_counts import WHITE_RANGE

# One match may be chance. A habit of them, over most of a year's rows, is not.
_FEWEST_BLOCKS, _FEWEST_ROWS = 2, 7
SMALLEST_DISTRICT, NEARLY = 100, 0.05
_HIDDEN, _A_FEW, _SHORT_TABLE = 10, 5, 60


def count_ranges(frame: pd.DataFrame) -> tuple[Floats, Floats]:
    """The least and the most of each row's total and then of its races, white first."""
    races = frame.filter(list(RACES)).to_numpy(dtype=float)
    total, gaps = frame["total"].to_numpy(), ~np.isfinite(races)
    races, known = np.where(gaps, 0, races), np.isfinite(total)
    low = np.column_stack([np.where(known, total, races.sum(axis=1)), races])
    hidden = np.where(~known & (low[:, 0] > 0), _HIDDEN * gaps.sum(axis=1), 0)
    high = low + np.column_stack([hidden, gaps * np.where(known, total, hidden)[:, None]])
    if WHITE_RANGE in frame:
        width = np.nan_to_num(frame[WHITE_RANGE].to_numpy(), posinf=0)
        low[:, 1], high[:, 1] = low[:, 1] - width, high[:, 1] + width
    return low, high


def miss(low: Floats, high: Floats, least: Floats, most: Floats) -> Floats:
    """The gap between two ranges."""
    return np.maximum(np.maximum(low - most, least - high), 0)


def few(total: Floats) -> Floats:
    """The people whom an office's total may count, and none of its schools does."""
    return 0.5 + np.minimum(total / 100, _A_FEW + total / 1_000)


def block_sums(
    frame: pd.DataFrame, known: Mask, signs: Indices, has_ids: bool
) -> tuple[Mask, Mask, Indices]:
    """Rows that equal the block above or below them: surely, and perhaps by chance.

    The `known` rows are in no block. Where such blocks are the habit, each stretch of rows between
    them also gets a number above 0.
    """
    (sums, lone), between = np.zeros((2, len(frame)), dtype=bool), np.zeros_like(signs)
    if "white" not in frame or known.all():
        return sums, lone, between
    low, high = (end[:, :2] for end in count_ranges(frame))
    year = frame["year"].to_numpy()
    rows = np.lexsort((frame["row"].to_numpy(), year))
    rows = rows[~known[rows]]
    for own in np.split(rows, np.flatnonzero(np.diff(year[rows])) + 1):
        ways = [(way, *_matches(low[way], high[way], few(low[way, 0]))) for way in (own, own[::-1])]
        way, starts, ends, _ = max(ways, key=lambda found: (found[2] - found[1]).sum())
        covered = np.cumsum(np.bincount(starts, minlength=len(way) + 1))[:-1]
        covered = covered > np.searchsorted(ends, np.arange(len(way)))
        several = (ends - starts > 1).sum() >= _FEWEST_BLOCKS
        if several and covered.sum() >= max(len(way) / 2, _FEWEST_ROWS):
            sums[way[ends]] = True
            between[way] = np.where(covered, 0, np.cumsum(covered) + 1)
            continue
        for way, starts, ends, exact in ways:
            last = way[ends]
            exact = exact & (ends - starts > 1) & (low[last, 0] >= SMALLEST_DISTRICT)
            leading = np.isin(starts, [0, *(ends + 1)]) & (ends - starts > 2)
            sums[last[exact & (signs[last] + (leading & (not has_ids)) > 0)]] = True
            # In a long table, or with hardly anyone of one group, chance would be the likelier.
            mixed = np.minimum(low[last, 1], low[last, 0] - high[last, 1]) > 2 * _HIDDEN
            lone[last[exact & mixed & (leading | (len(way) <= _SHORT_TABLE))]] = True
            starts, ends, _ = _matches(low[way], high[way], NEARLY * low[way, 0])
            rough = ends[ends - starts > 1]
            if len(rough) > _FEWEST_BLOCKS and (ends - starts + 1).sum() >= 0.9 * len(way):
                lone[way[rough]] |= 2 * len(rough) >= len(ends)
            sums[way[: _summary(low[way], high[way])]] = True
    return sums, lone, between


def _matches(low: Floats, high: Floats, leeway: Floats) -> tuple[Indices, Indices, Mask]:
    """Where each block starts, the row that ends it as its sum, and whether that is exact."""
    least, most = (np.vstack([np.zeros(2), end.cumsum(axis=0)]) for end in (low, high))
    starts = np.searchsorted(least[:, 0], least[:-1, 0] - high[:, 0] - leeway)
    block = least[:-1] - least[starts]
    off = miss(low, high, block, most[:-1] - most[starts]).max(axis=1)
    ends: list[int] = []
    for end in np.flatnonzero((off <= leeway) & (block[:, 0] > 0))[::-1].tolist():
        if not ends or end < starts[ends[-1]]:
            ends.append(end)
    found = np.array(ends[::-1], dtype=np.intp)
    return starts[found], found, (off + np.abs(block - low)[:, 0] < 0.01)[found]


def _summary(low: Floats, high: Floats) -> int:
    """How many of the first few rows together count all the rest again, once or more."""
    least, most = (end.cumsum(axis=0)[1 : len(end) // 3] for end in (low, high))
    rest = low.sum(axis=0) - least, high.sum(axis=0) - most
    times = np.clip(np.round(least[:, :1] / rest[0][:, :1]), 1, 3)
    again = miss(least, most, times * rest[0], times * rest[1]).max(axis=1)
    again = again <= np.minimum(few(least[:, 0]), _A_FEW + np.arange(len(least)))
    again &= least[:, 0] >= SMALLEST_DISTRICT * _A_FEW
    return int(np.flatnonzero(again)[-1]) + 2 if again.any() else 0
