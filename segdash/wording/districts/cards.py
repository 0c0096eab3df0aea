"""The titles and captions of the District page’s charts and tables."""

from itertools import pairwise

from segdash.panels import Dataset
from segdash.scenarios.districts import DistrictOutcome
from segdash.scenarios.districts.pairs import PairCount
from segdash.wording.districts.terms import (
    STEADY,
    SWING,
    among,
    group_words,
    known_indices,
    market_title,
    owes_much_to_chance,
    schools_noun,
    smaller_group,
    students,
)
from segdash.wording.indices import in_hundred
from segdash.wording.numbers import percent

_LARGEST_CONTRIBUTORS, _A_DIVIDE = 3, 0.2


def path_finding(outcome: DistrictOutcome) -> str:
    """The title of the chart of the index, which spans the same years as the headline."""
    known, pair = known_indices(outcome), outcome.pair
    today = known.pop(outcome.year)
    if pair.is_lopsided:
        return f"With so few {smaller_group(outcome)} students, the index says little"
    if not known:
        return f"Segregation is {today} in {outcome.year}"
    year = min(known)
    if known[year] == today:
        return f"Segregation is {today} in {outcome.year}, as it was in {year}"
    way = "rose" if today > known[year] else "fell"
    way = "went" if abs(known[year] - today) <= STEADY else way
    return f"Segregation {way} from {known[year]} in {year} to {today} in {outcome.year}"


def largest_steps(outcome: DistrictOutcome) -> str:
    """The one or two years whose change a reader would ask about, if there are any."""
    steps = {
        year: in_hundred(new - old)
        for (before, old), (year, new) in pairwise(outcome.pair.indices.items())
        if year == before + 1 and abs(in_hundred(new - old)) >= SWING
    }
    if not steps or outcome.pair.is_lopsided or owes_much_to_chance(outcome):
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


def mixes_finding(outcome: DistrictOutcome) -> str:
    shares, who = outcome.schools["share"], f"{group_words(outcome.pair, 1)}{among(outcome)}"
    low, high = percent(shares.min()), percent(shares.max())
    if low == high:
        return f"{'The' if len(shares) == 1 else 'Every'} school is {low} {who}"
    return f"The {schools_noun(outcome)} range from {low} to {high} {who}"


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
    level = f" among {schools_noun(outcome)}" if outcome.scenario.view[1] else ""
    heading = (
        f"In {market}, {percent(split.between)} of segregation{level} lies between districts, and "
        f"{percent(1 - split.between)} within them"
    )
    if not outcome.name:
        return heading, (
            f"If each of its {split.districts:,} districts gave all its schools one mix, "
            f"{percent(split.between)} of its segregation would remain."
        )
    own = f"None of that segregation lies within {outcome.name}."
    if outcome.has_index and split.own > 1e-9:
        own = (
            f"If all its {schools_noun(outcome)} had the same mix, {outcome.name} would remove "
            f"{percent(split.own)} of the segregation in {market}."
        )
    here, around = (percent(each.parts[1]) for each in (outcome.pair, outcome.market_pair))
    return (
        heading,
        f"{own} The district is {here} {group_words(outcome.pair, 1)}, against {around} in all "
        f"{split.districts:,} districts together.",
    )
