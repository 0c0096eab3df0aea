import numpy as np
import pandas as pd
import pytest

from segdash.errors import InputError
from segdash.panels import from_table, to_table


def table(**changes):
    columns = {
        "id": ["b", "a", "a", "c"],
        "year": [2001, 2001, 2000, 2000],
        "name": ["Beta", "Alpha Renamed", "Alpha", None],
        "total": [100, 200, 180, 0],
        "white": [0, 50, 90, 0],
        "lat": [1.0, None, 2.0, None],
        "lon": [3.0, None, 4.0, None],
        "lunch": [0.5, None, 0.25, None],
    }
    return pd.DataFrame(columns | changes)


def test_a_table_becomes_counts_by_year_group_and_unit():
    panel = from_table(table())
    assert panel.years == (2000, 2001)
    np.testing.assert_array_equal(panel.counts[1], [[50, 0, np.nan], [150, 100, np.nan]])
    np.testing.assert_array_equal(panel.shares, [[0.5, np.nan, np.nan], [0.75, 1, np.nan]])
    assert panel.present.tolist() == [[True, False, False], [True, True, False]]


def test_a_unit_keeps_its_latest_known_name_and_place():
    units = from_table(table()).units
    assert units.names == ("Alpha Renamed", "Beta", "c")
    np.testing.assert_array_equal(units.lat, [2, 1, np.nan])


def test_a_panel_survives_the_round_trip():
    panel = from_table(table(), amenities=["lunch"])
    again = from_table(to_table(panel), amenities=["lunch"])
    assert again.fingerprint == panel.fingerprint
    pd.testing.assert_frame_equal(to_table(again), to_table(panel))


def test_the_fingerprint_notices_one_student():
    assert from_table(table()).fingerprint != from_table(table(white=[1, 50, 90, 0])).fingerprint


def test_a_panel_cannot_be_changed():
    panel = from_table(table(), amenities=["lunch"])
    with pytest.raises(ValueError, match="read-only"):
        panel.counts[0, 0, 0] = 1
    with pytest.raises(TypeError):
        panel.amenities["lunch"] = None


def test_select_cuts_every_column_alike():
    panel = from_table(table(), amenities=["lunch"])
    cut = panel.select(units=np.array([False, True, False]), years=np.array([False, True]))
    assert (cut.units.names, cut.years) == (("Beta",), (2001,))
    assert (cut.totals.tolist(), cut.amenities["lunch"].tolist()) == ([[100]], [[0.5]])


@pytest.mark.parametrize(
    ("bad", "message"),
    [
        (table().drop(columns="white"), "no column white"),
        (table().iloc[:0], "no rows"),
        (table(white=[-1, 50, 90, 0]), "Id b, year 2001: a count is negative"),
        (table(white=[0, 201, 90, 0]), "Id a, year 2001: white exceeds the total"),
        (table(white=[0, "many", 90, 0]), "white is no number"),
        (table(year=[2001, 2000, 2000, 2000]), "appear twice"),
        (table(year=[2001, None, 2000, 2000]), "not a whole number"),
        (table(lat=[100, 1, 1, 1]), "not in degrees"),
        (table(total=[0] * 4, white=[0] * 4), "Every count is zero"),
    ],
)
def test_a_bad_table_is_refused_with_the_reason(bad, message):
    with pytest.raises(InputError, match=message):
        from_table(bad)


@pytest.mark.parametrize("years", [(2011, 2013, 2010), (2020, 1990, 2000)])
@pytest.mark.parametrize("dtype", ["str", "category"])
def test_rows_in_any_order_land_on_their_unit_and_year(years, dtype):
    rows = [
        (unit, year, 9000, year + ord(unit), f"{unit}{year}" * (unit == "b"))
        for year in years
        for unit in "bca"
    ][1:]
    table = pd.DataFrame(rows, columns=["id", "year", "total", "white", "district"])
    panel = from_table(table.astype({"id": dtype, "district": dtype}))
    expected = table.pivot(index="year", columns="id", values="white")
    assert (panel.years, panel.units.ids) == (tuple(sorted(years)), ("a", "b", "c"))
    np.testing.assert_array_equal(panel.counts[:, 0], expected)
    assert panel.units.labels["district"] == ("", f"b{max(years[1:])}", "")
