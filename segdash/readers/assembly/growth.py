"""Adds further years, units or columns to a dataset, and says what that did."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from segdash.arrays import Mask
from segdash.errors import InputError
from segdash.panels import Dataset, Flows, Moves, Panel, Provenance, Zones
from segdash.panels.groups import regroup
from segdash.panels.homes import Attendance, Homes
from segdash.panels.merging import Disputes, merged, merged_provenance, positions_of
from segdash.readers import limits
from segdash.readers.assembly.cuts import select
from segdash.readers.assembly.stack import recoded_tracts
from segdash.readers.options import ReadOptions
from segdash.readers.report import WARNING, Doubt, FileReport
from segdash.readers.rows.jumps import FEWEST_UNITS, jumps, with_doubt

SHOWN = 12
_CUT = re.compile(r"Kept the [\d,]+ of [\d,]+ \w+ whose (county|metro|district|level) is (.+)\.$")


class Incoming(NamedTuple):
    """A panel to merge. Of the `rows` behind it, `matched` are of stored units, and the
    `unmatched`, each given by its id, are left out. The rest are of new units. Another `outside`
    rows lie beyond the place or level that the dataset was cut to."""

    panel: Panel
    rows: int
    matched: int
    unmatched: tuple[str, ...]
    outside: int = 0


@dataclass(frozen=True)
class Addition:
    """The `years`, `units` and `columns` that a `source` adds. The rest is as in `Incoming`."""

    source: str
    kind: str
    years: tuple[int, ...]
    units: tuple[str, ...]
    columns: tuple[str, ...]
    rows: int
    matched: int
    unmatched: tuple[str, ...]
    outside: int

    @property
    def sentences(self) -> tuple[str, ...]:
        kind, rows = self.kind, f"{self.matched:,} of {self.rows:,} rows"
        said = [f"{self.source}: {rows} matched the {kind} of the dataset."]
        lists = {
            "Not matched, and left out": self.unmatched,
            "New years": self.years,
            f"New {kind} ({len(self.units):,})": self.units,
            "New columns": self.columns,
        }
        said += [f"{what}: {listed(names)}." for what, names in lists.items() if names]
        if self.outside:
            said.append(f"Left out, as the dataset is cut to other {kind}: {self.outside:,} more.")
        if self.years and not self.matched:
            said.append(f"{WARNING}none of these {kind} has a stored id. Check the column of ids.")
        return tuple(said)


def listed(names: Sequence[object], most: int = SHOWN) -> str:
    distinct = list(dict.fromkeys(map(str, names)))
    more = f" and {len(distinct) - most:,} more" if len(distinct) > most else ""
    return ", ".join(distinct[:most]) + more


def grown(
    dataset: Dataset, incoming: Incoming, disputes: Disputes, *, take_new: bool
) -> tuple[Dataset, Addition]:
    new = incoming.panel
    stored, source = dataset.require(new.kind), "; ".join(new.provenance.sources) or "The new data"
    fresh = np.array(new.units.ids)[positions_of(new.units.ids, stored.units.ids) < 0].tolist()
    years = tuple(year for year in new.years if year not in stored.years)
    size = (len(stored.units) + len(fresh)) * (len(stored.years) + len(years))
    limits.within(limits.MAX_UNIT_YEARS, size, f"{new.kind} times years", dataset.title)
    panel = merged(stored, new, disputes, take_new=take_new)
    columns = tuple(key for key in _columns(panel) if key not in _columns(stored))
    addition = Addition(source, new.kind, years, tuple(fresh), columns, *incoming[1:])
    if incoming.unmatched or (columns and not years):
        told = Provenance(notes=addition.sentences)
        panel = replace(panel, provenance=merged_provenance(panel.provenance, told))
    return with_table(dataset, panel), addition


def with_table(
    dataset: Dataset, table: Panel | Flows | Moves | Zones | Homes | Attendance
) -> Dataset:
    by_kind: dict[str, Any] = {table.kind: table}
    return replace(dataset, **by_kind)


def _columns(panel: Panel) -> list[str]:
    units = panel.units
    held = {"places": units.placed.any(), "shapes": units.boundaries}
    return [*panel.further_columns, *units.labels, *(key for key in held if held[key])]


def with_todays_codes(panel: Panel, other: Panel) -> Panel:
    """Tracts under the codes that the `other` panel has for them, if those are the newer."""
    units = panel.units
    ids = list(dict.fromkeys((*units.ids, *other.units.ids))) if panel.kind == "tracts" else []
    pairs = recoded_tracts(pd.Series(ids, dtype="str")).items()
    todays = {ids[former]: ids[new] for former, new in pairs if new >= len(units)}
    if not todays:
        return panel
    codes, names = (tuple(todays.get(at, at) for at in each) for each in (units.ids, units.names))
    shapes = {todays.get(unit, unit): shape for unit, shape in units.boundaries.items()}
    return replace(panel, units=replace(units, ids=codes, names=names, boundaries=shapes))


def with_jumps_from(
    stored: Panel, panel: Panel, reports: Sequence[FileReport], options: ReadOptions
) -> list[FileReport]:
    """The `reports`, with a doubt for each jump in the total that was not in the `stored` panel."""

    def found(among: Panel) -> list[Doubt]:
        totals = dict(zip(among.years, np.nansum(among.everyone, axis=1).tolist(), strict=True))
        return [doubt for _, doubt in jumps(totals, among.kind, options)]

    reports = list(reports)
    known = [*found(stored), *(doubt for report in reports for doubt in report.doubts)]
    own = [at for at, report in enumerate(reports) if report.kind == panel.kind]
    for doubt in found(panel) if own and len(panel.units) >= FEWEST_UNITS else ():
        if doubt.answers not in [each.answers for each in known]:
            reports[own[0]] = with_doubt(reports[own[0]], doubt)
    return reports


def fitted(stored: Panel, new: Panel, all_rows: bool) -> Incoming:
    """A panel of counts with the stored one's groups and, unless `all_rows`, within its bounds."""
    new = regroup(with_todays_codes(new, stored), stored.groups)
    at = positions_of(new.units.ids, stored.units.ids)
    within = (at >= 0) | all_rows | _within_cuts(stored, new)
    outside = int(np.isfinite(new.totals[:, ~within]).sum())
    if not within.all():
        new, at = new.select(within, np.asarray(new.present[:, within].any(axis=1))), at[within]
    period = pd.Index(stored.years).get_indexer(pd.Index(new.years))
    counted = np.isfinite(new.totals)
    repeated = counted & np.pad(np.isfinite(stored.totals), (0, 1))[period][:, at]
    # A file that mostly repeats the stored rows, but has more columns, is given for those columns.
    joined = period.min() >= 0 and repeated.sum() > counted.sum() / 2
    joined = joined and any(_lacks(stored, key) for key in new.further_columns)
    left = counted & ~repeated & (joined and not all_rows)
    unmatched = tuple(
        f"{new.units.ids[unit]} in {new.years[row]}" if at[unit] >= 0 else new.units.ids[unit]
        for unit, row in np.argwhere(left.T).tolist()
    )
    kept = counted & ~left
    if unmatched:
        new = replace(
            new,
            counts=np.where(left[:, None], np.nan, new.counts),
            extras={key: np.where(left, np.nan, each) for key, each in new.extras.items()},
            amenities={key: np.where(left, np.nan, each) for key, each in new.amenities.items()},
        ).select(np.asarray(kept.any(axis=0)), np.asarray(kept.any(axis=1)))
    return Incoming(new, int(counted.sum()), int(kept[:, at >= 0].sum()), unmatched, outside)


def _lacks(panel: Panel, key: str) -> bool:
    values = {**panel.extras, **panel.amenities}.get(key)
    return values is None or bool(np.isnan(values).all(axis=1).any())


def _within_cuts(stored: Panel, new: Panel) -> Mask:
    """The units in the places and levels that the stored panel was cut to, as its notes record.

    A cut that would leave nothing is passed over, since the file is then of another place.
    """
    notes = stored.provenance.notes
    # The cut of an addition, whose note begins with its file, can widen the first but is none.
    cuts: dict[str, list[str]] = {found[1]: [] for found in map(_CUT.match, notes) if found}
    for found in filter(None, map(_CUT.search, (*notes, *new.provenance.notes))):
        cuts.get(found[1], []).extend(found[2].split(" or "))
    wanted = np.ones(len(new.units), dtype=bool)
    for key, names in cuts.items():
        ids: list[str] = []
        for name in names:
            with suppress(InputError):
                cut = select(Dataset("", "", new), ReadOptions(**{key: name}))
                ids += cut.panels[0].units.ids
        if (within := wanted & np.isin(new.units.ids, ids)).any():
            wanted = within
    return wanted
