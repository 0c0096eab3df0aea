"""Stages 1 and 2: moving costs, and the responses by OLS and 2SLS, with what judges them."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from segdash.arrays import Counts
from segdash.errors import EstimationError, InputError
from segdash.inference import WEAK_F
from segdash.models.sorting.costs import ZERO_INFLOW, MovingCosts, moving_costs, valuations
from segdash.models.sorting.identification import (
    FEWEST_NEIGHBORHOODS,
    fading_f,
    instrumented,
    lasting_part,
    settles,
    too_few_clusters,
)
from segdash.models.sorting.regression import Equation, Solution, wald_f, within_periods
from segdash.models.sorting.responses import ResponseMatrix
from segdash.models.sorting.summary import size_notes
from segdash.panels import Flows

MAX_LAGS = 36
_OTHER_ZEROS = (0.25, 1.0)


@dataclass(frozen=True)
class FirstStage:
    """How well the instruments move one share: in all (`f`), and apart from the other shares."""

    own_slope: float
    own_se: float
    f: float
    conditional_f: float


@dataclass(frozen=True, eq=False)
class SortingEstimates:
    """`iv` is the one-period response of eq. 14. `accumulated` is the response to a share that
    lasts, once it has worked through the lagged valuations.

    A response that is not identified is NaN, and a note says why. Only estimates that are not
    `screened` keep such numbers, for links that were made with them.
    """

    flows: Flows
    lags: int
    moving_cost: MovingCosts = field(repr=False)
    _equation: Equation = field(repr=False)
    _solution: Solution = field(repr=False)
    _inflows: Counts = field(repr=False)
    screened: bool = field(default=True, repr=False)

    @cached_property
    def iv(self) -> ResponseMatrix:
        return self._screen(_responses(self.flows.groups, self._solution), self._equation)

    @cached_property
    def accumulated(self) -> ResponseMatrix:
        found = _accumulated(self.flows.groups, self._solution)
        return found.only(not (self.screened and self._why_not_accumulated))

    @property
    def units(self) -> int:
        return int(self._inflows.shape[-1])

    @property
    def observations(self) -> int:
        """Neighborhood-periods, which each group has alike."""
        return self.units * self._equation.periods

    @cached_property
    def ols(self) -> ResponseMatrix:
        """Eq. 12, as in the paper's Table 3: period effects and no other control."""
        return self._refit(lags=0, depth=0)

    @cached_property
    def ols_with_controls(self) -> ResponseMatrix:
        return self._refit(depth=0)

    @cached_property
    def first_stages(self) -> dict[str, FirstStage]:
        shares = self.flows.groups[1:]
        stages = self._equation.first_stages()
        columns = np.diag(stages.slopes), np.diag(stages.se), wald_f(stages, len(shares))
        rows = np.column_stack([*columns, self._equation.conditional_f()]).tolist()
        return {share: FirstStage(*row) for share, row in zip(shares, rows, strict=True)}

    @property
    def first_stage_f(self) -> float:
        return min(stage.conditional_f for stage in self.first_stages.values())

    @property
    def weak_instrument(self) -> bool:
        few = self.screened and too_few_clusters(self._equation)
        return few or not self.first_stage_f >= WEAK_F

    def deeper_lags(self, extra: int = 6) -> dict[int, ResponseMatrix]:
        """The check of Figure 11: 2SLS by how far back the instrument lies, with the same controls.

        If the instrument is valid, the estimates should not drift as it recedes.
        """
        depths = range(self.lags + 2, min(self.lags + 2 + extra, len(self._inflows)))
        deeper = {depth: self._refit(depth=depth) for depth in depths}
        return {self.lags + 1: self.iv} | deeper

    @property
    def zero_share(self) -> float:
        """The part of all inflows that is zero."""
        return float(np.mean(self._inflows == 0))

    @cached_property
    def zero_sensitivity(self) -> float:
        """The most that a 2SLS estimate moves, in its errors, if the stand-in for a zero inflow
        is halved or doubled."""
        if not self.zero_share:
            return 0.0
        values = (within_periods(valuations(self._inflows, zero)) for zero in _OTHER_ZEROS)
        others = np.array([self._refit(values=other).beta for other in values])
        return float(np.nan_to_num(np.abs(others - self.iv.beta) / self.iv.se).max())

    @property
    def notes(self) -> tuple[str, ...]:
        empty = len(self.flows.units) - self.units
        zeros = (
            f"{self.zero_share:.2%} of inflows are zero, and count as {ZERO_INFLOW} where logged."
        )
        if self.zero_sensitivity:
            zeros += (
                " Halving or doubling that moves a 2SLS estimate by at most "
                f"{self.zero_sensitivity:.2f} of its standard error."
            )
        notes = {
            zeros: self.zero_share > 0,
            f"Only {self._equation.periods} period(s) follow the lags, so errors are clustered by "
            "neighborhood and not by period.": not self._equation.by_period,
            f"The responses leave out {empty:,} neighborhood(s) that were once empty.": empty > 0,
            "A moving cost is missing for a year in which none of a group moved, or none "
            "stayed.": np.isnan(self.moving_cost.value).any(),
        }
        applying = (note for note, applies in notes.items() if applies)
        return (*self.doubts, *size_notes(self.flows), *applying)

    @property
    def doubts(self) -> tuple[str, ...]:
        """The notes on what is not identified, and why."""
        weak = (
            f"The instruments are weak here (conditional F = {self.first_stage_f:.2f}, under "
            f"{WEAK_F:.0f})"
        )
        if not self.screened:
            doubt = f"{weak}, so the 2SLS estimates cannot be trusted."
            return (doubt,) if self.weak_instrument else ()
        if too_few_clusters(self._equation):
            return (
                f"The responses are not identified: with only {self._equation.periods} period(s) "
                f"after the lags, judging the instruments takes {FEWEST_NEIGHBORHOODS} "
                f"neighborhoods, and there are {self.units}. Add periods or neighborhoods.",
            )
        if shares := self.iv.unidentified:
            return (
                f"{weak}, so the responses to the share of {', '.join(shares)} are not "
                "identified, and no accumulated response is. Add periods, merge groups, or pass "
                "fewer --lags.",
            )
        why = self._why_not_accumulated
        return (f"The accumulated responses are not identified: {why}.",) if why else ()

    @cached_property
    def _why_not_accumulated(self) -> str:
        if self.iv.unidentified:
            return "they rest on every one-period response"
        if not settles(self._solution):
            return "at the estimated slopes, a change in a place’s appeal never fades"
        if (f := fading_f(self._solution)) < WEAK_F:
            return (
                "these flows cannot tell whether a change in a place’s appeal ever fades "
                f"(F = {f:.2f}, under {WEAK_F:.0f})"
            )
        return ""

    def _screen(self, found: ResponseMatrix, equation: Equation) -> ResponseMatrix:
        """OLS has no instrument to be weak."""
        return found.only(instrumented(equation)) if self.screened and equation.depth else found

    def _refit(self, **changes: object) -> ResponseMatrix:
        equation = replace(self._equation, **changes)  # type: ignore[arg-type]
        if not equation.identified:
            return self.iv.only(False)
        return self._screen(_responses(self.flows.groups, equation.solve()), equation)


