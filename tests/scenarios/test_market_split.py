from dataclasses import replace

import numpy as np
import pytest

import segdash
from segdash import ReadOptions, Scenario, ScenarioError
from segdash.readers import select
from segdash.scenarios.market_split import markets_of
from tests.support.panels import dataset_of
from tests.support.turnover_cities import city_with_gap

pytestmark = pytest.mark.filterwarnings("ignore:Estimating the gap")

COUNTIES = ["Big"] * 90 + ["Next"] * 60 + [f"Small {number // 3}" for number in range(30)]
STATE = city_with_gap(1, 0, schools=180, years=6, county=COUNTIES)


def names(count=12, **labels):
    panel = dataset_of([np.arange(count) + 10], [[50] * count], **labels).schools
    return {name: members.tolist() for name, members in markets_of(panel).items()}


def test_ten_counties_or_one_metro_stay_whole_and_more_are_split():
    counties = [f"C{number}" for number in range(12)]
    assert names(10, county=counties[:10]) == names(county=counties, metro=["One"] * 12) == {}
    assert list(names(county=counties)) == counties[::-1]
    by_metro = names(county=counties, metro=["A"] * 6 + ["B"] * 5 + [""])
    assert by_metro == {"A": [0, 1, 2, 3, 4, 5], "B": [6, 7, 8, 9, 10], "C11": [11]}


def test_a_district_goes_whole_to_most_of_its_students_but_a_far_namesake_does_not():
    labels = {
        "county": [f"C{number}" for number in range(12)],
        "district": ["Joint"] * 2 + [""] * 10,
    }
    assert names(**labels)["C1"] == [0, 1]
    assert names(**labels, lat=np.linspace(20, 48, 12), lon=[-100] * 12)["C1"] == [1]


def test_tables_cover_every_market_and_each_is_as_if_asked_for_alone():
    table = segdash.simulate(STATE, by_unit=True, years=3)
    assert table.groupby("market", sort=False)["id"].nunique().tolist() == [90, 60, *[3] * 10]
    for market in ("Next", "Small 4"):
        rows = table[table["market"] == market].reset_index(drop=True)
        assert segdash.simulate(STATE, by_unit=True, years=3, market=market).equals(rows)
        assert segdash.simulate(STATE, by_unit=True, years=3, unit=rows["id"][0]).equals(rows)
    for ask in (segdash.effects, segdash.rank_schools):
        assert ask(STATE)["market"].nunique() == 12
    assert segdash.estimate(STATE).market == "Big"


def test_a_large_market_is_its_own_file_and_a_small_one_takes_the_whole_files_drift():
    def shares(dataset, **settings):
        return segdash.simulate(dataset, by_unit=True, years=5, **settings).set_index(
            ["id", "year"]
        )["share"]

    split, whole = shares(STATE), shares(STATE, market="all")
    alone = shares(select(STATE, ReadOptions(county="Next")))
    assert split[alone.index].to_numpy() == pytest.approx(alone.to_numpy())
    assert split["S179"].to_numpy() == pytest.approx(whole["S179"].to_numpy())
    assert split["S100"].to_numpy() != pytest.approx(whole["S100"].to_numpy())


@pytest.mark.parametrize("settings", [{"market": "all"}, {"responses": "published"}, {"v": 1}])
def test_the_file_stays_whole_when_asked_and_under_the_papers_model(settings):
    assert "market" not in segdash.simulate(STATE, **settings)
    assert "market" not in segdash.simulate(replace(STATE, market="all"))


@pytest.mark.parametrize(
    ("settings", "complaint"),
    [
        ({"market": "Atlantis"}, "such as: Big; Next"),
        ({"unit": "S000", "partner": "S100"}, "another market"),
    ],
)
def test_a_market_that_does_not_fit_says_so(settings, complaint):
    with pytest.raises(ScenarioError, match=complaint):
        segdash.evaluate(STATE, Scenario(**settings))


def test_new_york_is_one_market_and_new_jerseys_namesakes_stay_apart(real_file):
    assert markets_of(segdash.load(real_file("history/nyc_2005_2024.csv.gz")).schools) == {}
    panel = segdash.load(real_file("history/new_jersey_2012_2022.csv.gz")).schools
    assert panel.position("41-5530-040") in markets_of(panel)["Warren"]
