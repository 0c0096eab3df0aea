"""Finds totals that nothing labels as such: a row that equals the rest of its area together."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from segdash.arrays import Floats, Indices, Mask
from segdash.readers.cells import uncoded_rows
from segdash.readers.cells.row_ledger import Ledger
from segdash.readers.headings.headed_table import Text
from segdash.readers.rows.block_totals import block_sums

# Among fewer rows a match can be chance, unless the row's id or name gives it away.
_BEYOND_CHANCE = 5
# Subtotals between blocks are a habit of reports made for reading, which are never long.
_LONGEST_REPORT = 100_000
_NEARLY = 0.05
_FEW = 0.1
_CUTS = (1, 2, 3)
_LONG_CODE = 8
_AREAS = ("district_id", "district", "county_id", "county", "state")
_A_SCHOOL = r"\b(?:school|elementary|elem|middle|high|academy|[emh]s)\W*$"


def unlabeled_sums(frame: pd.DataFrame, ids: Text, has_ids: bool) -> Mask:
    """Without a column of ids, any row may be a subtotal; with one, those that have no code."""
    sums = _sums_of_areas(frame, ids)
    sums |= _second_cut(frame, ids, sums)
    suspect = uncoded_rows(frame) | (not has_ids)
    odd = uncoded_rows(frame)
    if (nines := ids.str.fullmatch("9{3,}").to_numpy()).any():
        odd = odd | nines[frame["unit"].to_numpy()]
    if (odd & ~sums).any():
        sums |= _near_sums(frame, odd, sums)
    if (suspect & ~sums).any() and len(frame) < _LONGEST_REPORT:
        counts = frame[[name for name in ("total", "white") if name in frame]].fillna(0).to_numpy()
        order = frame["row"].to_numpy()
        for rows in frame.groupby("year").indices.values():
            rows = np.asarray(rows)[np.argsort(order[rows], kind="stable")]
            for way in (rows, rows[::-1]):
                way = way[~sums[way]]
                sums[way] = _running_sums(counts[way], suspect[way], has_ids)
    if len(frame) < _LONGEST_REPORT and (blocks := block_sums(frame, sums)).any():
        # With the districts' rows gone, a row for the whole state shows itself.
        sums |= blocks
        sums[~sums] = _sums_of_areas(frame[~sums], ids)
    return sums


def warn_of_chance(frame: pd.DataFrame, sums: Mask, ledger: Ledger) -> None:
    """A year's only sum may be chance, if it is named as a school and is not of all the rest."""
    if "name" not in frame or not sums.any():
        return
    year, total = frame["year"].to_numpy(), np.fmax(frame["total"].to_numpy(), 0)
    lone = sums & (np.bincount(year, sums)[year] == 1) & ~uncoded_rows(frame)
    rows = frame[lone & (2 * total < np.bincount(year, total)[year])]
    rows = rows[rows["name"].astype("str").str.contains(_A_SCHOOL, case=False)]
    if len(rows):
        ledger.warn(
            f'row {ledger.table.rows[rows["row"].iloc[0]]}, "{rows["name"].iloc[0]}", is left out '
            "as a total, since its counts are the sum of other rows. If it is a school, put it in "
            "a file of its own and give both files."
        )


def _second_cut(frame: pd.DataFrame, ids: Text, known: Mask) -> Mask:
    """Rows coded apart that together count everyone again, as by county or by level of need.

    No one of them is a sum that the file shows. `known` are the rows that are.
    """
    padded = ids.str.startswith("0000").to_numpy()
    if not padded.any():
        return np.zeros_like(known)
    apart = (padded & (ids.str.len() >= _LONG_CODE).to_numpy())[frame["unit"].to_numpy()]
    year, total = frame["year"].to_numpy(), np.fmax(frame["total"].to_numpy(), 0)
    (rows, people), (other_rows, others) = (
        [np.bincount(year, np.where(side & ~known, each, 0))[year] for each in (total > 0, total)]
        for side in (apart, ~apart)
    )
    again = np.any([people == cuts * others for cuts in _CUTS], axis=0)
    exactly = again & (rows > 1) & (rows <= other_rows)
    few = (rows <= _FEW * other_rows) & (people >= (1 - _NEARLY) * others)
    return np.asarray(apart & (exactly | few))


