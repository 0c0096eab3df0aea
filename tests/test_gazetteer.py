import numpy as np
import pytest

from segdash import gazetteer
from segdash.gazetteer import miles_to, town_labeled, towns, towns_near, towns_within, zip_code


def test_a_box_holds_a_citys_neighborhoods_and_its_suburbs_the_largest_first():
    found = towns_within((-87.85, 41.8, -87.6, 42.06))
    cities = {town.name: town.city for town in found}
    assert found[0].name == "Chicago"
    assert cities["Logan Square"] == "Chicago"
    assert {cities[name] for name in ("Chicago", "Evanston", "Oak Park", "Cicero")} == {""}
    assert "Naperville" not in cities


def test_a_label_names_one_place():
    assert len({town.label for town in towns()}) == len(towns()) > 20_000
    assert zip_code("60647").name == "Chicago"
    assert [zip_code(text) for text in ("00000", "6064", ".*")] == [None] * 3


def test_distances_follow_the_globe():
    # Los Angeles and New York are 2,445 miles apart by air.
    miles = miles_to(town_labeled("Los Angeles, CA"), np.array([40.713]), np.array([-74.006]))
    assert miles == pytest.approx(2445, abs=5)


def test_no_town_is_near_the_open_sea_or_an_unknown_point():
    assert towns_near(np.array([30, np.nan]), np.array([-50, np.nan])) == [None, None]


def test_the_index_is_kept_and_made_again_if_damaged_or_if_it_cannot_be_kept(tmp_path, monkeypatch):
    made, folder = [], tmp_path / "cache"

    def make(*_, **__):
        made.append(b'[[], "codes"]')
        return made[-1]

    monkeypatch.setattr(gazetteer.subprocess, "check_output", make)
    monkeypatch.setattr(gazetteer.platformdirs, "user_cache_path", lambda *_: folder)
    read = gazetteer._index.__wrapped__
    assert (read(), read(), len(made)) == (((), "codes"), ((), "codes"), 1)
    (kept,) = folder.iterdir()
    kept.write_bytes(b"[[")
    assert (read().zip_codes, len(made)) == ("codes", 2)
    folder = kept / "under a file"
    assert (read().zip_codes, len(made)) == ("codes", 3)
