"""Regressions across metros: Table 8 with eq. 19, and Table 9 (eq. 21)."""

import numpy as np
import pandas as pd

from segdash.errors import EstimationError

_SPARE_METROS = 3
_SPLIT_TERMS = ["minority_hhi", "white_hhi", "preference"]
_MARGINAL_TERMS = ["marginal_below", "marginal_above"]


def split_tipping_points(metros: pd.DataFrame) -> pd.DataFrame:
    """Eq. 21 for one census: the mean tipping point on z-scores, with region effects.

    The two Herfindahl indices stand for outside options. The constant is the first region's.
    """
    metros = metros.dropna(subset=["mean"])
    terms = metros[_SPLIT_TERMS]
    regions = pd.get_dummies(metros["region"], drop_first=True, dtype=float)
    scores = ((terms - terms.mean()) / terms.std()).fillna(0)
    fitted = _least_squares(metros["mean"], pd.concat([scores, regions], axis=1))
    return fitted[~fitted["term"].isin(regions.columns)]


def fewest_to_split(regions: int) -> int:
    """The metros that eq. 21 takes, if they lie in so many regions."""
    return len(_SPLIT_TERMS) + max(regions, 1) + _SPARE_METROS


def explain_difference(metros: pd.DataFrame) -> pd.DataFrame:
    """Table 8 for one census: the fixed point less the mean tipping point, on marginal tracts.

    `break_even` is the part of a metro's tracts that would have to be marginal, on that side, for
    the two to agree (eq. 19).
    """
    metros = metros.dropna(subset=["fixed_point", "mean"])
    fitted = _least_squares(metros["fixed_point"] - metros["mean"], metros[_MARGINAL_TERMS])
    break_even = -fitted["beta"].iloc[-1] / fitted["beta"]
    return fitted.assign(break_even=break_even.where(fitted["term"] != "constant"))


def _least_squares(outcome: "pd.Series[float]", terms: pd.DataFrame) -> pd.DataFrame:
    """A row for each term and then the constant, with classical errors."""
    terms = terms.assign(constant=1.0)
    design, values = terms.to_numpy(dtype=float), outcome.to_numpy(dtype=float)
    metros, size = design.shape
    if metros < size + _SPARE_METROS:
        raise EstimationError(
            f"It takes at least {size + _SPARE_METROS} metros, and the data have {metros}."
        )
    if np.linalg.matrix_rank(design) < size or values.var() == 0:
        raise EstimationError("The metros are too much alike to tell its terms apart.")
    inverse = np.linalg.pinv(design)
    beta = inverse @ values
    squares = ((values - design @ beta) ** 2).sum()
    return pd.DataFrame(
        {
            "term": terms.columns,
            "beta": beta,
            "se": np.sqrt(squares / (metros - size) * (inverse**2).sum(axis=-1)),
            "r_squared": 1 - squares / (metros * values.var()),
            "count": metros,
        }
    )
