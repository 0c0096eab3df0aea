"""How each group's demand for a unit answers to its mix, and to everything else."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from segdash.arrays import Floats, Shares
from segdash.dynamics.city import City

STRAIGHT = (0.0, 1.0)
"""The knots of a response that is the same at every share (eq. 2)."""
TIPPING_GAP = 4
"""No small unit can tip unless the groups' responses are further apart than this."""


def segments(shares: Shares, knots: tuple[float, ...]) -> list[Floats]:
    """How much of each share lies between each pair of knots: the linear spline of eq. 8."""
    if knots == STRAIGHT:
        return [shares]
    return [np.clip(shares - low, 0, high - low) for low, high in pairwise(knots)]


@dataclass(frozen=True, eq=False)
class Responses:
    """The change in each group's log demand per unit of minority share.

    `slopes` is [..., group, segment], where any leading axis holds alternative draws.
    """

    slopes: Floats
    knots: tuple[float, ...] = STRAIGHT

    @classmethod
    def linear(cls, white: float, minority: float) -> "Responses":
        return cls(np.array([[white], [minority]], dtype=float))

    def appeal(self, shares: Shares) -> Floats:
        """The part of log demand that is due to the mix: [..., unit] to [..., group, unit]."""
        parts = segments(shares[..., None, :], self.knots)
        appeal = self.slopes[..., 0, None] * parts[0]
        for segment in range(1, len(parts)):
            appeal += self.slopes[..., segment, None] * parts[segment]
        return appeal


@dataclass(frozen=True, eq=False)
class Demand:
    """Responses, and `shifts` in log demand that do not depend on the mix, [..., group, unit]."""

    responses: Responses
    shifts: Floats | float = 0.0


def tipping_range(gap: float) -> tuple[float, float] | None:
    """The shares at which a small unit can tip, and so cannot rest: gap * s * (1 - s) > 1.

    `gap` is the minority response less the white one.
    """
    if gap <= TIPPING_GAP:
        return None
    half_width = math.sqrt(0.25 - 1 / gap)
    return 0.5 - half_width, 0.5 + half_width


def changed_demand(
    city: City, responses: Responses, change: Floats, shifts: Floats | float, meaning: str
) -> Demand:
    """`responses` moved by `change` [group], with `shifts` [..., group, unit].

    Another estimate pivots each curve about its observed point. A change in families also moves
    its level, by the change times the share that they saw.
    """
    if not change.any():
        return Demand(responses, shifts)
    if meaning == "change":
        shifts = shifts + change[:, None] * city.earlier_shares
    return Demand(Responses(responses.slopes + change[:, None], responses.knots), shifts)
