"""Two panels as one, with an account of what the second adds to the first and would change."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from segdash.arrays import Floats, Indices, Mask, ratio
from segdash.panels.amenities import KNOWN_AMENITIES
from segdash.panels.flow_table import flows_from_table
from segdash.panels.flows import Flows
from segdash.panels.panel import Panel, Provenance
from segdash.panels.units import LABELS, Units
from segdash.panels.zones import Zones, zones_from_table

SAMPLED, _SAMPLED_A_COLUMN = 12, 4
_SITES = ("site_lat", "site_lon")


class Difference(NamedTuple):
    """A stored value, and the new one. A name, a label or a place has no `year`."""

    unit: str
    year: int | None
    column: str
    stored: float | str
    new: float | str

    def __str__(self) -> str:
        old, new = (f'"{at}"' if isinstance(at, str) else f"{at:,.10g}" for at in self[3:])
        when = f" in {self.year}" if self.year else ""
        return f"{self.unit}{when}: {self.column} is {old}, and would be {new}."


@dataclass
class Disputes:
    """How many stored values differ from the new ones, and a `sample` of at most `SAMPLED`."""

    count: int = 0
    sample: list[Difference] = field(default_factory=list)

    def enter(
        self, column: str, ids: Sequence[str], years: Sequence[int | None], *grids: NDArray[Any]
    ) -> None:
        """`grids` tell where they differ, what is stored and what is new; each is [year, unit]."""
        differs, old, new = np.atleast_2d(*grids)
        self.count += int(differs.sum())
        self.sample += [
            Difference(ids[at], years[row], column, old.item(row, at), new.item(row, at))
            for row, at in np.argwhere(differs)[
                : min(SAMPLED - len(self.sample), _SAMPLED_A_COLUMN)
            ]
        ]


def positions_of(ids: Sequence[str], among: Sequence[str], *, distinct: bool = True) -> Indices:
    """Each id's position, or -1. One that differs only in case or leading zeros is found too.

    Among `distinct` ids, 7 and 007 are two units, and so never share a position.
    """
    found = pd.Index(among).get_indexer(pd.Index(ids))
    if (found >= 0).all():
        return found
    free, sought = _loose(among), _loose(ids)[found < 0]
    if distinct:
        free, sought = free.drop(found[found >= 0]), sought.drop_duplicates(keep=False)
    free = free.drop_duplicates(keep=False)
    found[sought.index] = np.append(free.index, -1)[pd.Index(free).get_indexer(pd.Index(sought))]
    return found


def _loose(ids: Sequence[str]) -> "pd.Series[str]":
    return pd.Series(ids, dtype="str").str.lower().str.replace(r"(^|-)0+(\d)", r"\1\2", regex=True)


def merged(stored: Panel, new: Panel, disputes: Disputes, *, take_new: bool) -> Panel:
    """Two panels of the same groups as one, in which a blank erases nothing.

    A unit keeps the name, labels and place of its latest year, as in `from_table`. Values that
    differ in one year are entered in `disputes`, and settled by `take_new`.
    """
    own, theirs = list(stored.units.ids), list(new.units.ids)
    for at, match in enumerate(positions_of(theirs, own).tolist()):
        if match >= 0:
            own[match] = theirs[at] = max(own[match], theirs[at], key=len)
    ids, years = tuple(sorted({*own, *theirs})), tuple(sorted({*stored.years, *new.years}))
    old, new = _widened(stored, own, ids, years), _widened(new, theirs, ids, years)
    blank = np.full(old.totals.shape, np.nan)
    opened = np.isnan(old.everyone) & np.isfinite(new.everyone)

    def settled(key: str, before: Floats, after: Floats) -> Floats:
        differs = np.abs(before - after) > 1e-6
        if key in new.lasting:
            # A table with no year has one value for a unit, however many years it stands in.
            once = _last(differs), np.arange(len(ids))
            disputes.enter(key, ids, [None], differs[once], before[once], after[once])
        elif key not in _SITES:
            disputes.enter(key, ids, years, differs, before, after)
        first, second = (after, before) if take_new else (before, after)
        values = np.where(np.isnan(first), second, first)
        if key in stored.lasting:
            return np.where(opened & np.isnan(values), _carried(key, before, old, new), values)
        return values

    def columns(before: Mapping[str, Floats], after: Mapping[str, Floats]) -> dict[str, Floats]:
        keys = {**before, **after}
        return {key: settled(key, before.get(key, blank), after.get(key, blank)) for key in keys}

    counts = [
        settled(key, old.counts[:, at], new.counts[:, at]) for at, key in enumerate(old.groups)
    ]
    extras = columns(_with_sites(old), _with_sites(new))
    if not any((np.fmax.reduce(extras[key]) > np.fmin.reduce(extras[key])).any() for key in _SITES):
        extras = {key: values for key, values in extras.items() if key not in _SITES}
    amenities = columns(old.amenities, new.amenities)
    return replace(
        old,
        units=_merged_units(old, new, disputes, take_new),
        counts=np.stack(counts, axis=1),
        extras=extras,
        amenities={key: amenities[key] for key in KNOWN_AMENITIES if key in amenities} | amenities,
        provenance=merged_provenance(old.provenance, new.provenance),
        lasting={**old.lasting, **new.lasting},
    )


def _carried(key: str, values: Floats, old: Panel, new: Panel) -> Floats:
    """Each unit's latest value of a lasting column, for the totals of the new years."""
    latest = _last(np.isfinite(values)), np.arange(values.shape[1])
    carried = values[latest] * ratio(new.everyone, old.everyone[latest]) ** old.lasting[key]
    return carried.round() if old.lasting[key] > 0 else carried


