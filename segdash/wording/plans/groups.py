"""What the groups that bear a plan, and a user's own columns, are called."""

import math
import re
from collections.abc import Container

from segdash.scenarios.actions.columns import Column
from segdash.wording.names import capital, group_name

UNKNOWN = "–"
_LABELS = {"other_races": "Other races", "english_learners": "English learners"}
_GROUPS = ("white", "minority", "black", "hispanic", "asian", "low_income")
_PLURAL = re.compile(r"\b(students|learners|children|girls|boys)\b", re.IGNORECASE)
_MONEY = re.compile(r"\$|cost|upkeep|dollar|budget|spend|saving|usd|maintenance", re.IGNORECASE)


def group_label(key: str, among: Container[str] = ()) -> str:
    """For a row of a table. Given the `Roster.groups` that it is `among`, it is as on any page."""
    if key == "other_races" and among:
        return "Other" if "asian" in among else "Asian and other"
    return capital(group_name(key)) if key in _GROUPS else _LABELS.get(key) or heading(key)


def people_name(key: str, among: Container[str] = ()) -> str:
    """Such as "Black students" or "English learners", as it stands within a sentence."""
    if key in _GROUPS:
        return f"{group_name(key)} students"
    if key == "other_races":
        is_with_asian = among and "asian" not in among
        return "Asian and other students" if is_with_asian else "students of other races"
    words = group_label(key)
    if not _PLURAL.search(words):
        return f"students counted as “{words}”"
    return words if words.startswith("English") or words[:2].isupper() else words.lower()


def heading(column: str) -> str:
    """A user's heading, without the marks that a spreadsheet put in it."""
    return capital(column.replace("_", " ").removeprefix("#").strip()) or column


def column_label(name: str, column: Column) -> str:
    return f"{heading(name)}, {'average' if column.use == 'average' else 'total'}"


def is_a_year(name: str) -> bool:
    return bool(re.search(r"\b(year|built)\b", heading(name), re.IGNORECASE)) and not _MONEY.search(
        name
    )


def amount(name: str, value: float) -> str:
    """A value of a user's column. Its heading tells whether it is in dollars."""
    if not math.isfinite(value):
        return UNKNOWN
    size, unit = abs(value), "$" if _MONEY.search(name) else ""
    if size >= 1e6:
        text = f"{size / 1e6:,.{2 if size < 1e7 else 1}f}M"
    elif is_a_year(name):
        text = f"{size:.0f}"
    else:
        text = (
            f"{size:,.0f}" if size >= 100 or size % 1 == 0 else f"{size:.{2 if size < 10 else 1}f}"
        )
    return f"{'−' if value < 0 else ''}{unit}{text}"
