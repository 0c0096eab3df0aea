"""The GMM estimator of demand (eq. 27 to 32), as a nested fixed point."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import least_squares
from scipy.sparse import eye_array

from segdash.arrays import Floats
from segdash.errors import EstimationError
from segdash.models.charters.demand.fixed_point import Inverter, Slopes, Solution
from segdash.models.charters.demand.instruments import basis
from segdash.models.charters.demand.inversion import NoInversionError
from segdash.models.charters.demand.sample import Sample
from segdash.models.charters.demand.tastes import DISTANCE, Tastes
from segdash.models.charters.parameters import Progress, silent

# The first step's guess at the spread of quality from year to year, and of the misfit in a mix.
_FIRST_SCALES = (0.2, 0.03)
_LEAST_SCALE = 1e-4
_EVALUATIONS = 60
_WILDEST_DISTANCE = 8.0


class RunawayDistanceError(EstimationError):
    """The best fit lies at a distance term that no city could have."""


class Moments:
    """Sums of instruments times residuals, in blocks: the shares', then one for each trait.

    Each block's instruments are made orthonormal, so dividing by the spread of its residuals
    gives the weights of two-stage least squares. Larger schools' mixes count for more.

    With no instruments `for_mixes`, the misfit itself is minimized. That is GMM with the best
    instruments, the misfit's own derivatives, and is valid when no peer term is being estimated.
    """

    def __init__(self, sample: Sample, for_shares: Floats, for_mixes: Floats | None) -> None:
        self._sample = sample
        school, period = sample.school_years
        schools = sample.market.schools
        size = schools.enrollment[period, school]
        known = np.isfinite(schools.mix[period, :, school]).T
        self._weights = np.sqrt(size / size.mean()) * known
        self._instruments: list[Any] = [basis(sample.rows.within(for_shares))]
        for weights in self._weights:
            self._instruments.append(
                eye_array(len(size)) if for_mixes is None else basis(for_mixes * weights[:, None])
            )
        self.scales = np.array([_FIRST_SCALES[0], *[_FIRST_SCALES[1]] * len(known)])

    def _blocks(self, quality: Floats, mix: Floats) -> list[Floats]:
        """Residuals or their derivatives, each [row, column]."""
        school, period = self._sample.school_years
        by_trait = mix[period, :, :, school].swapaxes(0, 1) * self._weights[:, :, None]
        return [self._sample.rows.pick(quality), *by_trait]

    def _project(self, blocks: list[Floats]) -> Floats:
        parts = zip(self._instruments, blocks, self.scales, strict=True)
        return np.vstack([instruments.T @ block / scale for instruments, block, scale in parts])

    def _residuals(self, solution: Solution) -> list[Floats]:
        misfit = solution.mix - self._sample.mix
        quality, *mixes = self._blocks(solution.quality[:, :, None], misfit[:, :, None])
        return [self._sample.rows.within(quality), *mixes]

    def at(self, solution: Solution) -> Floats:
        return self._project(self._residuals(solution))[:, 0]

    def jacobian(self, slopes: Slopes) -> Floats:
        return self._project(self._blocks(*slopes))

    def rescale(self, solution: Solution) -> None:
        rows = [len(self._sample.rows.school), *(self._weights > 0).sum(axis=1)]
        squares = np.array([(block**2).sum() for block in self._residuals(solution)])
        self.scales = np.maximum(np.sqrt(squares / np.maximum(rows, 1)), _LEAST_SCALE)

    def influence(self, solution: Solution, sensitivity: Floats) -> Floats:
        """Each school's part in the estimates' error, [school, term], given [term, moment]."""
        ends = np.cumsum([instruments.shape[1] for instruments in self._instruments])
        schools = [self._sample.rows.school, *[self._sample.school_years[0]] * len(self._weights)]
        influence = np.zeros((len(self._sample.market.schools), len(sensitivity)))
        for instruments, part, residuals, scale, school in zip(
            self._instruments,
            np.split(sensitivity.T, ends[:-1]),
            self._residuals(solution),
            self.scales,
            schools,
            strict=True,
        ):
            np.add.at(influence, school, instruments @ part * residuals / scale)
        return influence


class Objective:
    """The moments as a function of the free `terms`, with the `fixed` ones held."""

    def __init__(
        self,
        sample: Sample,
        moments: Moments,
        terms: Sequence[str],
        fixed: Mapping[str, float],
        progress: Progress = silent,
    ) -> None:
        self.moments, self.terms, self.fixed = moments, list(terms), dict(fixed)
        self._sample, self._progress = sample, progress
        self._inverter = Inverter(sample)
        self._solved: tuple[Floats, Solution] | None = None
        self._sloped: tuple[Floats, Solution, Slopes] | None = None
        self._rounds = 0

    def solution(self, values: Floats) -> Solution:
        if self._solved is None or not np.array_equal(values, self._solved[0]):
            self._rounds += 1
            self._progress(1 - 0.85**self._rounds, "Estimating demand")
            start = None
            if self._sloped:
                earlier, solution, slopes = self._sloped
                start = solution.quality + (values - earlier) @ slopes.quality
            named = self.fixed | dict(zip(self.terms, values, strict=True))
            self._solved = None
            solution = self._inverter.solve(Tastes(self._sample.terms, named), start)
            self._solved = values.copy(), solution
        return self._solved[1]

    def slopes(self, values: Floats) -> Slopes:
        if self._sloped is None or not np.array_equal(values, self._sloped[0]):
            self._sloped = values.copy(), self.solution(values), self._inverter.slopes(self.terms)
        return self._sloped[2]

    def __call__(self, values: Floats) -> Floats:
        return self.moments.at(self.solution(values))

    def jacobian(self, values: Floats) -> Floats:
        return self.moments.jacobian(self.slopes(values))

    def minimum(self, start: Floats, tolerance: float) -> Floats:
        out_of_bounds = np.full_like(self(start), np.inf)

        def moments(change: Floats) -> Floats:
            try:
                with np.errstate(all="ignore"):
                    return self(start + change)
            except NoInversionError:
                return out_of_bounds

        def jacobian(change: Floats) -> Floats:
            distance = dict(zip(self.terms, start + change, strict=True)).get(DISTANCE, 0)
            if abs(distance) > _WILDEST_DISTANCE:
                raise RunawayDistanceError
            return self.jacobian(start + change)

        # Starting from no change gives a first trust region of one unit of utility.
        result = least_squares(
            moments,
            np.zeros_like(start),
            jacobian,
            ftol=tolerance,
            xtol=tolerance,
            max_nfev=_EVALUATIONS,
        )
        if not result.success:
            raise EstimationError(
                f"The estimate of demand did not converge in {_EVALUATIONS} steps. The data may "
                "say too little about some tastes: add years or schools, or merge rare focuses."
            )
        return np.asarray(start + result.x, dtype=float)


@dataclass(frozen=True, eq=False)
class Minimum:
    """`clustered` allows any dependence within a school; `plain` takes rows to be alike."""

    values: Floats
    clustered: Floats
    plain: Floats
    solution: Solution
    slopes: Slopes

    @property
    def errors(self) -> Floats:
        """The larger of the two, since clustering flatters a term that rests on few schools."""
        return np.sqrt(np.maximum(np.diag(self.clustered), np.diag(self.plain)))


def minimize(objective: Objective, start: Floats, *, reweigh: bool = True) -> Minimum:
    """Two steps of GMM: the first finds how much each block of moments should count."""
    values, moments = start, objective.moments
    if len(start):
        if reweigh:
            values = objective.minimum(values, 1e-2)
            moments.rescale(objective.solution(values))
        values = objective.minimum(values, 1e-5 if reweigh else 1e-10)
    solution, slopes = objective.solution(values), objective.slopes(values)
    sensitivity = np.linalg.pinv(moments.jacobian(slopes)).astype(float)
    influence = moments.influence(solution, sensitivity)
    return Minimum(values, influence.T @ influence, sensitivity @ sensitivity.T, solution, slopes)
