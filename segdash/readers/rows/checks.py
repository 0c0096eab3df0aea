"""Checks what was read, whatever its layout, and asks about what looks wrong."""

import numpy as np
import pandas as pd
import pyarrow as pa

from segdash.arrays import Floats, Indices, Mask, ratio
from segdash.readers.cells import Cells
from segdash.readers.cells.row_ledger import A_TOTAL
from segdash.readers.headings.headed_table import Text
from segdash.readers.notation.numbers import read_numbers
from segdash.readers.report import Answer, row_numbers
from segdash.readers.roles import RACES
from segdash.readers.rows.area_totals import likeness, signs_of, unlabeled_sums
from segdash.readers.rows.uncounted_units import rows_of, unit_names

_MOST_QUESTIONS = 25
_FEWEST_UNITS = 8
_LARGE_PART, _OF_A_SCHOOL, _TIMES_THE_USUAL = 0.15, 0.4, 5
# The fewer races have a column, the fewer people they need cover.
_FAR_MORE, _FAR_LESS = 1.1, {3: 0.35, 4: 0.6, 5: 0.8}
_MOSTLY, _SLIP = 0.95, 500
_SAMPLED_ROWS, _SEARCHED_COLUMNS = 2_000, 100
_OVERLAP = "Hispanic people may be counted among the white too, which makes the minority share low."


def check_units(frame: pd.DataFrame, source: pd.DataFrame, ids: Text, cells: Cells) -> Mask:
    """The rows of `frame` that clearly are totals. `source` is the frame before it was folded."""
    columns, ledger = cells.columns, cells.ledger
    if columns.table.options.kind == "homes" and ids.str.fullmatch(r"\d{15}").all():
        # Each is a census block, though one may end in zeros and equal its neighbors by chance.
        return np.zeros(len(frame), dtype=bool)
    has_ids = columns.first("id", "name", "district_id") in columns.of("id", "district_id")
    row, unit, year = (frame[name].to_numpy() for name in ("row", "unit", "year"))
    signs, accepted = signs_of(frame, ids, cells.kind), ledger.accepted[row]
    sums, doubtful = unlabeled_sums(frame, ids, signs, has_ids, accepted)
    ways = likeness(frame, ids, sums)
    if (alike := (ways > 0) & (signs >= 0) & ~sums).any():
        signs = np.where(alike, np.maximum(signs, 2), signs)
        sure, maybe = unlabeled_sums(frame, ids, signs, has_ids, accepted)
        sums |= alike & sure & (ways > 1)
        doubtful = (doubtful | (alike & (sure | maybe))) & ~sums
    noun = cells.kind[:-1]
    if sums.any():
        ledger.record(rows_of(frame, sums, source), A_TOTAL)
        first = int(sums.argmax())
        ledger.note(
            f"Rows that are the sum of others, or nearly, are read as totals: {sums.sum():,}, such "
            f'as "{unit_names(frame[first : first + 1], ids)[0]}" in row '
            f"{ledger.table.rows[row[first]]}."
        )
    size = np.where(sums, 0, np.fmax(frame["total"].to_numpy(), 0))
    everyone = np.bincount(year, size).astype(float)
    asked = np.flatnonzero(doubtful | (_large(size, everyone[year], year, signs) & ~accepted))
    asked = asked[np.argsort(-size[asked], kind="stable")]
    for at in pd.Series(asked).groupby(unit[asked], sort=False).first()[:_MOST_QUESTIONS]:
        own = np.unique(source["row"].to_numpy()[source["unit"].to_numpy() == unit[at]])
        heading, value = _telling_cell(own, row[at], source, cells)
        why = f"{size[at] / everyone[year[at]]:.0%} of everyone"
        if doubtful[at]:
            why = "about as many as the rest of its area together"
        ledger.ask(
            f"unit:{heading}={value}",
            f"“{unit_names(frame[at : at + 1], ids)[0]}” in row {ledger.table.rows[row[at]]} "
            f"counts {size[at]:,.0f} in {year[at]}, which is {why}. Is it a total of other rows?",
            own,
            f"This row is a {noun}",
            Answer(label="This row is a total", option="drop", heading=heading, value=value),
        )
    return sums


def _large(size: Floats, everyone: Floats, year: Indices, signs: Indices) -> Mask:
    """Units with a large part of everyone, where that is far more than most have."""
    large = size > np.where(signs < 0, _OF_A_SCHOOL, _LARGE_PART) * everyone
    for at in np.flatnonzero(large):
        peers = size[(year == year[at]) & (size > 0)]
        large[at] = len(peers) >= _FEWEST_UNITS
        large[at] &= size[at] >= _TIMES_THE_USUAL * np.quantile(peers, 0.75, method="lower")
    return large


