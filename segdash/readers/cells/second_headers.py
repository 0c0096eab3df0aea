"""Puts the rows below a second header in the column order of the first."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pyarrow.compute as pc

from segdash.arrays import Indices, Mask
from segdash.errors import InputError
from segdash.readers.cells.row_ledger import A_HEADER, Ledger
from segdash.readers.formats.grid import as_text
from segdash.readers.headings.column_meaning import Meaning
from segdash.readers.headings.columns import PEOPLE, Columns, choose_columns, given_columns
from segdash.readers.headings.headed_table import Table
from segdash.readers.headings.header_rows import Header, find_header
from segdash.readers.headings.heading_families import read_together
from segdash.readers.headings.parser import is_known
from segdash.readers.notation.numbers import Numbers
from segdash.readers.roles import BREAKDOWNS, RACES
from segdash.text import plain

_OF_SUMS = re.compile(r"summary|total|level|grade|gender|type|state", re.IGNORECASE)
# These would pass for the headings of a date and of a total.
_NO_ONE = r"closed|opened|no [a-z]+$"
_NEAR = 3
_MOST_WORDS = 500
_ABSENT = -1


class Block(NamedTuple):
    """A header's rows run from `top` to `start`, where those that it heads begin.

    `sources` has, for each column of the first header, the column that holds it here. `fault`
    says why the block cannot be read, if it cannot, and `sums` that it is a summary of the units.
    """

    top: int
    start: int
    sources: tuple[int, ...]
    fault: str
    sums: bool


def find_blocks(columns: Columns, people: Mapping[int, Numbers]) -> list[Block]:
    """The headers below the first. None are given if all are the same as the first."""
    table = columns.table
    worded = np.any([numbers.unreadable for numbers in people.values()], axis=0)
    if not worded.any():
        return []
    counted = np.any([np.isfinite(numbers.values) for numbers in people.values()], axis=0)
    rows = np.flatnonzero(worded & ~counted & np.maximum.accumulate(counted))
    rows = rows[_has_heading(table, list(people), rows)]
    if all(_repeats_header(table, column, rows) for column in range(len(table.headings))):
        return []
    blocks: list[Block] = []
    matched: dict[object, tuple[tuple[int, ...], str, bool]] = {}
    for row in rows.tolist():
        if blocks and row < blocks[-1].start:
            continue
        top, header = _header_at(table, row, counted)
        if top + header.end > row:
            if header.tiers not in matched:
                matched[header.tiers] = _match(columns, header)
            first = max(top + header.end - max(map(len, header.tiers)), top)
            blocks.append(Block(first, top + header.end, *matched[header.tiers]))
    return blocks


def _has_heading(table: Table, counts: Sequence[int], rows: Indices) -> Mask:
    found = np.zeros(len(rows), dtype=bool)
    named = set(map(plain, table.options.columns))
    for column in counts if len(rows) else ():
        codes, cells = table.cells_at(column, rows)
        if len(cells) <= _MOST_WORDS:
            known = np.array([is_known(cell) or plain(cell) in named for cell in cells])
            found |= (known & ~cells.str.match(_NO_ONE, case=False).to_numpy())[codes]
    return found


def _repeats_header(table: Table, column: int, rows: Indices) -> bool:
    own = {"", *map(_words, table.header.tiers[column])}
    return not len(rows) or own.issuperset(map(_words, table.cells_at(column, rows)[1]))


def _words(heading: str) -> str:
    """Without case or punctuation, but for the sign that makes "White" a percentage."""
    return plain(heading.replace("%", " percent "))


def _header_at(table: Table, row: int, counted: Mask) -> tuple[int, Header]:
    """The header around this row, and the row from which its `end` is counted."""
    top = row
    while row - top < _NEAR and not counted[top - 1]:
        top -= 1
    first = table.header.end + top
    last = table.header.end + row + _NEAR + 1
    cells = [as_text(column[first:last]).to_pylist() for column in table.grid.columns]
    return top, find_header(list(zip(*cells, strict=True)), is_known)


def _match(columns: Columns, header: Header) -> tuple[tuple[int, ...], str, bool]:
    """Pair the columns by their words, then by their meaning, and labels at last by their place."""
    table, second = columns.table, replace(columns.table, header=header, _coded={})
    ours, theirs = _meanings(table), _meanings(second)
    sources = [_ABSENT] * len(table.headings)

    def keys(each: Table, meanings: Mapping[int, Meaning], at: int) -> tuple[object, ...]:
        meaning = meanings.get(at)
        counts = meaning is not None and meaning.role in PEOPLE
        words = _words(" ".join(each.header.tiers[at]))
        label = not counts and (meaning is None or at < min(columns.of(*PEOPLE)))
        return words or None, meaning and _sense(meaning), at if label else None

    upper = [keys(table, ours, at) for at in range(len(sources))]
    lower = [keys(second, theirs, at) for at in range(len(sources))]
    for way in range(3):
        free = {at: key[way] for at, key in enumerate(lower) if at not in sources}
        for column, key in enumerate(upper):
            if sources[column] == _ABSENT and key[way] is not None:
                sources[column] = next((at for at in free if free[at] == key[way]), _ABSENT)
                free.pop(sources[column], None)
    extra = {at: m for at, m in theirs.items() if at not in sources}
    fault = _fault(columns, sources, extra, second)
    return tuple(sources), *_judged(columns, header, theirs, fault)


def _judged(
    columns: Columns, header: Header, meanings: Mapping[int, Meaning], fault: str
) -> tuple[str, bool]:
    """With no heading for a school, the rows may be sums of those above: the fault, and if so."""
    roles, key = {meaning.role for meaning in meanings.values()}, columns.first("id", "name")
    if key is None or roles & {"id", "name"}:
        return fault, False
    if roles & {"district", "district_id", "county"}:
        return fault or f'has no "{columns.table.headings[key]}"', False
    label = " ".join(header.tiers[key])
    return fault, bool(_OF_SUMS.search(label) or (fault and not label))


def _meanings(table: Table) -> dict[int, Meaning]:
    return read_together(table.header.tiers) | given_columns(table)


def _sense(meaning: Meaning) -> Meaning:
    return replace(meaning, unit="percent" if meaning.unit == "percent" else "", rank=0, caveat="")


def _fault(
    columns: Columns, sources: Sequence[int], extra: Mapping[int, Meaning], second: Table
) -> str:
    """A column that only one of the headers has may be done without, unless the counts need it."""
    summed = () if columns.of("total", "race_total") and not columns.of("group") else RACES
    needed = columns.of("white", "minority", "total", "count", "year", *BREAKDOWNS, *summed)
    labels = columns.of("id", "name") or columns.of("district_id", "district")
    if all(sources[at] == _ABSENT for at in labels):
        needed += labels
    if lacking := [at for at in needed if sources[at] == _ABSENT]:
        return f'has no "{columns.table.headings[lacking[0]]}"'
    more = [at for at, m in extra.items() if m.role in summed and m.unit != "percent"]
    return f'also has "{second.headings[more[0]]}"' if more else ""


def in_one_order(columns: Columns, blocks: Sequence[Block]) -> Columns:
    """The columns of the table as it would be had every block the first header."""
    table = columns.table
    cells, width = [as_text(column) for column in table.grid.columns], len(table.headings)
    # A title or a note stays where it is.
    wide = np.sum([np.array(pc.not_equal(column, "")) for column in cells], axis=0) > 1
    orders = {order: at for at, order in enumerate({b.sources for b in blocks if not b.fault})}
    order_of = np.full(len(table.grid), _ABSENT)
    for block, end in zip(blocks, _ends(blocks, len(table)), strict=True):
        if not block.fault:
            order_of[table.header.end :][block.start : end] = orders[block.sources]
    moved = list(cells)
    for sources, order in orders.items():
        rows = wide & (order_of == order)
        for column in range(width):
            source = "" if sources[column] == _ABSENT else cells[sources[column]]
            moved[column] = pc.if_else(rows, source, moved[column])
    lengths = table.grid.lengths
    if lengths is not None:
        lengths = np.where(order_of == _ABSENT, lengths, lengths[table.header.end - 1])
    grid = replace(table.grid, columns=moved, lengths=lengths)
    return choose_columns(Table(grid, table.header, table.options))


def _ends(blocks: Sequence[Block], rows: int) -> list[int]:
    return [*(block.top for block in blocks[1:]), rows][: len(blocks)]


def enter_blocks(blocks: Sequence[Block], ledger: Ledger) -> None:
    """Leave out the headers' own rows, and refuse the blocks that do not fit the first."""
    table = ledger.table
    headers, noted = np.zeros(len(table), dtype=bool), False
    for block, end in zip(blocks, _ends(blocks, len(table)), strict=True):
        headers[block.top : block.start] = True
        row = table.rows[block.start - 1]
        if block.sums:
            ledger.drop(_rows(block, end, table), "a table of sums")
        elif block.fault:
            _refuse(block, end, ledger)
        elif not noted and any(at != source for at, source in enumerate(block.sources)):
            ledger.note(f"Row {row} has other headings, by which the rows below it are read.")
            noted = True
    ledger.drop(headers, A_HEADER)


def _refuse(block: Block, end: int, ledger: Ledger) -> None:
    table = ledger.table
    if not table.options.skip_bad_rows:
        raise InputError(
            f"{table.grid.where}, row {table.rows[block.start - 1]}: a second table begins here, "
            f"and unlike the first it {block.fault}. Give the two the same headings, or save each "
            "as a file of its own."
        )
    ledger.drop(_rows(block, end, table), "a second table, with other columns")


def _rows(block: Block, end: int, table: Table) -> Mask:
    rows = np.arange(len(table))
    return (rows >= block.start) & (rows < end)
