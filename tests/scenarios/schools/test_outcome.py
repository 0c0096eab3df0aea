import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from segdash import Scenario, ScenarioError, equilibria, evaluate, simulate
from segdash.models.schools.basis import choose_basis
from segdash.scenarios.outlook import GRID
from segdash.scenarios.schools.prevalence import prevalence_table
from segdash.scenarios.schools.tables import effects_table
from tests.support.cities import slow_curve, straight
from tests.support.page_words import cautions, detail, headline
from tests.support.panels import dataset_of, drifting_city, run_equation_2

CITY = drifting_city(7, schools=60)
SANTA_MONICA = Scenario(unit="19649801938000", year=2016, responses="published")


def outcome_of(**changes):
    return evaluate(CITY, Scenario(responses="published", **changes))


def test_santa_monica(la_secondary):
    outcome = evaluate(la_secondary, SANTA_MONICA)
    assert (outcome.outlook.share, outcome.outlook.tipping_point) == pytest.approx(
        (0.62, 0.62), abs=0.005
    )
    doubled = evaluate(la_secondary, SANTA_MONICA.updated(amenity={"teachers": 0.06}))
    assert doubled.outlook.tipping_point == pytest.approx(0.597, abs=5e-4)


@pytest.mark.parametrize(
    ("form", "expected"), [("linear", [0.797, 0.817, 0.980]), ("spline", [0.952, 0.996, 0.956])]
)
def test_prevalence_in_los_angeles_in_2006(la_secondary, form, expected):
    panel = la_secondary.schools
    row = (
        prevalence_table(panel, choose_basis(panel, "published", form)).set_index("year").loc[2006]
    )
    assert row["schools"] == 498
    assert row[["tipping", "white_equilibrium", "minority_equilibrium"]].tolist() == pytest.approx(
        expected, abs=5e-4
    )


@pytest.mark.parametrize("meaning", ["estimate", "change"])
def test_the_curve_is_equation_4_with_every_change_applied(meaning):
    outcome = outcome_of(
        unit="S004",
        scope="district",
        draw_white=0.3,
        amenity={"masters": 0.1},
        response_white=-3,
        meaning=meaning,
    )
    shifts = np.outer([np.log(1.3) - 0.019, 0.004], np.arange(60) % 4 == 0)
    if meaning == "change":
        shifts[0] += (-3 + 1.85) * outcome.city.earlier_shares
    expected = [slow_curve(outcome.city, 4, straight(-3, 5.86), share, shifts) for share in GRID]
    assert outcome.outlook.curve == pytest.approx(expected)


@pytest.mark.parametrize("dynamics", ["projection", "paper"])
def test_the_same_change_everywhere_does_nothing_and_says_why(dynamics):
    outcome = outcome_of(scope="city", draw_white=0.5, dynamics=dynamics, years=6)
    assert outcome.outlook.curve == pytest.approx(outcome.baseline.outlook.curve)
    assert outcome.counts == pytest.approx(outcome.baseline.counts, abs=1e-6)
    assert "Families choose between schools" in detail(outcome)


def test_an_effect_on_the_projection_comes_from_the_responses():
    def effect(responses):
        path = evaluate(
            CITY, Scenario(unit=outcome_of().scenario.unit, responses=responses, draw_white=0.1)
        ).school_path
        return np.log(path.scenario / (1 - path.scenario)) - np.log(
            path.baseline / (1 - path.baseline)
        )

    blind, responsive = effect("0,0"), effect("published")
    assert blind[1] == pytest.approx(-np.log(1 + 0.1 / 6), rel=0.05)
    assert blind[-1] == pytest.approx(-np.log(1 + 0.1 * (1 - (5 / 6) ** 15)), rel=0.06)
    assert responsive[-1] < 3 * blind[-1]


def test_under_the_projection_no_school_swallows_its_city():
    def growth(dynamics):
        outcome = evaluate(
            CITY, Scenario(unit="S004", responses="-12,3", draw_white=9, dynamics=dynamics)
        )
        return outcome.counts[-1, :, 4].sum() / outcome.city.counts[:, 4].sum()

    assert 1.5 < growth("projection") < 2.1
    assert growth("paper") > 4


def test_with_no_turnover_segregation_holds_still():
    index = outcome_of(turnover=0, draw_white=1).segregation.scenario
    assert index == pytest.approx(np.full(16, index[0]))


def test_a_lever_acts_only_from_its_first_year_to_its_last():
    outcome = outcome_of(close=True, close_years=(2013, 2015))
    sizes = outcome.counts[:, :, outcome.unit].sum(axis=1)
    assert outcome.counts[:3] == pytest.approx(outcome.baseline.counts[:3], abs=1e-6)
    assert (sizes == 0).nonzero()[0].tolist() == [3, 4, 5]
    assert outcome.counts.sum(axis=-1) == pytest.approx(outcome.baseline.counts.sum(axis=-1))
    assert "close in 2013" in headline(outcome_of(close=True, close_years=(2013, 2015), years=4))


