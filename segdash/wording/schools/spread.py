"""How far the 2SLS estimate moves with its base year and form, in words and cells."""

import pandas as pd

from segdash.models.schools.spread import strong_runs
from segdash.panels import Panel
from segdash.wording.names import capital, group_names
from segdash.wording.numbers import signed

FORM_NAMES = {False: "School effects", True: "First differences"}


def spread_finding(spread: pd.DataFrame) -> str:
    gaps = strong_runs(spread)["gap"]
    if gaps.empty:
        return "In no base year does the paper’s method have enough to go on"
    low, high = signed(gaps.min(), 1), signed(gaps.max(), 1)
    if low == high:
        return (
            f"The paper’s method gives a gap of {low}% per point in the only way that it can be run"
        )
    return f"The paper’s method gives a gap of {low} to {high}% per point, by how it is run"


def spread_cells(spread: pd.DataFrame, panel: Panel) -> tuple[list[str], list[list[str]]]:
    """A header and its rows. Errors are in brackets."""
    header = ["Base year and form", *map(capital, group_names(panel)), "Gap", "First-stage F"]
    rows = [
        [
            f"{row['base_year']}, {FORM_NAMES[row['first_differences']].lower()}",
            *(
                f"{signed(row[name])} ({signed(row[f'{name}_se'])})"
                for name in ("white", "minority", "gap")
            ),
            f"{row['first_stage_f']:,.1f}{', weak' if row['weak_instrument'] else ''}",
        ]
        for row in spread.to_dict("records")
    ]
    return header, rows
