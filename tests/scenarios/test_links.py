import pytest
from hypothesis import given
from hypothesis import strategies as st

from segdash import Scenario, ScenarioError, TractScenario, evaluate, evaluate_tract, load

shares = st.floats(0, 1)
scenarios = st.builds(
    Scenario,
    unit=st.none() | st.text(min_size=1, max_size=20),
    responses=st.sampled_from(["history", "estimated", "published", "-2.5,6"]),
    draw_white=st.floats(-0.9, 3),
    amenity=st.dictionaries(st.sampled_from(["teachers", "art & music"]), st.floats(-1, 1)),
    band=st.tuples(shares, shares).map(sorted),
    close=st.booleans(),
    close_years=st.none() | st.just((2020, 2025)),
    response_minority=st.none() | st.floats(-20, 20),
)


@given(scenarios)
def test_a_scenario_survives_its_link(scenario):
    again = Scenario.from_url(f"https://example.org/schools?{scenario.query_string}#top")
    assert again == scenario
    assert hash(again) == hash(scenario)


@pytest.mark.parametrize(
    ("link", "complaint"),
    [
        ("year=soon", '"soon" will not do for year'),
        ("draw-white=nan", "draw-white"),
        ("draw-white=1e9", "less than or equal to 10"),
        ("responses=1,2,3", "two numbers"),
        ("responses=nan,2", "within 100"),
        ("band=0.7,0.2", "first number"),
        ("amenity-teachers=lots", "amenity-teachers"),
        ("years=100000", "years"),
        ("v=3", "Upgrade segdash"),
        ("nonsense", "not a link"),
        ("unit=" + "9" * 5000, "characters long"),
    ],
)
def test_a_bad_link_names_its_fault(link, complaint):
    with pytest.raises(ScenarioError, match=complaint):
        Scenario.from_url(link)


def test_foreign_keys_are_passed_over_but_a_misspelled_argument_is_not():
    assert Scenario.from_url("/schools?utm_source=mail&year=2016") == Scenario(year=2016)
    with pytest.raises(ScenarioError, match="draw-whit"):
        Scenario(draw_whit=0.1)


@pytest.mark.parametrize(
    ("kind", "key", "value"),
    [
        (Scenario, "years", "15"),
        (TractScenario, "years", "30"),
        (TractScenario, "color", "tipping"),
    ],
)
def test_a_default_that_a_page_overrides_stays_in_the_link_once_given(kind, key, value):
    demo = load("demo")
    run = evaluate if kind is Scenario else evaluate_tract
    assert key not in run(demo, kind()).scenario.query()
    asked = kind.from_url(f"?{key}={value}")
    later = asked.resolved(demo).updated(draw_white=0.3).unchanged()
    for each in (asked, later, later.by_default(years=7), run(demo, asked).scenario):
        assert each.query()[key] == value


def test_only_a_link_of_the_first_version_goes_without_later_features():
    assert not any(Scenario.from_url("/schools?v=1").offers)
    assert all(Scenario.from_url("/schools?v=2").offers)
    assert all(Scenario().offers)
