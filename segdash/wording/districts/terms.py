"""What a district, its schools and its groups are called in a sentence."""

import re

from segdash.panels import Dataset
from segdash.panels.groups import Pair
from segdash.scenarios.actions.roster import roster_of
from segdash.scenarios.districts import DistrictOutcome
from segdash.scenarios.districts.directory import OTHER_LEVEL
from segdash.scenarios.districts.pairs import PairCount
from segdash.wording.indices import in_hundred
from segdash.wording.names import group_name, group_names, is_everyone, pair_name, pair_people
from segdash.wording.numbers import counted
from segdash.wording.places import market_name
from segdash.wording.plans.schools import some

# In points of the index: a smaller change is within a year's usual wobble.
STEADY, SWING = 2, 5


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


def school_noun(outcome: DistrictOutcome) -> str:
    """Such as "high school"."""
    level = outcome.scenario.view[1]
    return "school of another level" if level == "other" else f"{level or ''} school".lstrip()


def schools_noun(outcome: DistrictOutcome) -> str:
    return school_noun(outcome).replace("school", "schools")


def group_words(pair: PairCount, group: int) -> str:
    """It follows "are": "white", or "not low-income"."""
    if pair.groups[group] == "other":
        return f"not {group_words(pair, 1 - group)}"
    return group_name(pair.groups[group]).replace(" and ", " or ")


def smaller_group(outcome: DistrictOutcome) -> str:
    return group_names(outcome.panel)[outcome.pair.smaller]


def area_word(outcome: DistrictOutcome) -> str:
    """What lies around the district; nothing, if the data hold no other school."""
    if len(outcome.market_pair.everyone) == len(outcome.pair.everyone):
        return ""
    return "county" if outcome.is_in_a_county else "area"


def owes_much_to_chance(outcome: DistrictOutcome) -> bool:
    return outcome.by_chance > max(outcome.dissimilarity / 3, 0.08)


def known_indices(outcome: DistrictOutcome) -> dict[int, int]:
    """The index, from 0 to 100, in each year up to today that has one."""
    return {year: in_hundred(index) for year, index in outcome.pair.indices.items()}


def size_words(outcome: DistrictOutcome) -> str:
    everyone = outcome.pair.everyone
    schools = school_noun(outcome) if len(everyone) == 1 else schools_noun(outcome)
    return f"{len(everyone):,} {schools}, {counted(round(everyone.sum()), 'student')}"


def among(outcome: DistrictOutcome) -> str:
    """What must follow a share, where some students are in neither group."""
    return "" if is_everyone(outcome.panel) else f", counting only {pair_people(outcome.panel)}"


def other_levels(outcome: DistrictOutcome) -> str:
    """Nothing, unless one level is in view and some schools are of none of the usual three."""
    district, level = outcome.scenario.view
    if level in (None, OTHER_LEVEL) or OTHER_LEVEL not in outcome.levels:
        return ""
    if not (names := roster_of(outcome.market, district, OTHER_LEVEL, outcome.year).units.names):
        return ""
    return f"This leaves out {some(names)}, which the data put at another level, such as K-12."
