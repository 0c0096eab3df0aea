"""What followed a policy, in words that claim no cause."""

from collections.abc import Iterator

import numpy as np

from segdash.panels import Panel
from segdash.scenarios.districts.impact import Impact
from segdash.scenarios.market_model import FEWEST_FOR_A_TREND
from segdash.wording.districts.terms import students
from segdash.wording.names import group_names
from segdash.wording.numbers import counted

NO_CAUSE = "This shows a change and not its cause: other things may have changed in those years."
_FEW_STUDENTS, _SMALL_PART = 100, 0.05


def sentence(found: Impact, panel: Panel) -> str:
    asked = found.scenario
    district, level = asked.view
    place = f"the {f'{level} ' if level else ''}schools of {district or 'this area'}"
    observed, expected = _points(found)
    fewest = min(found.base, found.end, key=lambda row: found.series.totals[row].min())
    if found.series.totals[fewest].min() < FEWEST_FOR_A_TREND:
        return (
            f"With {_smaller_group(found, panel, fewest)}, {place} have an index that a few "
            f"families can swing: it was {observed} in {asked.until}, and {expected} was expected."
        )
    side = "higher" if found.effect > 0 else "lower"
    against = f"{abs(observed - expected):.1f} points {side} than" if observed != expected else "as"
    verdict = "unusual" if found.unusual else "not unusual"
    reason = f"it lies {'outside' if found.unusual else 'within'} the likely range"
    if count := len(found.peers):
        reason = (
            f"{found.strayed_as_far or 'none'} of {count} similar-sized districts had such a gap"
        )
    return (
        f"In {asked.until}, segregation between {students(panel.groups)} in {place} was "
        f"{against} expected, which is {verdict}: {reason}."
    )


def title(found: Impact) -> str:
    observed, expected = _points(found)
    return f"Segregation was {observed} in {found.scenario.until}, and {expected} was expected"


def _points(found: Impact) -> list[float]:
    return [round(float(path[found.end]) * 100, 1) for path in (found.series.index, found.expected)]


def _smaller_group(found: Impact, panel: Panel, row: int) -> str:
    totals = found.series.totals[row]
    few = counted(round(totals.min()), f"{group_names(panel)[int(totals.argmin())]} student")
    return f"only {few} among {totals.sum():,.0f} in {panel.years[row]}"


def notes(found: Impact, panel: Panel) -> Iterator[str]:
    """What was expected and why, and whatever else could explain the difference."""
    series, base, end = found.series, found.base, found.end
    year, trend = series.years[base], round(found.trend * 100, 1)
    known = series.recalled(base)
    steps, span = np.diff(series.index[known]), f"from {series.years[known[0]]} to {year}"
    if trend:
        way = "rise" if trend > 0 else "fall"
        yield f"Given its trend {span}, the index was expected to {way} {abs(trend)} points a year."
    elif series.measured[0] == year:
        yield f"Only {year} was counted before the policy, so no earlier trend could be seen."
    else:
        went = "went both up and down" if steps.min() < 0 < steps.max() else "set no firm trend"
        yield f"The index {went} {span}, so it was expected to stay as it was in {year}."
    if found.peers.empty:
        yield "The data hold too few similar-sized districts to compare."
    elif found.beyond_band != found.unusual:
        side, often = ("outside", "not rare") if found.beyond_band else ("within", "rare")
        yield (
            f"Although the index is {side} the likely range from its own past, such a gap was "
            f"{often} in other districts, and that decides whether it is unusual."
        )
    before, after = series.open[base], series.open[end]
    moved = {"entered": (after & ~before).sum(), "left": (before & ~after).sum()}
    if said := [f"{counted(count, 'school')} {verb}" for verb, count in moved.items() if count]:
        yield f"After {year}, {' and '.join(said)} the data, which can itself move the index."
    totals = series.totals[end]
    if FEWEST_FOR_A_TREND <= totals.min() < max(_FEW_STUDENTS, _SMALL_PART * totals.sum()):
        yield f"With {_smaller_group(found, panel, end)}, a few families can move the index."
