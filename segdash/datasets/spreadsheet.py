"""Keeps text as text in tables that will be opened in a spreadsheet."""

import pandas as pd

_FORMULA_START = r"^([=+\-@\t\r])"


def inert(table: pd.DataFrame) -> pd.DataFrame:
    """Put an apostrophe before any text or heading that a spreadsheet would run as a formula."""
    safe = table.copy(deep=False)
    for column in table.select_dtypes(include=["object", "str", "category"]):
        safe[column] = table[column].astype("str").str.replace(_FORMULA_START, r"'\1", regex=True)
    safe.columns = table.columns.astype("str").str.replace(_FORMULA_START, r"'\1", regex=True)
    return safe
