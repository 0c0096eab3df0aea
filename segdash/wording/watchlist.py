"""The watchlist in words. It describes change, and ranks no place as good or bad."""

import math

from segdash.panels import Kind
from segdash.scenarios.watchlist import SMALL, Order, Record
from segdash.wording.names import people
from segdash.wording.numbers import counted

_BY_CHANCE = 3


def points(change: float) -> str:
    """A change in a share, with its sign."""
    if not math.isfinite(change):
        return "–"
    return f"{change * 100:+.1f}".replace("-0.0", "0.0").replace("+0.0", "0.0").replace("-", "−")


def about_the_list(kind: Kind, year: int, by: Order) -> str:
    change = f"projected change by {year}" if by == "projected" else "observed change"
    return (
        f"The list is in order of {change}, with {kind} of under {SMALL} "
        f"{people(kind)} last. The chance is that of a change of ten points or more, either way. "
        "It describes change, and says nothing of quality."
    )


def record_finding(record: Record | None, kind: Kind) -> str:
    """How the projections of some years ago did."""
    if record is None:
        return (
            "No earlier projection can be tested here. That takes data that go back far enough, "
            f"and {kind} of {SMALL} {people(kind)} or more."
        )
    count, leaders, (top, rest) = len(record.table), record.leaders, record.moves
    noun = kind.removesuffix("s")
    moved = f"it had moved {top * 100:.1f} points"
    way = "It went" if record.as_projected else "It did not go"
    if leaders > 1:
        moved = f"they had moved {top * 100:.1f} points on average"
        way = f"Of those, {record.as_projected or 'none'} went"
    others = f", against {rest * 100:.1f} for the rest" if count > leaders else ""
    expected = f"about {record.expected:,.0f}" if record.expected > 0.5 else "none"
    return (
        f"A projection made in {record.origin} picked {counted(leaders, noun)} to change most. By "
        f"{record.year} {moved}{others}. {way} the way projected. In all, {record.held:,} of "
        f"{counted(count, noun)} ended within the likely range. The projection expected {expected} "
        f"to change by ten points or more, and {record.seen or 'none'} did.{_misjudged(record)}"
    )


def _misjudged(record: Record) -> str:
    fewer, more = sorted((record.expected, record.seen))
    if more <= 2 * fewer + _BY_CHANCE:
        return ""
    return f" So its chances ran far too {'high' if record.expected > record.seen else 'low'} here."
