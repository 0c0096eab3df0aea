"""Stacks the tables of one kind into a `Panel`."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from segdash.arrays import Indices
from segdash.counties import RECODED, REGIONS
from segdash.errors import InputError
from segdash.panels.amenities import KNOWN_AMENITIES
from segdash.panels.panel import RACE_GROUPS, Panel, Provenance
from segdash.panels.tidy_table import from_table
from segdash.readers import limits
from segdash.readers.cells.role_columns import AMENITY, NUMBER
from segdash.readers.headings.headed_table import Text
from segdash.readers.report import WARNING
from segdash.readers.roles import COUNTS, FACTS, INCOME_CLASS, RACES, ROLES
from segdash.readers.rows.unit_table import UnitTable

_NOT_KEPT = ("total", "white", "other_race")
_TAKEN = (*ROLES, "row", "unit", "table", "other", "everyone", "site_lat", "site_lon")


def stack_panel(tables: Sequence[UnitTable], notes: Sequence[str] = ()) -> Panel:
    kind = tables[0].kind
    where = ", ".join(dict.fromkeys(table.report.source for table in tables))
    frame, ids = _joined(tables)
    if kind == "tracts":
        frame, notes = _with_todays_codes(frame, ids, notes)
    years = frame["year"].nunique()
    limits.within(limits.MAX_UNIT_YEARS, len(ids) * years, f"{kind} times years", where)
    frame = frame.dropna(axis="columns", how="all")
    groups = RACE_GROUPS
    if all("white" not in table.frame for table in tables):
        frame, groups = _without_races(frame)
    if (
        not {"total", groups[0]} <= set(frame)
        or not (frame["total"][frame[groups[0]].notna()] > 0).any()
    ):
        raise _nothing_counted(frame, tables, where)
    extras = [key for key in (*COUNTS, *FACTS) if key in frame and key not in (*_NOT_KEPT, *groups)]
    extras += [str(key) for key in frame if INCOME_CLASS.fullmatch(str(key))]
    if kind == "schools" and _has_moved(frame):
        frame = frame.assign(site_lat=frame["lat"], site_lon=frame["lon"])
        extras += ["site_lat", "site_lon"]
    known = [*KNOWN_AMENITIES, *(["income"] if kind == "tracts" else [])]
    own = {str(key): _amenity_key(str(key)) for key in frame if str(key).startswith(AMENITY)}
    numbers = {str(key): _number_key(str(key)) for key in frame if str(key).startswith(NUMBER)}
    said = [*notes, *_remarks(tables), *_continuity(frame, kind, years)]
    return from_table(
        frame.rename(columns=own | numbers).assign(
            id=pd.Categorical.from_codes(frame["unit"], pd.Index(ids))
        ),
        kind,
        groups=groups,
        extras=[*extras, *numbers.values()],
        amenities=[*(key for key in dict.fromkeys(known) if key in frame), *own.values()],
        boundaries={unit: shape for table in tables for unit, shape in table.boundaries.items()},
        provenance=Provenance(
            sources=tuple(dict.fromkeys(table.report.source for table in tables)),
            notes=tuple(said),
        ),
    )


def _nothing_counted(frame: pd.DataFrame, tables: Sequence[UnitTable], where: str) -> InputError:
    check = " Check the columns that hold the counts, or name them with --column."
    if not (frame.filter(["total", *RACES]) > 0).any(axis=None):
        return InputError(f"{where}: every count is zero, missing or suppressed.{check}")
    unit = tables[0].kind[:-1]
    if "total" in frame and (frame["total"] > 0).any():
        fault = f"no {unit} has both a total and a white count"
    else:
        fault = f"no {unit} has a total, and each has a race whose count is missing or suppressed"
        check = " Add a column of totals, or name it with --column total=HEADING."
    remedy = next((table.remedy for table in tables if table.remedy), "")
    return InputError(f"{where}: {fault}.{remedy or check}")


def _joined(tables: Sequence[UnitTable]) -> tuple[pd.DataFrame, Text]:
    frame, ids = tables[0].frame, tables[0].ids
    if len(tables) > 1:
        codes, distinct = pd.concat([table.ids for table in tables]).factorize()
        starts = np.cumsum([0, *(len(table.ids) for table in tables)])
        frames = [
            table.frame.assign(unit=codes[start + table.frame["unit"].to_numpy()], table=position)
            for position, (table, start) in enumerate(zip(tables, starts, strict=False))
        ]
        frame, ids = pd.concat(frames, ignore_index=True), pd.Series(distinct)
    if (respelled := _with_zeros(ids)) is not None:
        merged = frame.assign(unit=respelled[frame["unit"].to_numpy()])
        # Within one table, 7 and 007 in the same year are two units.
        if not merged.duplicated(["unit", "year", *(["table"] if len(tables) > 1 else [])]).any():
            frame = merged
    if len(tables) > 1:
        _refuse_repeats(frame, ids, tables)
    return frame, ids


def _with_zeros(ids: Text) -> Indices | None:
    """For each id, the place of its longest spelling, if some have lost their leading zeros."""
    if ids.str.len().nunique() == 1 or not ids.str.contains("^0|-0").any():
        return None
    codes, distinct = ids.str.replace(r"(^|-)0+(\d)", r"\1\2", regex=True).factorize()
    if len(distinct) == len(ids):
        return None
    longest = ids.str.len().groupby(codes).idxmax().to_numpy(dtype=np.intp)
    return np.take(longest, codes)


def _with_todays_codes(
    frame: pd.DataFrame, ids: Text, notes: Sequence[str]
) -> tuple[pd.DataFrame, Sequence[str]]:
    if not (places := recoded_tracts(ids)):
        return frame, notes
    respelled = np.arange(len(ids))
    respelled[list(places)] = list(places.values())
    merged = frame.assign(unit=respelled[frame["unit"].to_numpy()])
    if merged.duplicated(["unit", "year"]).any():
        return frame, notes
    note = f"Tracts whose county has a new code are given it in every year: {len(places):,}."
    return merged, [*notes, note]


def recoded_tracts(ids: Text) -> dict[int, int]:
    """From the place of each former code among `ids` to that of today's.

    A tract keeps its number when its county gets a new code, as Connecticut's did in 2022.
    """
    county = ids.str[:5]
    new = county.isin([*REGIONS, *RECODED.values()])
    if not new.any():
        return {}
    # Connecticut's tracts are numbered once in the whole state, but for those on water.
    number = county.replace(RECODED).mask(county.str.startswith("09"), "09") + ids.str[5:]
    todays = number[new].drop_duplicates(keep=False)
    places = number[~new].drop_duplicates(keep=False).map(pd.Series(todays.index, todays)).dropna()
    return dict(zip(places.index, places.astype(int), strict=True))


def _refuse_repeats(frame: pd.DataFrame, ids: Text, tables: Sequence[UnitTable]) -> None:
    repeated = frame[frame.duplicated(["unit", "year"])]
    if len(repeated):
        unit, year = repeated["unit"].iloc[0], repeated["year"].iloc[0]
        both = frame[(frame["unit"] == unit) & (frame["year"] == year)].head(2)
        first, second = (
            f"{tables[table].report.where}, row {row}"
            for table, row in zip(both["table"], both["row"], strict=True)
        )
        raise InputError(
            f'"{ids[unit]}" appears twice for {year}: in {first}, and in {second}. Give only one '
            "of these files, or put the right year in the name of each. If the second has further "
            "columns, store the first and then add the second to it."
        )


def _without_races(frame: pd.DataFrame) -> tuple[pd.DataFrame, tuple[str, str]]:
    """A file with no white count is read only when two other groups are to be compared."""
    if "low_income" not in frame and "lunch" in frame and "total" in frame:
        frame = frame.assign(low_income=frame["lunch"] * frame["total"])
    group = next((key for key in ("black", "hispanic", "asian", "low_income") if key in frame), "")
    if not group or "total" not in frame:
        return frame, RACE_GROUPS
    count = frame[group].clip(upper=frame["total"])
    return frame.assign(**{group: count, "other": frame["total"] - count}), ("other", group)


def _has_moved(frame: pd.DataFrame) -> bool:
    if "lat" not in frame or "lon" not in frame:
        return False
    placed = np.isfinite(place := (frame["lat"] + frame["lon"]).to_numpy())
    unit = frame["unit"].to_numpy()[placed]
    last = np.zeros(unit.max(initial=0) + 1)
    last[unit] = place[placed]
    return bool((last[unit] != place[placed]).any())


def _amenity_key(name: str) -> str:
    heading = name.removeprefix(AMENITY)
    taken = heading in _TAKEN and heading not in ("score", "tuition", "capacity")
    return f"{heading} (amenity)" if taken else heading


def _number_key(name: str) -> str:
    heading = name.removeprefix(NUMBER).strip()
    return f"{heading} (number)" if heading in _TAKEN else heading


def _remarks(tables: Sequence[UnitTable]) -> list[str]:
    """What is said of several tables is said once, and warnings first."""
    said: dict[str, list[str]] = {}
    for table in tables:
        for remark in table.report.remarks:
            said.setdefault(remark, []).append(table.report.where)
    return [
        remark if len(said[remark]) == len(tables) else f"{'; '.join(said[remark])}: {remark}"
        for remark in sorted(said, key=lambda remark: not remark.startswith(WARNING))
    ]


def _continuity(frame: pd.DataFrame, kind: str, years: int) -> list[str]:
    seen = np.bincount(frame["unit"].to_numpy())
    lasting, units = int((seen == years).sum()), int((seen > 0).sum())
    if years > 1 and seen.max() == 1:
        return [
            "No id appears in more than one year. If another column has lasting ids, name it "
            "with --column id=HEADING."
        ]
    if kind == "tracts" and lasting < units:
        return [
            f"{lasting:,} of {units:,} tract codes appear in every year. Boundaries change at "
            "each census, even where a code does not."
        ]
    return []
