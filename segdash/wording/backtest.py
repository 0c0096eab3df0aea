"""A backtest in plain words."""

import math
from functools import lru_cache

import numpy as np

from segdash.errors import InputError
from segdash.panels import Panel
from segdash.scenarios.backtest import FAR, Backtest, backtest_of
from segdash.slow_work import first_fit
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


@lru_cache(maxsize=16)
def papers_record(panel: Panel, responses: str, market: str | None = None, /) -> str:
    """How the paper's curve, with these responses, fared on the last years of these data."""
    return first_fit(_papers_record, panel, responses, market)


def _papers_record(panel: Panel, responses: str, market: str | None) -> str:
    try:
        test = backtest_of(panel, None, responses, market)
    except InputError:
        return "These data have no earlier years on which to test the paper’s curve."
    (sent, arrived), errors = test.bold_calls, test.mae
    opening = f"Tested here from {test.origin} to {panel.years[-1]}, the paper’s curve"
    if sent:
        return (
            f"{opening} sent {counted(sent, panel.noun)} toward a change of {FAR * 100:.0f} "
            "points or more, and "
            f"{arrived or 'none'} got halfway."
        )
    missed, still = (errors[method] * 100 for method in ("paper", "no_change"))
    return f"{opening} missed by {missed:.1f} points, and assuming no change by {still:.1f}."
