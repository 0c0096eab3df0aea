"""Tells apart the schools of states that number them within each district."""

import numpy as np
import pandas as pd

from segdash.arrays import Mask
from segdash.readers.cells.row_ledger import A_TOTAL, Ledger
from segdash.readers.headings.headed_table import Text
from segdash.readers.rows.repeats import has_repeats
from segdash.readers.rows.subtotals import UNIT_YEAR


def reuses_ids(frame: pd.DataFrame, ids: Text) -> bool:
    """Whether some id stands for different schools in different districts."""
    areas = _areas(frame)
    if not areas or not has_repeats(frame, UNIT_YEAR):
        return False
    schools = frame[[*UNIT_YEAR, *areas]][~_district_rows(frame, ids)]
    return _distinct(schools, areas) > _distinct(schools, [])


def with_unique_ids(
    frame: pd.DataFrame, ids: Text, reused: bool, ledger: Ledger
) -> tuple[pd.DataFrame, Text]:
    """Drop the districts' own rows and, if ids are `reused`, put its district before each."""
    if not (areas := _areas(frame)):
        return frame, ids
    zeros = _district_rows(frame, ids)
    if zeros.any() and (reused or has_repeats(frame, UNIT_YEAR)):
        ledger.record(frame["row"].to_numpy()[zeros], A_TOTAL)
        frame = frame[~zeros]
    if not reused:
        return frame, ids
    if len(areas) > 1 and _distinct(frame, areas) == _distinct(frame, areas[1:]):
        areas = areas[1:]
    own = pd.Series(ids.array.take(frame["unit"].to_numpy()), index=frame.index)
    joined = own
    for area in reversed(areas):
        joined = frame[area].astype("str").fillna("") + "-" + joined
    codes, distinct = joined.where(own != "", "").factorize()
    ledger.note("The same id is used in several districts, so each has its district put before it.")
    return frame.assign(unit=codes), pd.Series(distinct)


def _areas(frame: pd.DataFrame) -> list[str]:
    """The columns within which schools may be numbered, the widest first."""
    district = next((name for name in ("district_id", "district") if name in frame), None)
    return [name for name in ("county_id", district) if name and name in frame]


def _district_rows(frame: pd.DataFrame, ids: Text) -> Mask:
    """An id of zeros that several districts have is that of each district itself."""
    zeros: Mask = ids.str.fullmatch("0+").to_numpy()[frame["unit"].to_numpy()]
    return zeros if frame.loc[zeros, _areas(frame)[-1]].nunique() > 1 else np.zeros_like(zeros)


def _distinct(frame: pd.DataFrame, areas: list[str]) -> int:
    return int((~frame.duplicated([*UNIT_YEAR, *areas])).sum())