def estimate_sorting(flows: Flows, lags: int | None = None) -> SortingEstimates:
    """Fit eq. 10 and 14, or raise an `EstimationError` that says why it cannot be done.

    `lags` is by default a year's worth, as in Table 2, or as many as short flows leave room for.
    """
    inhabited = (flows.counts.sum(axis=1) > 0).all(axis=0)
    # A file may open with counts alone, as the stock from which the first flows start.
    first = 0 if flows.inflows[0].any() else 1
    inflows, shares = flows.inflows[first:], flows.shares[first:, 1:]
    if not inhabited.all():
        inflows, shares = (part.compress(inhabited, axis=-1) for part in (inflows, shares))
    if lags is None:
        lags = max(1, min(flows.periods_a_year, len(inflows) // 3))
    _check_room(inflows.shape, lags)
    equation = Equation(within_periods(valuations(inflows)), within_periods(shares), lags, lags + 1)
    if not equation.identified:
        raise EstimationError(
            "Collinear terms: the responses are not identified, since the shares and the lagged "
            "valuations cannot be told apart. This happens when a share never varies, or when "
            "groups' inflows move in step or never change. Merge such groups, or pass fewer --lags."
        )
    return SortingEstimates(flows, lags, moving_costs(flows), equation, equation.solve(), inflows)


def _check_room(shape: tuple[int, ...], lags: int) -> None:
    periods, groups, units = shape
    if periods < lags + 2:
        remedy = (
            f"Pass --lags {min(periods - 2, MAX_LAGS)} or fewer" if periods > 2 else "Add periods"
        )
        raise EstimationError(
            f"Too few periods: {lags} lag(s) and the instrument before them need {lags + 2} "
            f"periods of flows, and there are {periods}. {remedy}."
        )
    if not 1 <= lags <= MAX_LAGS:
        raise InputError(f"--lags is {lags}. Give a number from 1 to {MAX_LAGS}.")
    if (periods - lags - 1) * (units - 1) <= groups * (lags + 1):
        raise EstimationError(
            f"Too few periods or neighborhoods: {lags} lag(s) leave {periods - lags - 1} period(s) "
            f"of {units} inhabited neighborhoods, too few for {groups * (lags + 1) - 1} terms. "
            "Pass fewer --lags, or add data."
        )


def _responses(groups: tuple[str, ...], solution: Solution) -> ResponseMatrix:
    width = len(groups) - 1
    return ResponseMatrix(groups, solution.slopes[:, :width], solution.se[:, :width])


def _accumulated(groups: tuple[str, ...], solution: Solution) -> ResponseMatrix:
    """(I - the sum of the lags' slopes)^-1 times the responses, with errors by the delta method."""
    if not settles(solution):
        return _responses(groups, solution).only(False)
    width, influence = len(groups) - 1, solution.influence
    gain = np.linalg.inv(np.eye(len(groups)) - lasting_part(solution.slopes))
    beta = gain @ solution.slopes[:, :width]
    errors = gain @ (influence[..., :width] + lasting_part(influence) @ beta)
    return ResponseMatrix(groups, beta, np.sqrt((errors**2).sum(axis=0)))
