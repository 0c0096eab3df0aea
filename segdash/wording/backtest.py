"""A backtest in plain words."""

import math

import numpy as np

from segdash.scenarios.backtest import Backtest
from segdash.wording.numbers import counted, percent

METHODS = {
    "no_change": "No change",
    "trend": "The city’s trend",
    "paper": "The paper’s dynamics",
    "projection": "Projection",
}


def backtest_finding(test: Backtest) -> tuple[str, str]:
    errors = {method: error * 100 for method, error in test.mae.items()}
    ours, still, trend = errors["projection"], errors["no_change"], errors["trend"]

    noun, where = test.kind.removesuffix("s"), f" in the {test.market} market" * bool(test.market)

    def against(other: float) -> str:
        return (
            "the same as"
            if f"{ours:.2f}" == f"{other:.2f}"
            else "better than"
            if ours < other
            else "worse than"
        )

    heading = (
        f"Looking {counted(len(test.actual) - 1, 'year')} ahead, "
        f"the projection did {against(still)} assuming no change: it missed a {noun}’s share by "
        f"{ours:.2f} points, against {still:.2f}."
    )
    text = (
        f"Each method saw only the years to {test.origin}, "
        f"and was scored on {counted(test.schools, noun)}{where}. "
        f"The projection did {against(trend)} the city’s trend ({trend:.2f}), "
        "and the paper’s dynamics missed "
        f"by {errors['paper']:.2f}."
    )
    if np.allclose(test.forecasts["projection"], test.forecasts["no_change"]):
        text = (
            f"The years to {test.origin} show no trend, since they hold one count or next to none "
            "of one group. So the projection is the same as no change, and is not tested here."
        )
    if math.isfinite(test.coverage80):
        text += f" Its 80% bands held {percent(test.coverage80)} of the outcomes."
    return (
        heading,
        f"{text} This tests the baseline only: no past data can test a scenario’s effect.",
    )
