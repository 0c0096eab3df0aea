"""A district in words that a board member can repeat."""

import math
import re
from collections.abc import Iterator
from itertools import pairwise

from segdash.panels import Dataset
from segdash.panels.groups import Pair
from segdash.panels.panel import RACE_GROUPS
from segdash.scenarios.districts import DistrictOutcome
from segdash.scenarios.districts.pairs import PairCount
from segdash.scenarios.watchlist import USUAL_YEARS
from segdash.wording.history import own_record_note
from segdash.wording.history_notes import trend_note, untested_note
from segdash.wording.indices import degree, in_hundred
from segdash.wording.names import (
    capital,
    group_name,
    group_names,
    is_everyone,
    pair_name,
    pair_people,
    share_meaning,
)
from segdash.wording.numbers import counted, percent
from segdash.wording.places import market_name
from segdash.wording.watchlist import record_finding

# In points of the index: a smaller change is within a year's usual wobble.
_STEADY, _SWING = 2, 5
_FAR_FROM_MARKET, _NEARLY_ONE_GROUP, _FEW_OF_ALL = 0.25, 0.9, 0.5
_LARGEST_CONTRIBUTORS, _FEWEST_TO_TEST, _A_DIVIDE = 3, 8, 0.2


def district_title(dataset: Dataset, outcome: DistrictOutcome) -> str:
    return outcome.name or market_title(dataset, outcome)


def market_title(dataset: Dataset, outcome: DistrictOutcome) -> str:
    """A file's bare "Marion" is a county, and "the Marion area" would be another town's."""
    name = outcome.market.name
    is_bare = name and not re.search("county|parish|borough|city", name, re.IGNORECASE)
    if is_bare and name in outcome.panel.units.label("county"):
        return f"{name} County"
    return market_name(dataset, outcome.market)


def students(groups: Pair) -> str:
    """It follows "between": "Black and white students"."""
    return f"{pair_name(groups).replace(' with ', ' students and ')} students"


def _school(outcome: DistrictOutcome) -> str:
    """Such as "high school"."""
    level = outcome.scenario.view[1]
    return "school of another level" if level == "other" else f"{level or ''} school".lstrip()


def _schools(outcome: DistrictOutcome) -> str:
    return _school(outcome).replace("school", "schools")


def _who(pair: PairCount, group: int) -> str:
    """It follows "are": "white", or "not low-income"."""
    if pair.groups[group] == "other":
        return f"not {_who(pair, 1 - group)}"
    return group_name(pair.groups[group]).replace(" and ", " or ")


def _smaller(outcome: DistrictOutcome) -> str:
    return group_names(outcome.panel)[outcome.pair.smaller]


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
        where = f"the {_schools(outcome)} of {place}" if outcome.scenario.view[1] else place
        headline = (
            f"Segregation between {students(outcome.panel.groups)} in {where} is "
            f"{in_hundred(outcome.dissimilarity)} out of 100."
        )
        said = [_past(outcome), _meaning(outcome), _setting(outcome), _future(outcome)]
    return headline, " ".join(filter(None, said))


def _make_up(outcome: DistrictOutcome, place: str, group: int) -> str:
    pair = outcome.pair
    part, who = pair.parts[group], _who(pair, group)
    least = math.floor(100 * (pair.counts[group] / pair.everyone).min())
    if len(pair.everyone) == 1:
        return f"{capital(place)} has one {_school(outcome)}, which is {percent(part)} {who}"
    if part < 1 and least >= 100 * _NEARLY_ONE_GROUP:
        return f"Every {_school(outcome)} in {place} is at least {least}% {who}"
    return f"The {_schools(outcome)} of {place} are {percent(part)} {who}"


def area_word(outcome: DistrictOutcome) -> str:
    """What lies around the district; nothing, if the data hold no other school."""
    if len(outcome.market_pair.everyone) == len(outcome.pair.everyone):
        return ""
    return "county" if outcome.is_in_a_county else "area"


def _around(outcome: DistrictOutcome, group: int) -> str:
    if not (area := area_word(outcome)):
        return ""
    part = f"{percent(outcome.market_pair.parts[group])} {_who(outcome.pair, group)}"
    return f", in {'an' if area == 'area' else 'a'} {area} whose {_schools(outcome)} are {part}"


