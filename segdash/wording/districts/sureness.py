"""What the District page rests on, and how its projections have done."""

from collections.abc import Iterator

from segdash.panels import Dataset
from segdash.panels.panel import RACE_GROUPS
from segdash.scenarios.districts import DistrictOutcome
from segdash.wording.districts.cards import largest_steps
from segdash.wording.districts.terms import market_title
from segdash.wording.history import own_record_note
from segdash.wording.history_notes import trend_note, untested_note
from segdash.wording.names import share_meaning
from segdash.wording.watchlist import record_finding

_FEWEST_TO_TEST = 8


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


def district_notes(outcome: DistrictOutcome) -> Iterator[str]:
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
