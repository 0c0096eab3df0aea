"""Families' moves, joined to the zones among which they chose."""

from dataclasses import dataclass, replace

import numpy as np

from segdash.arrays import Floats, Indices, Mask
from segdash.errors import InputError
from segdash.models.moves.zone_classes import class_sizes, classify
from segdash.panels import Dataset, Moves, Zones
from segdash.panels.labels import level_name
from segdash.panels.row_checks import arranged
from segdash.panels.zones import zones_from_panel

_RECORDS = ("family", "group", "level", "period", "origin", "chosen", "achievement")


@dataclass(frozen=True, eq=False, repr=False)
class Sample:
    """An entry per family and year. `period` and `origin` are positions in `zones`, `chosen` is a
    class, and `sizes` is [year, origin, class]. The first of `groups` is white."""

    zones: Zones
    sizes: Floats
    groups: tuple[str, ...]
    levels: tuple[str, ...]
    notes: tuple[str, ...]
    family: Indices
    group: Indices
    level: Indices
    period: Indices
    origin: Indices
    chosen: Indices
    achievement: Floats

    @property
    def years(self) -> tuple[int, ...]:
        return tuple(self.zones.years[at] for at in np.flatnonzero(np.bincount(self.period)))

    def where(self, kept: Mask) -> "Sample":
        return replace(self, **{name: getattr(self, name)[kept] for name in _RECORDS})

    def of_group(self, group: str) -> "Sample":
        return self.where(self.group == self.groups.index(group))

    def at_level(self, level: str | None) -> "Sample":
        """The families with a child at one school level, or with `None` all of them."""
        if not level:
            return self
        if level_name(level) not in self.levels:
            known = ", ".join(filter(None, self.levels))
            remedy = f"Choose one of: {known}" if known else "Add a column level, or leave it out"
            raise InputError(f'The moves have no school level "{level}". {remedy}.')
        return self.where(self.level == self.levels.index(level_name(level)))


def moves_sample(
    dataset: Dataset, *, each_group: bool = False, skip_unknown: bool = False
) -> Sample:
    """A dataset's moves joined to its zones. A file that was read as schools may serve as zones."""
    zones = dataset.zones
    if zones is None and dataset.moves is not None and dataset.schools is not None:
        zones = zones_from_panel(dataset.schools)
    if dataset.moves is None or zones is None:
        lacking = "moves of individual families" if dataset.moves is None else "zones"
        raise InputError(
            f"{dataset.title} has no {lacking}. Give a file with a row for each family and year "
            "(family, year, group, origin, destination) together with one of zones (id, year, "
            "total, white, achievement), or use the demo city."
        )
    return link(dataset.moves, zones, each_group=each_group, skip_unknown=skip_unknown)


def link(
    moves: Moves, zones: Zones, *, each_group: bool = False, skip_unknown: bool = False
) -> Sample:
    """Find each move's zones in its year. Several non-white groups are pooled, as `minority`,
    unless `each_group` is set."""
    group, groups = _groups(moves, each_group)
    periods = np.full(moves.years[-1] + 1, -1)
    for position, year in enumerate(zones.years):
        periods[year : year + 1] = position
    period = periods[moves.year]
    positions = _positions(moves, zones)
    origin = positions[moves.level, moves.origin]
    destination = positions[moves.level, moves.destination]

    def known(zone: Indices) -> Mask:
        return np.asarray((zone >= 0) & (period >= 0) & zones.present[period, zone])

    found = known(origin) & known(destination)
    kept = found & (zones.level[origin] == zones.level[destination])
    notes = []
    if not kept.all():
        names = np.where(known(origin), moves.destination, moves.origin)
        fault = _unknown_zones(moves, names, found, kept)
        if not (skip_unknown and kept.any()):
            skip = ", or pass --skip-bad-rows" if kept.any() else ""
            raise InputError(f"{fault} Correct the moves or the zones{skip}.")
        notes.append(f"{fault} Those rows are left out.")
    if zones.achievement is None:
        notes.append("The zones have no achievement, so moves toward higher scores are mixed in.")
    if groups != moves.groups:
        notes.append(f"The minority group pools: {', '.join(moves.groups[1:])}.")
    by_zone = not any(moves.levels)
    sample = Sample(
        zones=zones,
        sizes=class_sizes(zones),
        groups=groups,
        levels=zones.levels if by_zone else moves.levels,
        notes=tuple(notes),
        family=moves.family,
        group=group,
        level=zones.level[origin] if by_zone else moves.level,
        period=period,
        origin=origin,
        chosen=classify(zones, period, origin, destination).astype(np.intp),
        achievement=moves.achievement,
    )
    return sample if kept.all() else sample.where(kept)


def _groups(moves: Moves, each_group: bool) -> tuple[Indices, tuple[str, ...]]:
    if len(moves.groups) > 1 and moves.groups[0] != "white":
        raise InputError(
            f"The moves have no group named white, only: {', '.join(moves.groups)}. The model "
            'compares zones by their white share, so write "white" in the column group.'
        )
    if each_group or len(moves.groups) <= 2:
        return moves.group, moves.groups
    return np.minimum(moves.group, 1), ("white", "minority")


def _positions(moves: Moves, zones: Zones) -> Indices:
    """Where each zone that the moves name stands in `zones`, [level, name]; -1 if nowhere."""
    both = any(moves.levels) and any(zones.levels)
    if not both and len(set(zones.ids)) < len(zones.ids):
        raise InputError(
            "Some zone ids recur at several school levels, and the moves do not say which is "
            "meant. Add a column level to the moves."
        )
    levels = arranged(np.arange(len(moves.levels)), moves.levels, zones.levels)
    rows = []
    for level in levels:
        ids = {key: at for at, key in enumerate(zones.ids) if not both or zones.level[at] == level}
        # A spreadsheet drops leading zeros from one file and not from the other.
        bare = {key.lstrip("0"): at for key, at in ids.items()}
        rows.append([ids.get(name, bare.get(name.lstrip("0"), -1)) for name in moves.zones])
    return np.array(rows, dtype=np.intp)


def _unknown_zones(moves: Moves, names: Indices, found: Mask, kept: Mask) -> str:
    if found.all():
        return f"{(~kept).sum():,} row(s) of moves go from one school level’s zone to another’s."
    first = int(found.argmin())
    return (
        f'Unknown zone: the moves name "{moves.zones[names[first]][:40]}" in {moves.year[first]}, '
        f"but the zones have nobody living there that year. {(~kept).sum():,} row(s) of moves "
        "have such a fault."
    )
