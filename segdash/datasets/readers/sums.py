"""Finds the totals that nothing labels as such: a row that equals the others of its area together."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from segdash.arrays import Indices, Mask
from segdash.datasets.readers.ledger import Ledger
from segdash.datasets.readers.screening import A_TOTAL
from segdash.datasets.readers.table import Text

# Among fewer rows a match can be chance, unless the row's id or name gives it away.
_BEYOND_CHANCE = 5


def without_sums(frame: pd.DataFrame, ids: Text, ledger: Ledger) -> pd.DataFrame:
    total = np.nan_to_num(frame["total"].to_numpy())
    white = frame["white"].to_numpy() if "white" in frame else total
    year = frame["year"].to_numpy()
    period = year - year.min()
    kept = np.ones(len(frame), dtype=bool)
    for areas, telling, fewest in _areas(frame, ids):
        group = areas * (period.max() + 1) + period
        if group.max() > 4 * len(group):
            group = pd.factorize(group)[0]
        sums = kept & (total > 0) & (2 * total == np.bincount(group, total * kept)[group])
        if not sums.any():
            continue
        # One suppressed count leaves the white sum unknown, and the total must then decide.
        whites = np.bincount(group, np.where(kept & (total > 0), white, 0))[group]
        others = np.bincount(group, kept & (total > 0))[group] - 1
        alone = telling & (np.bincount(group, sums & telling)[group] == 1) & (others >= fewest)
        sums &= ((2 * white == whites) & (alone | (others >= _BEYOND_CHANCE))) | (
            np.isnan(whites) & alone
        )
        kept &= ~sums
    ledger.record(frame["row"].to_numpy()[~kept], A_TOTAL)
    return frame if kept.all() else frame[kept]


def _areas(frame: pd.DataFrame, ids: Text) -> Iterator[tuple[Indices, Mask, int]]:
    """From the narrowest areas to the widest: each row's area, whether the row looks like that
    area's own, and how many other rows it then takes."""
    unit = frame["unit"].to_numpy()
    odd = ids.str.contains(r"(?:000|999|^0*)$").to_numpy()[unit]
    for digits in (3, 4):
        # Many states give a district its schools' code, with zeros for the school.
        own = (ids.str.endswith("0" * digits) & (ids.str.len() > digits + 2)).to_numpy()
        if own.any():
            yield ids.str[:-digits].factorize()[0][unit], own[unit], 1
    for area in ("district_id", "district", "county_id", "county", "state"):
        if area in frame:
            yield pd.factorize(frame[area])[0] + 1, odd | _named_for(frame, area), 1
    yield np.zeros(len(frame), dtype=np.intp), odd, 2


def _named_for(frame: pd.DataFrame, area: str) -> Mask:
    if "name" not in frame:
        return np.zeros(len(frame), dtype=bool)
    names, areas = (frame[key].astype("category").cat for key in ("name", area))
    same = np.append(areas.categories.get_indexer(names.categories), -1)[names.codes]
    return np.asarray((same >= 0) & (same == areas.codes))
