"""Finding a school from a few typed letters."""

from segdash.panels import Units
from segdash.scenarios.search import search
from tests.support.panels import dataset_of


def test_search_forgives_case_accents_and_order():
    names = ["Old César Chávez High", "CESAR Chavez Middle", "St. Mary's", "Plain"]
    units: Units = dataset_of(
        [[1] * 4], [[1] * 4], name=names, district=["A", "A", "B", "Chávez Unified"]
    ).schools.units
    assert search(units, "césar chav") == [1, 0]
    assert search(units, "high cesar") == [0]
    assert search(units, "st marys") == search(units, "s002") == [2]
    assert search(units, "chavez unified") == [3]
