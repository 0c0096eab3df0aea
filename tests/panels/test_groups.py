"""Each pair of groups gives the index that pandas finds in the file itself."""

import numpy as np
import pandas as pd
import pytest

import segdash
from segdash.panels.groups import PAIRS, pairs_of

NEW_YORK = {
    "DBN": "id",
    "Total Enrollment": "total",
    **{f"# {race.capitalize()}": race for race in ("white", "black", "hispanic", "asian")},
    "# Poverty": "low_income",
}


def direct(table, pair):
    counts = table.assign(minority=table["total"] - table["white"])
    second = counts[pair[1].split("+")].sum(axis=1, skipna=False)
    first = counts["total"] - second
    if pair[0] != "other":
        first = counts[pair[0].split("+")].sum(axis=1, skipna=False)
    both = pd.concat([first, second], axis=1).dropna()
    return (both / both.sum()).diff(axis=1).iloc[:, 1].abs().sum() / 2


def first_index(data, scenario):
    return segdash.simulate(data, scenario)["dissimilarity"].iloc[0]


def test_new_yorks_schools(real_file):
    path = real_file("schools/nyc_snapshot_2015_2020.csv")
    table = pd.read_csv(path, dtype=str).query("Year == '2019-20'").rename(columns=NEW_YORK)
    table = table[list(NEW_YORK.values())[1:]].apply(pd.to_numeric, errors="coerce")
    data = segdash.load(path)
    assert pairs_of(data.schools) == PAIRS
    for pair in PAIRS:
        asked = segdash.DistrictScenario(compare=pair, district="all", market="all")
        found = segdash.evaluate_district(data, asked).dissimilarity
        assert found == pytest.approx(direct(table, pair), abs=1e-9), pair


@pytest.mark.filterwarnings("ignore:Estimating the gap")
@pytest.mark.parametrize(
    ("name", "column", "place", "kind"),
    [
        ("history/indiana_2005_2025.csv.gz", "county", "Marion", segdash.Scenario),
        ("history/metro_tracts_2000_2020.csv.gz", "metro", "Birmingham", segdash.TractScenario),
    ],
)
def test_the_long_panels(real_file, tmp_path, name, column, place, kind):
    table = pd.read_csv(real_file(name), dtype={"id": str})
    table = table[table[column].str.startswith(place, na=False)]
    table = table[table["year"] == table["year"].max()]
    table.to_csv(tmp_path / "part.csv", index=False)
    data = segdash.load(tmp_path / "part.csv")
    pairs = pairs_of(data.panels[0])
    assert len(pairs) >= 8
    if "lunch" in table:
        table = table.assign(low_income=table["lunch"])
    for pair in pairs:
        found = first_index(data, kind(compare=pair, years=0))
        assert found == pytest.approx(direct(table, pair), abs=1e-9), pair


def test_a_regrouped_dataset_is_made_once_and_can_be_regrouped_again():
    demo = segdash.load("demo")
    black = segdash.regroup(demo, "white,black")
    assert black is segdash.regroup(demo, ("white", "black"))
    assert segdash.regroup(black, "white,minority") is demo
    assert black.fingerprint == demo.fingerprint
    assert np.array_equal(black.schools.counts[:, 1], demo.schools.extras["black"], equal_nan=True)
