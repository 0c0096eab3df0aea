import re

import numpy as np
import pytest

import segdash
from segdash import Scenario, ScenarioError, evaluate
from segdash.json_text import encode
from segdash.scenarios.schools.tables import felt_effects
from segdash.web import Settings
from segdash.web.renderer import render
from segdash.web.site import Site
from tests.support.page_words import cautions, headline, how_sure
from tests.support.panels import dataset_of
from tests.support.turnover_cities import city_with_gap

CALM = city_with_gap(1.5, 3, schools=200)
CHANGES = [
    {},
    {"draw_white": 0.5},
    {"draw_minority": 2, "scope": "city"},
    {"amenity": {"masters": 0.3}},
    {"response_white": -7},
    {"response_minority": 5, "meaning": "change", "turnover": 0.5},
    {"partner": "S001"},
]


@pytest.mark.parametrize("changes", CHANGES)
@pytest.mark.parametrize("city", [CALM, segdash.load("demo")], ids=["calm", "tipping"])
def test_the_first_step_on_the_curve_is_the_paths_first_year(city, changes):
    if "partner" in changes:
        changes = {"partner": city.schools.units.ids[1]}
    outcome = evaluate(city, Scenario(**changes))
    outlook, path = outcome.outlook, outcome.school_path.scenario
    step = outlook.share + outcome.turnover * (outlook.at(outlook.share) - outlook.share)
    assert path[1] == pytest.approx(step, abs=1e-4)
    said = headline(outcome)
    assert re.search(rf"({path[-1]:.0%}|{path[-1]:.1%}) minority in {outcome.year + 15}", said)


def test_a_change_too_small_to_matter_follows_the_baseline():
    outcome = evaluate(CALM, Scenario(draw_white=1e-9))
    assert outcome.counts == pytest.approx(outcome.baseline.counts, abs=1e-4)


@pytest.mark.parametrize("changes", [{"response_white": -5}, {"response_minority": 5}])
def test_a_response_alone_moves_the_curve_the_path_and_the_index(la_secondary, changes):
    outcome = evaluate(la_secondary, Scenario(unit="19649801938000", **changes))
    path, index = outcome.school_path, outcome.segregation
    assert np.abs(outcome.outlook.curve - outcome.baseline.outlook.curve).max() > 0.2
    assert np.abs(path.scenario - path.baseline).max() > 0.015
    assert np.abs(index.scenario - index.baseline).max() > 0.03


def test_a_school_past_a_tipping_point_goes_on_and_a_falling_index_is_explained(la_secondary):
    turned = evaluate(la_secondary, Scenario(unit="19649801938000", response_white=-8))
    assert turned.outlook.tipping_point < turned.outlook.share
    assert turned.school_path.scenario[-1] > 0.85
    assert "move the same way" in cautions(turned)[0]
    index = evaluate(la_secondary, turned.scenario.updated(meaning="change")).segregation
    assert index.scenario[-1] > index.baseline[-1] + 0.1


def test_draws_and_amenities_move_a_school_by_what_they_are_worth():
    def moved(**changes):
        outcome = evaluate(CALM, Scenario(**changes))
        odds = [
            np.log(each.outlook.curve / (1 - each.outlook.curve))
            for each in (outcome.baseline, outcome)
        ]
        assert (outcome.school_path.scenario[-1] - outcome.school_path.baseline[-1]) * (
            odds[1] - odds[0]
        )[0] > 0
        return (odds[1] - odds[0]).mean()

    assert moved(draw_white=0.3) == pytest.approx(-np.log(1.3), rel=0.05)
    assert moved(amenity={"masters": 0.3}) == pytest.approx(0.3 * (0.04 + 0.19), rel=0.05)


def test_santa_monica_is_not_carried_off_by_a_draw_nor_culver_city_by_its_closing(la_all_levels):
    drawn, closed = (
        evaluate(la_all_levels, Scenario(unit="19649801938000", **changes))
        for changes in ({"draw_white": 0.3}, {"close": True})
    )
    assert not drawn.crossings.tipping.any()
    assert 0.04 < drawn.school_path.baseline[-1] - drawn.school_path.scenario[-1] < 0.1
    culver = felt_effects(closed).set_index("name").loc["Culver City High"]
    assert 0 < culver["baseline_share"] - culver["share"] < 0.08
    assert "Six years are too few" in how_sure(drawn)


