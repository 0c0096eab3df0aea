from segdash import Dataset, simulate_sorting
from segdash.wording.sorting.verdict import verdict
from tests.support.movers import sorting_flows

TOWN = Dataset("town", "Town", flows=sorting_flows(units=30))


def test_the_headline_says_when_responses_are_assumed_or_too_strong():
    assert verdict(simulate_sorting(TOWN))[0].startswith("If race played no part")
    for strength, headline in (
        (0.02, "With the responses assumed here"),
        (1, "These data cannot say"),
    ):
        outcome = simulate_sorting(TOWN, f"responses=published&strength={strength}")
        assert verdict(outcome)[0].startswith(headline)
