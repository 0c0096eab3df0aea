"""The enrollment that entrants and incumbents expect (eq. 19, 20 and 22).

Each forecaster takes the other schools' mix as given. What a school at a site would draw from one
type of household then depends on one number, its utility; so that curve is tabulated once, and
read off for every focus, quality and mix.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.polynomial.hermite_e import hermegauss
from scipy.interpolate import CubicSpline

from segdash.arrays import Counts, Floats, Indices, Shares
from segdash.models.charters.demand.choice import Choices, Equilibrium
from segdash.models.charters.inputs.market import CHARTER

_GRID_LIMIT, _STEP = 6.0, 1.5
_GRID = np.arange(-_GRID_LIMIT, _GRID_LIMIT + _STEP, _STEP)
# A spline's coefficients are linear in its values: [power, piece, point].
_SPLINE = CubicSpline(_GRID, np.eye(len(_GRID))).c
_MIX_ROUNDS, _MIX_TOLERANCE = 50, 0.02


class Nodes(NamedTuple):
    """Gauss-Hermite points of a standard normal."""

    points: Floats
    weights: Floats

    @classmethod
    def of(cls, count: int) -> "Nodes":
        points, weights = hermegauss(count)
        return cls(points, weights / weights.sum())

    def mean(self, values: Floats) -> Floats:
        """Over the first axis."""
        return np.tensordot(self.weights, values, 1)


ENTRANT_NODES, INCUMBENT_NODES = Nodes.of(7), Nodes.of(2)


class Prospects(NamedTuple):
    """A new charter's mean `quality` [level, focus, site], and the spreads about it."""

    quality: Floats
    lasting_spread: float
    yearly_spread: float

    @property
    def spread(self) -> float:
        return float(np.hypot(self.lasting_spread, self.yearly_spread))


class DrawCurves:
    """The students that one more school would draw, for utilities about `center` [type, site]."""

    def __init__(self, choices: Choices, proximity: Floats, center: Floats) -> None:
        # Single precision is ample for an interpolated curve, and twice as fast.
        self._center = center.astype(np.float32)
        drawn = np.empty((len(_GRID), *center.shape))
        remoteness, children = 1 / proximity, choices.children.astype(np.float32)
        appeal = np.exp(_GRID).astype(np.float32)[:, None, None]
        for kind, options in enumerate(choices.options):
            rivals = options * remoteness * np.exp(-center[kind])[:, None]
            odds = np.minimum(rivals, 1e20).astype(np.float32) + appeal
            drawn[:, kind] = np.reciprocal(odds, out=odds) @ children[kind]
        logs = np.log(np.maximum(drawn, 1e-25)) + _GRID[:, None, None]
        self._pieces = np.tensordot(_SPLINE, logs, 1).reshape(4, -1).astype(np.float32)
        self._curve = np.arange(center.size, dtype=np.int32).reshape(center.shape)
        self._ceiling = np.log(np.maximum(children.sum(axis=1), 1e-25))[:, None]

    def __call__(self, utility: Floats) -> Counts:
        """Both are [..., type, site]. Beyond the table, the log goes on in a straight line."""
        offset = utility.astype(np.float32) - self._center + _GRID_LIMIT
        inside = np.clip(offset, 0, 2 * _GRID_LIMIT - 1e-4)
        piece = np.floor(inside / _STEP)
        rows = piece.astype(np.int32) * self._curve.size + self._curve
        cubic, square, slope, level = self._pieces.take(rows, axis=1)
        along = inside - piece * _STEP
        logs = level + along * (slope + along * (square + along * cubic))
        logs += (offset - inside) * slope
        return np.asarray(np.exp(np.clip(logs, -70, self._ceiling)), dtype=float)


class Incumbents(NamedTuple):
    """Expected students on `staying` [level, school] and on `moving` [level, school, site]."""

    staying: Counts
    moving: Counts