def test_the_demo_city_opens_on_a_tipping_point_that_history_finds():
    outcome = evaluate(segdash.load("demo"))
    assert outcome.basis.gap.low90 > 4
    assert segdash.uncertainty(outcome).tipping_point.chance > 0.9


def test_the_screen_lists_the_school_and_then_only_changes_of_a_student_or_more():
    outcome = evaluate(CALM, Scenario(draw_white=0.2))
    table = felt_effects(outcome)
    gaps = outcome.counts[-1] - outcome.baseline.counts[-1]
    felt = np.abs([*gaps, gaps.sum(axis=0)]).max(axis=0) >= 1
    assert table["id"][0] == outcome.scenario.unit
    assert set(table["id"]) == set(np.array(outcome.units.ids)[felt])
    assert 1 < len(table) < 200


@pytest.mark.parametrize(
    ("link", "responses", "version"),
    [
        ("", "history", 2),
        ("v=1", "estimated", 1),
        ("v=1&responses=history", "history", 2),
        ("form=spline", "estimated", 2),
        ("dynamics=paper", "estimated", 2),
    ],
)
def test_a_link_gets_the_model_that_its_version_and_settings_imply(link, responses, version):
    scenario = evaluate(CALM, Scenario.from_url(link)).scenario
    assert (scenario.responses, scenario.query()["v"]) == (responses, str(version))
    assert scenario.unchanged().resolved(CALM).responses == responses


def test_history_has_no_spline_unless_it_was_only_the_default():
    with pytest.raises(ScenarioError, match="belongs to the paper’s model"):
        evaluate(CALM, Scenario(responses="history", form="spline"))
    later = evaluate(CALM).scenario.unchanged().updated(form="spline")
    assert evaluate(CALM, later).scenario.responses == "estimated"


def test_equilibria_keeps_the_estimated_responses_unless_history_is_named(la_secondary):
    assert (segdash.equilibria(la_secondary)["kind"] == "tipping").any()
    assert set(segdash.equilibria(la_secondary, responses="history")["kind"]) == {"stable"}


THIN = {
    "no minority students": dataset_of([[300, 200, 100]] * 8, [[0, 0, 0]] * 8),
    "too few to show a trend": dataset_of([[300, 200, 100]] * 3, [[9, 6, 4], [4, 3, 2], [1, 0, 1]]),
    "With one year": dataset_of([[300, 200, 100]], [[100, 200, 300]]),
    "too few mixed schools": city_with_gap(1, 0, schools=5),
}


@pytest.mark.parametrize("reason", THIN)
def test_thin_data_get_what_can_be_said_and_the_reason(reason):
    def page(path, query):
        text = encode(render(Site(THIN[reason], Settings()), path, query)[0]).decode()
        assert not re.search(r"\b(nan|inf|n/a|is closed)\b|needs other data", text)
        return text

    assert reason in page("/schools", "")
    for path in ("/schools", "/schools/effects", "/schools/goals", "/city"):
        for query in ("draw-minority=0.3", "draw-minority=0.3&responses=published"):
            page(path, query)


@pytest.mark.parametrize("responses", ["history", "published"])
def test_one_group_has_no_index_to_report_or_to_rank_by(cli, tmp_path, responses):
    path = tmp_path / "one.csv"
    path.write_text(
        "id,year,total,white\n"
        + "".join(
            f"s{n},{2010 + y},{n * 70 + y * 9},{n * 70 + y * 9}\n"
            for n in range(1, 9)
            for y in range(4)
        )
    )
    simulated, ranked = (cli(name, path, "--responses", responses) for name in ("simulate", "rank"))
    assert {line.split(",")[1] for line in simulated.out.split()[1:]} == {""}
    assert len(ranked.out.split()) == 1
    assert all("no segregation to measure" in run.err for run in (simulated, ranked))
