import json

import pandas as pd
import pytest

import segdash
from segdash.demo.charter_truth import TASTES
from segdash.panels import to_table
from tests.support.markets import edited, small_fit, small_town


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("market")
    for panel in small_town().panels:
        table = to_table(panel).drop(columns="minority")
        if "site_lat" in table:
            table = table.assign(lat=table.pop("site_lat"), lon=table.pop("site_lon"))
        table.to_csv(folder / f"{panel.kind}.csv", index=False)
    return folder / "schools.csv", folder / "tracts.csv"


def test_files_give_the_estimates_of_the_panels_they_were_written_from(cli, files):
    run = cli("charters", *files, "--json")
    result = json.loads(run.out)
    for stage, found in (("demand", small_fit().demand.estimates), ("supply", small_fit().supply)):
        assert result[stage].keys() == found.estimated.keys()
        for term, each in found.estimated.items():
            assert result[stage][term] == pytest.approx(vars(each), rel=1e-3, abs=1e-4)
    assert result["largest_share_error"] < 1e-9
    assert result["assumed"] == list(small_fit().assumed)


def test_the_demo_citys_estimates_are_near_its_truth_and_labeled(cli):
    run = cli("charters", "--json")
    distance = json.loads(run.out)["demand"]["distance"]
    assert distance["beta"] == pytest.approx(TASTES["distance"], abs=3 * distance["se"])
    assert "simulated" in run.err
    assert "Assumed, because these data cannot identify them" in cli("charters").out


def test_a_link_and_levers_give_the_same_as_python(cli, tmp_path):
    link = "http://localhost/charters?v=1&open-at=36.03,-45.04&funding=100"
    path = tmp_path / "years.csv"
    run = cli("charters", "--scenario", link, "--set", "funding=500", "--json", "-o", path)
    expected = segdash.evaluate_charters(segdash.load(), open_at=(36.03, -45.04), funding=500, v=1)
    opened = json.loads(run.out)["opened"]
    assert opened["enrollment"] == pytest.approx(expected.opened.enrollment)
    assert opened["enrolment"] == opened["enrollment"]
    assert opened["enrolment_range"] == opened["enrollment_range"]
    assert opened["losers"][0]["pupils"] == opened["losers"][0]["students"]
    assert opened["losers"][0]["name"] == expected.losers["name"][0]
    pd.testing.assert_frame_equal(pd.read_csv(path), expected.table(), check_dtype=False)
    assert "The schools that lose most students" in cli("charters", "--scenario", link).out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--set", "fun=1"], 'no lever "fun". Choose among: open-at'),
        (["--describe", "--holdout"], "--describe estimates nothing"),
        (["--set", "funding"], "no equals sign"),
        (["--set", "busing=2"], "will not do for busing"),
        (["--assume", "same_race=9"], "from 0 to 5"),
        (["--assume", "luck=1"], 'no assumption "luck"'),
    ],
)
def test_bad_options_exit_2_with_the_remedy(cli, arguments, message):
    run = cli("charters", *arguments)
    assert (run.code, run.out) == (2, "")
    assert message in run.err


def test_the_description_is_that_of_the_file(cli, files):
    found = json.loads(cli("charters", *files, "--describe", "--json").out)
    rows = pd.read_csv(files[0]).query("sector == 'charter'")
    sector = next(row for row in found["sectors"] if row["sector"] == "charter")
    assert sector["count"] == len(rows)
    assert sector["black"] == pytest.approx(rows["black"].sum() / rows["total"].sum())
    printed = cli("charters", *files, "--describe").out
    assert f"{sector['black']:.1%}" in printed
    assert "…" not in printed


def test_schools_alone_are_not_a_market(cli, files):
    run = cli("charters", files[0])
    assert run.code == 2
    assert "has no tracts" in run.err


@pytest.mark.slow
def test_los_angeles(cli, real_file):
    schools = real_file("schools/la_county_with_charters_2010_2012.csv")
    run = cli(
        "charters",
        schools,
        real_file("tracts/us_tracts_2000.csv"),
        "--holdout",
        "--set",
        "open-at=34,-118.28",
        "--json",
    )
    result = json.loads(run.out)
    assert result["largest_share_error"] < 1e-6
    assert result["demand"]["distance"]["beta"] < -2 * result["demand"]["distance"]["se"]
    assert {"same_race", "moving_cost", "outside_share"} <= set(result["assumed"])
    assert "without a place" in run.err
    assert "fixed_cost" in result["assumed"]
    assert result["opened"]["fixed_cost"] > 0
    # Nine in ten of the county's new charters have under 600 students.
    assert 100 < result["opened"]["enrollment"] < 700
    auc = {rule: each["auc"] for rule, each in result["holdout"]["rankings"].items()}
    assert auc["model"] > auc["children"]


def test_los_angeles_high_schools_in_2012_lose_two_log_points_a_mile(real_file):
    county = segdash.load(
        real_file("schools/la_county_with_charters_2010_2012.csv"),
        real_file("tracts/us_tracts_2000.csv"),
    )
    high = edited(county.schools, lambda t: t[(t.year == 2012) & (t.level == "High School")])
    fit = segdash.estimate_charters(segdash.Dataset("high", "High", high, county.tracts))
    assert fit.tastes.distance == pytest.approx(-2, abs=0.3)
    assert fit.demand.largest_share_error < 1e-6
    assert fit.demand.first_stage_f < 4
