import csv
import io
import json

import pytest

from segdash import store
from tests.support.made_up_town import SQUARE, town


@pytest.fixture(autouse=True)
def _home(tmp_path, monkeypatch):
    monkeypatch.setenv("SEGDASH_HOME", str(tmp_path / "home"))


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "fall.csv"
    path.write_text("id,year,total,white\n1,2015,100,40\n2,2015,80,10\n")
    return path


def test_an_import_outlasts_its_file(cli, file):
    run = cli("import", file, "--name", "My City")
    assert (run.code, run.out) == (0, "Stored my-city: 2 schools, 2015.\n")
    file.unlink()
    totals = json.loads(cli("inspect", "my-city", "--json").out)["totals"]
    assert totals == {"2015": {"total": 180, "white": 50}}
    (listed,) = json.loads(cli("datasets", "--json").out)
    assert (listed["name"], listed["title"]) == ("my-city", "My City")
    assert "2 schools, 2015" in cli("datasets", "list").out


def test_replacing_is_asked_for_and_spares_other_tables(cli, file):
    store.save(town())
    refused = cli("import", file, "--name", "town")
    assert refused.code == 2
    assert "--replace" in refused.err
    run = cli("import", file, "--name", "town", "--replace")
    assert run.out == "Stored town: 2 schools, 2015; 2 tracts, 2020.\n"


def test_a_name_never_becomes_a_path(cli, file, tmp_path):
    assert cli("import", file, "--name", "../../out").out.startswith("Stored out:")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["fall.csv", "home"]


def test_a_stored_dataset_can_be_cut_into_another(cli):
    store.save(town())
    assert cli("import", "town", "--district", "North", "--name", "north").code == 0
    assert store.read("north").schools.units.ids == ("007",)


def test_an_export_keeps_names_as_text_and_says_simulated(cli):
    store.save(town())
    run = cli("datasets", "export", "town")
    rows = list(csv.DictReader(io.StringIO(run.out)))
    assert [(row["id"], row["name"], row["total"]) for row in rows[1:4]] == [
        ("007", "Peña <b>High</b>", "110"),
        ("010", "'=1+1", "200"),
        ("010", "'=1+1", ""),
    ]
    assert {row["origin"] for row in rows} == {"simulated"}
    assert "--kind tracts" in run.err


def test_an_export_of_other_groups_still_counts_everyone(cli, tmp_path):
    store.save(town(tracts=None))
    cli("import", "town", "--groups", "white,black", "--name", "pair")
    cli("datasets", "export", "pair", "-o", tmp_path / "pair.csv")
    totals = json.loads(cli("inspect", tmp_path / "pair.csv", "--json").out)["totals"]
    assert totals["2015"] == {"total": 300, "white": 80}


def test_shapes_export_as_geojson(cli, tmp_path):
    store.save(town())
    cli("datasets", "export", "town", "--kind", "tracts", "-o", tmp_path / "out.geojson")
    first, second = json.loads((tmp_path / "out.geojson").read_text())["features"]
    assert (first["geometry"], first["properties"]["total"]) == (SQUARE, 900.5)
    assert second["geometry"] is None


def test_deleting(cli):
    store.save(town())
    assert cli("datasets", "delete", "town").code == 0
    assert "No datasets" in cli("datasets").err
    assert cli("datasets", "delete", "town").code == 2
