import numpy as np
import pandas as pd
import pytest

from segdash.downloads import PAPER_SAMPLE, DownloadError, Order, fetch
from segdash.panels import to_table
from tests.support.fake_services import school as made_up
from tests.support.fake_services import school_id


def download(years="2010-2011", counties=("06037",)):
    return fetch(Order.of("schools", counties, years)).schools


def first_row(panel):
    return to_table(panel).iloc[0].to_dict()


def notes(panel):
    return " ".join(panel.provenance.notes)


def test_a_county_s_schools_arrive_in_the_model_s_units():
    panel = download()
    assert panel.units.ids == tuple(map(school_id, range(5)))
    assert panel.years == (2010, 2011)
    expected = {
        "name": "Made-up School 0",
        "district": "Made-up District 1",
        "county": "06037",
        "level": "Elementary",
        "lat": 34,
        "lon": -118,
        "total": 180,
        "white": 30,
        "black": 30,
        "hispanic": 100,
        "asian": 15,
        "teachers": 10.5 / 180,
        "lunch": 0.5,
        "lowest_grade": -1,
    }
    assert {key: first_row(panel)[key] for key in expected} == expected
    assert panel.units.label("charter") == ("no", "no", "no", "no", "yes")
    assert "Urban Institute" in panel.provenance.sources[0]
    assert panel.provenance.notes == ()


def test_several_counties_make_one_market(services):
    panel = download("2010", ["Los Angeles", "Orange, CA"])
    assert panel.units.label("county") == ("06037",) * 5 + ("06059",) * 2
    assert len(services.requests) == len(set(services.requests))


@pytest.mark.parametrize("code", [-1, -2, -3, None])
def test_special_codes_are_missing_and_never_numbers(services, code):
    fields = ("latitude", "longitude", "teachers_fte", "free_or_reduced_price_lunch", "charter")
    for year in (2010, 2011):
        services.schools[year][0] |= dict.fromkeys([*fields, "school_level", "lea_name"], code)
    services.schools[2010][0]["races"][2] = code
    services.schools[2010][1]["races"][1] = code
    panel = download()
    row = first_row(panel)
    assert np.isnan([row[key] for key in ("lat", "lon", "teachers", "lunch", "black")]).all()
    assert (row["level"], row["district"], row["total"], row["white"]) == ("", "", 180, 30)
    assert np.isnan(panel.counts[0, :, 1]).all()
    assert "1 school-years have a missing or suppressed count" in notes(panel)


def test_a_year_of_zeros_beside_positive_totals_is_missing(services):
    for school in services.schools[2011]:
        school["races"] |= dict.fromkeys(range(1, 6), 0)
    panel = download("2010-2012")
    assert panel.years == (2010, 2012)
    assert "5 school-years give zero for every race" in notes(panel)
    assert "no counts by race for 2011" in notes(panel)


def test_a_school_with_no_white_students_is_not_missing(services):
    services.schools[2010][0]["races"] |= {1: 0, 99: 150}
    assert download().counts[0, :, 0].tolist() == [0, 150]


def test_newer_races_count_and_unknown_ones_do_not(services):
    for school in services.schools[2010]:
        school["races"] |= {6: -1, 7: None}
    for school in services.schools[2011]:
        school["races"] |= {6: 2, 7: 8, 9: 20, 99: school["races"][99] + 30}
    services.schools[2011][1]["races"][7] = -3
    panel = download()
    assert panel.totals[:, :2].tolist() == [[180, 221], [189, 230]]
    assert "whose race was not reported" in notes(panel)


def test_lunch_that_nobody_has_was_not_reported(services):
    for school in services.schools[2010]:
        school["free_or_reduced_price_lunch"] = 0
    services.schools[2011][0]["free_or_reduced_price_lunch"] = 0
    np.testing.assert_equal(download().amenities["lunch"][:, 0], [np.nan, 0])


def test_early_years_take_their_counties_from_later_ones(services):
    for year in (1998, 1999):
        for school in services.schools[year]:
            school["county_code"] = None
    del services.schools[2006][6], services.schools[2006][0]
    panel = download("1998-1999")
    assert panel.units.ids == tuple(map(school_id, range(5)))
    assert panel.years == (1998, 1999)
    assert "1 schools list no county" in notes(panel)


def test_the_paper_s_sample_is_the_schools_open_throughout(services):
    del services.schools[2003][2]
    panel = fetch(PAPER_SAMPLE).schools
    assert panel.years == tuple(range(1999, 2007))
    assert panel.units.ids == tuple(map(school_id, (0, 1, 3, 4)))


def test_a_year_that_is_not_out_yet_is_noted(services):
    del services.schools[2024]
    assert "no counts by race for 2024" in notes(download("2023-2024"))


@pytest.mark.parametrize("county", ["Alpine, CA", "Cook, IL"])
def test_a_county_without_schools_says_so(county):
    with pytest.raises(DownloadError, match="no schools with counts by race in"):
        download(counties=[county])


def blank(school):
    school["races"] |= dict.fromkeys(range(1, 6), 0)


