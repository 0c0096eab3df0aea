"""A backtest in plain words."""

import math

import numpy as np
import pandas as pd

from segdash.arrays import Floats
from segdash.scenarios.backtest import Backtest
from segdash.wording.numbers import counted, percent

METHODS = {
    "no_change": "No change",
    "trend": "Overall trend",
    "paper": "The paper’s model",
    "projection": "Projection",
}
_TIE = 0.05
"""Two misses within this part of each other are about the same."""


def miss(error: float) -> str:
    """A mean error in a share, in percentage points."""
    return f"{error * 100:.2f}"


def is_untested(test: Backtest) -> bool:
    """Whether the projection had no past to learn from, and so assumed no change."""
    return bool(np.allclose(test.forecasts["projection"], test.forecasts["no_change"]))


def _against(ours: float, other: float) -> str:
    if math.isclose(ours, other, rel_tol=_TIE):
        return "about the same as"
    return "better than" if ours < other else "worse than"


def backtest_finding(test: Backtest, share: str = "share") -> tuple[str, str]:
    """A headline and a paragraph. `share` names what was projected, such as "minority share"."""
    errors, noun = test.mae, test.kind.removesuffix("s")
    where = f" in {test.market.partition(',')[0]}" if test.market else ""
    if is_untested(test):
        return (
            f"These data are too few to test the projection of a {noun}’s {share}{where}.",
            f"The years up to {test.origin} are too few, or have too few of one group, to show a "
            f"trend, so the projection can only assume no change. That missed by "
            f"{miss(errors['no_change'])} points on average, in {counted(test.schools, noun)}. A "
            "test takes counts from three years or more, with two of them left in view.",
        )
    still, trend = (_against(errors["projection"], errors[each]) for each in ("no_change", "trend"))
    heading = (
        f"Looking {counted(len(test.actual) - 1, 'year')} ahead{where}, the projection missed a "
        f"{noun}’s {share} by {miss(errors['projection'])} points on average: {still} assuming no "
        f"change{' or' if still == trend else f', and {trend}'} following the overall trend."
    )
    text = (
        f"We hid the years after {test.origin}, and compared each method with what happened in "
        f"{counted(test.schools, noun)}. Assuming no change missed by {miss(errors['no_change'])} "
        f"points, and the overall trend by {miss(errors['trend'])}."
    )
    if math.isfinite(test.coverage80):
        text += (
            f" The projection’s likely range is meant to hold 80% of {test.kind}, and it held "
            f"{percent(test.coverage80)}."
        )
    return heading, f"{text} This does not test the effect of any change that you try."


def errors_finding(yearly: pd.DataFrame) -> str:
    """The title of the chart of each method's miss, year by year."""
    ours = yearly.set_index("year")["projection"]
    title = f"The projection’s average miss was {miss(ours.iloc[-1])} points in {ours.index[-1]}"
    if miss(ours.iloc[0]) != miss(ours.iloc[-1]):
        way = "up" if ours.iloc[-1] > ours.iloc[0] else "down"
        title += f", {way} from {miss(ours.iloc[0])} in {ours.index[0]}"
    return title


def changes_finding(projected: Floats, actual: Floats, kind: str) -> str:
    """The title of the chart of each unit's projected and actual change, in points."""
    middle = np.nanmedian(np.abs(actual - projected))
    return f"Half of these {kind} ended within {middle:.2f} points of the projection"