def test_a_closed_schools_neighbors_in_its_district_gain_most():
    table = effects_table(outcome_of(close=True, years=1)).set_index("id")
    units = CITY.schools.units
    at = units.positions[table.index[0]]
    apart = np.hypot(
        units.lat - units.lat[at], (units.lon - units.lon[at]) * np.cos(np.radians(40))
    )
    assert table["gained"].sum() == pytest.approx(0, abs=1e-6)
    districts = units.label("district")
    own = [units.ids[near] for near in np.argsort(apart)[1:] if districts[near] == districts[at]]
    assert table["gained"].idxmax() in own[:5]
    assert table["gained"][own].sum() == pytest.approx(-table["gained"].min())


def test_the_first_gain_is_that_of_the_year_in_which_a_lever_starts():
    late = {"close": True, "close_years": (2014, 2030)}
    whole, short = (
        effects_table(outcome_of(**late, years=years)).set_index("id") for years in (15, 4)
    )
    assert whole["gained_at_first"].to_dict() == pytest.approx(short["gained"].to_dict())
    assert (whole["gained_at_first"] < -1e-6).sum() == 1


def test_a_band_puts_a_stable_equilibrium_where_no_fixed_change_can():
    outcome = outcome_of(band=(0.45, 0.55), years=60)
    assert outcome.outlook.destination.share in (0.45, 0.55)
    assert outcome.school_path.scenario[-1] == pytest.approx(0.5, abs=0.055)


@given(st.floats(0, 1), st.floats(0, 1), st.integers(0, 59))
def test_a_bands_equilibria_are_the_crossings_of_the_clipped_curve(one, other, school):
    low, high = sorted((one, other))
    outcome = outcome_of(unit=f"S{school:03d}", band=(low, high))
    kinds = [each.kind == "tipping" for each in outcome.outlook.equilibria]
    assert kinds == [at % 2 == 1 for at in range(len(kinds))]
    assert len(kinds) % 2 == 1
    for each in outcome.outlook.equilibria:
        drawn = slow_curve(outcome.city, school, straight(-1.85, 5.86), each.share)
        assert np.clip(drawn, low, high) == pytest.approx(each.share, abs=1e-8)


def test_a_merger_is_a_pairing_under_one_roof():
    pair, merger = (
        outcome_of(unit="S000", partner="S001", partnership=kind) for kind in ("pair", "merge")
    )
    assert merger.counts[1:, :, 0] == pytest.approx(pair.counts[1:, :, :2].sum(axis=-1))
    assert merger.segregation.scenario == pytest.approx(pair.segregation.scenario)
    both = pair.city.counts[:, :2].sum(axis=1)
    assert pair.outlook.share == pytest.approx(both[1] / both.sum())


def test_one_year_borrows_the_published_responses_and_starts_at_rest():
    one_year = dataset_of([[100, 0, 300, 50]], [[100, 80, 0, 400]])
    outcome = evaluate(one_year, Scenario(responses="estimated", response_white=-5))
    assert (outcome.basis.origin, outcome.meaning) == ("published", "change")
    assert "too short" in " ".join(cautions(outcome))
    assert outcome.baseline.counts[-1] == pytest.approx(outcome.city.counts)
    assert outcome.counts[-1] != pytest.approx(outcome.city.counts)
    with pytest.warns(UserWarning, match="published"):
        assert (
            simulate(one_year, by_unit=True, years=1, responses="estimated")["low80"]
            .isna()
            .tolist()
            == [False, True] * 4
        )


def test_a_weak_instrument_is_never_used_silently():
    weak = run_equation_2(1, trend=0)
    with pytest.warns(UserWarning, match="weak"):
        assert equilibria(weak).equals(equilibria(weak, responses="published"))


def test_a_school_that_has_closed_is_shown_in_its_last_year():
    closing = dataset_of([[9, 5, 5], [9, 5, 5], [0, 5, 5]], [[1, 5, 9], [2, 5, 9], [0, 5, 9]])
    assert evaluate(closing, Scenario(unit="S000")).year == 2001


@pytest.mark.parametrize(
    ("changes", "complaint"),
    [
        ({"unit": "nowhere"}, 'no school with the id "nowhere"'),
        ({"year": 1950}, "Choose one of: 2000"),
        ({"partner": "nobody"}, "nobody"),
        ({"amenity": {"pool": 1}}, "Choose among: teachers"),
        ({"amenity": {"teachers": 0.5}}, "within 0.06"),
    ],
)
def test_a_scenario_that_does_not_fit_the_data_says_so(changes, complaint):
    with pytest.raises(ScenarioError, match=complaint):
        outcome_of(**changes)
