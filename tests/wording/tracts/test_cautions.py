from segdash import TractScenario, evaluate_tract, load
from segdash.wording.tracts.cautions import cautions


def test_a_simulation_that_runs_against_the_last_decade_says_so(real_file):
    outcome = evaluate_tract(
        load(real_file("tracts/metro_tracts_1990_2000.csv")),
        TractScenario(metro="Chicago", responses="estimated"),
    )
    assert "segregation fell from 1990 to 2000, yet" in cautions(outcome)[0]