def _telling_cell(own: Indices, row: int, source: pd.DataFrame, cells: Cells) -> tuple[str, str]:
    """A heading and a value in this `row` that pick its unit's `own` rows, and few others."""
    table, rows = cells.columns.table, source["row"].to_numpy()
    best = (np.inf, "", "")
    likeliest = [*cells.columns.of("name"), *cells.columns.of("id")]
    for column in [*likeliest, *range(min(len(table.headings), _SEARCHED_COLUMNS))]:
        codes, values = table.coded(column)
        heading, value = table.headings[column], values[codes[row]]
        picked = table.having(heading, value)
        wrong = len(own) * np.setdiff1d(rows[picked[rows]], own).size + (~picked[own]).sum()
        if wrong < best[0] and "=" not in heading:
            best = (wrong, heading, value)
        if not best[0]:
            break
    return best[1:]


def check_races(frame: pd.DataFrame, source: pd.DataFrame, cells: Cells, summed: bool) -> None:
    """Compare the races with the total or, if that is just their sum, with the unused columns."""
    races = [race for race in RACES if race in frame]
    if len(races) < 2 or frame.empty:
        return
    ledger, headings = cells.ledger, cells.columns.table.headings
    row, year, total = (frame[name].to_numpy() for name in ("row", "year", "total"))
    listed = np.sum([frame[race].to_numpy() for race in races], axis=0)
    if summed:
        # A column that equals the sum bears it out.
        likely = _likely_totals(row, total, cells)
        if not likely and len(source) > len(frame):
            own = source.filter(races).sum(axis="columns").to_numpy()
            likely = _likely_totals(source["row"].to_numpy(), own, cells)
        column, times = next(iter(likely.items()), (0, 1))
        if times > 1:
            heading = headings[column]
            ledger.ask(
                f"unused:{heading}",
                f"The races are added up for want of a total, but the unused column “{heading}” "
                "has as many or more in nearly every row. Is it the total?",
                row,
                f"Leave “{heading}” unused",
                _as_total(heading),
                also=column,
            )
        return
    known = np.isfinite(listed)
    parts, wholes = (np.bincount(year, np.where(known, each, 0)) for each in (listed, total))
    least = _FAR_LESS.get(len(races), 0)
    short = parts < least * wholes
    if short.any() and len(races) < len(RACES):
        # A race with no column is most of some places, but a misread column shows in nearly all.
        short &= np.bincount(year, listed > least * total) <= np.bincount(year, known) / 10
    off = (parts > _FAR_MORE * wholes) | short
    rows = np.flatnonzero(known & (year == off.argmax()))
    where = f"In {off.argmax()}"
    gap = np.abs(listed - total)
    if not off.any() and (gap[known] <= 1).sum() >= _MOSTLY * known.sum():
        # Where the races do add up, a row in which they are far off has a slip.
        rows = np.flatnonzero(gap > np.maximum(np.minimum(listed, total), _SLIP))
        where = f"In {row_numbers(ledger.table.rows[row[rows]].tolist(), 3)}"
    if not len(rows):
        if (listed > 1.02 * total + 2).sum() > len(frame) / 10:
            ledger.note(f"The races add up to more than the total. {_OVERLAP}")
        return
    part, whole = listed[rows].sum(), total[rows].sum()
    why = _OVERLAP if part > whole else "A race may have no column."
    ledger.ask(
        "races",
        f"{where} the races add up to {part:,.0f}, but the total is {whole:,.0f}. {why} Or a "
        "column may be misread, or a count mistyped.",
        row[rows[np.argsort(-gap[rows], kind="stable")]],
        "The counts are right as read",
        *(_as_total(headings[at]) for at in [*_likely_totals(row[rows], listed[rows], cells)][:1]),
    )


def _as_total(heading: str) -> Answer:
    return Answer(
        label=f"“{heading}” is the total", option="columns", heading=heading, value="total"
    )


def _likely_totals(rows: Indices, listed: Floats, cells: Cells) -> dict[int, float]:
    """The unused columns that follow the races' sum from above, by how many times it they are."""
    table, excess = cells.columns.table, {}
    sample = np.flatnonzero((rows < _SAMPLED_ROWS) & (listed > 0))
    stated = {*cells.columns.meanings, *map(table.find, table.options.columns)}
    for column in set(range(min(len(table.headings), _SEARCHED_COLUMNS))) - stated:
        values = read_numbers(pa.array(table.text(column, _SAMPLED_ROWS)), ".").values[rows[sample]]
        times = ratio(values, listed[sample])[np.isfinite(values)]
        if len(times) > max(len(sample) / 2, 2) and np.mean((times >= 1) & (times < 2)) >= 0.9:
            excess[column] = times.mean()
    return dict(sorted(excess.items(), key=lambda pair: pair[1]))
