from segdash import Dataset, simulate_sorting
from segdash.wording.sorting.verdict import suppositions, verdict
from tests.support.movers import sorting_flows

TOWN = Dataset("town", "Town", flows=sorting_flows(units=30))


def test_the_headline_says_when_responses_are_assumed_or_too_strong():
    assert verdict(simulate_sorting(TOWN))[0].startswith("If everyone ignored race")
    for strength, headline in (
        (0.02, "With the responses assumed here"),
        (1, "These data cannot say"),
    ):
        outcome = simulate_sorting(TOWN, f"responses=published&strength={strength}")
        assert verdict(outcome)[0].startswith(headline)


def test_the_headline_is_what_the_same_changes_by_hand_give():
    usual = simulate_sorting(TOWN, "years=3")
    by_hand = simulate_sorting(
        TOWN, usual.scenario.updated(blind=usual.city.groups, reading="revalue")
    )
    bars = suppositions(by_hand)
    assert bars["Everyone ignores race"] == bars["Your changes"] != bars["No change"]
    assert verdict(usual)[0].endswith(verdict(by_hand)[0].removeprefix("With your changes"))