def _running_sums(counts: Floats, suspect: Mask, has_ids: bool) -> Mask:
    """The rows that equal the sum of those since the last such row, or of all before them."""
    sums = np.zeros(len(counts), dtype=bool)
    before = np.zeros((2, counts.shape[1]))
    run = 0
    for row, own in enumerate(counts):
        leeway = _NEARLY * own[0] if has_ids and run > 1 else 0
        matches = suspect[row] and own[0] > 0 and (abs(before - own) <= leeway).all(axis=1).any()
        if matches and (run >= (1 if has_ids else 3) or sums[:row].any()):
            sums[row], before[0], run = True, 0, 0
        else:
            before, run = before + own, run + 1
    return sums


def _near_sums(frame: pd.DataFrame, uncoded: Mask, known: Mask) -> Mask:
    """Rows with no code that are all but the sum of their area, or that bear its name.

    An office's total may count a few whom no school does. `known` are the exact sums.
    """
    year = frame["year"].to_numpy()
    total = np.fmax(frame["total"].to_numpy(), 0)
    white = frame["white"].to_numpy() if "white" in frame else total
    units, sums = ~uncoded & ~known, np.zeros(len(frame), dtype=bool)
    # Where most such rows are sums, so is one that is larger than its area for some reason.
    usual = (known & uncoded).sum() > max(uncoded.sum() / 2, 1)
    for name in [*(name for name in _AREAS if name in frame), None]:
        area = frame[name].astype("category").cat.codes.to_numpy(dtype=np.intp) if name else 0
        group = pd.factorize(area * 10_000 + year)[0]
        count, rest, whites = (
            np.bincount(group, np.where(units, each, 0))[group]
            for each in (total > 0, total, white)
        )
        near = (abs(total - rest) <= _NEARLY * rest) & ~(abs(white - whites) > _NEARLY * rest)
        covers = (total >= (1 - _NEARLY) * rest) & (count > 0)
        named = _named_for(frame, name) if name else count >= _BEYOND_CHANCE
        sums |= uncoded & ((near & (count > 1)) | (covers & (named | usual)))
    return sums


def _sums_of_areas(frame: pd.DataFrame, ids: Text) -> Mask:
    total = np.fmax(frame["total"].to_numpy(), 0)
    white = frame["white"].to_numpy() if "white" in frame else total
    year = frame["year"].to_numpy()
    period = year - year.min()
    kept = np.ones(len(frame), dtype=bool)
    for areas, telling, fewest in _areas(frame, ids):
        group = areas * (period.max() + 1) + period
        if group.max() > 4 * len(group):
            group = pd.factorize(group)[0]
        halves = np.bincount(group, total) / 2
        if not (sums := (total == halves[group]) & (total > 0)).any():
            continue
        # One suppressed count leaves the white sum unknown, and the total must then decide.
        whites = np.bincount(group, np.where(total > 0, white, 0))[group]
        others = np.bincount(group, total > 0)[group] - 1
        alone = telling & (np.bincount(group, sums & telling)[group] == 1) & (others >= fewest)
        sums &= ((2 * white == whites) & (alone | (others >= _BEYOND_CHANCE))) | (
            np.isnan(whites) & alone
        )
        kept &= ~sums
        total[sums] = 0
    return ~kept


def _areas(frame: pd.DataFrame, ids: Text) -> Iterator[tuple[Indices, Mask, int]]:
    """From the narrowest areas to the widest: each row's area, whether the row looks like that
    area's own, and how many other rows it then takes."""
    unit = frame["unit"].to_numpy()
    odd = ids.str.contains(r"(?:000|999|^0*)$").to_numpy()[unit] | uncoded_rows(frame)
    for digits in (3, 4):
        # Many states give a district its schools' code, with zeros for the school.
        own = (ids.str.endswith("0" * digits) & (ids.str.len() > digits + 2)).to_numpy()
        if own.any():
            areas = pa.array(ids.str[:-digits])
            area = pc.index_in(areas, areas.filter(own)).fill_null(-1).to_numpy() + 1
            yield area.astype(np.intp)[unit], own[unit], 1
    for name in _AREAS:
        if name in frame:
            codes = frame[name].astype("category").cat.codes.to_numpy().astype(np.intp)
            yield codes + 1, odd | _named_for(frame, name), 1
    yield np.zeros(len(frame), dtype=np.intp), odd, 2


def _named_for(frame: pd.DataFrame, area: str) -> Mask:
    if "name" not in frame:
        return np.zeros(len(frame), dtype=bool)
    names, areas = (frame[key].astype("category").cat for key in ("name", area))
    spelled = (pa.array(each.categories.astype("str")) for each in (names, areas))
    same = np.append(pc.index_in(*spelled).fill_null(-1), -1)[names.codes]
    return np.asarray((same >= 0) & (same == areas.codes))
