"""How sure a school's outcome is. Every band and interval here holds eight cases in ten."""

import zlib
from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from segdash.arrays import Counts, Floats, Shares, frozen
from segdash.dynamics import Responses
from segdash.models.schools import Fit, FormName
from segdash.models.schools.basis import Basis, trusted_estimates
from segdash.panels import Panel
from segdash.scenarios.bands import (
    EDGES,
    SAMPLES,
    CurveUncertainty,
    Interval,
    PathUncertainty,
    affordable_futures,
)
from segdash.scenarios.history_basis import HistoryBasis
from segdash.scenarios.outlook import Band, Equilibrium, Trajectory
from segdash.scenarios.schools.amenities import amenity_levers
from segdash.scenarios.schools.neighbors import peers_of
from segdash.scenarios.schools.outcome import Outcome
from segdash.scenarios.schools.scenario import Scenario

# Samples of the gap spread evenly over its range, so a few do as well as many taken at random.
_MOST_GAPS = 34
_SEED = 2012  # Fixed, so that a link shows everyone the same bands.


@lru_cache(maxsize=8)
def uncertainty(outcome: Outcome) -> "Uncertainty":
    """Measure how unsure an outcome is, from its estimates and the baseline's past errors.

    Parameters
    ----------
    outcome : Outcome
        A result of `evaluate`.

    Returns
    -------
    Uncertainty
        Ranges for the `curve`, `tipping_point`, `equilibria`, `school_path` and `segregation`.

    Examples
    --------
    >>> outcome = segdash.evaluate(segdash.load("demo"), segdash.Scenario(unit="S0002", years=3))
    >>> band = segdash.uncertainty(outcome).school_path
    >>> print(f"{band.low[-1]:.2f} to {band.high[-1]:.2f}")
    0.96 to 0.98
    """
    return Uncertainty(outcome)


@dataclass(frozen=True, eq=False)
class Uncertainty:
    outcome: Outcome

    @property
    def known(self) -> bool:
        """Assumed responses have no error, so nothing can be said of theirs."""
        return self.outcome.basis.origin != "assumed"

    @property
    def curve(self) -> Band | None:
        return self.curve_uncertainty.band if self.known else None

    @property
    def tipping_point(self) -> Interval:
        """The tipping point nearest to today's share."""
        return self.curve_uncertainty.tipping_point

    @property
    def equilibria(self) -> dict[Equilibrium, Interval]:
        return self.curve_uncertainty.equilibria

    @cached_property
    def school_path(self) -> Band:
        if not self.outcome.follows_its_curve:
            return self._paths.unit_path
        path = self.outcome.school_path.scenario
        low, high = np.quantile(self._along_its_curve, EDGES, axis=1)
        return Band(np.minimum(low, path), np.maximum(high, path))

    @property
    def schools(self) -> Band:
        """Every school's share, [year, school]."""
        every, unit = self._paths.every_path, self.outcome.unit
        if not self.outcome.follows_its_curve:
            return every
        low, high = every.low.copy(), every.high.copy()
        low[:, unit], high[:, unit] = self.school_path.low, self.school_path.high
        return Band(low, high)

    @cached_property
    def segregation(self) -> Band:
        path = self.outcome.segregation
        return self._paths.index_path(path, self._past_steps(path))

    def district_segregation(self, path: Trajectory) -> Band:
        """The band around the `path` of the index among the school's `Peers`."""
        return self._paths.index_path(path, self._past_steps(path), of_part=True)

    def chance_within(self, low: float, high: float) -> float:
        """The chance that the school's share lies in a range in the last year; NaN if unknown."""
        if not self.outcome.follows_its_curve:
            return self._paths.chance_within(low, high)
        last = self._along_its_curve[-1]
        return float(np.mean((low <= last) & (last <= high))) if self.known else np.nan

    def _past_steps(self, path: Trajectory) -> Floats:
        """The paper's dynamics make no use of the past."""
        outcome = self.outcome
        projected = outcome.scenario.dynamics == "projection"
        return np.diff(path.observed[: outcome.panel.period(outcome.year) + 1 if projected else 1])

    @cached_property
    def _along_its_curve(self) -> Shares:
        paths = self.outcome.along_its_curve(*self._samples())
        return paths if self.known else np.full_like(paths, np.nan)

    def _samples(self, most: int | None = None) -> tuple[Responses, Floats]:
        outcome = self.outcome
        responses = response_samples(outcome.panel, outcome.basis)
        shifts = (
            shift_samples(outcome.market.file, outcome.scenario)[:most, :, None] * outcome.in_scope
        )
        return Responses(responses.slopes[:most], responses.knots), shifts

    @cached_property
    def curve_uncertainty(self) -> CurveUncertainty:
        outcome = self.outcome
        return CurveUncertainty(
            outcome.own_curves(*self._samples()), outcome.outlook, outcome.scenario.band
        )

    @cached_property
    def _paths(self) -> PathUncertainty:
        outcome = self.outcome
        sampled = self.known and (outcome.scenario.dynamics != "projection" or outcome.changed)
        # Of a copy, since what holds itself is freed only by a rare collection of garbage.
        futures = copy(self)._futures if sampled else None
        peers = peers_of(outcome)
        among, index = peers.among if peers else None, outcome.scenario.index
        return PathUncertainty(
            outcome.counts, outcome.half_width, futures, outcome.unit, index, among
        )

    def _futures(self) -> Iterator[Counts]:
        outcome = self.outcome
        most = affordable_futures(len(outcome.city), len(outcome.years))
        if isinstance(outcome.basis, HistoryBasis):
            most = min(most, _MOST_GAPS)
        return outcome.run(*self._samples(most))


