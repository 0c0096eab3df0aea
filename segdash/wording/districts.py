"""A district in words that a board member can repeat."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from segdash.panels import Dataset
from segdash.scenarios.districts import DistrictOutcome
from segdash.scenarios.watchlist import USUAL_YEARS
from segdash.wording.history_notes import trend_note
from segdash.wording.indices import degree, in_hundred, is_slight, would_move
from segdash.wording.names import capital, group_names, share_meaning
from segdash.wording.numbers import counted, percent
from segdash.wording.places import market_name
from segdash.wording.urgency import Caution
from segdash.wording.watchlist import points, record_finding

# In hundredths of the index: a smaller change is within a year's usual wobble.
_STEADY, _SWING, _JUMP = 2, 5, 8
_FAR_FROM_MARKET, _NEARLY_ONE_GROUP = 0.25, 0.9
_LARGEST_CONTRIBUTORS, _FEWEST_TO_TEST = 3, 8
_LEADERS, _A_POINT = 3, 0.01


def district_title(dataset: Dataset, outcome: DistrictOutcome) -> str:
    return outcome.name or market_name(dataset, outcome.market)


def _whole(outcome: DistrictOutcome) -> str:
    return "district" if outcome.name else "area"


def _schools(outcome: DistrictOutcome) -> str:
    """Such as "high schools"."""
    return f"{outcome.scenario.view[1] or ''} schools".lstrip()


def verdict(dataset: Dataset, outcome: DistrictOutcome) -> tuple[str, str]:
    """How segregated it is; and then whether that is changing."""
    place, (first, second) = district_title(dataset, outcome), group_names(outcome.panel)
    level = outcome.scenario.view[1]
    if len(outcome.positions) == 1:
        return (
            f"{capital(place)} has one {_schools(outcome)[:-1]}, which is "
            f"{percent(outcome.share)} {second}.",
            "Segregation is measured between schools, so one school has none of its own.",
        )
    subject = f"The {_schools(outcome)} of {place} are" if level else f"{capital(place)} is"
    if not outcome.has_index:
        absent = first if outcome.share else second
        return (
            f"{subject} {percent(outcome.share)} {second}.",
            f"With no {absent} students, there is no segregation to measure between its schools.",
        )
    moving = would_move(outcome.dissimilarity, second, _whole(outcome))
    how = degree(outcome.dissimilarity)
    if _mostly_chance(outcome):
        how = "about as mixed as a lottery would leave " + ("them" if level else "it")
    share = max(outcome.share, 1 - outcome.share)
    if share > _NEARLY_ONE_GROUP and (_mostly_chance(outcome) or is_slight(outcome.dissimilarity)):
        # Schools that are all of one group are even, and no one would call them integrated.
        larger = second if outcome.share > 0.5 else first
        how = (
            f"{percent(share)} {larger}, and {'' if level else 'its schools '}differ little from "
            "each other"
        )
    return f"{subject} {how}: {moving}.", f"{_past(outcome)} {_future(outcome)}".strip()


def _mostly_chance(outcome: DistrictOutcome) -> bool:
    return outcome.by_chance > 0.8 * outcome.dissimilarity


def _known(outcome: DistrictOutcome) -> list[tuple[int, int]]:
    """Each year up to today that has an index, with that index in hundredths."""
    path = outcome.segregation
    return [
        (year, in_hundred(index))
        for year, index in zip(path.observed_years, path.observed.tolist(), strict=True)
        if year <= outcome.year and np.isfinite(index)
    ]


def _earlier(outcome: DistrictOutcome) -> tuple[int, int] | None:
    """That of them which is nearest to five years ago."""
    before = [each for each in _known(outcome) if each[0] < outcome.year]
    return min(before, key=lambda each: abs(outcome.year - USUAL_YEARS - each[0]), default=None)


def _past(outcome: DistrictOutcome) -> str:
    if (earlier := _earlier(outcome)) is None:
        return "With no earlier year, nothing shows whether that is changing."
    (year, then), today = earlier, in_hundred(outcome.dissimilarity)
    between = {at: index for at, index in _known(outcome) if at > year}
    far = max(between, key=lambda at: abs(2 * between[at] - then - today))
    beyond = not min(then, today) - _SWING < between[far] < max(then, today) + _SWING
    swing = f", though it was {between[far]} in {far}" * beyond
    if abs(today - then) <= _STEADY:
        return f"That is about the same as in {year}, when it was {then}{swing}."
    return f"That has {'risen' if today > then else 'fallen'} from {then} in {year}{swing}."


def projected(outcome: DistrictOutcome) -> tuple[int, int, int] | None:
    """The index five years on, and the ends of its likely range, in hundredths."""
    if (band := outcome.segregation_band) is None:
        return None
    paths = outcome.segregation.baseline, band.low, band.high
    then, low, high = (in_hundred(each[USUAL_YEARS]) for each in paths)
    return then, low, high


def _future(outcome: DistrictOutcome) -> str:
    if (ahead := projected(outcome)) is None:
        return ""
    today, (then, low, high) = in_hundred(outcome.dissimilarity), ahead
    course = "to stay near" if abs(then - today) <= _STEADY else "to reach about"
    likely = f", and likely to lie between {low} and {high}" * (low != high)
    return f"By {outcome.year + USUAL_YEARS} it is projected {course} {then}{likely}."


def path_finding(outcome: DistrictOutcome) -> str:
    """The title of the chart of its index."""
    today = f"{in_hundred(outcome.dissimilarity)} in {outcome.year}"
    if (earlier := _earlier(outcome)) is None:
        return f"Its segregation is {today}"
    if earlier[1] == in_hundred(outcome.dissimilarity):
        return f"Its segregation is {today}, as it was in {earlier[0]}"
    return f"Its segregation went from {earlier[1]} in {earlier[0]} to {today}"


def size_words(outcome: DistrictOutcome) -> str:
    schools = counted(len(outcome.positions), _schools(outcome)[:-1])
    return (
        f"{schools}, {counted(round(outcome.counts.sum()), 'student')}, "
        f"{percent(outcome.share)} {group_names(outcome.panel)[1]}"
    )


def mixes_finding(outcome: DistrictOutcome) -> str:
    shares, group = outcome.schools["share"], group_names(outcome.panel)[1]
    low, high = percent(shares.min()), percent(shares.max())
    if low == high:
        return f"{'Its school is' if len(shares) == 1 else 'Every school is'} {low} {group}"
    return f"Its {_schools(outcome)} run from {low} to {high} {group}"


def contribution_finding(outcome: DistrictOutcome) -> str:
    falls = outcome.schools["contribution"].nlargest(_LARGEST_CONTRIBUTORS)
    if len(outcome.positions) <= _LARGEST_CONTRIBUTORS or not outcome.dissimilarity:
        return "How much each school contributes"
    return f"Three schools account for {falls.sum() / outcome.dissimilarity:.0%} of its segregation"


def split_finding(dataset: Dataset, outcome: DistrictOutcome) -> tuple[str, str]:
    """How much of the market's segregation lies between districts, and what that leaves."""
    split, market = outcome.split, market_name(dataset, outcome.market)
    if split is None:
        return (
            "Between districts, or within them?",
            "To tell, the data must hold two districts or more, and schools that differ in their "
            "mix. Load the whole county or state, with a column of districts.",
        )
    among = f" among {_schools(outcome)}" * bool(outcome.scenario.view[1])
    heading = (
        f"In {market}, {percent(split.between)} of segregation{among} lies between districts, and "
        f"{percent(1 - split.between)} within them"
    )
    if not outcome.name:
        return heading, (
            f"If each of the {split.districts:,} districts gave all its schools one mix, "
            f"{percent(split.between)} of the area’s segregation would remain."
        )
    group = group_names(outcome.panel)[1]
    own = f"By evening out its own schools, {outcome.name} could remove {percent(split.own)} of"
    if len(outcome.positions) == 1:
        own = f"With one school, {outcome.name} has within it none of"
    return heading, (
        f"{own} the area’s segregation. What lies between districts is beyond its reach: it is "
        f"{percent(outcome.share)} {group}, in an area that is {percent(outcome.market_share)}."
    )


