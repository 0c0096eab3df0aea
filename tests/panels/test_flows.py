import numpy as np
import pandas as pd
import pytest

from segdash import store
from segdash.errors import InputError
from segdash.panels import Dataset, flows_from_table
from segdash.readers import ReadOptions, read_files
from tests.support.movers import small_flows


def changed(row, **cells):
    table = small_flows().astype(object)
    for column, value in cells.items():
        table.loc[row, column] = value
    return table


def test_rows_in_any_order_land_in_their_cells():
    flows = flows_from_table(small_flows().sample(frac=1, random_state=0))
    assert flows.periods == ("2003-11", "2003-12", "2004-01")
    assert (flows.groups, flows.units.ids) == (("white", "black"), ("07", "12"))
    assert flows.counts[-1].tolist() == [[300, 50], [100, 250]]
    assert flows.stayers[-1].tolist() == [[290, 40], [90, 240]]
    assert flows.outside.tolist() == [[4, 3]] * 3
    assert flows.totals()[2004] == {"total": 700, "white": 350, "black": 350}


@pytest.mark.parametrize("form", ["%Y-%m-%d", "%Y/%m", "%Y%m", "%m/%d/%Y", "%b %Y", "%Ym%m"])
def test_months_may_be_spelled_many_ways(form):
    table = small_flows()
    table["period"] = pd.to_datetime(table["period"]).dt.strftime(form)
    assert flows_from_table(table).periods == ("2003-11", "2003-12", "2004-01")


def test_whole_years_are_periods_too():
    table = small_flows()
    table["period"] = table["period"].map({"2003-11": 2001, "2003-12": 2002, "2004-01": 2003})
    flows = flows_from_table(table)
    assert (flows.periods, flows.periods_a_year) == (("2001", "2002", "2003"), 1)


@pytest.mark.parametrize(
    ("spellings", "groups"),
    [
        (("Non-Hispanic White", "African American"), ("white", "black")),
        (("W", "H"), ("white", "hispanic")),
        (("Owners", "Non-white"), ("Owners", "Non-white")),
        (("Non-white", "White"), ("white", "Non-white")),
    ],
)
def test_races_get_one_spelling_and_white_comes_first(spellings, groups):
    table = small_flows()
    table["group"] = table["group"].map(dict(zip(("white", "black"), spellings, strict=True)))
    assert flows_from_table(table).groups == groups


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (changed(4, stayers=451), "Row 5 .* 451 stayers outnumber the 300 residents"),
        (
            small_flows().eval("stayers = count * 1.1"),
            "outnumber the residents in 100% of the rows",
        ),
        (changed(4, inflow=-1), "Row 5 .* inflow is negative"),
        (changed(4, count="many"), "Row 5 .* count is not a number"),
        (changed(4, stayers=None), "Row 5 .* stayers is missing"),
        (changed(4, period="2003-13"), "Row 5 .* not a month or a year"),
        (changed(4, period="2003"), "Row 5 .* months and whole years are mixed"),
        (changed(4, group="black"), "Row 6 .* appear twice"),
        (small_flows().query("period != '2003-12'"), "gap: the period 2003-12"),
        (small_flows().drop([6, 7]), 'gap: neighborhood "12" .* 2003-12'),
        (small_flows().drop(17), 'gap: "outside" has no row for black .* 2004-01'),
        (small_flows().query("group == 'white'"), "at least two"),
        (small_flows().drop(columns="inflow"), "no column inflow"),
    ],
)
def test_faulty_flows_are_refused_with_the_cause(table, message):
    with pytest.raises(InputError, match=message):
        flows_from_table(table)


def test_a_few_stayers_too_many_are_capped_and_counted():
    table = changed(4, stayers=330)
    table.loc[9, "stayers"] = 102
    flows, plain = flows_from_table(table), flows_from_table(small_flows())
    assert (flows.stayers[1, 0, 0], flows.stayers[2, 1, 0]) == (300, 100)
    assert (flows.stayers != plain.stayers).sum() == 2
    (note,) = flows.provenance.notes
    assert all(part in note for part in ("2 of 8 rows", "by 32 in all", "10.0% more"))
    assert not plain.provenance.notes


@pytest.mark.parametrize("name", ["race_2005_2009", "education_2005_2018"])
def test_a_surveys_flows_are_read_as_they_are(real_file, name):
    path = real_file(f"flows/acs1_states_{name}.csv")
    rows = pd.read_csv(path).sort_values("period")
    excess = (rows["stayers"] - rows.groupby(["id", "group"])["count"].shift()).dropna()
    reading = read_files([path], ReadOptions())
    flows = reading.dataset.flows
    assert (flows.stayers[1:] <= flows.counts[:-1]).all()
    (warning,) = reading.reports[0].warnings
    assert f"in {(excess > 0).sum()} of {len(excess):,} rows" in warning
    assert f"by {excess.clip(lower=0).sum():,.0f} in all" in warning


def test_what_is_read_as_zero_is_noted():
    flows = flows_from_table(small_flows().query("id != 'outside'").drop([3, 7, 11]))
    assert not flows.outside.any()
    assert not flows.counts[:, 1, 1].any()
    assert "3 rows" in flows.provenance.notes[0]
    assert "outside" in flows.provenance.notes[1]


def test_flows_come_back_whole_from_the_store():
    table = small_flows().assign(name="Quay", lat=36.0, lon=-45.0)
    saved = Dataset("flow-town", "Flow Town", flows=flows_from_table(table))
    store.save(saved)
    found = store.read("flow-town")
    store.delete("flow-town")
    assert found.fingerprint == saved.fingerprint
    assert found.flows.units.names == ("Quay", "Quay")
    np.testing.assert_array_equal(found.flows.units.lat, [36, 36])


def test_a_table_made_on_demand_is_not_made_before():
    calls = []
    dataset = Dataset("lazy", "Lazy", flows=lambda: calls.append(1) or "made")
    assert (dataset.simulated, len(dataset.fingerprint), calls) == (False, 8, [])
    assert dataset.flows == "made"
