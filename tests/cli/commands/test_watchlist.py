import time
from io import StringIO

import numpy as np
import pandas as pd
import pytest

import segdash
from benchmarks.large_file import made_up
from segdash.api import fastest_changing
from segdash.cli import output
from segdash.export import export_csv
from segdash.scenarios.market_model import market_model
from segdash.scenarios.market_split import market_named
from segdash.scenarios.watchlist import record_of, watchlist_of
from tests.support.panels import dataset_of, drifting_city

pytestmark = pytest.mark.filterwarnings("ignore:Estimating the gap")


@pytest.fixture(scope="module")
def city():
    """The first three schools are small, and the fourth has closed."""
    whole = drifting_city(1, schools=120, years=7).schools
    counts = whole.counts.copy()
    counts[..., :3], counts[-1, :, 3] = np.round(counts[..., :3] / 20), 0
    return dataset_of(counts[:, 0], counts[:, 1], district=whole.units.label("district"))


def test_a_long_run_tells_its_progress_beside_the_same_table(cli, tmp_path, monkeypatch):
    def slowly(*arguments):
        time.sleep(0.2)
        return watchlist_of(*arguments)

    (tmp_path / "two.csv").write_bytes(export_csv(made_up(2, 3).schools))
    monkeypatch.setattr(output, "_QUIET_SECONDS", 600)
    quick = cli("watchlist", tmp_path / "two.csv")
    monkeypatch.setattr(output, "_QUIET_SECONDS", 0.02)
    monkeypatch.setattr(fastest_changing, "watchlist_of", slowly)
    slow = cli("watchlist", tmp_path / "two.csv")
    assert "Projecting each market: 2 of 2" in slow.err
    assert "Projecting" not in quick.err
    assert slow.out == quick.out


def test_every_open_school_is_listed_by_its_path_with_the_small_ones_last(cli, city, tmp_path):
    (tmp_path / "city.csv").write_bytes(export_csv(city.schools))
    run = cli("watchlist", tmp_path / "city.csv", "--years", "4")
    assert run.out.startswith("id,name,share,projected,low80,high80,chance,")
    assert "projection made in 2002" in run.err
    table = pd.read_csv(StringIO(run.out), index_col="id")
    assert set(table.index[-3:]) == {"S000", "S001", "S002"}
    assert table["change"][:-3].abs().is_monotonic_decreasing
    assert table["chance"].between(0, 1).all()
    paths = segdash.simulate(city, years=4, by_unit=True).query("year == 2010").set_index("id")
    assert set(table.index) == set(paths.index)
    columns = ["low80", "high80"]
    assert np.allclose(table[["projected", *columns]], paths.loc[table.index, ["share", *columns]])


def test_a_district_is_a_view_that_leaves_its_market_whole(city):
    every, own = (segdash.watchlist(city, district=name).set_index("id") for name in (None, "D1"))
    assert len(own) == 30
    pd.testing.assert_frame_equal(own, every.loc[own.index])


def test_a_longer_wait_makes_a_large_change_likelier(city):
    one, five, ten = (segdash.watchlist(city, years)["chance"].sum() for years in (1, 5, 10))
    assert one < five / 3 < ten / 3


def test_the_record_goes_back_as_far_as_leaves_three_years(city):
    panel = city.schools
    record = record_of(market_model(market_named(panel, ""), 2006), 5)
    moved = np.abs(panel.shares[-1] - panel.shares[2])[4:]
    assert (record.origin, len(record.table), record.seen) == (2002, 116, (moved >= 0.1).sum())
    assert record_of(market_model(market_named(panel, ""), 2002), 5) is None


def test_one_year_gives_no_range_and_no_chance():
    table = segdash.watchlist(dataset_of([[100, 300]], [[200, 80]]))
    assert table[["low80", "high80", "chance", "observed_change"]].isna().all(axis=None)
    assert table["projected"].tolist() == pytest.approx(table["share"].tolist())


def test_tracts_are_listed_too_and_bad_options_are_refused(cli):
    tracts = segdash.load("demo").tracts
    assert cli("watchlist", "--kind", "tracts").out.count("\n") == tracts.present[-1].sum() + 1
    for options in (["--years", "0"], ["--kind", "tracts", "--level", "high"]):
        assert cli("watchlist", *options).code == 2


def test_the_list_can_follow_the_change_that_happened(cli, city, tmp_path):
    (tmp_path / "city.csv").write_bytes(export_csv(city.schools))
    run = cli("watchlist", str(tmp_path / "city.csv"), "--by", "observed")
    moved = pd.Series(city.schools.shares[-1] - city.schools.shares[1], city.schools.units.ids)
    expected = moved[4:].abs().sort_values(ascending=False).index.tolist()
    assert pd.read_csv(StringIO(run.out))["id"].tolist()[:-3] == expected
    assert "in order of observed change" in run.err
    with pytest.raises(segdash.InputError, match="Choose projected or observed"):
        segdash.watchlist(city, by="size")
