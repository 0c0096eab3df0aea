"""Settles each row's total and white count, and refuses those that cannot be."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from segdash.arrays import Floats, Mask
from segdash.readers.cells.count_bounds import BLANKS, HIGH, LOW, whole_people
from segdash.readers.cells.role_columns import FRACTION, added
from segdash.readers.cells.row_ledger import Ledger
from segdash.readers.headings.columns import Columns
from segdash.readers.headings.requirements import no_total
from segdash.readers.roles import GROUPS, RACES

_ROUNDING = 0.5


def refuse(
    frame: pd.DataFrame,
    bad: Mask,
    reason: str,
    fault: Callable[[int], str],
    ledger: Ledger,
    in_column: bool = False,
) -> pd.DataFrame:
    """Stop at the first bad row of the frame, or go on without the bad rows."""
    if not bad.any():
        return frame
    # A row of the file that serves several years is several rows of the frame.
    rows = pd.unique(frame["row"].to_numpy()[bad])
    ledger.stop(rows, fault(int(bad.argmax())), in_column)
    ledger.record(rows, reason)
    return frame[~bad]


def from_fractions(frame: pd.DataFrame, ledger: Ledger) -> pd.DataFrame:
    """Turn each group's share of the total into a count."""
    if "race_total" in frame:
        total = frame["race_total"]
        total = total.where(total > 0, frame["total"]) if "total" in frame else total
        frame = frame.drop(columns="race_total").assign(total=total)
    for group in GROUPS:
        if group + FRACTION in frame and "total" in frame:
            total = frame["total"].replace(np.inf, np.nan)
            counts = frame[group + FRACTION].replace(np.inf, np.nan) * total
            counts = counts.round().where(total % 1 == 0, counts)
            counts = counts.mask(np.isinf(frame[group + FRACTION]), np.inf)
            known = frame[group].fillna(counts) if group in frame else counts
            mended = group in frame and (frame[group].isna() & known.notna()).any()
            frame = frame.drop(columns=group + FRACTION).assign(**{group: known})
            frame = _bounds_as_counts(frame, group, total.to_numpy())
            if mended or group in ("white", "minority"):
                ledger.note("Counts are worked out from percentages, and carry their rounding.")
    return frame


def _bounds_as_counts(frame: pd.DataFrame, group: str, total: Floats) -> pd.DataFrame:
    """Where a count and its percentage both have bounds, the count's are kept if it states any."""
    names = [group + FRACTION + end for end in (LOW, HIGH, BLANKS)]
    if names[0] not in frame:
        return frame
    low, high, blanks = (frame[name].to_numpy() for name in names)
    least, most = whole_people(low, high, total)
    least = np.where(np.isnan(least) & ~np.isnan(low), 0, least)
    most = np.where(np.isnan(most) & ~np.isnan(high), np.inf, most)
    bounds = {group + LOW: least, group + HIGH: most, group + BLANKS: blanks}
    if group + HIGH in frame:
        stated = np.isfinite(frame[group + HIGH]) & (frame[group + BLANKS] == 0)
        bounds = {name: np.where(stated, frame[name], ends) for name, ends in bounds.items()}
    return frame.drop(columns=names).assign(**bounds)


def settle(frame: pd.DataFrame, people: str, columns: Columns, ledger: Ledger) -> pd.DataFrame:
    """Give the frame its `total` and, if races are counted, its `white`."""
    if "total" in frame and "other_race" in frame:
        frame = _without_false_others(frame, columns, ledger)
    races = [race for race in RACES if race in frame]
    if "total" not in frame:
        parts = ["white", "minority"] if "minority" in frame else races
        total = added([frame[part].to_numpy() for part in parts], frame["year"].to_numpy())
        frame = frame.assign(total=total)
        if "minority" not in frame:
            added_up = ", ".join(race.replace("_race", " races") for race in races)
            ledger.note(f"There is no total, so these are added up: {added_up}.")
    _check_scale(frame, races, columns, ledger)
    for group in [*races, *(["minority"] if "minority" in frame else [])]:
        count, total = frame[group].to_numpy(), frame["total"].to_numpy()
        under = _under(columns, group) if group != "white" else ""
        fault = _too_many(frame, f"{group.replace('_', '-')} {people}{under}", count, total)
        if (bad := count > total + _ROUNDING).any():
            # If the races pass the total in most rows, this is only the row where it shows.
            in_column = (frame[races].sum(axis="columns") > 1.02 * total)[~bad].mean() > 0.5
            frame = refuse(frame, bad, "a count above its total", fault, ledger, in_column)
    if "minority" in frame:
        rest = (frame["total"] - frame["minority"]).clip(lower=0)
        white = frame["white"].fillna(rest) if "white" in frame else rest
        frame = frame.drop(columns="minority").assign(white=white)
    if "white" not in frame:
        return frame
    return frame.assign(white=frame["white"].clip(upper=frame["total"]))


def _under(columns: Columns, role: str) -> str:
    headings = [f'"{columns.table.headings[column]}"' for column in columns.of(role)[:3]]
    return f" under {', '.join(headings)}" if headings else ""


def _without_false_others(frame: pd.DataFrame, columns: Columns, ledger: Ledger) -> pd.DataFrame:
    """Beside a total the other races are not needed, so a count that cannot be stops nothing."""
    excess = (frame["other_race"] > frame["total"] + _ROUNDING).to_numpy()
    if not excess.any():
        return frame
    row = columns.table.rows[frame["row"].to_numpy()[excess.argmax()]]
    ledger.note(
        f"The other races{_under(columns, 'other_race')} pass the total, as in row {row}, and "
        "are not used."
    )
    return frame.drop(columns="other_race")


def _check_scale(frame: pd.DataFrame, races: list[str], columns: Columns, ledger: Ledger) -> None:
    """Percentages under plain headings, with no enrollment, would pass for schools of 100."""
    total = frame["total"].to_numpy()[:2_000]
    total = total[total > 0]
    if len(total) < 2 or not races:
        return
    if max(np.mean(np.abs(total - whole) <= 0.02 * whole) for whole in (1, 100)) < 0.9:
        return
    if (frame[races[0]] % 1 > 0).any():
        raise no_total(columns, "gives each race’s share, but not how many people there are")
    ledger.note(
        "Every total is about the same. If the counts are percentages, add the true totals."
    )


def _too_many(frame: pd.DataFrame, who: str, count: Floats, total: Floats) -> Callable[[int], str]:
    def fault(row: int) -> str:
        several = frame["row"].duplicated().any()
        when = f" in {frame['year'].iloc[row]}" if several else ""
        return f"{count[row]:,.10g} {who} but a total of {total[row]:,.10g}{when}"

    return fault
