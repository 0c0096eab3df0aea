import numpy as np
import pytest

from segdash import DistrictScenario, Scenario, ScenarioError, evaluate, evaluate_district
from segdash.scenarios.districts.directory import districts_of
from tests.support.panels import dataset_of, drifting_city


def district(dataset, **settings):
    return evaluate_district(dataset, DistrictScenario(**settings))


def test_pasadena_against_pysal_and_its_schools_own_pages(california):
    """`Dissim` and `MultiInfoTheory` of segregation 2.5.4, on Los Angeles County in 2016."""
    outcome = district(california, district="pasadena unified")
    assert (outcome.name, outcome.market.name) == ("Pasadena Unified", "Los Angeles")
    assert outcome.dissimilarity == pytest.approx(0.3694792152, abs=1e-9)
    split = outcome.split
    assert split.theil == pytest.approx(0.3125674967, abs=1e-9)
    assert split.between * split.theil == pytest.approx(0.2154340604, abs=1e-9)
    assert outcome.schools["contribution"].sum() == pytest.approx(outcome.dissimilarity)
    first = outcome.schools.iloc[0]
    path = evaluate(california, Scenario(unit=first["id"])).school_path
    assert (first["share"], first["projected"]) == pytest.approx(path.baseline[[0, 5]])
    assert first["observed_change"] == pytest.approx(path.observed[-1] - path.observed[0])


def test_one_level_however_the_file_words_it(california, la_all_levels):
    for dataset in (california, la_all_levels):
        outcome = district(dataset, district="Pasadena", level="Elementary schools")
        assert (len(outcome.schools), round(outcome.dissimilarity, 4)) == (18, 0.4449)


def test_namesakes_are_told_apart_in_a_state_and_in_one_market(california):
    with pytest.raises(ScenarioError, match=r"fits 2 districts.*Ocean View \(Ventura\)"):
        district(california, district="Ocean View")
    assert district(california, district="ocean view orange").market.name == "Orange"
    assert (
        len(district(california, district="Mountain View Elementary (Los Angeles)").schools) == 12
    )
    city = dataset_of(
        [[5, 6, 7, 8]],
        [[5, 5, 5, 5]],
        district=["Union"] * 4,
        county=["North", "North", "South", "South"],
        lat=[41, 41, 39, 39],
        lon=[-90] * 4,
    )
    assert set(districts_of(city.schools)) == {"Union (North)", "Union (South)"}


def test_the_default_is_the_largest_district_or_with_none_the_market():
    counts = [[10, 20, 300]], [[40, 20, 100]]
    assert district(dataset_of(*counts, district=["01", "01", "02"])).name == "District 2"
    assert district(dataset_of(*counts, district=["01", "1", "02"]), district="1").has_index
    whole = district(dataset_of(*counts))
    assert (whole.name, len(whole.schools), whole.split) == ("", 3, None)


@pytest.mark.parametrize(
    ("settings", "remedy"),
    [
        ({"district": "Nowhere"}, "Choose one such as: D"),
        ({"district": "D1", "level": "high"}, "Choose another level"),
        ({"level": "college"}, "will not do for level"),
        ({"year": 1900}, "Choose one of: 2000"),
    ],
)
def test_a_bad_choice_names_its_remedy(settings, remedy):
    with pytest.raises(ScenarioError, match=remedy):
        district(drifting_city(0, schools=12, years=3), **settings)


def test_an_earlier_year_sees_nothing_later():
    city = drifting_city(3, schools=80)
    counts = city.schools.counts[:7]
    cut = dataset_of(counts[:, 0], counts[:, 1], district=city.schools.units.label("district"))
    then, alone = district(city, district="D2", year=2006), district(cut, district="D2")
    assert np.allclose(then.segregation_band.high, alone.segregation_band.high)
    assert np.allclose(then.schools["chance"], alone.schools["chance"])
