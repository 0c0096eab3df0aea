"""A path that is not to be believed says so."""

import pytest

from segdash import SortingScenario, load, simulate_sorting
from segdash.scenarios.sorting.evidence import evidence_of
from segdash.wording.sorting import evidence as words
from segdash.wording.sorting.cautions import cautions
from segdash.wording.sorting.verdict import verdict


def warned(outcome, words):
    return any(words in note for note in cautions(outcome))


@pytest.mark.parametrize("name", ["race_2005_2009", "education_2005_2018"])
def test_the_model_is_said_not_to_fit_the_flows_of_states(real_file, name):
    outcome = simulate_sorting(load(real_file(f"flows/acs1_states_{name}.csv")))
    for headline, detail in (verdict(outcome), words.headline(evidence_of(outcome.dataset, None))):
        assert not any(map(str.isdigit, headline))
        assert "does not fit these flows" in detail


def test_it_is_not_said_of_flows_that_the_model_made():
    assert not simulate_sorting(load("demo")).misfit


@pytest.mark.parametrize(("responses", "runs_away"), [("published", True), ("history", False)])
def test_a_runaway_is_found_though_one_tract_is_huge_already(real_file, responses, runs_away):
    tracts = load(real_file("history/metro_tracts_2000_2020.csv.gz"))
    asked = SortingScenario(metro="chicago", blind=("white",), responses=responses)
    outcome = simulate_sorting(tracts, asked)
    assert outcome.scenario.metro.startswith("Chicago")
    assert warned(outcome, "runs away") == runs_away
    assert warned(outcome, "other places’ history") != runs_away