def merged_rows(
    stored: Flows | Zones, new: Flows | Zones, disputes: Disputes, *, take_new: bool
) -> Flows | Zones:
    """Flows or zones merged row by row, as `merged` does for panels, and validated as one."""
    old, rows = (_keyed(each) for each in (stored, new))
    before, after = old.select_dtypes("number").align(rows, join="inner")
    names = [" ".join(map(str, key)).strip() for key in before.index]
    for key in before:
        grids = before[key].to_numpy(), after[key].to_numpy()
        disputes.enter(str(key), names, [None], np.abs(grids[0] - grids[1]) > 1e-6, *grids)
    first, second = (rows, old) if take_new else (old, rows)
    table = first.combine_first(second).reindex(old.index.union(rows.index, sort=False))
    build = flows_from_table if isinstance(stored, Flows) else zones_from_table
    return build(
        table.reset_index(),
        provenance=merged_provenance(stored.provenance, new.provenance),
        locate=lambda row: f"With the new {stored.kind}, {' '.join(map(str, table.index[row]))}",
    )


def _keyed(held: Flows | Zones) -> pd.DataFrame:
    table = held.to_table()
    if isinstance(held, Zones):
        return table.assign(level=table.get("level", "")).set_index(["id", "year", "level"])
    # The first period may leave these blank, which is held as zero.
    for key, values in (("inflow", held.inflows), ("stayers", held.stayers)):
        if not values[0].any():
            table.loc[table["period"] == held.periods[0], key] = np.nan
    return table.set_index(["id", "period", "group"])


def merged_provenance(stored: Provenance, new: Provenance) -> Provenance:
    """What is said of the new files alone names them. Any simulated part marks the whole."""
    where = f"{'; '.join(new.sources)}: " if new.sources else ""
    notes = [
        note if note.startswith(new.sources) else where + note
        for note in new.notes
        if note not in stored.notes
    ]
    return Provenance(
        tuple(dict.fromkeys((*stored.sources, *new.sources))),
        stored.simulated or new.simulated,
        tuple(dict.fromkeys((*stored.notes, *notes))),
    )


