"""Which responses the flows can identify. A ratio whose denominator may be zero is no estimate:
any value would fit, whatever its standard error says."""

import numpy as np

from segdash.arrays import Floats, Mask
from segdash.inference import WEAK_F
from segdash.models.sorting.regression import Equation, Solution

NOT_IDENTIFIED = "not identified"
FEWEST_NEIGHBORHOODS = 20
"""What it takes to judge an instrument, where errors are clustered by neighborhood."""


def too_few_clusters(equation: Equation) -> bool:
    """With three neighborhoods, an instrument of pure noise passes the F test four times in ten."""
    return not equation.by_period and equation.values.shape[-1] < FEWEST_NEIGHBORHOODS


def instrumented(equation: Equation) -> Mask:
    """For each share, whether the instruments move it apart from the others. The responses to such
    a share are consistent even if another's are not (Sanderson and Windmeijer)."""
    if too_few_clusters(equation):
        return np.zeros(equation.shares.shape[1], dtype=bool)
    return equation.conditional_f() >= WEAK_F


def lasting_part(terms: Floats) -> Floats:
    """[..., group, term] to [..., group, group]: each valuation's slopes, summed over the lags."""
    groups = terms.shape[-2]
    lagged = terms[..., groups - 1 :]
    return np.asarray(lagged.reshape(*lagged.shape[:-1], -1, groups).sum(axis=-2))


def settles(solution: Solution) -> bool:
    """Whether, at the estimated slopes, a change in the valuations dies away."""
    groups = len(solution.slopes)
    lagged = solution.slopes[:, groups - 1 :]
    companion = np.vstack([lagged, np.eye(lagged.shape[1])[:-groups]])
    return bool(np.abs(np.linalg.eigvals(companion)).max() < 1)


def fading_f(solution: Solution) -> float:
    """Accumulated responses are divided by I - the lasting part. This is the F, against zero, of
    that matrix's smallest singular value: a test of its rank."""
    left, sizes, right = np.linalg.svd(np.eye(len(solution.slopes)) - lasting_part(solution.slopes))
    errors = left[:, -1] @ lasting_part(solution.influence) @ right[-1]
    return float(sizes[-1] ** 2 / max((errors**2).sum(), np.finfo(float).eps))
