"""The amenities that a scenario can change, and what each does to demand."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from segdash.inference import Coefficient
from segdash.models.schools import Fit
from segdash.models.schools.basis import Origin, trusted_estimates
from segdash.models.schools.published_values import headline_fit, published_spreads
from segdash.panels import Panel
from segdash.panels.amenities import Amenity, describe_amenity

_DEVIATIONS = 2


@dataclass(frozen=True)
class AmenityLever:
    """`effects` holds each group's change in log demand per unit; `reach` bounds the change."""

    amenity: Amenity
    effects: tuple[Coefficient, ...]
    origin: Origin
    reach: float

    @property
    def step(self) -> float:
        """A power of ten that divides `reach`, which has two significant figures."""
        return float(10 ** (np.floor(np.log10(self.reach)) - 1))


@lru_cache(maxsize=32)
def amenity_levers(panel: Panel, prefer_own: bool, /) -> Mapping[str, AmenityLever]:
    """The paper's nine amenities, then the panel's others where their effects can be estimated."""
    published = headline_fit()
    levers = {key: _borrowed(published, key) for key in published_spreads()}
    estimates = trusted_estimates(panel, "linear")
    if not isinstance(estimates, str):
        own = estimates.iv
        levers |= {
            key: _own(own, key, panel) for key in own.amenities if prefer_own or key not in levers
        }
    return levers


def _borrowed(fit: Fit, key: str) -> AmenityLever:
    reach = _reach(published_spreads()[key])
    return AmenityLever(describe_amenity(key), fit.effects(key), "published", reach)


def _own(fit: Fit, key: str, panel: Panel) -> AmenityLever:
    spread = published_spreads().get(key) or float(np.nanstd(panel.amenities[key]))
    return AmenityLever(describe_amenity(key), fit.effects(key), "estimated", _reach(spread))


def _reach(spread: float) -> float:
    return float(f"{_DEVIATIONS * spread:.2g}")
