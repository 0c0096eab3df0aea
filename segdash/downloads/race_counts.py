"""Counts by race from the Common Core's rows, in which much that is missing looks like a number."""

import pandas as pd

_NAMED = {1: "white", 2: "black", 3: "hispanic", 4: "asian"}
_ALWAYS_ASKED = [1, 2, 3, 4, 5]
_SOMETIMES_ASKED = [6, 7, 20]
_UNKNOWN, _EVERYONE = 9, 99
_NOT_APPLICABLE = -2


def race_counts(rows: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """Counts by `id` and `year`, with notes. `total` is the students whose race is known."""
    coded = rows.pivot_table("count", ["id", "year"], "race", aggfunc="last")
    coded = coded.reindex(columns=[*_ALWAYS_ASKED, *_SOMETIMES_ASKED, _UNKNOWN, _EVERYONE])
    counts = coded.where(coded >= 0)
    # A category that nobody has in some year was not on that year's form.
    on_form = counts[_SOMETIMES_ASKED].notna().groupby("year").transform("any")
    asked = on_form & (coded[_SOMETIMES_ASKED] != _NOT_APPLICABLE)
    races = pd.concat([counts[_ALWAYS_ASKED], counts[_SOMETIMES_ASKED].where(asked, 0)], axis=1)

    everyone, known = counts[_EVERYONE], races.sum(axis=1)
    total = races.sum(axis=1, skipna=False).fillna(everyone - counts[_UNKNOWN].fillna(0))
    all_zero = (known == 0) & (everyone > 0) & (counts[1] == 0)
    impossible = known > total
    table = counts[list(_NAMED)].rename(columns=_NAMED).assign(total=total)
    table = table.mask(all_zero | impossible, axis=0)
    usable = table["white"].notna() & table["total"].notna()

    faults = {
        "give zero for every race beside a positive total": all_zero,
        "have more students by race than in all": impossible,
        "have a missing or suppressed count": ~usable & ~all_zero & ~impossible,
    }
    notes = [
        f"{found.sum():,} school-years {fault}, and count as missing."
        for fault, found in faults.items()
        if found.any()
    ]
    if (unknown := (everyone - total)[usable].clip(lower=0).sum()) > 0:
        share = unknown / everyone[usable].sum()
        notes.append(f"Totals leave out the {share:.1%} of students whose race was not reported.")
    return table.assign(everyone=everyone).rename_axis(columns=None).reset_index(), notes
