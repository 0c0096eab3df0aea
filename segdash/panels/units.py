"""What is known of each school or tract, apart from its counts."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from types import MappingProxyType
from typing import Any, TypeAlias

import numpy as np

from segdash.arrays import Floats, Indices, Mask, frozen
from segdash.text import undirected

Geometry: TypeAlias = Mapping[str, Any]
"""A GeoJSON geometry, in degrees."""

LABELS = (
    *("district", "county", "metro", "state", "level", "grades_offered"),
    *("charter", "sector", "focus", "network", "opened", "closed"),
    *("elementary_school", "middle_school", "high_school"),
)
"""Text columns that describe a unit, as found. `county` and `state` may be codes or names."""


@dataclass(frozen=True, eq=False)
class Units:
    """Parallel sequences, one entry per unit. An unknown label is "", an unknown place NaN."""

    ids: tuple[str, ...]
    names: tuple[str, ...]
    lat: Floats
    lon: Floats
    labels: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    boundaries: Mapping[str, Geometry] = field(default_factory=dict)

    def __post_init__(self) -> None:
        frozen(self.lat)
        frozen(self.lon)
        labels = {key: _quotable(values) for key, values in self.labels.items()}
        object.__setattr__(self, "names", _quotable(self.names))
        object.__setattr__(self, "labels", MappingProxyType(labels))
        object.__setattr__(self, "boundaries", MappingProxyType(dict(self.boundaries)))

    def __len__(self) -> int:
        return len(self.ids)

    @cached_property
    def positions(self) -> Mapping[str, int]:
        return MappingProxyType({unit: position for position, unit in enumerate(self.ids)})

    @property
    def placed(self) -> Mask:
        return np.isfinite(self.lat) & np.isfinite(self.lon)

    def label(self, key: str) -> tuple[str, ...]:
        """Every unit's `key`, one of `LABELS`."""
        return self.labels.get(key) or ("",) * len(self)

    def take(self, positions: Indices) -> "Units":
        chosen = positions.tolist()

        def pick(values: tuple[str, ...]) -> tuple[str, ...]:
            return tuple(values[position] for position in chosen)

        ids = pick(self.ids)
        return Units(
            ids=ids,
            names=pick(self.names),
            lat=self.lat[positions],
            lon=self.lon[positions],
            labels={key: pick(values) for key, values in self.labels.items()},
            boundaries={unit: self.boundaries[unit] for unit in ids if unit in self.boundaries},
        )


def _quotable(names: tuple[str, ...]) -> tuple[str, ...]:
    return names if "".join(names).isascii() else tuple(map(undirected, names))
