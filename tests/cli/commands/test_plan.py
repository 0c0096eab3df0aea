import json

import pytest

from segdash.export import export_csv
from tests.support.districts import two_districts


@pytest.fixture
def file(tmp_path):
    text = export_csv(two_districts(0, capacity=25).schools).replace(
        b"capacity", b"Building Capacity"
    )
    (tmp_path / "city.csv").write_bytes(text)
    return tmp_path / "city.csv"


def test_the_json_has_one_district_and_level_with_the_files_capacities(cli, file):
    run = cli(
        "plan",
        file,
        "--district",
        "elm",
        "--level",
        "elementary",
        "--close",
        "S000,S001",
        "--pair",
        "S002:S003",
        "--json",
    )
    answer = json.loads(run.out)
    schools = answer["schools"]
    assert [each["id"] for each in schools] == [f"S00{number}" for number in range(7)]
    assert all(each["capacity"] == each["total_before"] + 25 for each in schools)
    for key in ("total", "white"):
        before, after = (
            sum(each[f"{key}_{when}"] for each in schools) for when in ("before", "after")
        )
        assert after == pytest.approx(before)
    assert answer["before"]["dissimilarity"] != answer["after"]["dissimilarity"]
    assert "placed over capacity" in run.err
    again = cli("plan", file, "--scenario", answer["link"], "--json")
    assert json.loads(again.out)["schools"] == schools


def test_the_table_gives_the_actions_the_years_ahead_and_whether_it_is_proved(cli, file):
    run = cli(
        "plan",
        file,
        "--to",
        "S000=S001",
        "--starts",
        "S000=2005",
        "--seats",
        "S002=200@2006",
        "--search",
        "--within-miles",
        "9",
    )
    for words in (
        "Close S000 in 2005, and send its students to S001",
        "200 students from 2006",
        "Pair ",
        "Segregation in 2012",
        "proved best",
    ):
        assert words in run.out
    assert "US law" in run.err


@pytest.mark.parametrize("options", [["--seats", "S000"], ["--pairs", "2"], ["--close", "nowhere"]])
def test_bad_input_exits_2(cli, file, options):
    run = cli("plan", file, *options)
    assert (run.code, run.out) == (2, "")


def test_a_search_takes_rules_and_limits_and_opens_with_the_schools(cli, file):
    search = ("plan", file, "--level", "elementary", "--search", "--under", "students=900")
    run = cli(*search, "--max-burden", "5")
    assert run.out.startswith("Closing S00")
    assert "(expected: " in run.out
    refused = cli(*search, "--closures", "3", "--within-capacity")
    assert (refused.code, refused.out) == (2, "")
    assert "over capacity" in refused.err
