"""What a tract's two thresholds are called."""

from typing import NamedTuple

from segdash.models.tracts import Variant
from segdash.scenarios.links import FIRST_VERSION, Linked
from segdash.wording.numbers import percent, signed


class Thresholds(NamedTuple):
    """`crossing` is S(s)'s unstable one, and `blairs` the share at which exit is fastest."""

    crossing: str
    blairs: str


def thresholds(scenario: Linked) -> Thresholds:
    """A tipping point is what it is for a school. An old link keeps the names that it had."""
    if scenario.v == FIRST_VERSION:
        return Thresholds("dividing point", "tipping point")
    return Thresholds("tipping point", "Blair’s point")


def point_words(point: float) -> str:
    """Blair's point, which is never clipped in silence."""
    return percent(point) if 0 <= point <= 1 else f"{signed(100 * point, 1)}%, out of range"


def variant_words(variant: Variant) -> str:
    """How it departs from the paper's equations, if it does."""
    departures = {"size-adjusted": variant.adjusted, "equal weights": variant.weights == "equal"}
    return ", ".join(words for words, departs in departures.items() if departs)