@dataclass(frozen=True, eq=False)
class Forecasts:
    """What charters expect, from the market as it `stands`.

    Last year's `entrants`, given as `earlier`, make a quicker start for this year's.
    """

    stands: Equilibrium
    prospects: Prospects
    earlier: Counts | None = None

    @cached_property
    def proximity(self) -> Floats:
        """[site, home]"""
        setting = self.stands.setting
        return setting.proximity(setting.market.site_miles)

    @cached_property
    def for_focuses(self) -> Floats:
        """What each type sees in a charter of each focus, [focus, type, 1]."""
        setting = self.stands.setting
        focus = np.arange(len(setting.market.schools.charter_focuses))
        kinds = setting.market.schools.kinds(np.full_like(focus, CHARTER), focus)
        return (setting.tastes.for_kinds @ kinds).T[:, :, None]

    @cached_property
    def audience(self) -> Floats:
        """The students that a very small school draws per unit of appeal, [level, type, site]."""
        return np.array([choices.seekers @ self.proximity.T for choices in self.stands.choices])

    @cached_property
    def _first_mix(self) -> Shares:
        """An entrant's mix is sought from that of the children near it, [level, trait, site]."""
        setting = self.stands.setting
        return setting.market.households.mix(setting.children @ self.proximity.T)

    @cached_property
    def _curves(self) -> list[DrawCurves]:
        peers = self.stands.setting.tastes.for_peers @ self._first_mix
        centers = self.prospects.quality[:, :1] + self.for_focuses[0] + peers
        pairs = zip(self.stands.choices, centers, strict=True)
        return [DrawCurves(choices, self.proximity, center) for choices, center in pairs]

    @cached_property
    def entrants(self) -> Counts:
        """Students at each node of quality, with the mix in equilibrium.

        The shape is [node, level, focus, type, site].
        """
        setting = self.stands.setting
        for_peers, households = setting.tastes.for_peers, setting.market.households
        luck = self.prospects.spread * ENTRANT_NODES.points[:, None, None, None]
        levels = []
        mixes = self._first_mix
        if self.earlier is not None:
            mixes = households.mix(self.earlier).swapaxes(0, 1)
        for curves, quality, mix in zip(self._curves, self.prospects.quality, mixes, strict=True):
            fixed = luck + quality[:, None] + self.for_focuses
            peers = for_peers @ mix
            for _ in range(_MIX_ROUNDS):
                students = curves(fixed + peers)
                earlier, peers = peers, for_peers @ households.mix(students)
                if np.abs(peers - earlier).max() < _MIX_TOLERANCE:
                    break
            levels.append(students)
        return np.stack(levels, axis=1)

    def incumbents(
        self, columns: Indices, presence: Floats | None = None, *, moves: bool = True
    ) -> Incumbents:
        """For the roster's `columns`, each of which stands in the market with chance `presence`.

        A school that moves keeps its mix, and no longer competes with itself.
        """
        presence = np.ones(len(columns)) if presence is None else presence
        levels, sites = len(self.stands.choices), len(self.proximity)
        staying = np.zeros((levels, len(columns)))
        moving = np.zeros((levels, len(columns), sites if moves else 0))
        luck = self.prospects.yearly_spread * INCUMBENT_NODES.points[:, None, None, None]
        for level, choices in enumerate(self.stands.choices):
            taught = self.stands.roster.teaches[level, columns]
            own = np.searchsorted(self.stands.offers[level].columns, columns[taught])
            appeal = choices.appeal.T[own, :, None]
            pull = appeal * choices.proximity[own, None]
            rivals = np.maximum(choices.options - pull, 1)
            odds = rivals / pull * presence[taught, None, None]
            drawn = [np.tensordot(up / (up + odds), choices.children, 2) for up in np.exp(luck)]
            staying[level, taught] = INCUMBENT_NODES.mean(np.array(drawn))
            if moves:
                freed = (choices.children / rivals) @ self.proximity.T + 1e-200
                relief = freed / (self.audience[level] + 1e-200)
                utility = np.log(appeal / presence[taught, None, None] * relief)
                moved = self._curves[level](utility + luck).sum(axis=-2)
                moving[level, taught] = INCUMBENT_NODES.mean(moved)
        return Incumbents(staying, moving)