@lru_cache(maxsize=16)
def resampled(panel: Panel, form: FormName) -> tuple[Fit, Floats]:
    """The default 2SLS fit, and its coefficients on resamples of schools: [sample, group, term]."""
    estimates = trusted_estimates(panel, form)
    assert not isinstance(estimates, str)
    return estimates.iv, frozen(estimates.resample(SAMPLES, _SEED))


def from_errors(beta: Floats, se: Floats, name: str) -> Floats:
    """Independent normal samples, since a published table gives no covariances."""
    rng = np.random.default_rng([_SEED, zlib.crc32(name.encode())])
    return beta + se * rng.standard_normal((SAMPLES, *beta.shape))


def response_samples(panel: Panel, basis: Basis) -> Responses:
    """Slopes [sample, group, segment]. Assumed responses have no spread, and so a single sample."""
    fit, slopes = basis.fit, basis.responses.slopes
    pieces = slopes.shape[-1]
    if isinstance(basis, HistoryBasis):
        drawn = basis.gap.samples(SAMPLES)[:, None, None] * np.array([[-0.5], [0.5]])
    elif fit is None:
        drawn = slopes[None]
    elif basis.origin == "estimated":
        drawn = resampled(panel, fit.form.name)[1][..., :pieces]
    else:
        drawn = from_errors(slopes, fit.se[:, :pieces], "responses")
    return Responses(drawn, basis.responses.knots)


def shift_samples(panel: Panel, scenario: Scenario) -> Floats:
    """A school's shift in log demand, [sample, group]; a single one unless an amenity changes."""
    shifts: Floats = np.log1p([[scenario.draw_white, scenario.draw_minority]])
    for key, change in scenario.amenity.items():
        lever = amenity_levers(panel, scenario.own_amenities)[key]
        if lever.origin == "estimated" and not lever.rough:
            fit, drawn = resampled(panel, "linear")
            effects = drawn[..., fit.terms.index(key)]
        else:
            beta, se = np.array([(effect.beta, effect.se) for effect in lever.effects]).T
            effects = from_errors(beta, se, key)
        shifts = shifts + change * effects
    return shifts