def _widened(panel: Panel, own: list[str], ids: tuple[str, ...], years: tuple[int, ...]) -> Panel:
    """The panel on more units and years, blank in those it lacks. `own` respells its ids."""
    units, column = panel.units, pd.Index(own).get_indexer(pd.Index(ids))
    row = pd.Index(panel.years).get_indexer(pd.Index(years))

    def grid(values: Floats) -> Floats:
        wide = values[row].take(column, axis=-1)
        wide[row < 0] = wide[..., column < 0] = np.nan
        return wide

    def text(values: Sequence[str]) -> tuple[str, ...]:
        return tuple(np.array([*values, ""], dtype=object)[column])

    # A unit with no name goes by its id.
    names = ["" if name == at else name for name, at in zip(units.names, units.ids, strict=True)]
    lat, lon = (np.append(values, np.nan)[column] for values in (units.lat, units.lon))
    labels = {key: text(values) for key, values in units.labels.items()}
    shapes = {own[units.positions[unit]]: shape for unit, shape in units.boundaries.items()}
    return replace(
        panel,
        units=Units(ids, text(names), lat, lon, labels, shapes),
        years=years,
        counts=grid(panel.counts),
        extras={key: grid(values) for key, values in panel.extras.items()},
        amenities={key: grid(values) for key, values in panel.amenities.items()},
    )


def _with_sites(panel: Panel) -> dict[str, Floats]:
    """The extras, with where each school stood in each year, which is kept only if one moved."""
    there = np.isfinite(panel.everyone) & (panel.kind == "schools")
    places = (np.where(there, values, np.nan) for values in (panel.units.lat, panel.units.lon))
    return {**dict(zip(_SITES, places, strict=True)), **panel.extras}


def _last(known: Mask) -> Indices:
    """Each unit's last year among `known`, or -1."""
    return np.where(known.any(axis=0), len(known) - 1 - known[::-1].argmax(axis=0), -1)


def _described_in(panel: Panel) -> Indices:
    """Each unit's last year with counts, or the panel's last year for a unit with none."""
    last = _last(np.isfinite(panel.everyone))
    return np.where(last < 0, last.max(), last)


def _merged_units(old: Panel, new: Panel, disputes: Disputes, take_new: bool) -> Units:
    before, after, ids = old.units, new.units, old.units.ids
    later = _described_in(new) - _described_in(old)
    wins = (later > 0) | ((later == 0) & take_new)

    def settled(key: str, stored: NDArray[Any], given: NDArray[Any], differs: Mask) -> NDArray[Any]:
        has, gives = (pd.notna(values) & (values != "") for values in (stored, given))
        disputes.enter(key, ids, [None], has & gives & differs & (later == 0), stored, given)
        return np.where(gives & (wins | ~has), given, stored)

    def text(key: str, *both: Sequence[str]) -> tuple[str, ...]:
        stored, given = (np.array(values, dtype=object) for values in both)
        return tuple(settled(key, stored, given, stored != given))

    names = text("name", before.names, after.names)
    keys = dict.fromkeys((*LABELS, *before.labels, *after.labels))
    keys_held = [key for key in keys if key in before.labels or key in after.labels]
    shapes = dict(before.boundaries)
    for unit, shape in after.boundaries.items():
        at = before.positions[unit]
        if later[at] == 0 and shapes.get(unit, shape) != shape:
            words = (np.array([shape]) for shape in (True, "one outline", "another"))
            disputes.enter("shape", [unit], [None], *words)
        if wins[at] or unit not in shapes:
            shapes[unit] = shape
    return Units(
        ids=ids,
        names=tuple(name or unit for name, unit in zip(names, ids, strict=True)),
        lat=settled("lat", before.lat, after.lat, np.abs(before.lat - after.lat) > 1e-6),
        lon=settled("lon", before.lon, after.lon, np.abs(before.lon - after.lon) > 1e-6),
        labels={key: text(key, before.label(key), after.label(key)) for key in keys_held},
        boundaries=shapes,
    )
