"""Reads a table of further columns, such as capacity or costs, onto the units that it names."""

from collections import defaultdict
from dataclasses import replace

import numpy as np
import pandas as pd

from segdash.arrays import Floats, Indices
from segdash.errors import InputError
from segdash.panels import Dataset, Panel
from segdash.panels.amenities import KNOWN_AMENITIES
from segdash.panels.merging import positions_of
from segdash.readers.assembly.growth import Incoming, listed
from segdash.readers.assembly.stack import stack_panel
from segdash.readers.cells.ids import read_units
from segdash.readers.cells.labels import read_labels
from segdash.readers.cells.notes_and_totals import keep_chosen
from segdash.readers.cells.percentages import as_fractions
from segdash.readers.cells.role_columns import FRACTION, added, frame_name, other_numbers
from segdash.readers.cells.row_ledger import Ledger
from segdash.readers.cells.row_years import read_years, with_fall_years
from segdash.readers.headings.column_meaning import Meaning
from segdash.readers.headings.columns import Columns
from segdash.readers.notation.numbers import Numbers
from segdash.readers.report import BLANK, AmbiguityError, FileReport
from segdash.readers.roles import ROLES, SHARE_AMENITIES, TEXTS
from segdash.readers.rows.amenities import in_model_units
from segdash.readers.rows.district_ids import with_unique_ids
from segdash.readers.rows.places import in_degrees, with_shapes
from segdash.readers.rows.race_counts import from_fractions
from segdash.readers.rows.repeats import without_repeats
from segdash.readers.rows.unit_table import UnitTable
from segdash.text import plain

_KEYS = ("id", "year", "district_id", "county_id")


def read_further(columns: Columns, dataset: Dataset, alone: bool) -> tuple[Incoming, FileReport]:
    """The table as a panel with the dataset's own counts. `alone` says that no other file is read.

    It is joined to whichever of the schools and the tracts has more of its ids.
    """
    table = columns.table
    panels = [dataset.require(kind) for kind in ("schools", "tracts") if kind == table.options.kind]
    if not (panels or dataset.panels):
        raise InputError(f"{dataset.title} has no schools or tracts to join {table.grid.where} to.")
    tried = [(panel, *_matched(columns, panel)) for panel in panels or dataset.panels]
    panel, units, ids, ledger = max(tried, key=lambda each: (each[1] >= 0).sum())
    unmatched = ids[ledger.kept & (units < 0)].tolist()
    ledger.drop(units < 0, f"no {panel.noun} has this id")
    if not ledger.kept.any():
        raise AmbiguityError(
            f"{table.grid.where} counts no races, and none of its rows has the id of a "
            f"{panel.noun} in {dataset.title}, such as {listed(panel.units.ids, 3)}. If a column "
            "has those ids, name it with --column id=HEADING.",
            "columns",
            table.headings,
            "id",
        )
    unmatched += _without_misnamed(columns, panel, units, ledger)
    _note_unused(columns, ledger)
    columns = with_fall_years(columns, panel.kind)
    years = _years(columns, panel, ledger, alone)
    cells = _cells(columns, panel, units, years, ledger)
    idle = ledger.kept & ~np.isin(np.arange(len(table)), cells["row"])
    for unit, year in zip(ids[idle], years[idle].tolist(), strict=True):
        unmatched.append(f"{unit} in {year}" if year else unit)
    ledger.drop(idle, f"the {panel.noun} has no counts in this year")
    frame, matched = _frame(columns, cells, panel, ledger), int(ledger.kept.sum())
    known = pd.Series(panel.units.ids)
    frame = frame[~frame.drop(columns="row").duplicated()]
    frame = without_repeats(frame, known, columns, ledger)
    given = set(map(str, frame))
    # Low income stands in for lunch only where the dataset has no true figures of lunch.
    stands_in = "lunch" not in panel.amenities or "low_income" in panel.extras
    frame = from_fractions(frame, ledger)
    frame = in_model_units(frame, panel.kind == "schools" and stands_in, ledger)
    frame, shapes = with_shapes(in_degrees(frame, ledger), known, columns, ledger)
    report = ledger.report(panel.kind, frame["unit"].nunique(), columns.uses, {})
    new = stack_panel([UnitTable(panel.kind, frame.assign(white=0), known, shapes, report)])
    new = _with_counts_of(panel, new, report)
    if not (years.any() or columns.years):
        new = replace(new, lasting={key: _power(key, given) for key in new.further_columns})
    return Incoming(new, matched + len(unmatched), matched, tuple(unmatched)), report


