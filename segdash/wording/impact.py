"""What followed a policy, in words that claim no cause."""

from collections.abc import Iterator

from segdash.panels import Panel
from segdash.scenarios.districts.impact import Impact
from segdash.wording.names import group_names
from segdash.wording.numbers import counted

NO_CAUSE = "This shows a change and not its cause: anything else in those years counts too."
_FEW_STUDENTS, _SMALL_PART, _CLOSE = 100, 0.05, 0.02


def sentence(found: Impact, panel: Panel) -> str:
    asked, (first, second) = found.scenario, group_names(panel)
    district, level = asked.view
    places = int(abs(found.effect) < _CLOSE)
    observed, expected = (
        round(each[found.end] * 100, places) for each in (found.series.index, found.expected)
    )
    gap, side = abs(observed - expected), "above" if found.effect > 0 else "below"
    against = f"{gap:.{places}f} points {side}" if gap else "the same as"
    schools = f"{level or ''} schools".lstrip()
    return (
        f"In {asked.until}, segregation between {second} and {first} students in the {schools} of "
        f"{district or 'this area'} was {observed:.{places}f}, {against} the {expected:.{places}f} "
        f"expected from the years before {asked.since}, which is {_how_rare(found)}."
    )


def _how_rare(found: Impact) -> str:
    verdict = "unusual" if found.unusual else "not unusual"
    if found.peers.empty:
        return f"{verdict}: it lies {'outside' if found.unusual else 'within'} the likely range"
    count = found.strayed_as_far or "none"
    return f"{verdict}: {count} of {len(found.peers)} districts of like size strayed as far"


def notes(found: Impact, panel: Panel) -> Iterator[str]:
    """What was expected and why, and whatever else could explain the difference."""
    series, base, end = found.series, found.base, found.end
    year, trend = series.years[base], round(found.trend * 100, 1)
    if trend:
        way = "rise" if trend > 0 else "fall"
        yield f"The index was expected to {way} by {abs(trend)} points a year, given its trend."
    elif series.measured[0] == year:
        yield f"Only {year} was counted before the policy, so no earlier trend could be seen."
    else:
        yield f"With no clear trend before, the index was expected to stay as it was in {year}."
    if found.peers.empty:
        yield "The data hold too few other districts of like size to compare."
    elif found.beyond_band != found.unusual:
        side = "outside" if found.beyond_band else "within"
        yield f"By its own past alone, the index is {side} the likely range."
    before, after = series.open[base], series.open[end]
    moved = {"entered": (after & ~before).sum(), "left": (before & ~after).sum()}
    if said := [f"{counted(count, 'school')} {verb}" for verb, count in moved.items() if count]:
        yield f"After {year}, {' and '.join(said)} the data, which can itself move the index."
    totals = series.totals[end]
    if totals.min() < max(_FEW_STUDENTS, _SMALL_PART * totals.sum()):
        few = counted(round(totals.min()), f"{group_names(panel)[int(totals.argmin())]} student")
        yield f"With only {few} among {totals.sum():,.0f}, the index says little about most."
