import os

import pytest

from segdash import catalog, store
from segdash.demo import demo_city
from segdash.errors import InputError
from segdash.readers import ReadOptions
from tests.support.made_up_town import assert_same, town


@pytest.fixture(autouse=True)
def _town(tmp_path, monkeypatch):
    monkeypatch.setenv("SEGDASH_HOME", str(tmp_path / "home"))
    monkeypatch.chdir(tmp_path)
    store.save(town())


def write(path, year):
    path.write_text(f"id,year,total,white\n1,{year},100,40\n2,{year},80,10\n")
    return path


def test_with_nothing_named_the_environment_decides_and_then_the_demo(tmp_path, monkeypatch):
    assert catalog.load() is demo_city()
    monkeypatch.setenv("SEGDASH_DATA", "town")
    assert_same(catalog.load(), town())
    files = [write(tmp_path / name, year) for name, year in (("a.csv", 2001), ("b.csv", 2002))]
    monkeypatch.setenv("SEGDASH_DATA", os.pathsep.join(map(str, files)))
    assert catalog.load().schools.years == (2001, 2002)


def test_a_stored_dataset_answers_to_the_name_that_it_was_given():
    store.save(town("Doña Ana", title="Doña Ana"))
    assert catalog.load("Doña Ana") is catalog.load("dona-ana")


def test_options_cut_a_stored_dataset():
    cut = catalog.load("town", options=ReadOptions(district="North"))
    assert cut.schools.units.ids == ("007",)


def test_a_file_comes_before_a_stored_dataset_but_a_folder_does_not(tmp_path):
    (tmp_path / "town").mkdir()
    assert catalog.load("town").schools.years == (2015, 2016)
    (tmp_path / "town").rmdir()
    write(tmp_path / "town", 2001)
    assert catalog.load("town").schools.years == (2001,)


def test_an_unknown_name_is_told_the_known_ones():
    with pytest.raises(InputError, match=r"neither a file nor a stored dataset.*town, demo"):
        catalog.load("twon")


def test_opening_by_name_never_reads_a_file(tmp_path):
    for name in (str(write(tmp_path / "a.csv", 2001)), write(tmp_path / "plain", 2001).name):
        with pytest.raises(InputError, match="no stored dataset"):
            catalog.open_named(name)


def test_a_dataset_is_read_again_only_when_it_has_changed():
    first = catalog.open_named("town")
    assert catalog.open_named("town") is first
    store.save(town(scale=2), replace=True)
    assert_same(catalog.open_named("town"), town(scale=2))
    store.delete("town")
    with pytest.raises(InputError, match="no stored dataset"):
        catalog.open_named("town")


def test_titles_are_those_of_the_datasets_that_open(tmp_path):
    store.save(town("broken"))
    (tmp_path / "home" / "datasets" / "broken" / "manifest.json").write_text("{")
    assert catalog.titles() == {"town": "Made-up Town", "demo": demo_city().title}