def _why_no_index(outcome: DistrictOutcome) -> str:
    pair = outcome.pair
    fewer, who = pair.counts[pair.smaller].sum(), _smaller(outcome)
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
    index, across = in_hundred(market.today), f"Across all the {area}’s {_schools(outcome)}"
    if outcome.has_index:
        return f"{across} it is {index}."
    return f"{across}, segregation between {students(market.groups)} is {index} out of 100."


def _is_mostly_chance(outcome: DistrictOutcome) -> bool:
    return outcome.by_chance > 0.8 * outcome.dissimilarity


def _owes_much_to_chance(outcome: DistrictOutcome) -> bool:
    return outcome.by_chance > max(outcome.dissimilarity / 3, 0.08)


def _known(outcome: DistrictOutcome) -> dict[int, int]:
    """The index, from 0 to 100, in each year up to today that has one."""
    return {year: in_hundred(index) for year, index in outcome.pair.indices.items()}


def _past(outcome: DistrictOutcome) -> str:
    known = _known(outcome)
    (start, then), today = next(iter(known.items())), known[outcome.year]
    how = f"That is {degree(outcome.dissimilarity)}"
    if _is_mostly_chance(outcome):
        how = "That is about what a lottery would give"
    if start == outcome.year:
        return f"{how}. The data have no earlier index to compare it with."
    far = max(known, key=lambda year: abs(2 * known[year] - then - today))
    beyond = not min(then, today) - _SWING < known[far] < max(then, today) + _SWING
    swing = f", though it was {known[far]} in {far}" if beyond else ""
    if then == today:
        return f"{how}, and the same as in {start}{swing}."
    if abs(today - then) <= _STEADY:
        return f"{how}, and about the same as in {start}, when it was {then}{swing}."
    return f"{how}, and {'up' if today > then else 'down'} from {then} in {start}{swing}."


def _meaning(outcome: DistrictOutcome) -> str:
    pair = outcome.pair
    if _is_mostly_chance(outcome):
        return ""
    if _owes_much_to_chance(outcome):
        few = f"{pair.counts[pair.smaller].sum():,.0f} {_smaller(outcome)} students"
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
        f"{_who(outcome.pair, group)}{_around(outcome, group)}."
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


def path_finding(outcome: DistrictOutcome) -> str:
    """The title of the chart of the index, which spans the same years as the headline."""
    known, pair = _known(outcome), outcome.pair
    today = known.pop(outcome.year)
    if pair.is_lopsided:
        return f"With so few {_smaller(outcome)} students, the index says little"
    if not known:
        return f"Segregation is {today} in {outcome.year}"
    year = min(known)
    if known[year] == today:
        return f"Segregation is {today} in {outcome.year}, as it was in {year}"
    way = "rose" if today > known[year] else "fell"
    way = "went" if abs(known[year] - today) <= _STEADY else way
    return f"Segregation {way} from {known[year]} in {year} to {today} in {outcome.year}"


def largest_steps(outcome: DistrictOutcome) -> str:
    """The one or two years whose change a reader would ask about, if there are any."""
    steps = {
        year: in_hundred(new - old)
        for (before, old), (year, new) in pairwise(outcome.pair.indices.items())
        if year == before + 1 and abs(in_hundred(new - old)) >= _SWING
    }
    if not steps or outcome.pair.is_lopsided or _owes_much_to_chance(outcome):
        return ""
    said = [
        f"{'rose' if steps[year] > 0 else 'fell'} {abs(steps[year])} points in {year}"
        for year in sorted(sorted(steps, key=lambda year: -abs(steps[year]))[:2])
    ]
    return f"The index {', and '.join(said)}."


def pairs_finding(pairs: list[PairCount]) -> str:
    """`pairs` come with the most segregated first."""
    first, second = pairs[0], pairs[1]
    if second.is_lopsided or not (first.today and second.today) or first.today < _A_DIVIDE:
        return "Segregation between each pair of groups"
    tied = in_hundred(first.today) == in_hundred(second.today)
    widest = "No divide is wider than that" if tied else "The widest divide is"
    return f"{widest} between {students(first.groups)}"