def record_words(dataset: Dataset, outcome: DistrictOutcome) -> str:
    """How the list did here or, if too few schools can say, in the whole market."""
    own, market = outcome.record, outcome.market_record
    enough = own is not None and len(own.table) >= _FEWEST_TO_TEST
    if enough or market is None or (own and len(own.table) == len(market.table)):
        return record_finding(own, "schools")
    return (
        f"The district has too few schools for a test, so this is of "
        f"{market_name(dataset, outcome.market)}. {record_finding(market, 'schools')}"
    )


def about_the_leaders(outcome: DistrictOutcome) -> str:
    """What someone who repeats the top of the list should know, if anything."""
    large = outcome.schools[~outcome.schools["small"]]
    top = large.head(_LEADERS)
    if top.empty or outcome.model.is_flat:
        return ""
    if top["change"].abs().max() < _A_POINT:
        return "Little is projected to change here: no school moves by as much as a point."
    turning = top[top["change"] * top["observed_change"] < -(_A_POINT**2)]
    if turning.empty:
        return ""
    who = (
        "Each of the first three has"
        if len(turning) == _LEADERS
        else " and ".join(turning["name"]) + (" has" if len(turning) == 1 else " have")
    )
    return (
        f"Do not rely on the direction. {who} so far moved the other way: a projection follows the "
        "whole area’s drift more than a school’s own."
    )


