import io
import json

import pandas as pd
import pytest

from segdash.cli import main
from segdash.panels import to_table
from tests.support.panels import drifting_city, run_equation_2

SECONDARY = "schools/la_county_secondary_2003_2016.csv"


def table_of(run):
    assert run.code == 0, run.err
    return pd.read_csv(io.StringIO(run.out), dtype={"id": str})


@pytest.fixture(scope="module")
def city_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("city") / "city.csv"
    to_table(drifting_city(7, schools=40).schools).to_csv(path, index=False)
    return path


def test_estimate(cli, real_file):
    result = json.loads(cli("estimate", real_file(SECONDARY), "--no-amenities", "--json").out)
    assert result["iv"]["minority"]["beta"] == pytest.approx(6.15893, abs=1e-5)
    assert result["ols"]["white"]["se"] == pytest.approx(0.40039, abs=1e-5)
    assert (result["units"], result["observations"], result["weak_instrument"]) == (
        414,
        4554,
        False,
    )
    assert "6.159 (0.485)" in cli("estimate", real_file(SECONDARY), "--no-amenities").out


def test_a_weak_instrument_is_said_aloud(cli, tmp_path):
    to_table(run_equation_2(1, trend=0).schools).to_csv(tmp_path / "weak.csv", index=False)
    run = cli("estimate", tmp_path / "weak.csv", "--json")
    assert "weak" in run.err
    assert json.loads(run.out)["weak_instrument"]
    assert "published" in cli("simulate", tmp_path / "weak.csv", "--responses", "estimated").err


def test_equilibria(cli, real_file):
    table = table_of(
        cli("equilibria", real_file(SECONDARY), "--year", 2016, "--responses", "-1.85,5.86")
    )
    assert list(table.columns[:5]) == ["id", "name", "share", "equilibrium", "kind"]
    malibu = table[table["id"] == "19649801995737"]
    assert malibu["equilibrium"].tolist() == pytest.approx([0.08667, 0.25012, 0.98971], abs=1e-5)
    assert malibu["kind"].tolist() == ["stable", "tipping", "stable"]


def test_simulate_starts_from_the_last_observed_year(cli, real_file, tmp_path):
    cli(
        "simulate",
        real_file(SECONDARY),
        "--years",
        3,
        "--dynamics",
        "paper",
        "-o",
        tmp_path / "out.csv",
    )
    table = pd.read_csv(tmp_path / "out.csv")
    assert table["year"].tolist() == [2016, 2017, 2018, 2019]
    assert table.iloc[0, 1:3].tolist() == pytest.approx([0.592392, 0.281060], abs=1e-6)


def test_a_link_drives_simulate_and_effects(cli, city_file):
    link = "http://localhost:8050/schools?v=1&data=0&unit=S003&responses=published&close=true"
    run = cli("simulate", city_file, "--by-unit", "--years", 2, "--scenario", link)
    table = table_of(run)
    assert list(table.columns) == ["id", "year", "share", "total", "low80", "high80"]
    assert table.query("id == 'S003'")["total"].gt(0).tolist() == [True, False, False]
    assert "data have changed" in run.err
    assert table_of(cli("effects", city_file, "--scenario", link))["id"][0] == "S003"


def test_a_link_finds_its_stored_dataset(cli, city_file):
    assert cli("import", city_file, "--name", "linked").code == 0
    link = "/schools?dataset=linked&responses=published"
    assert table_of(cli("equilibria", "--scenario", link))["id"].nunique() == 40
    assert 'made on the dataset "linked"' in cli("equilibria", "demo", "--scenario", link).err
    assert cli("datasets", "delete", "linked").code == 0


def test_intervals_three_groups_goals_and_the_backtest(cli, city_file):
    published = (city_file, "--responses", "published")
    one = table_of(cli("equilibria", *published, "--unit", "S003"))
    assert ((one["low80"] <= one["equilibrium"]) & (one["equilibrium"] <= one["high80"])).all()
    three = table_of(cli("equilibria", *published, "--form", "three-groups"))
    assert three["equilibrium"].tolist() == pytest.approx(
        (three["black"] + three["hispanic"]).tolist()
    )
    assert three["id"].nunique() == 40
    answers = table_of(cli("solve", *published, "--target", "0,0.3"))
    assert answers.query("reaches")["share"].between(0, 0.3).all()
    assert answers["reaches"].any()
    assert table_of(cli("rank", *published))["change"].is_monotonic_increasing
    scores = json.loads(cli("backtest", *published, "--holdout", 3, "--json").out)
    assert set(scores["mae"]) == {"no_change", "trend", "paper", "projection"}
    assert scores["mae"]["projection"] < scores["mae"]["paper"]


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["equilibria", "--year", 1900], "no year 1900"),
        (["equilibria", "--responses", "strong"], "two numbers"),
        (["simulate", "--turnover", 3], "turnover"),
        (["simulate", "--years", -1], "years"),
        (["backtest", "--holdout", 0], "Cannot hold back"),
        (["solve", "--target", "0.9,0.1"], "first number"),
    ],
)
def test_bad_input_exits_2_with_a_remedy(cli, city_file, arguments, complaint):
    run = cli(*arguments, city_file)
    assert (run.code, run.out) == (2, "")
    assert complaint in run.err


def test_estimate_gives_the_borrowed_gap_where_nothing_else_can_be_estimated(cli, tmp_path):
    (tmp_path / "one.csv").write_text("id,year,total,white\na,2020,400,100\nb,2020,300,200\n")
    run = cli("estimate", tmp_path / "one.csv", "--json")
    result = json.loads(run.out)
    assert {"gap", "low90", "high90", "turnover"} < result["history"].keys()
    assert (result["history"]["borrowed"], result["iv"]) == (True, None)
    assert "too short" in run.err


def test_output_survives_a_code_page_that_lacks_a_names_letters(tmp_path, monkeypatch):
    path, stream = tmp_path / "one.csv", io.TextIOWrapper(io.BytesIO(), encoding="cp1252")
    path.write_text(
        "id,name,year,total,white\na,Ka\u02bb\u016b,2020,400,100\nb,Hilo,2020,300,200\n", "utf-8"
    )
    monkeypatch.setattr("sys.stdout", stream)
    with pytest.raises(SystemExit, match="0"):
        main(["rank", str(path)])
    stream.flush()
    assert "a,Ka\u02bb\u016b," in stream.buffer.getvalue().decode("utf-8")
