import json
import shutil
from dataclasses import fields, replace
from pathlib import Path

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from segdash import add_files, store
from segdash.errors import InputError
from segdash.panels import Dataset
from segdash.store.codecs import CODECS
from tests.support.made_up_town import assert_same, schools, town

VERSION_1 = Path(__file__).parent / "version_1"


def edit_manifest(home, change):
    path = home / "datasets" / "town" / "manifest.json"
    manifest = json.loads(path.read_text())
    change(manifest)
    path.write_text(json.dumps(manifest))
    return path


def test_a_dataset_comes_back_whole():
    store.save(town())
    found = store.read("town")
    assert_same(found, town())
    assert (found.title, found.fingerprint) == ("Made-up Town", town().fingerprint)


def test_every_table_of_a_dataset_can_be_stored():
    assert set(CODECS) == {field.name for field in fields(Dataset)} - {
        "name",
        "title",
        "school_market",
        "market",
        "stored",
        "compare",
    }


def test_a_column_may_share_its_name_with_any_other():
    panel = schools()
    panel = replace(panel, amenities=dict.fromkeys(["year", "white", "a.b:c"], panel.shares))
    store.save(town(schools=panel))
    assert_same(store.read("town"), town(schools=panel))


def test_a_version_1_store_still_opens(home):
    shutil.copytree(VERSION_1, home)
    assert_same(store.read("town"), town())
    (entry,) = store.entries()
    assert entry.contents == "3 schools, 2015 to 2016; 2 tracts, 2020"
    assert entry.simulated
    result = store.read_result(town(), "example")
    assert (result.values, result.arrays["draws"].tolist()) == ({"beta": -0.5}, [1, 2])


def test_a_version_1_store_grows_and_goes_back(home, tmp_path):
    shutil.copytree(VERSION_1, home)
    (tmp_path / "next.csv").write_text("id,year,total,white\n7,2017,120,50\n")
    add_files("town", tmp_path / "next.csv")
    assert store.read("town").schools.counts[-1, :, 0].tolist() == [50, 70]
    store.undo("town")
    assert_same(store.read("town"), town())


def test_nothing_is_undone_once_an_earlier_release_has_swept_the_files(home):
    store.save(town())
    swept = next((home / "datasets" / "town").glob("*.parquet"))
    store.save(town(scale=2), replace=True)
    swept.unlink()
    with pytest.raises(InputError, match="nothing to undo"):
        store.undo("town")
    assert_same(store.read("town"), town(scale=2))


def test_reading_writes_nothing(home):
    assert store.entries() == []
    assert store.revision("town") is None
    assert not home.exists()


def test_a_taken_name_needs_replace(home):
    store.save(town())
    with pytest.raises(InputError, match="--replace"):
        store.save(town(scale=2))
    assert_same(store.read("town"), town())
    store.save(town(scale=2, tracts=None), replace=True)
    assert_same(store.read("town"), town(scale=2, tracts=None))
    store.save(town(tracts=None), replace=True)
    kept = list((home / "datasets" / "town").iterdir())
    assert len(kept) == 5, "the manifest, and two files each of this revision and the last"


def test_tracts_can_join_stored_schools(home):
    store.add(town(tracts=None))
    store.add(town(schools=None, title="Another title"))
    with pytest.raises(InputError, match="with schools"):
        store.add(town(scale=2, tracts=None))
    store.add(town(scale=2, tracts=None), replace=True)
    assert_same(store.read("town"), town(scale=2))
    assert store.read("town").title == "Made-up Town"
    assert len(list((home / "datasets" / "town").iterdir())) == 7


def test_deleting_for_good_leaves_nothing_of_the_dataset_and_everything_else(home):
    store.save(town())
    bystander = home / "datasets" / "thesis" / "draft.parquet"
    bystander.parent.mkdir()
    bystander.write_text("mine")
    store.delete("town", for_good=True)
    assert [path for path in (home / "datasets").rglob("*") if path.is_file()] == [bystander]
    for act in (store.read, store.delete):
        with pytest.raises(InputError, match="no stored dataset"):
            act("town")


def test_a_newer_format_is_neither_read_nor_changed(home):
    store.save(town())
    path = edit_manifest(home, lambda manifest: manifest.update(format=2, tables=7, files=None))
    before = {file: file.read_bytes() for file in path.parent.iterdir()}
    for act in (
        lambda: store.read("town"),
        lambda: store.save(town(), replace=True),
        lambda: store.add(town(), replace=True),
        lambda: store.delete("town"),
    ):
        with pytest.raises(store.StoreError, match=r"newer segdash, in format 2.*Upgrade"):
            act()
    store.save(town("other"))
    assert ["newer" in entry.problem for entry in store.entries()] == [False, True]
    assert {file: file.read_bytes() for file in path.parent.iterdir()} == before


def test_what_a_later_release_adds_to_format_1_is_kept(home):
    store.save(town(tracts=None))
    trips = home / "datasets" / "town" / "trips-0123456789ab.parquet"
    trips.write_bytes(b"later")
    record = {"parts": {"rows": trips.name}, "contents": "", "provenance": {}, "details": {}}

    def extend(manifest):
        manifest["tables"]["trips"] = record
        manifest["tables"]["schools"]["provenance"]["license"] = "open"
        manifest["files"][trips.name] = "digest"
        manifest["results"] = {"demand": 1}

    path = edit_manifest(home, extend)
    store.add(town(schools=None))
    assert_same(store.read("town"), town())
    manifest = json.loads(path.read_text())
    assert manifest["results"] == {"demand": 1}
    assert manifest["tables"]["trips"]["parts"] == {"rows": trips.name}
    assert trips.exists()


@pytest.mark.parametrize(
    "harm",
    [
        lambda folder: (folder / "manifest.json").write_text("{"),
        lambda folder: (folder / "manifest.json").write_text("[]"),
        lambda folder: next(folder.glob("schools-values*")).unlink(),
        lambda folder: next(folder.glob("tracts-units*")).write_bytes(b"PAR1"),
        lambda folder: edit_manifest(
            folder.parents[1],
            lambda manifest: manifest["tables"]["schools"]["details"].update(years=[9]),
        ),
        lambda folder: edit_manifest(
            folder.parents[1],
            lambda manifest: manifest["tables"]["schools"]["parts"].update(units="../x"),
        ),
    ],
)
def test_damage_is_named_and_can_be_replaced(home, harm):
    store.save(town())
    harm(home / "datasets" / "town")
    with pytest.raises(store.StoreError, match="is damaged"):
        store.read("town")
    store.save(town(), replace=True)
    assert_same(store.read("town"), town())


@given(st.text())
@example("../../elsewhere")
@example("nul")
@example("x" * 500)
def test_any_title_gives_a_plain_name(title):
    name = store.name_for(title)
    assert store.is_name(name)
    assert Path(name).name == name
    assert store.name_for(name) == name


def test_names_are_readable_and_distinct():
    assert store.name_for("Doña Ana, NM") == "dona-ana-nm"
    assert store.name_for("東京 2020") != store.name_for("大阪 2020")


def test_a_name_is_never_a_path(home):
    assert store.save(town("../../Town")) == "town"
    for name in ("../datasets/town", str(home / "datasets" / "town"), "town/", "town\n", ""):
        for act in (store.read, store.delete):
            with pytest.raises(InputError, match="no stored dataset"):
                act(name)


def test_the_demo_keeps_its_name():
    with pytest.raises(InputError, match="simulated city"):
        store.save(town("Demo"), replace=True)
