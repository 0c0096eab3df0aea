"""The watchlist in words. It describes change, and ranks no place as good or bad."""

import math

from segdash.panels import Kind
from segdash.scenarios.watchlist import SMALL, Record
from segdash.wording.names import people
from segdash.wording.numbers import counted

_BY_CHANCE = 3


def points(change: float) -> str:
    """A change in a share, with its sign."""
    if not math.isfinite(change):
        return "–"
    return f"{change * 100:+.1f}".replace("-0.0", "0.0").replace("+0.0", "0.0").replace("-", "−")


def odds(chance: float) -> str:
    """A chance, no finer than it is known."""
    if not math.isfinite(chance):
        return "–"
    return "under 1%" if chance < 0.01 else "over 95%" if chance > 0.95 else f"{chance:.0%}"


def about_the_list(kind: Kind, year: int) -> str:
    return (
        f"The list is in order of projected change by {year}, with {kind} of under {SMALL} "
        f"{people(kind)} last. The chance is that of a change of ten points or more, either way. "
        "It describes change, and says nothing of quality."
    )


def record_finding(record: Record | None, kind: Kind) -> str:
    """How the same list did."""
    if record is None:
        return (
            "No earlier list can be tested here. That takes data that go back far enough, and "
            f"{kind} of {SMALL} {people(kind)} or more."
        )
    count, leaders, (top, rest) = len(record.table), record.leaders, record.moves
    noun, each = kind.removesuffix("s"), " on average" * (leaders > 1)
    first = f"first {leaders} {kind}" if leaders > 1 else f"first {noun}"
    others = f", against {rest * 100:.1f} for the rest" if count > leaders else ""
    way = "did" if record.as_projected else "did not"
    way = f"{record.as_projected} of them moved" if leaders > 1 else f"it {way} move"
    return (
        f"On the same list made in {record.origin}, the {first} changed by {top * 100:.1f} points"
        f"{each} by {record.year}{others}, and {way} the way projected. Of its "
        f"{counted(count, noun)}, it expected {record.expected:.1f} to change by ten points or "
        f"more, and {record.seen or 'none'} did; {record.held:,} ended within their range."
        f"{_misjudged(record)}"
    )


def _misjudged(record: Record) -> str:
    fewer, more = sorted((record.expected, record.seen))
    if more <= 2 * fewer + _BY_CHANCE:
        return ""
    return f" So its chances ran far too {'high' if record.expected > record.seen else 'low'} here."
