from segdash import Dataset, simulate_sorting
from segdash.wording.sorting.verdict import verdict
from tests.support.movers import sorting_flows

TOWN = Dataset("town", "Town", flows=sorting_flows(units=30))


def test_the_headline_follows_how_much_the_responses_explain():
    assert verdict(simulate_sorting(TOWN))[0].startswith("Responses to race drive")
    for strength, headline in (
        (0.02, "As assumed, amenities"),
        (1, "These data cannot say"),
    ):
        outcome = simulate_sorting(TOWN, f"responses=published&strength={strength}")
        assert verdict(outcome)[0].startswith(headline)
