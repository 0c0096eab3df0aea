"""The gap between the groups' responses, from how a market's shares moved; or else borrowed."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

import numpy as np
from scipy.special import ndtri

from segdash.arrays import Floats, evenly
from segdash.dynamics.demand import TIPPING_GAP
from segdash.dynamics.recent_past import History
from segdash.models.history.constants import Constants
from segdash.models.history.kalman import Parameters, Record
from segdash.models.history.likelihood import climb, parameters, starts

Shortage: TypeAlias = Literal["", "years", "units", "mixed", "noise"]

_Z90 = float(ndtri(0.95))
# The likelihood can have several peaks, so it is first profiled over these, on a few of the units.
_PROFILE = np.array([-2, 1, 3.5, 6, 9])
_UNITS_PROFILED = 300
# Past this, more units only sharpen a curvature that the interval no longer depends on.
_MOST_UNITS = 2000
# Fits that differ only in their details differ by about this much, whatever the curvature says.
_MODEL_UNCERTAINTY = 1.0
# A fit with a larger error says less about a market than other markets do.
_LARGEST_ERROR = 1.6
# With fewer of a group than this, a unit's log odds are mostly rounding.
_FEWEST_OF_A_GROUP = 3


@dataclass(frozen=True)
class Gap:
    """The second group's response less the first's, and its 90% interval, at a set `turnover`.

    It rests on so many `periods` and `units`. If those are too few, `shortage` says which, and
    it is borrowed from the `constants`.
    """

    gap: float
    low90: float
    high90: float
    turnover: float
    periods: int
    units: int
    shortage: Shortage = ""
    constants: Constants | None = field(default=None, repr=False, compare=False)

    @property
    def borrowed(self) -> bool:
        return bool(self.shortage)

    def samples(self, count: int) -> Floats:
        """Other values that it might have. Any first few of them spread evenly over its range."""
        scores = ndtri((0.5 + np.arange(count) * (np.sqrt(5) - 1) / 2) % 1) / _Z90
        sides = np.where(scores < 0, self.gap - self.low90, self.high90 - self.gap)
        return np.asarray(self.gap + scores * sides, dtype=float)


@dataclass(frozen=True, eq=False)
class GapFit:
    """Where the record shows tipping beyond doubt, `tipping` holds three sets of parameters: at
    the fitted gap, and at each end of its interval."""

    gap: Gap
    tipping: Parameters | None = None


def fit_gap(history: History, constants: Constants) -> GapFit:
    history = history.thinned(constants.spacing)
    record = _informative(history, constants.smallest)
    basis = (constants.turnover, len(history), len(record))

    def borrowed(shortage: Shortage) -> Gap:
        return Gap(constants.gap, constants.low90, constants.high90, *basis, shortage, constants)

    # A short record overstates the gap, since a chance class stays until it graduates. One year
    # short, that is too little to put a whole interval over 4, so a baseline can still heed it.
    short = len(history) < constants.fewest_periods
    if len(history) < constants.fewest_to_tip:
        return GapFit(borrowed("years"))
    if len(record) < constants.fewest_units:
        return GapFit(borrowed("years" if short else "units"))
    # Where a group is scarce in every unit, almost any gap fits, and wide ones come out by chance.
    if _mixed_units(history) < constants.fewest_mixed:
        return GapFit(borrowed("years" if short else "mixed"))
    point, error, at_other_turnovers = _most_likely(record, constants)
    below, above = (
        float(np.linalg.norm([_Z90 * error, _MODEL_UNCERTAINTY, max(side.max(), 0)]))
        for side in (point[0] - at_other_turnovers, at_other_turnovers - point[0])
    )
    # Slow turnover makes a wide gap look narrow, so that end must leave room for its own error.
    above = max(above, float(at_other_turnovers[0] - point[0]) + _MODEL_UNCERTAINTY)
    gap = _tempered(float(point[0]), error, constants)
    fitted = Gap(gap, gap - below, gap + above, *basis)
    tipping = None
    if fitted.low90 > TIPPING_GAP:
        points = np.tile(point, (3, 1))
        points[:, 0] = gap, fitted.low90, gap + min(above, below)
        tipping = parameters(points, np.full(3, constants.turnover))
    if short or (error > _LARGEST_ERROR and not tipping):
        return GapFit(borrowed("years" if short else "noise"), tipping)
    return GapFit(fitted, tipping)


def _tempered(gap: float, error: float, constants: Constants) -> float:
    """A noisy fit, drawn toward the typical gap by weighing its error against markets' spread."""
    spread = (constants.high90 - constants.low90) / (2 * _Z90)
    return gap + (constants.gap - gap) * error**2 / (error**2 + spread**2)


def _mixed_units(history: History) -> int:
    """How many have had at least a quarter of each group, over all years together."""
    counts = np.nansum(history.counts, axis=0)
    return int((4 * counts.min(axis=0) > counts.sum(axis=0)).sum())


def _informative(history: History, smallest: int) -> Record:
    """The units seen three times with both groups, in an order that no file's order changes."""
    record = Record.of(history, smallest)
    seen = record.known.sum(axis=0)
    fewer = np.where(record.known, history.counts.min(axis=1), 0).sum(axis=0)
    order = np.lexsort((record.log_odds.sum(axis=0), record.sizes.sum(axis=0)))
    return record.take(order[((seen >= 3) & (fewer >= _FEWEST_OF_A_GROUP * seen))[order]])


def _most_likely(record: Record, constants: Constants) -> tuple[Floats, float, Floats]:
    """The likeliest point, its gap's error, and the likeliest gap at slow and fast turnover."""
    few, most = (record.take(evenly(len(record), n)) for n in (_UNITS_PROFILED, _MOST_UNITS))
    usual = np.full(len(_PROFILE), constants.turnover)
    profile = climb(few, starts(_PROFILE), usual, strides=6, hold_gap=True)
    peak = climb(most, profile.points[[profile.heights.argmax()]], usual[:1], strides=20)
    turnovers = np.array([constants.slow_turnover, constants.fast_turnover])
    others = climb(most, np.tile(peak.points, (2, 1)), turnovers, strides=8)
    return peak.points[0], float(peak.errors[0]), others.points[:, 0]
