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
_NO_CHANGE = 1e-4


def miss(error: float) -> str:
    """A mean error in a share, in percentage points."""
    return f"{error * 100:.2f}"


def is_untested(test: Backtest) -> bool:
    """Whether the projection had no past to learn from, and so assumed no change."""
    return bool(np.allclose(test.forecasts["projection"], test.forecasts["no_change"]))


def backtest_finding(test: Backtest, share: str = "share") -> tuple[str, str]:
    """A headline and a paragraph. `share` names what was projected, such as "minority share"."""
    errors, noun = test.mae, test.kind.removesuffix("s")
    ours, still = miss(errors["projection"]), miss(errors["no_change"])
    way = "better" if errors["projection"] < errors["no_change"] else "worse"
    against = f"{way} than the {still}-point miss from" if ours != still else "the same as"
    heading = (
        f"Looking {counted(len(test.actual) - 1, 'year')} ahead, the projection missed a {noun}’s "
        f"{share} by {ours} points on average, {against} assuming no change."
    )
    where = f" in {test.market}" if test.market else ""
    text = (
        f"We hid the years after {test.origin}, projected them in four ways, and compared the "
        f"results with what happened in {counted(test.schools, noun)}{where}."
    )
    if is_untested(test):
        return (
            f"These data are too few to test the projection of a {noun}’s {share}.",
            f"The years up to {test.origin} are too few, or have too few of one group, to show a "
            f"trend, so the projection can only assume no change. That missed by {still} points "
            f"on average, in {counted(test.schools, noun)}{where}.",
        )
    if math.isfinite(test.coverage80):
        text += (
            f" The projection’s likely range is meant to hold 80% of {test.kind}, and it held "
            f"{percent(test.coverage80)}."
        )
    return heading, f"{text} This does not test the effect of any change that you try."


def errors_finding(yearly: pd.DataFrame) -> tuple[str, str]:
    """The title and the caption of the chart of each method's miss, year by year."""
    ours = yearly.set_index("year")["projection"]
    title = f"The projection’s average miss was {miss(ours.iloc[-1])} points in {ours.index[-1]}"
    if miss(ours.iloc[0]) != miss(ours.iloc[-1]):
        way = "up" if ours.iloc[-1] > ours.iloc[0] else "down"
        title += f", {way} from {miss(ours.iloc[0])} in {ours.index[0]}"
    return title, "Each line is one way of looking ahead. The lower the line, the smaller the miss."


def changes_finding(projected: Floats, actual: Floats, kind: str) -> str:
    """The title of the chart of each unit's projected and actual change, in points."""
    called = (np.abs(projected) > _NO_CHANGE) & np.isfinite(actual)
    if not called.any():
        return f"The projection expected none of these {kind} to change"
    right = float(np.mean(projected[called] * actual[called] > 0))
    return f"The projection had the direction of change right in {percent(right)} of these {kind}"
