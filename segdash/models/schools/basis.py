"""Which responses drive a scenario, and where they come from."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, TypeAlias

import numpy as np

from segdash.arrays import Floats
from segdash.dynamics import Responses
from segdash.errors import EstimationError
from segdash.models.schools import Design, Estimates, Fit, FormName, estimate_demand
from segdash.models.schools.published_values import CITATION, SETTING, headline_fit
from segdash.panels import Panel
from segdash.panels.panel import RACE_GROUPS
from segdash.slow_work import first_fit

Origin: TypeAlias = Literal["history", "estimated", "published", "assumed"]


@dataclass(frozen=True, eq=False)
class Basis:
    """`fit` is None for assumed responses. `caution` says why they are not those asked for."""

    responses: Responses
    origin: Origin
    fit: Fit | None = None
    caution: str = ""

    @property
    def averages(self) -> Floats:
        """Each group's response, averaged over all shares."""
        return self.responses.slopes @ np.diff(self.responses.knots)

    @property
    def label(self) -> str:
        return {
            "estimated": "Responses estimated here",
            "published": "Borrowed responses",
            "assumed": "Responses assumed",
        }[self.origin]

    @property
    def notes(self) -> tuple[str, ...]:
        borrowed = f"The published responses are from {CITATION}: {SETTING}."
        source = {"published": borrowed, "assumed": "Responses are assumed, not estimated."}
        return tuple(filter(None, (self.caution, source.get(self.origin))))


@lru_cache(maxsize=64)
def attempt_estimate(panel: Panel, design: Design, /) -> Estimates | str:
    """The panel's estimates, made once; or else the reason why there are none."""
    return first_fit(estimates_or_reason, panel, design)


def estimates_or_reason(panel: Panel, design: Design) -> Estimates | str:
    try:
        return estimate_demand(panel, design)
    except EstimationError as error:
        return str(error)


def trusted_estimates(panel: Panel, form: FormName) -> Estimates | str:
    """The default estimates if they can be used, or else the reason why not."""
    estimates = attempt_estimate(panel, Design(form))
    return estimates if isinstance(estimates, str) else estimates.weakness or estimates


@lru_cache(maxsize=64)
def choose_basis(panel: Panel, responses: str, form: FormName, /) -> Basis:
    """`responses` is "estimated", "published" or two numbers, as in "-2,6"."""
    if responses not in ("estimated", "published"):
        return Basis(Responses.linear(*map(float, responses.split(","))), "assumed")
    caution = ""
    if responses == "estimated":
        estimates = trusted_estimates(panel, form)
        if not isinstance(estimates, str):
            return Basis(responses_of(estimates.iv), "estimated", estimates.iv)
        caution = estimates
    if panel.groups != RACE_GROUPS:
        caution += " The published responses are of white and minority families, not these groups."
    fit = headline_fit(form)
    return Basis(responses_of(fit), "published", fit, caution.strip())


def responses_of(fit: Fit) -> Responses:
    return Responses(fit.beta[:, : len(fit.form.terms)], fit.form.knots)
