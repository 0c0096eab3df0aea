"""Takes Hispanic people out of the columns of races, where rows divide each unit by origin."""

from dataclasses import replace

import numpy as np
import pandas as pd

from segdash.readers.cells import Cells
from segdash.readers.cells.group_kinds import EVERYONE, HISPANIC, NOT_HISPANIC, row_origins
from segdash.readers.cells.row_ledger import A_PART, Ledger
from segdash.readers.headings.headed_table import Text
from segdash.readers.roles import RACES
from segdash.readers.rows.race_counts import from_fractions, refuse
from segdash.readers.rows.repeats import without_repeats
from segdash.readers.rows.subtotals import row_keys, superseded


def with_hispanics_apart(
    frame: pd.DataFrame, ids: Text, cells: Cells
) -> tuple[pd.DataFrame, Cells]:
    """Keep the rows for all origins, but with the races of those for people who are not Hispanic.

    As it stands, such a row has the right total and counts white Hispanics as white. So does a
    printed total, whose white count is therefore no check on ours.
    """
    columns, ledger = cells.columns, cells.ledger
    if not columns.of("white") or not (found := row_origins(columns)):
        return frame, cells
    heading, origins = found[0], found[1][frame["row"].to_numpy()]
    # A flag such as "Hispanic-serving" has the same values, but divides no unit.
    wholes, others = (frame[origins == each] for each in (EVERYONE, NOT_HISPANIC))
    if wholes.empty or _beside(wholes, others, row_keys(frame))["row"].isna().all():
        return frame, cells
    # A percentage is of its own row's total.
    frame, keys = from_fractions(frame, ledger), row_keys(frame)
    whole = np.asarray(origins == EVERYONE)
    parts = _with_wholes(frame[~whole], frame[whole], heading, ledger)
    wholes, others, hispanics = (
        without_repeats(frame[origins == origin], ids, columns, ledger)
        for origin in (EVERYONE, NOT_HISPANIC, HISPANIC)
    )
    ledger.record(parts["row"].to_numpy(), A_PART)
    ledger.note(f'By "{heading}", Hispanic people of any race count as Hispanic.')
    frame = _with_races_of(wholes, _beside(wholes, others, keys), _beside(wholes, hispanics, keys))
    printed = cells.printed[found[1][cells.printed["row"].to_numpy()] == EVERYONE]
    return frame, replace(cells, printed=printed.assign(white=np.nan))


def _with_wholes(
    parts: pd.DataFrame, wholes: pd.DataFrame, heading: str, ledger: Ledger
) -> pd.DataFrame:
    """Only the wholes are kept, so a part without one would be lost unseen."""
    alone = _beside(parts, wholes, row_keys(parts))["row"].isna().to_numpy()
    if alone.any():
        alone = alone & ~superseded(parts)
    reason = f'no row for everyone under "{heading}"'
    return refuse(parts, alone, reason, lambda _: f"it has {reason} beside it", ledger)


def _beside(rows: pd.DataFrame, among: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """For each of `rows`, the one `among` the others that has its keys, or else blanks."""
    return rows[keys].merge(among.drop_duplicates(keys), how="left", on=keys).set_axis(rows.index)


def _with_races_of(
    wholes: pd.DataFrame, others: pd.DataFrame, hispanics: pd.DataFrame
) -> pd.DataFrame:
    divided = others["row"].notna() | hispanics["row"].notna()
    races = [race for race in RACES if race in wholes and race != "hispanic"]
    # The bounds of a hidden count go with it.
    names = [name for name in wholes.columns if name.partition(":")[0] in races]
    counts = {name: others[name].where(divided, wholes[name]) for name in names}
    if "hispanic" not in wholes and "total" in wholes:
        rest = (wholes["total"] - others["total"]).clip(lower=0)
        counts["hispanic"] = hispanics["total"].fillna(rest)
    elif "hispanic" not in wholes:
        summed = hispanics[races].sum(axis="columns", skipna=False)
        counts["hispanic"] = summed.where(hispanics["row"].notna(), 0)
    return wholes.assign(**counts)
