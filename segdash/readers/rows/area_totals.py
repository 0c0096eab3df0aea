"""Finds totals that nothing labels as such: a row that equals the rest of its area together.

A row is weighed by how closely it fits, by how many rows it would sum, and by its `signs`. Where
the fit may be chance, the row is kept, and is in doubt.
"""

from collections.abc import Iterator
from itertools import product

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from segdash.arrays import Floats, Indices, Mask
from segdash.panels.panel import Kind
from segdash.readers.cells import uncoded_rows
from segdash.readers.headings.headed_table import Text
from segdash.readers.headings.vocabulary import A_DISTRICT, A_SCHOOL
from segdash.readers.rows.block_totals import (
    NEARLY,
    SMALLEST_DISTRICT,
    block_sums,
    count_ranges,
    few,
    miss,
)

# Among fewer rows a match can be chance, unless the row's id or name gives it away.
_BEYOND_CHANCE, _A_FEW_PEERS, _MANY_PEERS = 5, 2.5, 10
# Subtotals between blocks are a habit of reports made for reading, which are never long.
_LONGEST_REPORT = 100_000
_MOST_OF = 0.75
_LONG_CODE, _BLOCK_DIGITS = 8, 15
_AREAS = ("district_id", "district", "county_id", "county", "state")
_PASSES = 3


def signs_of(frame: pd.DataFrame, ids: Text, kind: Kind) -> Indices:
    """How much each row's code and name look like an area's. A school's name counts against."""
    digits = ids.str.isdigit().to_numpy()
    odd, bare = ~digits & (digits.mean() > 0.8), ids.str.fullmatch("9{3,}|.{3,}0{6}").to_numpy()
    # The codes of tracts and of census blocks often end in a few zeros.
    if kind == "schools" and (ending := ids.str.endswith(("000", "999")).to_numpy()).any():
        ending = ending & ~(digits & (ids.str.len() == _BLOCK_DIGITS).to_numpy())
        odd, bare = odd | ending, bare | (ending & ids.str.fullmatch(".{3,}0000").to_numpy())
    unit = frame["unit"].to_numpy()
    signs = np.where(uncoded_rows(frame) | bare[unit], 2, odd[unit])
    if "name" not in frame:
        return _uncommon(signs)
    names = frame["name"].astype("category").cat
    spelled, codes = pa.array(names.categories.astype("str")), names.codes.to_numpy()
    district, school = (
        np.array(pc.match_substring_regex(spelled, pattern, ignore_case=True))[codes]
        for pattern in (A_DISTRICT, A_SCHOOL)
    )
    for name in (name for name in _AREAS if name in frame):
        areas = frame[name].astype("category").cat
        place = pc.index_in(spelled, pa.array(areas.categories.astype("str"))).fill_null(-2)
        signs += (np.array(place)[codes] == areas.codes.to_numpy()) & (signs < 3)
    return np.asarray(_uncommon(signs + district) - (school & ~district))


def _uncommon(signs: Indices) -> Indices:
    """A sign that most rows have, as in a table of districts, is none."""
    return np.maximum(signs - 1, 0) if (signs > 0).mean() > _MOST_OF else signs


def unlabeled_sums(
    frame: pd.DataFrame, ids: Text, signs: Indices, has_ids: bool, units: Mask
) -> tuple[Mask, Mask]:
    """The rows that are totals, and those that may be. The `units` are known to be none."""
    sums, doubtful = np.zeros((2, len(frame)), dtype=bool)
    size = frame["total"].to_numpy()
    if np.isnan(size).any():
        size = count_ranges(frame)[0][:, 0]

    def weigh(areas: Indices, ends: Mask | None = None, usual: bool = False) -> None:
        open_to_it = ~units if ends is None else ends & ~units
        sure, maybe = _weighed(frame, np.where(sums, 0, size), areas, signs, open_to_it, usual)
        sums[sure], doubtful[maybe] = True, True

    for _ in range(_PASSES):
        found, doubtful[:] = sums.sum(), False
        for areas, heads in _areas(frame, ids):
            weigh(areas, heads)
        sums |= _coded_apart(frame, ids, np.where(sums, 0, size)) & ~units
        if len(frame) < _LONGEST_REPORT:
            ends = (signs > (size < SMALLEST_DISTRICT)) & ~sums
            for areas in _blocks(frame, [ends | sums, ends] if sums.any() else [ends], ends):
                weigh(areas, ends)
            blocks, lone, between = block_sums(frame, sums | ~(size > 0), signs, has_ids)
            sums |= blocks & ~units
            doubtful |= lone & ~units
            if between.any():
                weigh(between, between > 0, usual=True)
            for least in (2, 1):
                apart = (signs >= least) & ~units
                close, near = _second_cut(frame, np.where(sums, 0, size), apart)
                sums |= near if least > 1 else close
                doubtful |= near
        # With the districts' rows gone, a row for the whole state shows itself.
        if sums.sum() == found:
            break
    return sums, doubtful & ~sums


