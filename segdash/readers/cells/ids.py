"""A lasting id for each row, whatever a spreadsheet has done to it."""

import re
from decimal import Decimal

import numpy as np
import pandas as pd

from segdash.arrays import Indices, Mask
from segdash.counties import county_codes, county_name, state_code
from segdash.panels.panel import Kind
from segdash.readers.cells.merged_cells import filled_down
from segdash.readers.cells.row_ledger import A_TOTAL, UNNAMED, Ledger
from segdash.readers.headings.columns import Columns
from segdash.readers.headings.headed_table import Text
from segdash.readers.headings.parser import glued
from segdash.readers.headings.vocabulary import CALIFORNIA_ID, FEDERAL_ID

TRACT_DIGITS, _FEDERAL_DIGITS, _CALIFORNIA_DIGITS = 11, 12, 14
_TRACT_NAME = re.compile(r"(?i)Census Tract (\d+(?:\.\d\d)?)[,;] (.+)[,;] (.+)")
_CENSUS_LEVEL = r"(?i)^\d{5}(?:\w\w)?US"
_EXPONENT = r"^\d([.,]\d+)?[eE]\+\d\d?$"


def id_heading(columns: Columns) -> str:
    column = columns.first("id")
    return "" if column is None else glued("".join(columns.table.header.tiers[column][:1]))


def read_units(
    columns: Columns, kind: Kind, ledger: Ledger
) -> tuple[Indices, Text, Mask, Indices | None]:
    """Each row's place among the ids, those ids, and the rows whose own is blank or all zeros.

    Such a row may be a unit or a total, and only its arithmetic will tell. Its name stands in for
    a blank id. Last, if ids are printed once for several rows, comes the row that has each one's.
    """
    units, ids = _one_code_each(*_read_ids(columns, kind, ledger))
    blank = ids.eq("").to_numpy()
    uncoded = (blank | ids.str.fullmatch("0+").to_numpy())[units]
    if not blank.any():
        return units, ids, uncoded, None
    of_districts = columns.first("id", "name") is None
    label = columns.first("district" if of_districts else "name")
    nameless = blank[units] & (label is None or ~columns.table.matching(label, "."))
    if columns.of("year", "group", "grade", "gender"):
        follows = nameless | (blank[units] & _named_as_above(columns, label))
        above = filled_down(np.arange(len(units)), follows, ledger, "id")
        above = np.where(follows, above, np.arange(len(units)))
    else:
        above = np.arange(len(units))
    if label is not None:
        codes, names = columns.table.coded(label)
        units = np.where(blank[units], len(ids) + codes, units)
        used, units = np.unique(units, return_inverse=True)
        ids = pd.concat([ids, names], ignore_index=True).take(used).reset_index(drop=True)
        units, ids = _one_code_each(units, ids)
    ledger.drop(nameless[above] & _undated(columns), UNNAMED)
    return units[above], ids, uncoded[above], above if (np.diff(above) != 1).any() else None


def _named_as_above(columns: Columns, label: int | None) -> Mask:
    """The rows with the name of the row above, and with no other district."""
    same = np.full(len(columns.table), label is not None)
    for column in () if label is None else {label, *columns.of("district", "district_id")}:
        codes, values = columns.table.coded(column)
        same &= (np.diff(codes, prepend=-1) == 0) | values.eq("").to_numpy()[codes]
    return same


def _read_ids(columns: Columns, kind: Kind, ledger: Ledger) -> tuple[Indices, Text]:
    """A row without an id has ""."""
    table = columns.table
    column = columns.first("id", "name", "district_id", "district") or 0
    role = columns.meanings[column].role
    if role.startswith("district"):
        ledger.note("The rows are districts, so each district is treated as one school.")
    codes, spelled = table.coded(column)
    ids = cleaned(spelled)
    if role == "name" and not ids.str.match(_TRACT_NAME.pattern).any():
        ledger.note("There is no column of ids, so names serve. A name that changes is a new id.")
    ledger.refuse(
        ids.str.match(_EXPONENT).to_numpy()[codes],
        "a spreadsheet has rounded the id",
        lambda row: (
            f'a spreadsheet has rounded the id to "{table.cell(column, row)}" (export the file '
            "again, with that column as text)"
        ),
    )
    if table.options.kind == "homes":
        return codes, area_ids(spelled)
    if kind == "tracts":
        return _tract_ids(columns, codes, ids, ledger)
    heading = id_heading(columns)
    if re.fullmatch(CALIFORNIA_ID, heading):
        return codes, _padded(ids, _CALIFORNIA_DIGITS)
    lengths = set(ids[ids.str.isdigit()].str.len().unique())
    if re.fullmatch(FEDERAL_ID, heading) or (heading == "id" and lengths in ({11}, {11, 12})):
        return codes, _padded(ids, _FEDERAL_DIGITS)
    return codes, ids


def cleaned(ids: Text) -> Text:
    """Ids without what spreadsheets and statistics programs add: ="007", '007, 7.0, 1.5E+3."""
    if ids.str.isdigit().all():
        return ids
    odd = ids.str.contains(r"""^[='"]|\s\s|\xa0|\.0+$|,00?$|^\d{1,3}(?:,\d{3})+$|[eE]\+|^N/?A$""")
    return ids.mask(odd, ids[odd].map(_clean)) if odd.any() else ids


