"""The amenities that a scenario can change, and what each does to demand."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from segdash.inference import Coefficient
from segdash.models.schools import Design, Fit
from segdash.models.schools.basis import Origin, attempt_estimate
from segdash.models.schools.published_values import headline_fit, published_spreads
from segdash.panels import Panel
from segdash.panels.amenities import Amenity, describe_amenity

_DEVIATIONS = 2


@dataclass(frozen=True)
class AmenityLever:
    """An amenity's slider. `effects` holds each group's change in log demand per unit.

    The effects are `rough` if they come from OLS, since the panel's instrument is weak.
    """

    amenity: Amenity
    effects: tuple[Coefficient, ...]
    origin: Origin
    largest_change: float
    rough: bool = False

    @property
    def step(self) -> float:
        """A power of ten that divides `largest_change`, which has two significant figures."""
        return float(10 ** (np.floor(np.log10(self.largest_change)) - 1))


@lru_cache(maxsize=32)
def amenity_levers(panel: Panel, prefer_own: bool, /) -> Mapping[str, AmenityLever]:
    """The paper's nine amenities, then the panel's others where their effects can be estimated."""
    published = headline_fit()
    levers = {key: _borrowed(published, key) for key in published_spreads()}
    estimates = attempt_estimate(panel, Design())
    if isinstance(estimates, str):
        return levers
    rough = estimates.weak_instrument
    own = estimates.ols if rough else estimates.iv
    wanted = (key for key in own.amenities if (prefer_own and not rough) or key not in levers)
    return levers | {key: _own(own, key, panel, rough) for key in wanted}


def amenity_level(panel: Panel, key: str, year: int, position: int) -> float:
    """A school's own, in the latest year up to `year` that has it; NaN if none does."""
    if key not in panel.amenities:
        return np.nan
    values = panel.amenities[key][: panel.period(year) + 1, position]
    return float(next(iter(values[np.isfinite(values)][::-1]), np.nan))


def _borrowed(fit: Fit, key: str) -> AmenityLever:
    largest_change = _largest_change(published_spreads()[key])
    return AmenityLever(describe_amenity(key), fit.effects(key), "published", largest_change)


def _own(fit: Fit, key: str, panel: Panel, rough: bool) -> AmenityLever:
    spread = published_spreads().get(key) or float(np.nanstd(panel.amenities[key]))
    return AmenityLever(
        describe_amenity(key), fit.effects(key), "estimated", _largest_change(spread), rough
    )


def _largest_change(spread: float) -> float:
    return float(f"{_DEVIATIONS * spread:.2g}")
