"""Demand by OLS and 2SLS (eq. 2, 8 and 9), with what is needed to judge it."""

from dataclasses import dataclass, field, replace

import numpy as np

from segdash.arrays import Floats
from segdash.inference import (
    WEAK_F,
    Coefficient,
    ConfidenceSet,
    anderson_rubin,
    first_stage_f,
    least_squares,
    resample_2sls,
)
from segdash.inference.instruments import reduced_form
from segdash.models.schools.fit import Fit
from segdash.models.schools.forms import FORMS
from segdash.models.schools.sample import Design, Sample, draw_sample
from segdash.panels import Panel


@dataclass(frozen=True, eq=False)
class Estimates:
    """The paper's estimates of each group's demand for schools, as `estimate` returns them.

    A response is the change in log demand as the minority share goes from 0 to 1.

    Attributes
    ----------
    ols, iv : Fit
        The fits by ordinary and two-stage least squares. See `iv["white"].beta` and `iv.table()`.
    gap : Coefficient
        The last group's response less the first group's, by two-stage least squares.
    first_stage_f, weak_instrument : float, bool
        The instrument's F statistic, and whether it is too low for `iv` to be trusted.
    units, observations, base_year : int
        The schools, the school-years in each group's fit, and the instrument's year.
    history, market : Gap, str
        `estimate` adds the history model's `gap`, `low90`, `high90` and `borrowed`, and its market.

    Examples
    --------
    >>> estimates = segdash.estimate(segdash.load("demo"))
    >>> print(f"{estimates.iv['white'].beta:.1f}", estimates.weak_instrument)
    -2.0 False
    """

    ols: Fit = field(repr=False)
    iv: Fit = field(repr=False)
    first_stage_f: float
    units: int
    observations: int
    base_year: int
    _sample: Sample = field(repr=False)

    @property
    def years(self) -> tuple[int, ...]:
        """The years whose enrollment is explained."""
        return self._sample.years

    @property
    def weak_instrument(self) -> bool:
        return not self.first_stage_f >= WEAK_F

    @property
    def weakness(self) -> str:
        """Why the 2SLS estimates cannot be used, or nothing if they can."""
        if not self.weak_instrument:
            return ""
        return (
            f"The instrument is weak here (first-stage F = {self.first_stage_f:.2f}, under "
            f"{WEAK_F:.0f}), so the 2SLS estimates and their errors cannot be trusted."
        )

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(filter(None, (self.weakness, *self._sample.notes)))

    @property
    def first_stage(self) -> Coefficient:
        """How far the first share moves with its own instrument."""
        regression = self._sample.regression
        slopes, covariance = reduced_form(regression, regression.within.endogenous[:, :1])
        return Coefficient(float(slopes[0]), float(np.sqrt(covariance[0, 0])))

    @property
    def gap(self) -> Coefficient:
        """By 2SLS, the last group's response to the first share less the first group's.

        Fitting the difference of their logs gives an error that allows for what they share.
        """
        regression = self._sample.regression
        difference = regression.outcomes[:, -1:] - regression.outcomes[:, :1]
        beta, se = least_squares(replace(regression, outcomes=difference), instrumented=True)
        return Coefficient(float(beta[0, 0]), float(se[0, 0]))

    def anderson_rubin(self, level: float = 0.95) -> dict[str, ConfidenceSet]:
        """Find the responses that fit the data, in a way that holds even for a weak instrument.

        Parameters
        ----------
        level : float, default 0.95
            The confidence level.

        Returns
        -------
        dict of ConfidenceSet
            Each group's `intervals`, which may be unbounded. It is empty unless the form is linear.

        Examples
        --------
        >>> segdash.estimate(segdash.load("demo")).anderson_rubin()["white"].bounded
        True
        """
        if len(self.iv.form.terms) > 1:
            return {}
        return {
            group: anderson_rubin(self._sample.regression, outcome, level)
            for outcome, group in enumerate(self.iv.groups)
        }

    def resample(self, draws: int = 1000, seed: int = 0) -> Floats:
        """2SLS on resamples of schools: [draw, group, term], in the order of `iv.terms`."""
        return resample_2sls(self._sample.regression, draws, seed)[..., : len(self.iv.terms)]


def estimate_demand(panel: Panel, design: Design) -> Estimates:
    """Fit each group's demand, or raise an `EstimationError` that says why it cannot be done."""
    shape = FORMS[design.form]
    sample = draw_sample(panel, design)
    regression = sample.regression
    shown = len(shape.terms) + len(sample.amenities)

    def fit(instrumented: bool) -> Fit:
        beta, se = least_squares(regression, instrumented=instrumented)
        return Fit(shape, shape.groups(panel), sample.amenities, beta[:, :shown], se[:, :shown])

    return Estimates(
        ols=fit(instrumented=False),
        iv=fit(instrumented=True),
        first_stage_f=first_stage_f(regression),
        units=len(np.unique(regression.units)),
        observations=len(regression.units),
        base_year=sample.base_year,
        _sample=sample,
    )