def area_ids(ids: Text) -> Text:
    """The ids of homes, of any length, without the Census Bureau's prefix for their level."""
    return cleaned(ids).str.replace(_CENSUS_LEVEL, "", regex=True)


def _clean(code: str) -> str:
    code = " ".join(re.sub(r"""^="(.*)"$|^'""", r"\1", code).split())
    if re.match(_EXPONENT, code):
        # Excel writes a capital E and keeps six digits. Other programs drop only final zeros.
        _, digits, zeros = (number := Decimal(code.replace(",", "."))).as_tuple()
        return code if "E" in code and len(digits) <= 6 and int(zeros) > 0 else f"{number:f}"
    if re.fullmatch(r"\d{1,3}(,\d{3})+", code):
        return code.replace(",", "")
    return re.sub(r"^(\d+)[.,]0$|^N/?A$", r"\1", code)


def _padded(ids: Text, digits: int) -> Text:
    """Restore the zero with which the codes of the first nine states or counties begin."""
    short = ids.str.isdigit() & (ids.str.len() == digits - 1)
    return ids.mask(short, "0" + ids) if short.any() else ids


def _tract_ids(columns: Columns, codes: Indices, ids: Text, ledger: Ledger) -> tuple[Indices, Text]:
    if ids.str.match(_TRACT_NAME.pattern).any():
        ids = ids.map(_code_from_name)
    ids = ids.str.replace(_CENSUS_LEVEL, "", regex=True)
    ids = ids.str.replace(r"^[Gg](\d\d)0(\d{3})0(\d{6})$", r"\1\2\3", regex=True)
    ids = _padded(ids, TRACT_DIGITS)
    # Until 2000, a tract with no suffix was often written without its last two zeros.
    if ids.str.fullmatch(r"\d{9}").any():
        ids = ids.map(
            lambda code: f"{code}00" if len(code) == 9 and county_name(code[:5]) else code
        )
    whole = ids.str.fullmatch(r"\d{11,15}").to_numpy()[codes]
    if whole[ledger.kept].sum() >= ledger.kept.sum() / 3:
        wider = ids.str.fullmatch(r"\d{1,7}|\D+").to_numpy()[codes]
        ledger.drop(wider, A_TOTAL)
        digits = ids.str.len().to_numpy()[codes]
        if (ledger.kept & whole & (digits == TRACT_DIGITS)).any():
            ledger.drop(whole & (digits > TRACT_DIGITS), "part of a tract, among whole tracts")
        return codes, ids
    state, county = columns.first("state"), columns.first("county_id", "county")
    if county is None:
        return codes, ids
    table = columns.table
    if ids.str.fullmatch(r"0\d{3}|\d+\.\d\d?").any():
        ids = ids.str.replace(r"^(\d{1,4})$", r"\1.00", regex=True)
    states = "" if state is None else table.text(state)
    tracts = pd.Series(ids.array.take(codes))
    places, names = (tracts + "|" + states + "|" + table.text(county)).factorize()
    return places, pd.Series([_geoid(*name.split("|", 2)) for name in names], dtype="str")


def _code_from_name(name: str) -> str:
    match = _TRACT_NAME.fullmatch(name)
    return _geoid(f"{float(match[1]):.2f}", match[3], match[2]) if match else name


def _geoid(tract: str, state: str, county: str) -> str:
    """The eleven digits of a tract that is given as its state, its county and its own number."""
    if not county.isdigit():
        found = county_codes(f"{county}, {state}") if state else frozenset()
        # Baltimore County and Baltimore city differ only in their last word.
        exact = [code for code in found if _is_called(code, county)]
        prefix = min(exact or found) if len(exact or found) == 1 else ""
    elif len(county) > 3:
        prefix = county.zfill(5)
    else:
        prefix = f"{code}{county:0>3}" if (code := state_code(state)) else ""
    if not prefix or not re.fullmatch(r"\d{1,6}|\d{1,4}\.\d\d?", tract):
        return tract and "-".join(filter(None, (state, county, tract)))
    return f"{prefix}{round(float(tract) * 100) if '.' in tract else int(tract):06d}"


def _is_called(code: str, county: str) -> bool:
    return (county_name(code) or "").lower().startswith(f"{county.lower()},")


def california_counties(ids: Text) -> Text:
    """California numbers its counties 1, 2, 3 where the federal code has 1, 3, 5."""
    numbers = {f"{number:02d}": f"06{2 * number - 1:03d}" for number in range(1, 59)}
    return ids.str[:2].map(numbers).fillna("").astype("str")


def _one_code_each(codes: Indices, ids: Text) -> tuple[Indices, Text]:
    """One code for each id, where cleaning has made two spellings the same."""
    places, distinct = ids.factorize()
    return (codes, ids) if len(distinct) == len(ids) else (places[codes], pd.Series(distinct))


def _undated(columns: Columns) -> Mask:
    """A row with a year but no id, in a table without names, has more likely lost its id."""
    year = columns.first("year")
    if year is None or columns.of("name"):
        return np.ones(len(columns.table), dtype=bool)
    return ~columns.table.matching(year, ".")