def likeness(frame: pd.DataFrame, ids: Text, sums: Mask) -> Indices:
    """In how many ways a row ends as most of the `sums` and few others do: in code, and in name."""
    ways = np.zeros(len(frame), dtype=np.intp)
    if frame["unit"][sums].nunique() < _A_FEW_PEERS:
        return ways
    endings = [ids.str[-2:].factorize()[0][frame["unit"].to_numpy()]]
    if "name" in frame:
        endings.append(
            frame["name"].astype("str").str.replace(".* ", "", regex=True).factorize()[0]
        )
    for ending in endings:
        usual = ending == np.median(ending[sums])
        ways += usual & (usual[sums].mean() >= _MOST_OF) & (sums[usual].sum() > usual.sum() / 2)
    return ways


def _areas(frame: pd.DataFrame, ids: Text) -> Iterator[tuple[Indices, Mask | None]]:
    """From the narrowest areas to the widest: each row's area, and which rows may be its own."""
    unit = frame["unit"].to_numpy()
    for digits in (3, 4):
        # Many states give a district its schools' code, with zeros for the school.
        own = (ids.str.endswith("0" * digits) & (ids.str.len() > digits + 2)).to_numpy()
        if own.any():
            areas = pa.array(ids.str[:-digits])
            area = pc.index_in(areas, areas.filter(own)).fill_null(-1).to_numpy() + 1
            yield area.astype(np.intp)[unit], own[unit]
    for name in _AREAS:
        if name in frame:
            yield frame[name].astype("category").cat.codes.to_numpy().astype(np.intp) + 1, None
    yield np.zeros(len(frame), dtype=np.intp), None


def _blocks(frame: pd.DataFrame, kinds: list[Mask], ends: Mask) -> Iterator[Indices]:
    """Each row's block, if a row of one of these kinds closes each block, or if it opens each."""
    order = np.lexsort((frame["row"], frame["year"]))
    for breaks, way in product(kinds, (order, order[::-1])) if ends.any() else ():
        blocks = np.empty(len(frame), dtype=np.intp)
        blocks[way] = np.cumsum(breaks[way]) - breaks[way]
        yield blocks


