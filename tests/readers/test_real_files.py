"""Real offices' files, read as they are, against the totals that their sources publish."""

import json

import numpy as np
import pytest

from segdash.catalog import load
from segdash.readers import ReadOptions, read_files

CHICAGO = [
    "schools/chicago/FY14_Racial_Ethnic_Survey.xls",
    "schools/chicago/FY15_Racial_Ethnic_Survey.xls",
    "schools/chicago/FY16_Student_Racial_Ethnic_Report_20151023.xls",
    "schools/chicago/Demographics_RacialEthnic_2017.xls",
]


@pytest.mark.parametrize(
    ("names", "units", "totals"),
    [
        (["schools/la_county_2011_2016.csv"], None, {2016: (1_252_719, None)}),
        (["schools/la_county_with_charters_2010_2012.csv"], None, {2012: (1_515_762, None)}),
        (
            ["schools/nyc_snapshot_2006_2012.csv"],
            None,
            {2005: (992_026, 140_453), 2011: (971_919, 144_659)},
        ),
        (["schools/nyc_snapshot_2015_2020.csv"], 1_868, {2019: (1_079_600, 159_429)}),
        (
            CHICAGO,
            None,
            {
                2013: (400_545, 36_890),
                2014: (396_683, 37_444),
                2015: (392_285, 37_748),
                2016: (381_349, 37_691),
            },
        ),
        (["schools/elsi_california_2010_2012.csv"], 10_729, {2012: (None, 1_582_503)}),
        (["schools/cde_enr16.xlsx"], 1_977, {2016: (1_845_072, 482_260)}),
        (["tracts/us_tracts_2000.csv"], 65_322, {2000: (281_421_906, None)}),
        (["tracts/DECENNIALPL2020.P2-Data.csv"], 3_265, {2020: (12_812_508, 7_472_751)}),
        (["tracts/dc_tracts_2010.geojson"], 179, {2010: (601_723, 209_464)}),
    ],
    ids=lambda value: value[0].split("/")[1] if isinstance(value, list) else "",
)
def test_inspect_gives_the_published_totals(cli, real_file, names, units, totals):
    run = cli("inspect", *map(real_file, names), "--json")
    summary = json.loads(run.out)
    assert summary["kind"] == names[0].split("/")[0]
    assert units in (None, summary["units"])
    for year, (total, white) in totals.items():
        assert total in (None, summary["totals"][str(year)]["total"])
        assert white in (None, summary["totals"][str(year)]["white"])


def test_a_file_without_races_says_so(cli, real_file):
    run = cli("inspect", real_file("schools/elsi_kentucky_districts.csv"))
    assert run.code == 2
    assert "has no race counts" in run.err


def test_los_angeles_keeps_every_row_and_its_amenities(la_secondary, la_all_levels):
    secondary, all_levels = la_secondary.schools, la_all_levels.schools
    assert len(secondary.units) == 764
    assert secondary.present[-1].sum() == 597
    assert np.isfinite(secondary.totals).sum() == 7_676
    assert np.isfinite(all_levels.totals).sum() == 9_830
    assert set(all_levels.amenities) == {"lunch", "masters", "english_learners", "experience"}
    assert 0.6 < np.nanmean(all_levels.amenities["lunch"]) < 0.8


def test_charters_keep_their_flag_grades_and_dates(real_file):
    schools = load(real_file("schools/la_county_with_charters_2010_2012.csv")).schools
    charter = np.array(schools.units.label("charter")) == "1"
    assert charter.sum() == 309
    assert np.nansum(schools.totals[-1, charter]) == 159_257
    assert np.nanmin(schools.extras["lowest_grade"]) == -1
    assert np.nanmax(schools.amenities["lunch"]) <= 1
    assert 0.03 < np.nanmedian(schools.amenities["teachers"]) < 0.06
    assert {"opened", "closed", "level"} <= set(schools.units.labels)


def test_a_national_file_is_cut_to_a_county_by_name(real_file):
    options = ReadOptions(county="Los Angeles, CA")
    tracts = load(real_file("tracts/us_tracts_2000.csv"), options=options).tracts
    assert {unit[:5] for unit in tracts.units.ids} == {"06037"}
    assert np.nansum(tracts.totals) == 9_519_338
    assert "children" in tracts.extras


def test_fractional_counts_stay_fractional(real_file):
    tracts = load(real_file("tracts/metro_tracts_1990_2000.csv")).tracts
    assert tracts.years == (1990, 2000)
    assert len(set(tracts.units.label("metro"))) == 6
    assert np.nanmean(tracts.totals % 1 > 1e-6) > 0.1


def test_shapes_come_with_a_point_inside_each(real_file):
    tracts = load(real_file("tracts/dc_tracts_2010.geojson")).tracts
    assert len(tracts.units.boundaries) == 179
    assert np.all(np.abs(tracts.units.lat - 38.9) < 0.15)
    assert np.all(np.abs(tracts.units.lon + 77) < 0.15)


def test_the_misspelled_total_is_reported(real_file):
    (report,) = read_files([real_file(CHICAGO[0])]).reports
    assert report.sheet == "Educational Units"
    assert [rows.rows for rows in report.dropped if "total" in rows.reason] == [(673,)]
