"""Finds the unused column that parts schools which have one id and different names."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from segdash.readers.cells import Cells, uncoded_rows
from segdash.readers.headings.columns import PEOPLE
from segdash.readers.rows.district_ids import areas_of
from segdash.readers.rows.repeats import has_repeats, unused_columns
from segdash.readers.rows.subtotals import UNIT_YEAR

_OF_AN_AREA = re.compile(r"di?str?|\blea\b|system|agency|corp|division|county|region", re.I)
_MANY = 0.1


def with_hidden_districts(files: Sequence[Sequence[Cells]]) -> list[list[Cells]]:
    """What is found in one table holds for all, so that their ids are made alike."""
    found = [_parting_heading(each) for sheets in files for each in sheets]
    headings = list(dict.fromkeys(filter(None, found)))
    return [[_with_district(each, headings) for each in sheets] for sheets in files]


def _parting_heading(cells: Cells) -> str:
    frame, columns = cells.frame, cells.columns
    if cells.kind != "schools" or not _has_second_names(frame):
        return ""
    keys = [*UNIT_YEAR, *areas_of(frame)]
    named = frame.loc[~uncoded_rows(frame) & (frame["name"] != ""), [*keys, "name", "row"]]
    schools = named.drop_duplicates([*keys, "name"])
    if not (clashes := schools.duplicated(keys).sum()):
        return ""
    for column in unused_columns(columns):
        heading = columns.table.headings[column]
        if column in columns.meanings:
            continue
        codes, values = columns.table.coded(column)
        coded = column < min(columns.of(*PEOPLE)) and values.str.isdigit().mean() > 0.8
        if not (_OF_AN_AREA.search(heading) or (coded and clashes > _MANY * len(schools))):
            continue
        parted = named.assign(part=codes[named["row"]]).drop_duplicates([*keys, "name", "part"])
        # A row's own number would part anything, true repeats too.
        shared = parted["part"].nunique() <= len(parted) / 2
        lasting = len(parted) < (1 + _MANY) * len(schools)
        if shared and lasting and not parted.duplicated([*keys, "part"]).any():
            return heading
    return ""


def _has_second_names(frame: pd.DataFrame) -> bool:
    """The quick test: whether any id has two names, and any comes twice in a year."""
    if "name" not in frame:
        return False
    unit, name = frame["unit"].to_numpy(), frame["name"].cat.codes.to_numpy()
    last = np.zeros(unit.max() + 1, dtype=name.dtype)
    last[unit] = name
    return bool((last[unit] != name).any()) and has_repeats(frame, UNIT_YEAR)


def _with_district(cells: Cells, headings: Sequence[str]) -> Cells:
    table = cells.columns.table
    if (column := table.find(*headings)) is None or column in cells.columns.meanings:
        return cells
    codes, values = table.coded(column)

    def joined(frame: pd.DataFrame) -> pd.DataFrame:
        if frame.empty:
            return frame
        part = pd.Series(values.array.take(codes[frame["row"].to_numpy()]), index=frame.index)
        if known := [name for name in ("district_id", "district") if name in frame]:
            part = frame[known[0]].astype("str") + "-" + part
        return frame.assign(district_id=part.astype("category"))

    cells.ledger.note(
        f'Schools with one id and different names are told apart by "{table.headings[column]}", '
        "which is read as part of the district’s code."
    )
    return replace(cells, frame=joined(cells.frame), printed=joined(cells.printed))
