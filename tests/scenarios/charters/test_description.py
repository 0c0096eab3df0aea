from dataclasses import replace

import numpy as np
import pytest

import segdash
from segdash.panels import to_table
from tests.support.markets import edited, small_town


def test_the_tables_agree_with_sums_over_the_rows():
    tables, rows = segdash.describe_charters(small_town()), to_table(small_town().schools)
    charters = rows[rows["sector"] == "charter"]
    years = charters.groupby("id")["year"]
    counted = tables["years"].loc["charter"]
    assert counted["opened"][2023] == (years.min() == 2023).sum()
    assert counted["closed"][2023] == (years.max() == 2022).sum()
    assert counted["moved"].sum() > 0

    arts = charters[charters["focus"] == "arts"]
    profile = tables["focuses"].loc["charter", "arts"]
    assert profile["of_schools"] == pytest.approx(len(arts) / len(charters))
    assert profile["of_students"] == pytest.approx(arts["total"].sum() / charters["total"].sum())
    assert profile["score"] == pytest.approx(np.average(arts["score"], weights=arts["total"]))

    of_each_student = np.repeat(
        charters["white"] / charters["total"], charters["total"].astype(int)
    )
    tenth = tables["percentiles"].loc["charter", "10th"]["white"]
    assert tenth == pytest.approx(np.percentile(of_each_student, 10), abs=1e-3)
    early = charters.loc[charters["opened"] == "2015", "id"].nunique()
    assert tables["entrants"]["count"]["before 2020"] == early
    assert tables["high_scores"]["score"]["charter"] > charters["score"].quantile(0.9)
    assert "networks" not in tables


def test_networks_and_tracts_incomes_are_described_where_given():
    town = small_town()
    chain = {"M0037": "A", "M0038": "A", "M0039": "A"}
    schools = edited(town.schools, lambda t: t.assign(network=t.id.map(chain).fillna("")))
    incomes = {"income": np.full(town.tracts.totals.shape, 50_000.0)}
    tracts = replace(town.tracts, amenities=incomes)
    tables = segdash.describe_charters(replace(town, schools=schools, tracts=tracts))
    charters = schools.units.label("sector").count("charter")
    assert tables["networks"]["operators"].to_dict() == {1: charters - 3, 3: 1}
    assert tables["sectors"]["tract_income"].tolist() == pytest.approx([50_000] * 3)