@pytest.mark.parametrize("last", [2022, 2023])
def test_a_district_s_year_of_zeros_does_not_drop_the_district(services, last):
    for school in services.schools[2022][:5]:
        blank(school)
    panel = download(f"2020-{last}", ["06037", "06059"])
    assert 2022 not in panel.years
    assert panel.present.all(axis=0).sum() == 7
    assert "Left out 2022, when schools with 61% of the students gave no counts" in notes(panel)
    assert "above all in Made-up District 1" in notes(panel)
    alone = fetch(Order.of("schools", ["06037", "06059"], "2022", "alone")).schools
    assert alone.units.ids == (school_id(5), school_id(6))


def test_a_small_school_s_zeros_cost_neither_the_year_nor_its_place_in_the_sample(services):
    services.schools[2003][0]["races"][99] = 20
    blank(services.schools[2003][0])
    panel = fetch(PAPER_SAMPLE).schools
    assert panel.present.sum(axis=0).tolist() == [7, 8, 8, 8, 8]


def test_direct_certification_stands_in_where_a_state_reports_no_lunch(services):
    for year in (2010, 2011):
        for school in services.schools[year]:
            school["direct_certification"] = 45
            school["free_or_reduced_price_lunch"] = 90 if year == 2010 else -1
    panel = download()
    assert panel.amenities["lunch"][:, 0].tolist() == [90 / 180, 45 / 179]
    assert "never reported in 2011. The students directly certified" in notes(panel)


@pytest.mark.parametrize("years", ["2019-2020", "2020-2024", "2023-2024"])
@pytest.mark.parametrize(
    ("place", "numbers"), [("Hartford, CT", [0, 1, 2]), ("Capitol", [0, 1, 5])]
)
def test_connecticut_s_counties_and_regions_each_have_all_their_years(
    services, years, place, numbers
):
    codes = {0: (9003, 9110), 1: (9003, 9110), 2: (9003, 9140), 5: (9013, 9110)}
    for year, schools in services.schools.items():
        # School 1 is open in the first year alone, so it has a county or a region but never both.
        opened = [at for at in codes if at != 1 or year == int(years[:4])]
        services.schools[year] = [
            schools[at] | {"ncessch": f"09{at:010}", "county_code": codes[at][year > 2021]}
            for at in opened
        ]
    panel = download(years, [place])
    assert panel.units.ids == tuple(f"09{at:010}" for at in numbers)
    assert panel.years == tuple(range(int(years[:4]), int(years[5:]) + 1))


def in_district(number, year, district, county=6037):
    return made_up(number % 7, year) | {
        "ncessch": f"06{district:05}{number:05}",
        "leaid": f"06{district:05}",
        "county_code": county,
    }


def counts_asked(services):
    return [request for request in services.requests if "enrollment" in request]


# The small state has as many pages as the large one, since its pages are shorter.
@pytest.mark.parametrize("scale", [100, pytest.param(1, marks=pytest.mark.slow)])
def test_ten_years_of_a_small_county_in_a_state_like_california_take_30_requests(services, scale):
    services.page = 10_000 // scale
    for year in range(2015, 2025):
        services.schools[year] += [
            in_district(at, year, 9 + at // 10, 6001) for at in range(10_400 // scale)
        ]
    assert download("2015-2024").present.sum() == 50
    assert len(services.requests) == 30
    assert all(request.endswith("leaid=0600001") for request in counts_asked(services))


def test_the_districts_give_what_the_whole_state_gives(services):
    for year in (2010, 2011, 2012):
        schools = services.schools[year]
        # One school of the next county's district, and one that is handed to another district.
        schools[5]["county_code"] = 6037
        schools[4]["leaid"] = "0600001" if year == 2010 else "0600077"
        schools += [in_district(20, year, 20, 6029)]
    services.schools[2011] += [in_district(30, 2011, 30)]
    panel = download("2010-2012")
    assert all("leaid=" in request for request in counts_asked(services))
    white = {
        (each["ncessch"], year): each["races"][1]
        for year in panel.years
        for each in services.schools[year]
        if each["county_code"] == 6037
    }
    assert to_table(panel).set_index(["id", "year"])["white"].to_dict() == white
    services.filters.remove("leaid")
    whole = fetch(Order.of("schools", ["06037"], "2010-2012", "whole"), refresh=True).schools
    pd.testing.assert_frame_equal(to_table(panel), to_table(whole))
    assert panel.provenance == whole.provenance


@pytest.mark.parametrize(("heeded", "requests"), [({"fips", "leaid"}, 3), ({"fips"}, 1)])
def test_hundreds_of_charters_take_a_few_requests_or_one_if_the_filter_is_ignored(
    services, heeded, requests
):
    services.page, services.filters = 10_000, heeded
    services.schools[2020] += [in_district(at, 2020, at) for at in range(10, 410)]
    assert download("2020").present.sum() == 405
    assert len(counts_asked(services)) == requests


@pytest.mark.parametrize("understood", ["0600001", "0"])
def test_a_service_that_misreads_a_list_loses_no_district(services, understood):
    def misread(reply):
        reply.query["leaid"] = understood
        reply.answer()

    services.page = 100
    services.fail("leaid", misread)
    assert download("2010", ["06037", "06059"]).present.sum() == 7


def test_each_state_is_asked_for_its_own_districts(services):
    washoe = {"ncessch": "320048000001", "leaid": "3200480", "county_code": 32031}
    services.schools[2010].append(made_up(0, 2010) | washoe)
    assert download("2010", ["06037", "32031"]).present.sum() == 6
    assert counts_asked(services)[-1].endswith("?fips=32&leaid=3200480")
