"""Sets aside the rows that are not schools or tracts: blanks, notes, headings and totals."""

import re
from collections.abc import Callable, Mapping

import numpy as np

from segdash.arrays import Indices, Mask
from segdash.errors import InputError
from segdash.readers.cells.percentage_rows import drop_percentage_rows
from segdash.readers.cells.row_ledger import A_FOOTNOTE, A_HEADER, A_NOTE, A_TOTAL, Ledger
from segdash.readers.headings.columns import Columns
from segdash.readers.headings.headed_table import Table, Text
from segdash.readers.headings.vocabulary import A_DISTRICT
from segdash.readers.notation.numbers import Numbers
from segdash.readers.report import BLANK
from segdash.readers.roles import BREAKDOWNS
from segdash.text import plain

_AREA = r"(district|state|county|city|system|network|region|division|borough|national|public)"
_SORT = "(public|charter|elementary|middle|high|district|other|traditional|county|city)"
_TOTAL = (
    rf"^\W*((.*[\s:(-])?(sub-?)?totals?|totals? (for|of|in|all|{_AREA}|enrol\w+)\b.*"
    rf"|(sub-?)?totals?\s*[-:–(].*|sub-?total\b.*"
    rf"|all ({_SORT} )?(schools|campuses|buildings|districts|tracts|sites)"
    rf"|{_AREA}[ -]?(wide|summary|results|average|level)"
    r"|all \S.* (schools|districts)"
    r"|all (elementary|middle|high|charters?)|(elementary|middle|high|charter) schools"
    r"|all|sum|average|overall|district|state)\W*$"
)
_COMPARISON = (
    r"^\W*((net|total|percent|pct|annual|(one|1)[ -]year)\W+)?"
    r"(change|difference|diff|variance|growth|increase\W+decrease|gain\W+loss)"
    r"( (from|since|over|vs|in)\b.*)?\W*$|^(last|prior|previous) year(.s)?( totals?)?\W*$"
)
_FIGURES = r"( [\d,.%]+){3}$"
_NOTE = r"^([#*†‡]+ |(data )?(sources?|notes?|footnotes?)\s*: )"
_UNIT = re.compile(r"s|(public |charter )?(school|campus|building|site|tract)s?( level)?|0?140")
_WIDER = re.compile(rf"[dct]|lea|{_AREA}( level|wide)?|0?[45]0")
_LAST_ROWS = 2_000
_WITH_ADULTS, _WITHOUT_ADULTS = "education unit total", "derived - education unit total minus"


def drop_notes_and_totals(columns: Columns, people: Mapping[int, Numbers], ledger: Ledger) -> None:
    """Drop whatever is no part of the data. `people` are the columns that hold the counts."""
    table = columns.table
    counted = np.any([np.isfinite(numbers.values) for numbers in people.values()], axis=0)
    worded = np.any([numbers.unreadable for numbers in people.values()], axis=0)
    if not counted.all():
        _drop_uncounted(columns, ~counted, worded, ledger)
    ledger.drop(table.matching(0, _NOTE), A_FOOTNOTE)
    keep_chosen(table, ledger)

    drop_percentage_rows(columns, people, ledger)
    _drop_comparisons(columns, ledger)
    _drop_named_totals(columns, ledger)
    for column in columns.of("aggregation", "level"):
        _drop_wider_areas(table.text(column), ledger)
    ledger.refuse(
        table.overlong,
        "more cells than there are headings",
        lambda _: "it has more cells than there are headings, as when a comma is not in quotes",
    )
    _note_short_rows(table, ledger)
    if sum(bool(re.search(_FIGURES, line)) for line in table.header.titles) > 1:
        ledger.note(f"The figures above the headings in row {table.header.end} are not read.")


def _drop_comparisons(columns: Columns, ledger: Ledger) -> None:
    """Rows such as "Change" close a table. A school of that name has an id."""
    table, key = columns.table, columns.first("id", "name", "district_id", "district") or 0
    last = np.flatnonzero(ledger.kept)[-_LAST_ROWS:]
    codes, keys = table.cells_at(key, last)
    last = last[~keys.str.fullmatch(r"\S*\d\S*").to_numpy()[codes]]
    found = np.zeros(len(table), dtype=bool)
    for column in {0, key, *columns.of("name", "district")} if len(last) else ():
        codes, labels = table.cells_at(column, last)
        found[last] |= labels.str.match(_COMPARISON, case=False).to_numpy()[codes]
    ledger.drop(found, "a comparison with another year")


def _drop_named_totals(columns: Columns, ledger: Ledger) -> None:
    """A school with an id may well have "Statewide" for its district, but not for its name."""
    table, key = columns.table, columns.first("id", "name", "district_id", "district") or 0
    for column in {key, *columns.of("name")}:
        named = table.matching(column, _TOTAL)
        if column != key and named.any():
            named &= ~_misnamed(columns, key, named)
        ledger.drop(named, A_TOTAL)
    for column in columns.of("district", "county", "year"):
        ledger.drop(table.matching(column, r"\b(sub)?totals?\W*$"), A_TOTAL)
    if (keyless := ledger.kept & ~table.matching(key, ".")).any():
        for column in {0, *columns.of("district", "county")} - set(columns.of(*BREAKDOWNS)):
            ledger.drop(keyless & table.matching(column, _TOTAL), A_TOTAL)