def _weighed(
    frame: pd.DataFrame, size: Floats, areas: Indices, signs: Indices, open_to_it: Mask, usual: bool
) -> tuple[Indices, Indices]:
    """The rows that surely are the sum of the rest of their area, and those that may be."""
    year = frame["year"].to_numpy()
    group = areas * (np.ptp(year) + 1) + year - year.min()
    if group.max() > 4 * len(group):
        group = pd.factorize(group)[0]
    whole = np.bincount(group, size)[group]
    rows = np.flatnonzero((size >= _MOST_OF * (whole - size)) & (size < whole) & open_to_it)
    if not len(rows):
        return rows, rows
    own, rest, sign = size[rows], (whole - size)[rows], signs[rows]
    members = np.bincount(group, size > 0)
    others = members[group[rows]] - 1
    # Two schools and a few tiny programs count as two.
    peers = rest**2 / np.fmax(np.bincount(group, size**2)[group[rows]] - own**2, 1e-9)
    off = _misses(frame, size, group, rows)
    exact = (np.abs(own - rest) < 0.01) & (off[:, :2].max(axis=1) < 0.01)
    near = exact | (off.max(axis=1) <= NEARLY * rest)
    close = exact | (near & (off[:, :2].max(axis=1) <= few(own)))
    several, many = others > 1, peers >= _BEYOND_CHANCE
    covers = own >= (1 - NEARLY) * rest

    sure = exact & (
        (sign > 0) | ((others >= _BEYOND_CHANCE) & (sign == 0)) | (peers >= _MANY_PEERS)
    )
    sure |= close & ((sign > 1) | ((peers >= _A_FEW_PEERS) & (sign > 0)) | (many & (sign == 0)))
    # A row with a sign, beside its twin that is named as a school, is that school's district.
    sure |= close & ~several & (sign > 0) & (np.bincount(group, signs < 0)[group[rows]] > 0)
    sure |= near & ((several & (sign > 1)) | ((peers >= _MANY_PEERS) & (sign > 0))) | covers & (
        sign > 2
    )
    maybe = (
        (close & (sign > 0) & (own >= SMALLEST_DISTRICT))
        | (exact & (others >= _BEYOND_CHANCE))
        | (close & many)
    )
    maybe |= (
        near & (peers >= _A_FEW_PEERS) & (sign > 0)
        | near & many & (sign == 0)
        | several & (sign > 1)
    )
    place = frame["row"].to_numpy()
    if not areas.any():
        # A row stands out at an end of the table, or among names that say "school".
        apart = np.isin(place[rows], [place.min(), place.max()]) & (peers >= _A_FEW_PEERS)
        maybe |= (close | (near & (apart | ((signs < 0).mean() > 0.5)))) & several & (sign == 0)
    middle = np.bincount(group, place * (size > 0))[group[rows]] / (others + 1)
    after, side = np.sign(place[rows] - middle), 0.0

    # What most areas of a table have is no chance.
    for fits, share, fewest in ((close & several, 0.5, 2), (near & several, 0.75, 3)):
        places = len(np.unique(areas[rows[fits]]))
        if places >= fewest and fits.sum() >= share * (members > 2).sum():
            alike, side = sign >= np.median(sign[fits]), np.median(after[fits])
            sure |= alike & (close | (near & (several | (sign > 0))) | (covers & (sign > 1)))
            maybe |= alike & (several | near | (sign > 0))
    if usual:
        sure, maybe = sure | (near & several), maybe | several
    # Of a district's row and its only school's, the total has more signs, or the usual place.
    ranked = np.lexsort((-own, -side * after, -sign, ~sure, group[rows]))
    first = np.zeros(len(rows), dtype=bool)
    first[ranked[np.unique(group[rows][ranked], return_index=True)[1]]] = True
    return rows[sure & first], rows[maybe & first]


def _misses(frame: pd.DataFrame, size: Floats, group: Indices, rows: Indices) -> Floats:
    """How far each count of these rows is from the sum of the others of their group."""
    among = np.flatnonzero(np.isin(group, group[rows]) & (size > 0))
    low, high = count_ranges(frame.take(among))
    own = np.searchsorted(among, rows)
    least, most = (
        np.column_stack([np.bincount(group[among], each)[group[rows]] for each in end.T]) - end[own]
        for end in (low, high)
    )
    return miss(low[own], high[own], least, most)


def _second_cut(frame: pd.DataFrame, size: Floats, apart: Mask) -> tuple[Mask, Mask]:
    """Whether the rows `apart` together count everyone again: all but exactly, and nearly.

    No one of them need be a sum that the file shows, as with rows for levels of need.
    """
    year, sides = frame["year"].to_numpy(), (apart & (size > 0), ~apart & (size > 0))
    (rows, people), (other_rows, others) = (
        [np.bincount(year, np.where(side, each, 0)) for each in (1, size)] for side in sides
    )
    times = np.clip(np.round(people / np.fmax(others, 1)), 1, 3)
    near = (np.abs(people - times * others) <= NEARLY * people) & (rows > 1) & (rows < other_rows)
    close = np.zeros_like(near)
    for at in np.flatnonzero(near):
        own, rest = (np.sum(count_ranges(frame[side & (year == at)]), axis=1) for side in sides)
        off = miss(own[0], own[1], times[at] * rest[0], times[at] * rest[1])
        near[at] = off.max() <= NEARLY * people[at]
        close[at] = off[:2].max() <= min(few(people[at]), 3 * rows[at])
    return apart & close[year], apart & near[year]


def _coded_apart(frame: pd.DataFrame, ids: Text, size: Floats) -> Mask:
    """A few rows whose codes begin with zeros and that hold everyone, as New York's counties do."""
    padded = ids.str.startswith("0000").to_numpy()
    if not padded.any():
        return np.zeros(len(frame), dtype=bool)
    apart = (padded & (ids.str.len() >= _LONG_CODE).to_numpy())[frame["unit"].to_numpy()]
    year = frame["year"].to_numpy()
    rows, people = (
        np.bincount(year, each * apart) / np.fmax(np.bincount(year, each * ~apart), 1)
        for each in (size > 0, size)
    )
    holding = (rows <= 0.1) & (people >= 1 - NEARLY)
    return np.asarray((apart & holding[year]) | _second_cut(frame, size, apart)[0])
