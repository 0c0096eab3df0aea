"""Tells apart the schools of states that number them within each district."""

from dataclasses import replace

import pandas as pd

from segdash.readers.cells import UNCODED, Cells, uncoded_rows
from segdash.readers.cells.row_ledger import Ledger
from segdash.readers.headings.headed_table import Text
from segdash.readers.rows.repeats import has_repeats
from segdash.readers.rows.subtotals import UNIT_YEAR, sizes_of
from segdash.text import plain


def reuses_ids(frame: pd.DataFrame) -> bool:
    """Whether some id stands for different schools in different districts."""
    areas = areas_of(frame)
    if not areas or not has_repeats(frame, UNIT_YEAR):
        return False
    areas = _with_county_name(frame, areas)
    schools = _spelled_alike(frame)[[*UNIT_YEAR, *areas]][~uncoded_rows(frame)]
    return _distinct(schools, areas) > _distinct(schools, [])


def with_district_codes(cells: Cells) -> Cells:
    """A code such as 8888, whose row is half of each district that has it, is no school's."""
    frame = cells.frame
    area = frame.groupby(["year", *areas_of(frame)], dropna=False).ngroup()
    own = pd.Series(sizes_of(frame), frame.index).groupby([frame["unit"], area]).sum()
    half = (own / own.groupby(level=1).transform("sum")).between(0.49, 0.53).groupby(level=0)
    halves = half.sum()[(half.sum() > frame["year"].nunique()) & (half.mean() > 0.75)]
    uncoded = uncoded_rows(frame) | frame["unit"].isin(halves.index)
    return replace(cells, frame=frame.assign(**{UNCODED: uncoded})) if len(halves) else cells


def with_unique_ids(
    frame: pd.DataFrame, ids: Text, reused: bool, ledger: Ledger
) -> tuple[pd.DataFrame, Text]:
    """If ids are `reused`, put its district before each. Otherwise, before those that are no
    codes, such as 0000, where several districts have them."""
    if not (areas := areas_of(frame)):
        return frame, ids
    shared = uncoded_rows(frame)
    if shared.any() and not reused:
        places = frame.loc[shared, ["unit", *areas]].drop_duplicates()["unit"]
        shared = shared & frame["unit"].isin(places[places.duplicated()]).to_numpy()
    if not (reused or shared.any()):
        return frame, ids
    frame, areas = _spelled_alike(frame), _with_county_name(frame, areas)
    if len(areas) > 1 and _distinct(frame, areas) == _distinct(frame, areas[1:]):
        areas = areas[1:]
    own = pd.Series(ids.array.take(frame["unit"].to_numpy()), index=frame.index)
    joined = own
    for area in reversed(areas):
        joined = frame[area].astype("str").fillna("") + "-" + joined
    codes, distinct = joined.where((own != "") & (shared | reused), own).factorize()
    if reused:
        ledger.note(
            "The same id is used in several districts, so each has its district put before it."
        )
    return frame.assign(unit=codes), pd.Series(distinct)


def _spelled_alike(frame: pd.DataFrame) -> pd.DataFrame:
    """A district's name in capitals on one row makes no second district."""
    if "district" not in areas_of(frame):
        return frame
    names = frame["district"].astype("category").cat
    spellings = pd.Series(names.categories)
    first = spellings.groupby(spellings.map(plain)).transform("first")
    if first.equals(spellings):
        return frame
    return frame.assign(district=pd.Categorical(first).take(names.codes.to_numpy()))


def areas_of(frame: pd.DataFrame) -> list[str]:
    """The columns within which schools may be numbered, the widest first."""
    district = next((name for name in ("district_id", "district") if name in frame), None)
    return [name for name in ("county_id", district) if name and name in frame]


def _with_county_name(frame: pd.DataFrame, areas: list[str]) -> list[str]:
    """Districts may be numbered within counties that have only a name.

    A school listed once for each county that its students live in is still one school, so the
    names under a code must differ too.
    """
    label = next((name for name in ("district", "name") if name in frame), None)
    if areas != ["district_id"] or "county" not in frame or label is None:
        return areas
    apart = min(_distinct(frame, [*areas, name]) for name in ("county", label))
    return ["county", *areas] if apart > _distinct(frame, areas) else areas


def _distinct(frame: pd.DataFrame, areas: list[str]) -> int:
    return int((~frame.duplicated([*UNIT_YEAR, *areas])).sum())
