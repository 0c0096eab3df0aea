"""Five agencies' layouts, each read with no option but the one for spring years."""

import numpy as np
import pytest

from tests.readers.agencies import DISTRICTS, FILES, SCHOOLS


@pytest.fixture
def schools(read):
    def run(name):
        make, spring_years = FILES[name]
        return read(make(), name, spring_years=spring_years).dataset.schools

    return run


@pytest.mark.parametrize("name", FILES, ids=lambda name: FILES[name][0].__name__)
def test_an_agencys_file_gives_each_school_its_counts(schools, name):
    panel, agency = schools(name), FILES[name][0].__name__
    assert panel.years == (2022,)
    assert sorted(panel.units.names) == [school.name for school in SCHOOLS]
    order = np.argsort(panel.units.names)
    assert panel.totals[0, order].tolist() == [school.total for school in SCHOOLS]
    for school, white in zip(SCHOOLS, panel.counts[0, 0, order], strict=True):
        if agency in ("illinois", "tennessee") and school.white < 10:
            assert 0 <= white < 10
        elif agency == "tennessee" and school.white > 0.95 * school.total:
            assert 0.95 * school.total < white <= school.total
        else:
            assert white == school.white
    if agency != "philadelphia":
        districts = np.take(panel.units.label("district"), order).tolist()
        assert districts == [DISTRICTS[school.district] for school in SCHOOLS]
    assert not any("Warning" in note for note in panel.provenance.notes)


def test_headings_in_capitals_and_camel_case_give_their_amenities(schools):
    amenities = schools("2022-2023 Enrollment & Demographics School.csv").amenities
    np.testing.assert_allclose(amenities["english_learners"], 0.1)
    # The rate is rounded to whole students, of whom the smallest school has 300.
    np.testing.assert_allclose(amenities["lunch"][0], 0.715 + np.arange(6) / 100, atol=0.51 / 300)
