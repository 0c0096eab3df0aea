"""Whether a table is of schools or of tracts."""

import re

from segdash.counties import county_name
from segdash.panels.panel import Kind
from segdash.readers.cells.ids import TRACT_DIGITS, cleaned, id_heading
from segdash.readers.headings.census_variables import is_census
from segdash.readers.headings.columns import Columns
from segdash.readers.headings.headed_table import Text
from segdash.readers.headings.vocabulary import CALIFORNIA_ID, FEDERAL_ID, TRACT_ID

_OF_SCHOOLS = re.compile(r"school|student|enrol|pupil|campus|lunch|teacher|charter|dbn", re.I)
_OF_TRACTS = re.compile(r"(?<![a-z])tracts?(?![a-z])|population|household|\bchildren\b", re.I)


def kind_of(columns: Columns) -> Kind:
    table, heading = columns.table, id_heading(columns)
    if table.options.kind in ("schools", "tracts"):
        return table.options.kind
    if table.options.kind == "homes":
        return "tracts"
    used = [table.header.tiers[column] for column in columns.meanings]
    words = " ".join(tier for tiers in used for tier in tiers)
    if re.fullmatch(f"{FEDERAL_ID}|{CALIFORNIA_ID}", heading):
        return "schools"
    if "tract" in heading or any(map(is_census, filter(None, used))):
        return "tracts"
    if _OF_SCHOOLS.search(re.sub(r"(elementary|middle|high)_school|school.age", "", words)):
        return "schools"
    key = columns.first("id", "name")
    if key is not None and _are_tracts(cleaned(table.text(key, 300))):
        return "tracts"
    if _OF_TRACTS.search(f"{table.grid.where} {words}") or re.fullmatch(TRACT_ID, heading):
        return "tracts"
    return table.options.presumed


def _are_tracts(ids: Text) -> bool:
    """A school's federal code without its zero is as long as a tract's, but starts no county."""
    codes = [code for code in ids if code]
    # A total or a note among a few tracts is no evidence.
    codes = [code for code in codes if re.search(r"\d", code)] or codes
    tracts = [
        code.lower().startswith(("census tract", "1400000us"))
        or (len(code) in (10, 11) and county_name(code.zfill(TRACT_DIGITS)[:5]) is not None)
        for code in codes
    ]
    return sum(tracts) > 0.7 * len(codes)
