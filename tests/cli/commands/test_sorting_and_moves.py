import io
import json

import pandas as pd
import pytest

from tests.support.movers import COSTS, RESPONSES, TASTES, move_table, sorting_flows, zone_table


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    zones = zone_table()
    tables = {
        "flows": sorting_flows().to_table(),
        "moves": move_table(zones, TASTES, families=600),
        "zones": zones,
        "named": zones.assign(name="Quay"),
        "counts": zones.drop(columns="achievement"),
    }
    folder = tmp_path_factory.mktemp("files")
    for name, table in tables.items():
        table.to_csv(folder / f"{name}.csv", index=False)
    return {name: folder / f"{name}.csv" for name in tables}


@pytest.mark.parametrize(("kind", "units"), [("flows", 60), ("moves", 1200), ("zones", 12)])
def test_inspect_reports_each_kind(cli, files, kind, units):
    run = cli("inspect", files[kind], "--json")
    found = json.loads(run.out)
    assert (found["kind"], found["units"], found["years"][0]) == (kind, units, 2000)
    assert 0 < found["totals"]["2000"]["white"] < found["totals"]["2000"]["total"]
    assert "PRIVATE" not in run.out + run.err + cli("inspect", files[kind]).err


def test_sorting_prints_costs_and_responses(cli, files):
    found = json.loads(cli("sorting", files["flows"], "--lags", 1, "--json").out)
    assert found["moving_cost"]["black"]["2002"]["value"] == pytest.approx(COSTS[1], abs=0.02)
    response = found["iv"]["white"]["hispanic"]
    assert abs(response["beta"] - RESPONSES[0, 1]) < 3 * response["se"]
    assert list(found["iv"]["black"]) == ["black", "hispanic"]
    readable = cli("sorting", files["flows"], "--lags", 1).out
    assert f"{response['beta']:.2f} ({response['se']:.2f})" in readable


def test_sorting_simulates_flows(cli, files):
    run = cli("sorting", files["flows"], "--years", 2, "--cost-scale", 0, "--blind", "all")
    path = pd.read_csv(io.StringIO(run.out))
    assert path["year"].tolist() == [2003, 2004, 2005]
    assert path["in_flux_1"].tolist() == [60, 0, 0]
    assert "estimated from the flows" in run.err
    assert "It is stable" in run.err
    link = "/city/sorting?cost=0&blind=white,black,hispanic&years=2"
    assert cli("sorting", files["flows"], "--scenario", link).out == run.out


@pytest.mark.parametrize("name", ["race_2005_2009", "education_2005_2018"])
def test_states_flows_run_and_say_what_they_cannot_show(cli, real_file, name):
    path = real_file(f"flows/acs1_states_{name}.csv")
    run = cli("sorting", path, "--json")
    found = json.loads(run.out)
    assert all(words in run.err for words in ("Capped", "not identified", "far larger"))
    group, shares = next(iter(found["accumulated"].items()))
    assert (found["not_identified"]["iv"], found["not_identified"]["accumulated"]) == (
        [],
        [*shares],
    )
    assert all(cell == {"beta": None, "se": None} for cell in shares.values())
    rows = pd.read_csv(path).query("period > 2005 and group == @group")
    assert found["summary"][group]["inflow"] == pytest.approx(rows["inflow"].mean())
    assert found["summary"][group]["count_sd"] == pytest.approx(rows["count"].std())
    assert "lasts: not identified" in cli("sorting", path).out
    assert len(pd.read_csv(io.StringIO(cli("sorting", path, "--years", 5).out)).dropna()) == 6


def test_counts_alone_are_calibrated_and_labeled(cli, files):
    run = cli("sorting", files["counts"], "--blind", "white", "--json")
    found = json.loads(run.out)
    assert (found["origin"], found["responses_origin"]) == ("calibrated", "history")
    assert f"scaled to {found['strength']:.1%}" in run.err
    papers = json.loads(cli("sorting", files["counts"], "--responses", "published", "--json").out)
    assert (papers["responses_origin"], papers["strength"]) == ("published", 1)
    assert len({row["dissimilarity_white"] for row in found["rows"]}) == 1
    assert all(word in run.err for word in ("calibrated", "borrowed", "stays at rest"))
    sets = cli("sorting", files["counts"], "--table", "blind-sets", "--revalue", "--cost-scale", 0)
    assert pd.read_csv(io.StringIO(sets.out))["blind"].tolist()[::3] == ["none", "white+minority"]


def test_moves_prints_terms_by_group_and_no_family(cli, files):
    arguments = ("moves", files["moves"], files["zones"], "--policy-year", 2003)
    run = cli(*arguments, "--json")
    found = json.loads(run.out)
    assert list(found) == ["white", "minority"]
    stay = found["white"]["terms"]["stay"]
    assert abs(stay["beta"] - TASTES["white"]["stay"]) < 3 * stay["se"]
    assert {"less_white:post:year", "hi_ach:achievement"} <= set(found["white"]["terms"])
    plain = json.loads(cli(*arguments, "--json", "--no-achievement").out)["white"]
    assert len(plain["terms"]) == 16
    assert plain["log_likelihood"] < found["white"]["log_likelihood"]
    readable = cli(*arguments)
    assert found["white"]["change"]["degrees_of_freedom"] == 4
    assert found["white"]["change"]["by_family"]["p"] != found["white"]["change"]["p"]
    assert "counts 8 years as its observations" in run.err
    assert "After 2003, white families’ odds" in readable.out
    assert "PRIVATE" not in run.out + run.err + readable.out + readable.err
    as_schools = cli("moves", files["moves"], files["named"], "--policy-year", 2003, "--json")
    assert as_schools.out == run.out


def test_the_demo_is_fitted_by_level_too(cli):
    run = cli("moves", "--policy-year", 2018, "--no-achievement", "--json")
    white = json.loads(run.out)["white"]
    assert list(white["levels"]) == ["elementary", "middle", "high"]
    assert sum(level["families"] for level in white["levels"].values()) == white["families"]
    assert "simulated" in run.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("sorting", "flows", "--lags", "47"), "Too few periods"),
        (("sorting", "counts", "--lags", "2"), "estimated from flows"),
        (("sorting", "flows", "--response", "white=1"), "GROUP:SHARE_OF=NUMBER"),
        (("sorting", "flows", "--blind", "asian"), "white, black, hispanic"),
        (("sorting", "moves"), "has no flows"),
        (("moves", "moves", "--policy-year", "2003"), "has no zones"),
        (("moves", "moves", "zones", "--policy-year", "1990"), "from 2001 to 2005"),
        (
            ("moves", "moves", "zones", "--policy-year", "2003", "--level", "high"),
            "no school level",
        ),
    ],
)
def test_bad_input_exits_2_with_the_remedy(cli, files, arguments, message):
    run = cli(arguments[0], *(files.get(word, word) for word in arguments[1:]))
    assert (run.code, run.out) == (2, "")
    assert message in run.err
