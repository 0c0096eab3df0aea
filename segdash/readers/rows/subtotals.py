"""Among a unit's rows for each grade or gender, tells the row for all of them from the rest."""

import re

import numpy as np
import pandas as pd

from segdash.arrays import Floats, Mask
from segdash.readers.cells.role_columns import FRACTION
from segdash.readers.headings.columns import Columns
from segdash.readers.report import AmbiguityError

UNIT_YEAR = ["unit", "year"]
_ALL = re.compile(
    r"99|t|both.*|.*\b(all|totals?|overall|combined)\b.*|all_?(grades|students)|no category codes",
    re.IGNORECASE,
)
_ONE = re.compile(r"\D*\d\d?\D*|[mf]|(fe)?males?|p?k.*|pre.*", re.IGNORECASE)
_RANGE = re.compile(r"\b(?:\d\d?|p?k)\s*(?:-|–|to)\s*0?(\d\d?)\b", re.IGNORECASE)
_MOST_VALUES = 60


def splits(frame: pd.DataFrame) -> list[str]:
    return [name for name in ("grade", "gender") if name in frame]


def row_keys(frame: pd.DataFrame) -> list[str]:
    """The columns that together tell one row from another."""
    return [*UNIT_YEAR, *splits(frame), *(["role", "part"] if "role" in frame else [])]


def sizes_of(frame: pd.DataFrame) -> Floats:
    """The figure that best tells how many people each row counts, or 0."""
    figures = frame.filter(["count", "count" + FRACTION, "total", "white"]).iloc[:, :1]
    return np.asarray(np.nansum(figures.to_numpy(dtype=float), axis=1))


def names_all(label: str) -> bool:
    return bool(_ALL.fullmatch(label))


def is_all(frame: pd.DataFrame, split: str) -> Mask:
    """By its label or, where that is unfamiliar or blank, by its being the sum of the others."""
    values = [str(value) for value in frame[split].unique()]
    named = [value for value in values if names_all(value)]
    doubtful = [value for value in values if _RANGE.search(value) or not _ONE.fullmatch(value)]
    if not named and len(doubtful) <= _MOST_VALUES:
        named = [value for value in doubtful if _is_sum(frame, split, value)]
    return frame[split].isin(named).to_numpy()


def superseded(frame: pd.DataFrame) -> Mask:
    """The rows for one grade or gender, where the unit also has a row for them all."""
    spare = np.zeros(len(frame), dtype=bool)
    for split in splits(frame):
        everyone = pd.Series(is_all(frame, split), index=frame.index)
        keys = [frame[key] for key in row_keys(frame) if key != split]
        spare |= (everyone.groupby(keys).transform("any") & ~everyone).to_numpy()
    return spare


def _is_sum(frame: pd.DataFrame, split: str, value: str) -> bool:
    measure = next((name for name in ("white", "minority", "total") if name in frame), None)
    if measure is None:
        return False
    counts = frame[measure].replace(np.inf, np.nan)
    own = frame[split] == value
    keys = [frame[key] for key in (*UNIT_YEAR, *splits(frame)) if key != split]
    rest = counts.mask(own).groupby(keys)
    summed, others = rest.transform("sum"), rest.transform("count")
    hidden = counts.isna().groupby(keys)
    tested = own & (summed > 0) & (others >= (2 if value else 1)) & counts.notna()
    agrees = (counts == summed) | ((counts > summed) & hidden.transform("any"))
    return bool(agrees[tested].mean() > 0.8)


def refuse_overlaps(frame: pd.DataFrame, everyone: Mask, columns: Columns) -> None:
    """A row for grades 9-12 beside one for grade 9, or two rows for all, would count twice."""
    grades = frame.assign(everyone=everyone).drop_duplicates([*UNIT_YEAR, "grade"])
    values = [str(value) for value in grades["grade"].unique()]
    ends = {value: match[1] for value in values if (match := _RANGE.search(value))}
    singles = {re.sub(r"\D", "", value).lstrip("0") for value in values if value not in ends}
    spanned = not everyone.any() and not singles.isdisjoint(ends.values())
    if spanned or grades[grades["everyone"]].duplicated(UNIT_YEAR).any():
        heading = columns.table.headings[columns.of("grade")[0]]
        choices = list(ends) if spanned else list(grades["grade"][grades["everyone"]].unique())
        raise AmbiguityError(
            f'{columns.table.grid.where}: the rows under "{heading}" overlap, so they cannot be '
            f'added up. Choose the ones to read, as in --keep "{heading}={choices[0]}".',
            "keep",
            choices,
            heading,
        )
