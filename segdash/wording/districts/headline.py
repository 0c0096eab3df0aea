"""A district’s headline, and the sentences under it, in words that a board member can repeat."""

import math

from segdash.panels import Dataset
from segdash.scenarios.districts import DistrictOutcome
from segdash.scenarios.watchlist import USUAL_YEARS
from segdash.wording.districts.terms import (
    STEADY,
    SWING,
    area_word,
    district_title,
    group_words,
    known_indices,
    other_levels,
    owes_much_to_chance,
    school_noun,
    schools_noun,
    smaller_group,
    students,
)
from segdash.wording.indices import degree, in_hundred
from segdash.wording.names import capital
from segdash.wording.numbers import counted, percent

_FAR_FROM_MARKET, _NEARLY_ONE_GROUP, _FEW_OF_ALL = 0.25, 0.9, 0.5


def leading_group(outcome: DistrictOutcome) -> int | None:
    """The group whose part of the students leads the page, where an index would mislead."""
    pair = outcome.pair
    if pair.is_uniform:
        return 1 - pair.smaller
    if pair.is_lopsided:
        return pair.smaller
    return None if outcome.has_index else int(pair.groups[1] != "other")


def verdict(dataset: Dataset, outcome: DistrictOutcome) -> tuple[str, str]:
    """The headline, and the sentences under it."""
    place, group = district_title(dataset, outcome), leading_group(outcome)
    if group is not None:
        headline = f"{_make_up(outcome, place, group)}{_around(outcome, group)}."
        said = [_why_no_index(outcome), _market_index(outcome)]
    else:
        where = f"the {schools_noun(outcome)} of {place}" if outcome.scenario.view[1] else place
        headline = (
            f"Segregation between {students(outcome.panel.groups)} in {where} is "
            f"{in_hundred(outcome.dissimilarity)} out of 100."
        )
        said = [_past(outcome), _jump(outcome) or _meaning(outcome), _setting(outcome)]
        said += [_future(outcome), other_levels(outcome)]
    return headline, " ".join(filter(None, said))


def _make_up(outcome: DistrictOutcome, place: str, group: int) -> str:
    pair = outcome.pair
    part, who = pair.parts[group], group_words(pair, group)
    least = math.floor(100 * (pair.counts[group] / pair.everyone).min())
    if len(pair.everyone) == 1:
        return f"{capital(place)} has one {school_noun(outcome)}, which is {percent(part)} {who}"
    if part < 1 and least >= 100 * _NEARLY_ONE_GROUP:
        return f"Every {school_noun(outcome)} in {place} is at least {least}% {who}"
    return f"The {schools_noun(outcome)} of {place} are {percent(part)} {who}"


def _around(outcome: DistrictOutcome, group: int) -> str:
    if not (area := area_word(outcome)):
        return ""
    part = f"{percent(outcome.market_pair.parts[group])} {group_words(outcome.pair, group)}"
    return f", in {'an' if area == 'area' else 'a'} {area} whose {schools_noun(outcome)} are {part}"


def _why_no_index(outcome: DistrictOutcome) -> str:
    pair = outcome.pair
    fewer, who = pair.counts[pair.smaller].sum(), smaller_group(outcome)
    if len(pair.everyone) == 1:
        return "Segregation is measured between schools, so one school has no index."
    if not fewer:
        return f"With no {who} students, there is no segregation to measure between the schools."
    if not outcome.has_index:
        return "Only one school has students of either group, so there is no index."
    return (
        f"With only {counted(max(round(fewer), 1), f'{who} student')} among "
        f"{pair.everyone.sum():,.0f}, the index of segregation between {students(pair.groups)} "
        f"says little here. It is {in_hundred(outcome.dissimilarity)} out of 100."
    )


def _market_index(outcome: DistrictOutcome) -> str:
    area, market = area_word(outcome), outcome.market_pair
    if not area or market.today is None or market.is_lopsided:
        return ""
    index, across = in_hundred(market.today), f"Across all the {area}’s {schools_noun(outcome)}"
    if outcome.has_index:
        return f"{across} it is {index}."
    return f"{across}, segregation between {students(market.groups)} is {index} out of 100."


def _is_mostly_chance(outcome: DistrictOutcome) -> bool:
    return outcome.by_chance > 0.8 * outcome.dissimilarity


def _past(outcome: DistrictOutcome) -> str:
    known = known_indices(outcome)
    (start, then), today = next(iter(known.items())), known[outcome.year]
    how = f"That is {degree(outcome.dissimilarity)}"
    if _is_mostly_chance(outcome):
        how = "That is about what a lottery would give"
    if start == outcome.year:
        return f"{how}. The data have no earlier index to compare it with."
    far = max(known, key=lambda year: abs(2 * known[year] - then - today))
    beyond = not min(then, today) - SWING < known[far] < max(then, today) + SWING
    swing = f", though it was {known[far]} in {far}" if beyond else ""
    if then == today:
        return f"{how}, and the same as in {start}{swing}."
    if abs(today - then) <= STEADY:
        return f"{how}, and about the same as in {start}, when it was {then}{swing}."
    return f"{how}, and {'up' if today > then else 'down'} from {then} in {start}{swing}."


def _jump(outcome: DistrictOutcome) -> str:
    known = known_indices(outcome)
    steps = {year: abs(known[year] - known[year - 1]) for year in known if year - 1 in known}
    if max(steps.values(), default=0) < 2 * SWING or owes_much_to_chance(outcome):
        return ""
    return (
        f"A jump as large as that of {max(steps, key=steps.__getitem__)} may come from a change in "
        "how students were recorded, so check it before quoting it."
    )


def _meaning(outcome: DistrictOutcome) -> str:
    pair = outcome.pair
    if _is_mostly_chance(outcome):
        return ""
    if owes_much_to_chance(outcome):
        few = f"{pair.counts[pair.smaller].sum():,.0f} {smaller_group(outcome)} students"
        return f"With only {few}, a lottery alone would give about {in_hundred(outcome.by_chance)}."
    return "At 0 every school has the same mix, and at 100 the two groups share no school."


def _setting(outcome: DistrictOutcome) -> str:
    """What an index among these schools and these groups alone leaves out, if that is much."""
    parts = outcome.pair.parts
    if parts.sum() < _FEW_OF_ALL:
        return f"The two groups are only {percent(parts.sum())} of all students here."
    if abs(outcome.share - outcome.market_share) <= _FAR_FROM_MARKET:
        return ""
    apart = abs(parts - outcome.market_pair.parts).round(6)
    group = int(apart[1] >= apart[0])
    return (
        f"The index compares these schools only with each other: they are {percent(parts[group])} "
        f"{group_words(outcome.pair, group)}{_around(outcome, group)}."
    )


def projected(outcome: DistrictOutcome) -> tuple[int, int, int] | None:
    """The index five years on, and the ends of its likely range, from 0 to 100."""
    if (band := outcome.segregation_band) is None:
        return None
    paths = outcome.segregation.baseline, band.low, band.high
    then, low, high = (in_hundred(each[USUAL_YEARS]) for each in paths)
    return then, low, high


def _future(outcome: DistrictOutcome) -> str:
    if (ahead := projected(outcome)) is None:
        return ""
    return f"The projection for {outcome.year + USUAL_YEARS} is {ahead[0]}."
