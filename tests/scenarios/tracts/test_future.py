import io
import json

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit, logit

import segdash
from segdash import Dataset, TractScenario, evaluate_tract
from segdash.panels import to_table
from tests.support.metros import metro_rows, tract_panel
from tests.support.page_words import headline, how_sure


def censuses(metro, seed):
    first = metro_rows(80, seed, metro, 1990)
    odds, rng = logit(first["white"] / first["total"]), np.random.default_rng(seed)
    for year in (1990, 2000, 2012):
        moved = odds - 0.04 * (year - 1990) + rng.normal(0, 0.1, 80)
        yield first.assign(year=year, white=first["total"] * expit(moved))


TWO_METROS = Dataset("two", "Two", tracts=tract_panel(*censuses("Avon", 0), *censuses("Bray", 1)))


def run(**settings):
    return evaluate_tract(TWO_METROS, TractScenario(unit="Avon0003", **settings))


@pytest.mark.parametrize(
    "changes",
    [{}, {"draw_white": 0.5}, {"households": 200}, {"integration": 0.5}, {"response_white": -6}],
)
def test_the_curve_the_path_and_the_headline_are_one_model(changes):
    outcome = run(**changes)
    outlook, path = outcome.outlook, outcome.tract_path.scenario
    assert path[1] == pytest.approx(0.9 * outlook.share + 0.1 * outlook.at(outlook.share), abs=1e-4)
    assert any(f"{path[30]:.{places}%} minority in 2042" in headline(outcome) for places in (0, 1))
    assert outcome.tract_band.low[10] < path[10] < outcome.tract_band.high[10]


@pytest.mark.parametrize("changes", [{}, {"draw_white": 0.5, "integration": 0.3}])
def test_blairs_measures_are_the_same_under_either_model(changes):
    ours, papers = run(**changes), run(responses="estimated", **changes)
    assert ours.tipping_points == pytest.approx(papers.tipping_points)


def test_integration_evens_every_other_tract_in_every_year():
    outcome = run(integration=0.5)
    assert outcome.segregation.scenario == pytest.approx(outcome.segregation.baseline / 2, abs=0.01)
    assert outcome.tract_path.scenario == pytest.approx(outcome.tract_path.baseline)


def test_three_censuses_borrow_the_gap_and_a_wider_one_moves_the_metro():
    assert "Three censuses are too few" in how_sure(run())
    index = run(response_minority=6).segregation
    assert abs(index.scenario[-1] - index.baseline[-1]) > 0.01


def test_the_commands_take_tracts(cli, tmp_path):
    path = tmp_path / "tracts.csv"
    to_table(TWO_METROS.tracts).to_csv(path, index=False)
    table = pd.read_csv(io.StringIO(cli("simulate", path, "--kind", "tracts", "--years", 12).out))
    assert table.groupby("market")["year"].agg(list).tolist() == [list(range(2012, 2025))] * 2
    assert table.query("market == 'Avon'")["dissimilarity"].tolist() == pytest.approx(
        run(years=12).segregation.baseline
    )
    scores = json.loads(cli("backtest", path, "--kind", "tracts", "--json").out)
    assert (scores["origin"], scores["units"]) == (2000, 160)
    assert scores["mae"]["projection"] < scores["mae"]["no_change"] / 2
    found = json.loads(cli("estimate", path, "--kind", "tracts", "--market", "bray", "--json").out)
    assert (found["history"]["market"], found["history"]["borrowed"]) == ("Bray", True)


def test_kind_picks_one_where_the_data_hold_both(cli):
    demo = segdash.load("demo")
    first = [segdash.simulate(demo, kind=kind, years=1)["year"][0] for kind in (None, "tracts")]
    assert first == [2024, 2020]
    assert cli("simulate", "demo", "--kind", "tracts", "--years", 1).out.split()[1][:4] == "2020"
