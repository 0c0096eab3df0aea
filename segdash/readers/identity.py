"""Whether a table is of schools or of tracts, and a lasting id for each of its rows."""

import re
from decimal import Decimal

import pandas as pd

from segdash.arrays import Indices
from segdash.counties import county_codes, county_name, state_code
from segdash.panels.panel import Kind
from segdash.readers.census import is_census
from segdash.readers.columns import Columns
from segdash.readers.headings import glued
from segdash.readers.ledger import Ledger
from segdash.readers.screening import A_TOTAL
from segdash.readers.table import Text
from segdash.readers.vocabulary import CALIFORNIA_ID, FEDERAL_ID, TRACT_ID

_TRACT_DIGITS, _FEDERAL_DIGITS, _CALIFORNIA_DIGITS = 11, 12, 14
_OF_SCHOOLS = re.compile(r"school|student|enrol|pupil|campus|lunch|teacher|charter|dbn", re.I)
_OF_TRACTS = re.compile(r"(?<![a-z])tracts?(?![a-z])|population|household|\bchildren\b", re.I)
_TRACT_NAME = re.compile(r"Census Tract (\d+(?:\.\d\d)?)[,;] (.+)[,;] (.+)")
_EXPONENT = r"^\d([.,]\d+)?[eE]\+\d\d?$"


def id_heading(columns: Columns) -> str:
    column = columns.first("id")
    return "" if column is None else glued("".join(columns.table.header.tiers[column][:1]))


def kind_of(columns: Columns) -> Kind:
    table, heading = columns.table, id_heading(columns)
    if table.options.kind in ("schools", "tracts"):
        return table.options.kind
    used = [table.header.tiers[column] for column in columns.meanings]
    words = " ".join(tier for tiers in used for tier in tiers)
    if re.fullmatch(f"{FEDERAL_ID}|{CALIFORNIA_ID}", heading):
        return "schools"
    if "tract" in heading or any(map(is_census, filter(None, used))):
        return "tracts"
    if _OF_SCHOOLS.search(re.sub(r"(elementary|middle|high)_school|school.age", "", words)):
        return "schools"
    key = columns.first("id", "name")
    if key is not None and _are_tracts(_cleaned(table.text(key, 300))):
        return "tracts"
    if _OF_TRACTS.search(f"{table.grid.where} {words}") or re.fullmatch(TRACT_ID, heading):
        return "tracts"
    return table.options.presumed


def _are_tracts(ids: Text) -> bool:
    """A school's federal code without its zero is as long as a tract's, but starts no county."""
    codes = [code for code in ids if code]
    tracts = [
        code.startswith(("Census Tract", "1400000US"))
        or (len(code) in (10, 11) and county_name(code.zfill(_TRACT_DIGITS)[:5]) is not None)
        for code in codes
    ]
    return sum(tracts) > 0.7 * len(codes)


def read_ids(columns: Columns, kind: Kind, ledger: Ledger) -> tuple[Indices, Text]:
    """Each row's place among the ids, and those ids. A row without one has ""."""
    table = columns.table
    column = columns.first("id", "name", "district_id", "district") or 0
    role = columns.meanings[column].role
    if role.startswith("district"):
        ledger.note("The rows are districts, so each district is treated as one school.")
    codes, spelt = table.coded(column)
    ids = _cleaned(spelt)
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
    if kind == "tracts":
        return _tract_ids(columns, codes, ids, ledger)
    heading = id_heading(columns)
    if re.fullmatch(CALIFORNIA_ID, heading):
        return codes, _padded(ids, _CALIFORNIA_DIGITS)
    lengths = set(ids[ids.str.isdigit()].str.len().unique())
    if re.fullmatch(FEDERAL_ID, heading) or (heading == "id" and lengths in ({11}, {11, 12})):
        return codes, _padded(ids, _FEDERAL_DIGITS)
    return codes, ids


def _cleaned(ids: Text) -> Text:
    """Ids without what spreadsheets and statistics programs add: ="007", '007, 7.0, 1.5E+3."""
    if ids.str.isdigit().all():
        return ids
    odd = ids.str.contains(r"""^[='"]|\s\s|\xa0|\.0+$|,00?$|^\d{1,3}(?:,\d{3})+$|[eE]\+|^N/?A$""")
    return ids.mask(odd, ids[odd].map(_clean)) if odd.any() else ids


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
    ids = ids.str.replace(r"^\d{5}(?:\w\w)?US", "", regex=True)
    ids = ids.str.replace(r"^G(\d\d)0(\d{3})0(\d{6})$", r"\1\2\3", regex=True)
    ids = _padded(ids, _TRACT_DIGITS)
    whole = ids.str.fullmatch(r"\d{11,15}").to_numpy()[codes]
    if whole[ledger.kept].sum() >= ledger.kept.sum() / 3:
        wider = ids.str.fullmatch(r"\d{1,7}|\D+").to_numpy()[codes]
        ledger.drop(wider, A_TOTAL)
        digits = ids.str.len().to_numpy()[codes]
        if (ledger.kept & whole & (digits == _TRACT_DIGITS)).any():
            ledger.drop(whole & (digits > _TRACT_DIGITS), "part of a tract, among whole tracts")
        return codes, ids
    state, county = columns.first("state"), columns.first("county_id", "county")
    if county is None:
        return codes, ids
    table = columns.table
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
        exact = [code for code in found if (county_name(code) or "").startswith(f"{county},")]
        prefix = min(exact or found) if len(exact or found) == 1 else ""
    elif len(county) > 3:
        prefix = county.zfill(5)
    else:
        prefix = f"{code}{county:0>3}" if (code := state_code(state)) else ""
    if not prefix or not re.fullmatch(r"\d{1,6}|\d{1,4}\.\d\d?", tract):
        return tract and "-".join(filter(None, (state, county, tract)))
    return f"{prefix}{round(float(tract) * 100) if '.' in tract else int(tract):06d}"


def california_counties(ids: Text) -> Text:
    """California numbers its counties 1, 2, 3 where the federal code has 1, 3, 5."""
    numbers = {f"{number:02d}": f"06{2 * number - 1:03d}" for number in range(1, 59)}
    return ids.str[:2].map(numbers).fillna("").astype("str")