def _misnamed(columns: Columns, key: int, named: Mask) -> Mask:
    """A "total" that is the only row in its year for the id of a school in other years."""
    if (column := columns.first("year")) is None:
        return np.zeros_like(named)
    (ids, spelled), (years, _) = columns.table.coded(key), columns.table.coded(column)
    coded = ~spelled.str.fullmatch("0*|9+").to_numpy()[ids]
    pairs = ids * (years.max() + 1) + years
    return np.asarray(coded & np.isin(ids, ids[~named]) & ~np.isin(pairs, pairs[~named]))


def _note_short_rows(table: Table, ledger: Ledger) -> None:
    if (lengths := table.grid.lengths) is not None:
        short = ledger.kept & (lengths[table.header.end :] < np.median(lengths[lengths > 0]))
        if short.any():
            ledger.note(
                f"Rows that end early have their last cells read as missing: {short.sum():,}, "
                f"such as row {table.rows[short.argmax()]}."
            )


def _drop_uncounted(columns: Columns, uncounted: Mask, worded: Mask, ledger: Ledger) -> None:
    table = columns.table
    filled = np.zeros(len(table), dtype=int)
    repeats = np.zeros(len(table), dtype=int)
    for column in {0, *list(columns.meanings)[:30]}:
        text = table.text(column)
        filled += (text != "").to_numpy()
        repeats += text.isin(table.header.tiers[column]).to_numpy()
    ledger.drop(filled == 0, BLANK)
    ledger.drop(uncounted & (repeats >= np.minimum(filled, 2)), A_HEADER)
    if ledger.kept.any() and uncounted[0] and worded[0] and table.grid.names is not None:
        ledger.drop(np.arange(len(table)) == 0, A_HEADER)

    key = columns.first("id", "name", "district_id", "district") or 0
    spaced = table.matching(key, r"\s")
    prose = spaced if spaced[~uncounted].sum() < (~uncounted).sum() / 2 else np.zeros_like(spaced)
    bare = ((table.text(key) == "").to_numpy() | (filled == 1)) & ~_continues(columns)
    ledger.drop(uncounted & (prose | bare | _coded_banners(columns, filled)), A_NOTE)


def _coded_banners(columns: Columns, filled: Indices) -> Mask:
    """A district's code and name may stand alone in the columns for those of its schools."""
    name = columns.first("name")
    if name is None or columns.of("district", "district_id") or not (filled == 2).any():
        return np.zeros(len(filled), dtype=bool)
    return np.asarray((filled == 2) & columns.table.matching(name, A_DISTRICT))


def _continues(columns: Columns) -> Mask:
    """Rows that name a race or a grade, and may belong to the school above them."""
    named = np.zeros(len(columns.table), dtype=bool)
    for column in filter(None, columns.of(*BREAKDOWNS)):
        named |= (columns.table.text(column) != "").to_numpy()
    return named


def keep_chosen(table: Table, ledger: Ledger) -> None:
    for heading, value in table.options.keep.items():
        if (column := table.find(heading)) is None:
            continue
        chosen = table.having(heading, value)
        if not chosen.any():
            raise InputError(
                f'{table.grid.where}: no row has "{value}" under "{heading}". Give --keep one of: '
                f"{'; '.join(table.text(column)[ledger.kept].unique()[:8])}."
            )
        ledger.drop(~chosen, f'"{heading}" is not "{value}"')
    drop_chosen(table, ledger)


def drop_chosen(table: Table, ledger: Ledger, heads: Indices | None = None) -> None:
    """`heads` are the rows that hold each row's labels, where those are printed once."""
    for heading, values in table.options.drop.items():
        for value in values:
            rows = table.having(heading, value)
            if heads is not None:
                rows = rows | (rows[heads] & table.having(heading, ""))
            ledger.drop(rows, f'"{heading}" is "{value}"')


def _drop_wider_areas(levels: Text, ledger: Ledger) -> None:
    values = levels.unique()[:200]

    def among(test: Callable[[str], object]) -> Mask:
        return levels.isin([value for value in values if test(value)]).to_numpy()

    if among(lambda value: _UNIT.fullmatch(plain(value))).any():
        ledger.drop(among(lambda value: _WIDER.fullmatch(plain(value))), A_TOTAL)
    # The Common Core gives each school's total twice, and its races add up to the second.
    if among(lambda value: value.lower().startswith(_WITHOUT_ADULTS)).any():
        reason = "a total that includes adult education"
        ledger.drop(among(lambda value: value.lower() == _WITH_ADULTS), reason)