def _matched(columns: Columns, panel: Panel) -> tuple[Indices, "pd.Series[str]", Ledger]:
    """Each row's position among the panel's units or -1, its id, and the rows that are data."""
    table, ledger = columns.table, Ledger(columns.table)
    filled = [table.matching(at, ".") for at in range(len(table.headings))]
    ledger.drop(~np.any(filled, axis=0), BLANK)
    keep_chosen(table, ledger)
    ledger.refuse(table.overlong, "more cells than there are headings")
    if columns.first("id", "name", "district_id", "district") is None:
        return np.full(len(table), -1), table.text(0), ledger
    units, ids, *_ = read_units(columns, panel.kind, ledger)
    areas = {
        columns.meanings[at].role: read_labels(columns, at)
        for at in columns.of("district", "district_id", "county", "county_id")
    }
    # Where schools are numbered within districts, a stored id has its district before it.
    rows = pd.DataFrame({"unit": units, "year": 0, **areas})
    within, longer = with_unique_ids(rows, ids, True, Ledger(table))
    found = [
        positions_of(ids.tolist(), panel.units.ids, distinct=False)[units],
        positions_of(longer.tolist(), panel.units.ids, distinct=False)[within["unit"]],
    ]
    if not columns.of("id"):
        found.append(_named(panel, ids)[units])
    return max(found, key=lambda each: (each >= 0).sum()), ids.take(units), ledger


def _without_misnamed(columns: Columns, panel: Panel, units: Indices, ledger: Ledger) -> list[str]:
    """A row whose id is one unit's, and whose name is only another's, has a mistyped id."""
    if (at := columns.first("name")) is None or not columns.of("id"):
        return []
    owners = _named(panel, pd.Series(read_labels(columns, at)))
    misnamed = ledger.kept & (owners >= 0) & (owners != units)
    # A school that took over a closed one's name is no mistake.
    misnamed &= panel.present[-1, owners]
    ledger.drop(misnamed, f"its id is of one {panel.noun} and its name of another")
    ids = panel.units.ids
    pairs = zip(units[misnamed], owners[misnamed], strict=True)
    return [f"{ids[unit]} (it has the name of {ids[owner]})" for unit, owner in pairs]


def _named(panel: Panel, given: "pd.Series[str]") -> Indices:
    """The position of the only unit with each name, or -1."""
    names = pd.Series(panel.units.names).map(plain).drop_duplicates(keep=False)
    return np.asarray(np.append(names.index, -1)[pd.Index(names).get_indexer(given.map(plain))])


def _note_unused(columns: Columns, ledger: Ledger) -> None:
    table = columns.table
    if not (table.grid.shapes or {each.role for each in columns.meanings.values()} - {*_KEYS}):
        raise InputError(
            f"{table.grid.where} counts no races, and has no other column of numbers to join. "
            f"Its headings are: {listed(table.headings)}. Check that it is the right file."
        )
    if unused := [name for at, name in enumerate(table.headings) if at not in columns.meanings]:
        remedy = "Only numbers are kept, so write a grade such as A to F as one."
        ledger.note(f"These columns are not used: {listed(unused)}. {remedy}")
    for at in columns.of("number"):
        if not np.isfinite(table.numbers(at).values).any():
            raise InputError(
                f'{table.grid.where}: "{table.headings[at]}" holds no numbers. Write its values '
                "as numbers, or do not use that column."
            )


def _years(columns: Columns, panel: Panel, ledger: Ledger, alone: bool) -> Indices:
    """All 0 for a table with no year. One given among the options is for the files of counts."""
    table = columns.table
    if not alone:
        table = replace(table, options=table.options.updated(year=None))
    # A place or a label is not of one year, whatever the file is called.
    yearly = {each.role for each in columns.meanings.values()} - {*TEXTS, "lat", "lon"}
    if yearly or columns.of("year"):
        try:
            return read_years(replace(columns, table=table), panel.kind, ledger, alone)
        except AmbiguityError as question:
            if question.choices:
                raise
    ledger.note("The table has no year, so it applies to every year.")
    return np.zeros(len(table), dtype=np.intp)