def past_movers(outcome: DistrictOutcome) -> str:
    """The list is by projected change, so those that did change most may be far down it."""
    large = outcome.schools[~outcome.schools["small"]]
    moved = large.loc[large["observed_change"].abs().dropna().nlargest(_LEADERS).index]
    if outcome.model.is_flat or len(large) <= _LEADERS or moved.empty:
        return ""
    changes = zip(moved["name"], map(points, moved["observed_change"]), strict=True)
    return f"The largest past changes: {'; '.join(f'{name} ({by})' for name, by in changes)}."


def notes(outcome: DistrictOutcome) -> list[str]:
    """One caution at most stands in the verdict, which is to be read aloud."""
    cautions = list(_cautions(outcome))
    return [*map(Caution, cautions[:1]), *cautions[1:], *_basis(outcome)]


def _cautions(outcome: DistrictOutcome) -> Iterator[str]:
    groups, totals = group_names(outcome.panel), outcome.counts.sum(axis=1)
    if outcome.has_index and outcome.by_chance > max(outcome.dissimilarity / 3, 0.08):
        yield (
            f"With only {totals.min():,.0f} {groups[int(totals.argmin())]} students, a lottery "
            f"alone would give about {in_hundred(outcome.by_chance)}."
        )
    apart = abs(outcome.share - outcome.market_share)
    if outcome.has_index and (
        apart > _FAR_FROM_MARKET or totals.max() > _NEARLY_ONE_GROUP * totals.sum()
    ):
        around = f", in an area that is {percent(outcome.market_share)}" * (apart > 0.05)
        yield (
            f"This compares its schools only with each other; together they are "
            f"{percent(outcome.share)} {groups[1]}{around}."
        )
    recent = [each for each in _known(outcome) if each[0] >= outcome.year - USUAL_YEARS]
    jumps = [(abs(new - old), year) for (_, old), (year, new) in pairwise(recent)]
    if jumps and max(jumps)[0] >= _JUMP and outcome.by_chance < outcome.dissimilarity / 3:
        yield (
            "Its segregation jumped by {} in {}, perhaps from a change in schools or "
            "in counting.".format(*max(jumps))
        )
    if outcome.model.trend == "tiny group" and outcome.has_index:
        yield trend_note(outcome.model)


def _basis(outcome: DistrictOutcome) -> Iterator[str]:
    yield share_meaning(outcome.panel)
    if outcome.segregation_band:
        yield (
            "“Likely” means 8 times in 10. A district’s projection has done little better than "
            "assuming no change, so read its range. No school is projected to open or close."
        )
    yield (
        "The index is dissimilarity. By a rule of thumb it is slight under 30, and high over 60. "
        "It counts only the schools in these data."
    )
    if outcome.model.trend in ("file", "one year"):
        yield trend_note(outcome.model)
    if len(outcome.levels) > 1 and not outcome.scenario.view[1]:
        yield "Levels are pooled here, though a child can only change schools within one."
