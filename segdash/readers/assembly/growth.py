"""Adds further years, units or columns to a dataset, and says what that did."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from segdash.arrays import Mask
from segdash.errors import InputError
from segdash.panels import Dataset, Panel
from segdash.panels.merging import Disputes, merged, positions_of
from segdash.readers import limits
from segdash.readers.assembly.cuts import select
from segdash.readers.assembly.groups import regroup
from segdash.readers.options import ReadOptions
from segdash.readers.report import WARNING

SHOWN = 12
_CUT = re.compile(r"Kept the [\d,]+ of [\d,]+ \w+ whose (county|metro|district|level) is (.+)\.$")


class Incoming(NamedTuple):
    """A panel to merge. Of the rows behind it, `matched` have a stored unit and year, and the
    `unmatched`, each given by its id, were left out."""

    panel: Panel
    matched: int
    unmatched: tuple[str, ...]


@dataclass(frozen=True)
class Addition:
    """What the files of one `source` add to the schools or the tracts. See `Incoming`."""

    source: str
    kind: str
    years: tuple[int, ...]
    units: tuple[str, ...]
    columns: tuple[str, ...]
    matched: int
    unmatched: tuple[str, ...]
    strangers: bool = False
    """Whether no new row has a stored id, though the years are new too."""

    @property
    def sentences(self) -> tuple[str, ...]:
        kind, said = self.kind, []
        if self.matched or self.unmatched:
            rows = self.matched + len(self.unmatched)
            said.append(f"{self.matched:,} of {rows:,} rows matched the {kind} of the dataset.")
        if self.unmatched:
            said.append(f"Not matched, and left out: {listed(self.unmatched)}.")
        news = {"years": self.years, f"{kind} ({len(self.units):,})": self.units}
        news["columns"] = self.columns
        said += [f"New {what}: {listed(names)}." for what, names in news.items() if names]
        if self.strangers:
            said.append(f"{WARNING}none of these {kind} has a stored id. Check the column of ids.")
        return tuple(f"{self.source}: {line}" for line in said[:1]) + tuple(said[1:])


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
    strangers = years == new.years and len(fresh) == len(new.units)
    addition = Addition(source, new.kind, years, tuple(fresh), columns, *incoming[1:], strangers)
    grew: dict[str, Any] = {new.kind: panel}
    return replace(dataset, **grew), addition


def _columns(panel: Panel) -> list[str]:
    units = panel.units
    held = {"places": units.placed.any(), "shapes": units.boundaries}
    keys = [*panel.extras, *panel.amenities, *units.labels, *(key for key in held if held[key])]
    return [key for key in keys if not key.startswith("site_")]


def fitted(stored: Panel, new: Panel, all_rows: bool) -> Incoming:
    """A panel of counts with the stored one's groups and, unless `all_rows`, within its bounds."""
    new = regroup(new, stored.groups)
    at = positions_of(new.units.ids, stored.units.ids)
    counted = np.isfinite(new.totals)
    repeated = counted & (at >= 0) & np.isin(new.years, stored.years)[:, None]
    matched = int(repeated.sum())
    # A file that mostly repeats the stored rows, but has more columns, is given for those columns.
    joined = set(new.years) <= set(stored.years) and matched > counted.sum() / 2
    joined = joined and any(_lacks(stored, key) for key in {*new.extras, *new.amenities})
    wanted = np.ones(len(at), dtype=bool)
    if not all_rows:
        wanted = (at >= 0) | (False if joined else _within_cuts(stored, new))
    if wanted.all():
        return Incoming(new, matched, ())
    unmatched = np.repeat(np.array(new.units.ids)[~wanted], counted.sum(axis=0)[~wanted])
    kept = new.select(wanted, np.asarray(counted[:, wanted].any(axis=1)))
    return Incoming(kept, int(counted[:, wanted].sum()), tuple(unmatched.tolist()))


def _lacks(panel: Panel, key: str) -> bool:
    values = {**panel.extras, **panel.amenities}.get(key)
    return values is None or bool(np.isnan(values).all(axis=1).any())


def _within_cuts(stored: Panel, new: Panel) -> Mask:
    """The units in the places and levels that the stored panel was cut to, as its notes record.

    A cut that would leave nothing is passed over, since the file is then of another place.
    """
    cuts: dict[str, list[str]] = {}
    for found in filter(None, map(_CUT.search, stored.provenance.notes)):
        cuts.setdefault(found[1], []).extend(found[2].split(" or "))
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
