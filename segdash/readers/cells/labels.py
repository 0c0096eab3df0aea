"""The text that describes a unit, without what a spreadsheet has wrapped it in."""

import re
from contextlib import suppress
from datetime import datetime

import numpy as np
import pandas as pd

from segdash.arrays import Indices, Mask
from segdash.readers.headings.columns import Columns
from segdash.readers.headings.headed_table import Text
from segdash.readers.notation.dates import from_serial
from segdash.readers.roles import BREAKDOWNS

_AREAS = ("district", "district_id", "county", "county_id")
_ODD = r"['=†‡–-]|N/?A$|n/a$"
# An apostrophe before a formula is how an export keeps a name from being run as one.
_WRAPPING = r"^(?:[†‡–-]|N/?A|n/a)$|^'([=+@-])"
_DATES = ("%m/%d/%Y", "%m/%d/%y", "%Y/%m/%d", "%d.%m.%Y", "%d %b %Y", "%d-%b-%y", "%B %d, %Y")


def read_labels(columns: Columns, column: int) -> "pd.Categorical[str]":
    role = columns.meanings[column].role
    codes, text = columns.table.coded(column)
    clean = text
    if role not in BREAKDOWNS and text.str.match(_ODD).any():
        clean = text.str.replace(r'^="(.*)"$', r"\1", regex=True)
        clean = clean.str.replace(_WRAPPING, r"\1", regex=True).str.strip()
    if role in ("opened", "closed"):
        clean = _iso_dates(clean)
    if clean is not text:
        places, distinct = clean.factorize()
        codes, clean = places[codes], pd.Series(distinct)
    if role in _AREAS and (blank := clean.eq("").to_numpy()).any():
        codes = _unmerged(columns, role, codes, blank[codes])
    return pd.Categorical.from_codes(codes, pd.Index(clean), validate=False)


def is_printed_once(codes: Indices, blank: Mask) -> bool:
    return bool(blank.mean() >= 1 / 3 and not ((codes[1:] == codes[:-1]) & ~blank[1:]).any())


def _unmerged(columns: Columns, role: str, codes: Indices, blank: Mask) -> Indices:
    """A district that is never written twice running stands for the blank rows below it too.

    Its code and its county do too, but not for a row that names another district.
    """
    lead = columns.first("district", "district_id")
    if lead is None:
        return codes
    above = np.maximum.accumulate(np.where(blank, 0, np.arange(len(codes))))
    if columns.meanings[lead].role == role:
        return codes[above] if is_printed_once(codes, blank) else codes
    districts, names = columns.table.coded(lead)
    unnamed = names.eq("").to_numpy()[districts]
    if is_printed_once(districts, unnamed) and blank[unnamed].mean() > 0.9:
        return np.where(unnamed | (role != "district_id"), codes[above], codes)
    same = ~unnamed & (districts == districts[above]) & is_printed_once(codes, blank)
    return np.where(same, codes[above], codes)


def _iso_dates(cells: Text) -> Text:
    """The month comes first, as in the United States, unless the column shows otherwise."""
    day_first = cells.str.match(r"(1[3-9]|[23]\d)/\d\d?/").any()

    def iso(cell: str) -> str:
        for spelling in _DATES if "-" not in cell[4:5] else ():
            with suppress(ValueError):
                spelled = spelling.replace("%m/%d/", "%d/%m/") if day_first else spelling
                return datetime.strptime(re.sub(r" \d+:.*", "", cell), spelled).date().isoformat()
        return from_serial(cell)

    return cells.map(iso)
