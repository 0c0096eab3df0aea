"""One tract's exit function, ready to draw."""

import math
from dataclasses import dataclass

import numpy as np

from segdash.arrays import Floats, Indices, Shares
from segdash.models.tracts import ExitFunction

_MARGIN = 3
_POINTS = 61


@dataclass(frozen=True, eq=False)
class ExitCurve:
    """`leaving` is the part of white residents who would leave at each of `losses` in utility.

    The curve is steepest at `tolerance`, where `leaving_at_tolerance` would leave and the share is
    `tipping_point`. The tract stands at `loss`, which is zero until households are placed there.
    """

    losses: Floats
    leaving: Shares
    tolerance: float
    leaving_at_tolerance: float
    tipping_point: float | None
    loss: float

    @classmethod
    def of(
        cls,
        exits: ExitFunction,
        tract: Indices,
        *,
        around: float,
        tolerance: float,
        tipping_point: float,
        loss: float,
    ) -> "ExitCurve":
        """The losses depend on `around` alone, so that an axis holds still as a slider moves."""
        ends = min(math.floor(around) - _MARGIN, -1), max(math.ceil(around) + _MARGIN, 1)
        losses = np.linspace(*ends, _POINTS)
        leaving = exits(np.append(losses, tolerance), tract)
        point = None if math.isnan(tipping_point) else tipping_point
        return cls(losses, leaving[:-1], tolerance, float(leaving[-1]), point, loss)


def loss_rate(tolerance: float, room: float, preference: float) -> float:
    """Utility lost per unit of share, such that a tract reaches its two thresholds together.

    `room` is the tipping point less today's share. By eq. 16 the rate is just `-preference`.
    """
    return float(tolerance / room) if tolerance * room > 0 else -preference