def size_words(outcome: DistrictOutcome) -> str:
    everyone = outcome.pair.everyone
    schools = _school(outcome) if len(everyone) == 1 else _schools(outcome)
    return f"{len(everyone):,} {schools}, {counted(round(everyone.sum()), 'student')}"


def among(outcome: DistrictOutcome) -> str:
    """What must follow a share, where some students are in neither group."""
    return "" if is_everyone(outcome.panel) else f", counting only {pair_people(outcome.panel)}"


def mixes_finding(outcome: DistrictOutcome) -> str:
    shares, who = outcome.schools["share"], f"{_who(outcome.pair, 1)}{among(outcome)}"
    low, high = percent(shares.min()), percent(shares.max())
    if low == high:
        return f"{'The' if len(shares) == 1 else 'Every'} school is {low} {who}"
    return f"The {_schools(outcome)} range from {low} to {high} {who}"


def contribution_finding(outcome: DistrictOutcome) -> str:
    falls = outcome.schools["contribution"].nlargest(_LARGEST_CONTRIBUTORS)
    if len(outcome.positions) <= 2 * _LARGEST_CONTRIBUTORS or not outcome.dissimilarity:
        return "How much each school adds to the index"
    return (
        f"Three of the {len(outcome.positions):,} schools account for "
        f"{percent(falls.sum() / outcome.dissimilarity)} of the index"
    )


def split_finding(dataset: Dataset, outcome: DistrictOutcome) -> tuple[str, str]:
    """How much of the market's segregation lies between districts, and what that leaves."""
    split, market = outcome.split, market_title(dataset, outcome)
    if split is None:
        return (
            "Between districts, or within them?",
            "To tell, the data must hold two districts or more, and schools that differ in their "
            "mix. Load the whole county or state, with a column of districts.",
        )
    level = f" among {_schools(outcome)}" if outcome.scenario.view[1] else ""
    heading = (
        f"In {market}, {percent(split.between)} of segregation{level} lies between districts, and "
        f"{percent(1 - split.between)} within them"
    )
    if not outcome.name:
        return heading, (
            f"If each of the {split.districts:,} districts gave all its schools one mix, "
            f"{percent(split.between)} of the area’s segregation would remain."
        )
    own = f"None of the area’s segregation lies within {outcome.name}."
    if outcome.has_index and split.own > 1e-9:
        own = (
            f"If all its {_schools(outcome)} had the same mix, {outcome.name} would remove "
            f"{percent(split.own)} of the area’s segregation."
        )
    here, around = (percent(each.parts[1]) for each in (outcome.pair, outcome.market_pair))
    return (
        heading,
        f"{own} The district is {here} {_who(outcome.pair, 1)} and the area is {around}.",
    )


def record_words(dataset: Dataset, outcome: DistrictOutcome) -> str:
    """How the schools' projections did here or, if too few can say, in the whole market."""
    own, market = outcome.record, outcome.market_record
    enough = own is not None and len(own.table) >= _FEWEST_TO_TEST
    if enough or market is None or (own and len(own.table) == len(market.table)):
        return record_finding(own, "schools")
    return (
        f"The district has too few schools for a test, so this one covers "
        f"{market_title(dataset, outcome)}. {record_finding(market, 'schools')}"
    )


def notes(outcome: DistrictOutcome) -> Iterator[str]:
    """What the page rests on."""
    yield share_meaning(outcome.panel)
    if outcome.segregation_band:
        record = "has done little better than assuming no change"
        if outcome.panel.groups != RACE_GROUPS:
            record = "has not been tested for these two groups"
        yield (
            f"“Likely” means 8 times in 10. A district’s projected index {record}, so read its "
            "range. No school is projected to open or close."
        )
    yield (
        "The index is dissimilarity. By a rule of thumb it is low under 30, and high over 60. "
        "It counts only the schools in these data."
    )
    if largest_steps(outcome):
        yield (
            "A large step in one year may come from a policy, from schools that opened or closed, "
            "or from a change in how students were counted."
        )
    yield from filter(
        None, (note(outcome.model) for note in (trend_note, own_record_note, untested_note))
    )
    if len(outcome.levels) > 1 and not outcome.scenario.view[1]:
        yield "All levels are counted together, though a child can change schools only within one."
