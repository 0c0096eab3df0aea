from segdash import TractScenario, evaluate_tract, load
from tests.support.page_words import detail


def test_a_simulation_that_runs_against_the_last_decade_comes_with_its_record(real_file):
    outcome = evaluate_tract(
        load(real_file("tracts/metro_tracts_1990_2000.csv")),
        TractScenario(metro="Chicago", responses="estimated"),
    )
    index = outcome.segregation
    assert index.observed[-1] < min(index.observed[0], index.baseline[-1])
    assert all(words in detail(outcome) for words in ("2016 paper’s model", "predict"))
