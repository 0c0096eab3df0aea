from dataclasses import replace

import numpy as np
import pytest

from segdash import (
    Dataset,
    InputError,
    ScenarioError,
    SortingScenario,
    estimate_sorting,
    load,
    simulate_sorting,
)
from segdash.figures.sorting import blind_sets_figure, playing_map, segregation_figure
from segdash.models.sorting import published_responses
from segdash.web.components.content import cautions_among
from segdash.wording.sorting import verdict
from segdash.wording.sorting.cautions import cautions, origins
from tests.support.movers import sorting_flows, split_by_chance

FLOWS = sorting_flows(units=30)


def town(flows=FLOWS, **changes):
    return Dataset("town", "Town", flows=replace(flows, **changes))


def test_flows_too_short_to_estimate_borrow_the_published_responses():
    outcome = simulate_sorting(town(sorting_flows(months=2)))
    assert origins(outcome) == ["Estimated here", "Borrowed responses, scaled to history"]
    assert any("Too few periods" in note for note in cautions(outcome))
    with pytest.raises(ScenarioError, match="Too few periods"):
        simulate_sorting(outcome.dataset, "responses=estimated")


@pytest.mark.parametrize(
    ("link", "strength"),
    [("v=1", 1), ("responses=published", 1), ("strength=1", 1), ("strength=0.5", 0.5)],
)
def test_old_links_and_named_strengths_are_of_the_papers_responses(link, strength):
    short = town(sorting_flows(months=2))
    papers = published_responses(FLOWS.groups).beta
    np.testing.assert_array_equal(
        simulate_sorting(short, link).city.responses.beta, papers * strength
    )
    assert simulate_sorting(short, "v=1&responses=history").city.strength < 0.1


def test_a_response_that_is_not_identified_is_borrowed_or_left_out():
    noisy = town(split_by_chance(FLOWS))
    assert simulate_sorting(noisy).city.responses_origin == "history"
    outcome = simulate_sorting(noisy, "responses=estimated")
    shares = outcome.city.responses.unidentified
    assert {"hispanic", "asian"} <= set(shares)
    assert "cannot say" in verdict.verdict(outcome)[0]
    assert "not identified" in cautions_among(cautions(outcome))
    groups = outcome.city.groups
    zeros = {f"{group}-{share}": 0 for group in groups for share in shares}
    by_hand = simulate_sorting(noisy, outcome.scenario.updated(response=zeros, v=1))
    np.testing.assert_allclose(outcome.path.counts, by_hand.path.counts)
    assert np.isfinite(by_hand.city.responses.beta).all()
    with pytest.raises(ScenarioError, match="not identified"):
        simulate_sorting(noisy, "responses=accumulated")


def test_any_names_may_be_groups_and_stay_text():
    odd = town(groups=("Owners", "<b>low, mid</b>", "Others"))
    outcome = simulate_sorting(odd, "blind=2&response-1-3=0.5")
    assert outcome.what_if.blind == ("<b>low, mid</b>",)
    assert outcome.what_if.responses == {("Owners", "Others"): 0.5}
    assert "<b>low" not in str([segregation_figure(outcome), blind_sets_figure(outcome)])
    assert "no places" in str(playing_map(outcome, 1))


@pytest.mark.parametrize(
    "link",
    ["blind=asian", "response-black-white=1", "cost=-1", "source=tracts", "metro=X", "show=x"],
)
def test_a_link_that_does_not_fit_is_refused(link):
    with pytest.raises(ScenarioError):
        simulate_sorting(town(), link)


def test_a_real_metro_is_calibrated_with_four_groups(real_file):
    nation = load(real_file("tracts/us_tracts_2000.csv"))
    assert simulate_sorting(nation).scenario.metro.startswith("New York")
    (chicago,) = {name for name in nation.tracts.units.label("metro") if name.startswith("Chicago")}
    outcome = simulate_sorting(nation, SortingScenario(metro=chicago, blind=("white",)))
    today = outcome.path.dissimilarity[0]
    assert "scaled to 6.5%" in cautions_among(cautions(outcome))
    assert today[0] - 0.1 < outcome.path.dissimilarity[-1, 0] < today[0] - 0.01
    assert all((end < today + 0.01).all() for end in outcome.blind_sets.values())
    assert outcome.long_run().stable

    outcome = simulate_sorting(nation, outcome.scenario.updated(responses="published"))
    assert (len(outcome.city.groups), outcome.what_if.revalue) == (4, True)
    assert np.ptp(outcome.baseline.dissimilarity, axis=0).max() == 0
    assert outcome.path.dissimilarity[-1, 0] != pytest.approx(outcome.path.dissimilarity[0, 0])
    unchanged = simulate_sorting(nation, outcome.scenario.unchanged())
    assert "cannot say how much" in verdict.verdict(unchanged)[0]
    assert "runs away" in verdict.verdict(outcome)[1]
    milder = simulate_sorting(nation, outcome.scenario.updated(strength=0.1))
    assert "runs away" not in verdict.verdict(milder)[1]
    assert milder.path.dissimilarity[-1, 0] < milder.path.dissimilarity[0, 0]
    with pytest.raises(InputError, match="no flows"):
        estimate_sorting(nation)