def _cells(
    columns: Columns, panel: Panel, units: Indices, years: Indices, ledger: Ledger
) -> pd.DataFrame:
    """A `row` of the table for each `unit` and `year` that it is about, and that unit's `total`."""
    everyone = panel.everyone
    period, unit = np.nonzero(np.isfinite(everyone))
    counted = pd.DataFrame(
        {"unit": unit, "year": np.array(panel.years)[period], "total": everyone[period, unit]}
    )
    rows = pd.DataFrame({"row": np.arange(len(units)), "unit": units, "year": years})[ledger.kept]
    cells = (rows if years.any() else rows.drop(columns="year")).merge(counted)
    if columns.years:
        cells = cells[cells["year"].isin(columns.years)]
    if not (cells["total"] > 0).any():
        theirs = columns.years or np.unique(rows["year"]).tolist()
        raise InputError(
            f"{columns.table.grid.where} counts no races, and its {panel.kind} have no counts in "
            f"{listed(theirs)} to join it to. Add the counts first. To apply the table to every "
            "year, leave the year out of its name and its headings, and use no column as the year."
        )
    return cells.reset_index(drop=True)


def _frame(columns: Columns, cells: pd.DataFrame, panel: Panel, ledger: Ledger) -> pd.DataFrame:
    """`cells`, with a column for each role. The stored totals tell a count from a percentage."""
    rows, years = cells["row"].to_numpy(), cells["year"].to_numpy()
    meanings = {at: each for at, each in columns.meanings.items() if each.role not in TEXTS}
    numbers = {at: other_numbers(columns, at, ledger).take(rows) for at in meanings}
    nowhere = np.zeros(len(rows), dtype=bool)
    numbers[-1] = Numbers(cells["total"].to_numpy(), nowhere, nowhere)
    fractions = as_fractions(meanings | {-1: Meaning("total")}, numbers, years, ledger, True)
    parts: dict[str, list[Floats]] = defaultdict(list)
    for at, meaning in meanings.items():
        values = fractions.get(at, numbers[at].values)
        values = np.where(years == (meaning.year or years), values, np.nan)
        if meaning.role in "+".join(panel.groups).split("+"):
            raise InputError(
                f'"{columns.table.headings[at]}" counts one of the two groups that the dataset '
                "compares. Add it in a file that has the totals too, or do not use that column."
            )
        own = _own_number(columns.table.headings[at], panel)
        if meaning.role == "number" or (meaning.role, panel.kind) == ("income", "schools"):
            meaning = own
        parts[frame_name(meaning) + FRACTION * (at in fractions)].append(values)
        # The models take a share, but a plan counts children, so a count is also kept as given.
        shares = fractions.get(at, np.nan)
        if meaning.role in SHARE_AMENITIES and np.isnan(shares).all():
            parts[frame_name(own)].append(numbers[at].values)
    labels = {
        meaning.role: read_labels(columns, at).take(rows)
        for at, meaning in columns.meanings.items()
        if meaning.role in TEXTS and meaning.role not in _KEYS
    }
    return cells.assign(**labels, **{name: added(own, years) for name, own in parts.items()})


def _power(key: str, given: set[str]) -> int:
    """How a column varies with the total, by the name that it was `given`. See `Panel.lasting`."""
    if key not in KNOWN_AMENITIES:
        return int(key + FRACTION in given)
    source = "low_income" if key == "lunch" and "lunch" + FRACTION not in given else key
    return -1 if key in ("lunch", "english_learners") and {key, source} & given else 0


def _own_number(heading: str, panel: Panel) -> Meaning:
    """A heading that the panel has, in whatever case, is of that same column."""
    held = {key.casefold(): key for key in (*panel.extras, *panel.amenities) if key not in ROLES}
    key = held.get(heading.casefold(), heading)
    return Meaning(
        "amenity" if key in held.values() and key in panel.amenities else "number", part=key
    )


def _with_counts_of(panel: Panel, new: Panel, report: FileReport) -> Panel:
    """`new` with the stored counts and names, which a table of further columns does not change."""
    units = np.array([panel.position(unit) for unit in new.units.ids])
    counts = panel.counts[[panel.period(year) for year in new.years]][..., units]
    everyone = {"everyone": new.totals} if "everyone" in panel.extras else {}
    names = tuple(
        given if panel.units.names[at] == panel.units.ids[at] else ""
        for at, given in zip(units, new.units.names, strict=True)
    )
    return replace(
        new,
        units=replace(new.units, names=names),
        counts=np.where(np.isnan(new.counts), np.nan, counts),
        groups=panel.groups,
        extras={**new.extras, **everyone},
        provenance=replace(new.provenance, notes=report.remarks),
    )
