"""Where schools are heading in a market that does not tip: the projection, its drifts fading."""

from dataclasses import dataclass

import numpy as np

from segdash.arrays import Floats
from segdash.dynamics.projection import Projection
from segdash.models.history.constants import Constants


@dataclass(frozen=True, eq=False)
class SchoolDrift:
    projection: Projection
    constants: Constants

    @property
    def learned(self) -> bool:
        return self.projection.learned

    def moves(self, years: int) -> Floats:
        """The change in log odds since today, [year, unit], with today first.

        The market's drift holds for as many years as it has been watched, and then fades. What
        sets a school apart from its market fades at once. Where counts jump with the rules for
        reporting them, as lunch counts do, only a part of each is carried, and a blip wears off.
        """
        past, ahead = self.projection.history, np.arange(years)[:, None]
        constants, blips = self.constants, past.blips[self.projection.positions]
        apart = np.diff(self.projection.log_odds(years), axis=0) - past.trend
        fading = np.maximum(ahead - (past.years[-1] - past.years[0]), 0)
        undone = constants.blip_undone * (1 - constants.own_drift_kept) * blips
        changes = (
            constants.drift_carried * past.trend * constants.drift_kept**fading
            + (constants.own_drift_carried * apart - undone) * constants.own_drift_kept**ahead
        )
        return np.vstack([np.zeros(len(self.projection.positions)), changes]).cumsum(axis=0)

    def half_width(self, years: int) -> Floats:
        return self.constants.band * self.projection.half_width(years)
