"""Other values that the coefficients might have had. Seeded, so a link shows everyone the same."""

import zlib
from functools import lru_cache

import numpy as np

from segdash.arrays import Floats, frozen
from segdash.dynamics import Responses
from segdash.models.schools import Fit, FormName
from segdash.models.schools.basis import Basis, trusted_estimates
from segdash.panels import Panel
from segdash.scenarios.bands import SAMPLES
from segdash.scenarios.history_basis import HistoryBasis
from segdash.scenarios.schools.amenities import amenity_levers
from segdash.scenarios.schools.scenario import Scenario

_SEED = 2012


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
