"""What a reader who knows the place would object to is said before they can."""

from segdash import Scenario, evaluate, load
from segdash.scenarios.look_ahead import look_ahead
from segdash.scenarios.search import search_districts
from segdash.wording.look_ahead.charts import index_title
from tests.support.page_words import cautions


def test_a_closed_school_is_not_passed_off_as_open(real_file):
    chicago = load(real_file("history/chicago_1999_2017.csv.gz"))
    assert "last counted in 2012" in cautions(evaluate(chicago, Scenario(unit="610205")))[0]


def test_a_tiny_schools_range_is_disowned(california):
    assert "only 11 students" in cautions(evaluate(california, Scenario(unit="1996057")))[0]


def test_a_change_that_only_the_district_feels_has_the_districts_own_line(california):
    view = look_ahead(evaluate(california, Scenario(unit="6021737", draw_white=0.2)))
    city, district = (
        abs(index.scenario[-1] - index.baseline[-1])
        for index in (view.outcome.segregation, view.district)
    )
    assert city < 0.005 < district
    assert "district’s" in index_title(view)


def test_a_district_is_found_by_its_initials(california):
    assert search_districts(california.schools, "LAUSD")[0].name == "Los Angeles Unified"
