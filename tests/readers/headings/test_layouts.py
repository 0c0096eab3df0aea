import pytest

from tests.readers.layouts import SCHOOLS, TRACTS


def counts_in_2018(panel):
    year = panel.period(2018)
    present = panel.present[year]
    return sorted(zip(panel.totals[year, present], panel.counts[year, 0, present], strict=True))


@pytest.mark.parametrize("name", SCHOOLS)
def test_layouts_of_schools(read, name):
    schools = read(SCHOOLS[name], name).dataset.schools
    assert counts_in_2018(schools) == [(400, 100), (1250, 750)]


@pytest.mark.parametrize("name", TRACTS)
def test_layouts_of_tracts(read, name):
    tracts = read(TRACTS[name], name).dataset.tracts
    assert counts_in_2018(tracts) == [(400, 100), (1250, 750)]
    assert tracts.units.ids == ("06037101110", "06037101122")
