import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from segdash.demo import demo_city
from segdash.errors import ScenarioError
from segdash.models.tracts import ExitFunction, TractEstimates
from segdash.panels import Dataset
from segdash.scenarios.tracts import TractScenario, evaluate_tract
from segdash.scenarios.tracts.places import tract_name
from segdash.wording.tracts.blairs_point import card_text, card_title, map_title, method_notes
from tests.support.metros import metro_rows, tract_panel
from tests.support.page_words import cautions, detail, headline, how_sure


@pytest.fixture(scope="module")
def avon():
    """One census, with a tract of every awkward kind and two very small metros."""
    rows = metro_rows()
    rows.loc[0, ["total", "white"]] = 0
    rows.loc[1, "white"] = 0
    rows.loc[2, "white"] = rows.loc[2, "total"]
    rows.loc[3, "metro"] = ""
    rows.loc[4, ["total", "white"]] = [3.5, 0.2]
    rows.loc[5, ["total", "white"]] = [5000, 4000]
    panel = tract_panel(rows, metro_rows(2, metro="Bray"), metro_rows(4, metro="Cole"))
    return Dataset("avon", "Avon", tracts=panel)


def run(dataset, **settings):
    return evaluate_tract(
        dataset, TractScenario(**{"unit": "Avon0005", "responses": "estimated"} | settings)
    )


@pytest.mark.parametrize("method", ["linear", "inverse"])
@pytest.mark.parametrize(("size", "suffix"), [("actual", ""), ("adjusted", "_adjusted")])
@pytest.mark.parametrize("weights", ["residents", "equal"])
def test_the_baseline_is_the_commands_table(avon, method, size, suffix, weights):
    table = TractEstimates(avon.tracts).table(weights=weights).set_index("id")
    outcome = run(avon, method=method, size=size, weights=weights)
    assert outcome.tipping_point == pytest.approx(table.loc["Avon0005", method + suffix])
    assert outcome.tipping_points[outcome.unit] == pytest.approx(outcome.tipping_point)


@pytest.mark.parametrize("weights", ["residents", "equal"])
def test_outside_options_are_the_other_tracts_moved_toward_the_metros_mix(avon, weights):
    outcome = run(avon, method="linear", integration=0.6, weights=weights)
    metro, tract = outcome.fit.metro, outcome.fitted
    totals = metro.counts.sum(axis=0)
    shares = metro.shares + 0.6 * (metro.counts[1].sum() / totals.sum() - metro.shares)
    white = totals * (1 - shares)
    white[tract] = 4000
    tolerance = ExitFunction(white[None], weights=weights).tolerance()[tract]
    assert outcome.tipping_point == pytest.approx(0.2 - tolerance / outcome.fit.preference)
    assert weights == "equal" or outcome.tipping_point > outcome.baseline.tipping_point + 0.01
    assert outcome.segregation.scenario[0] < 0.45 * outcome.segregation.baseline[0]
    np.testing.assert_allclose(
        outcome.counts[0].sum(axis=0), outcome.baseline.counts[0].sum(axis=0)
    )


def test_a_draw_of_white_residents_adds_its_log_to_the_tolerance(avon):
    outcome = run(avon, draw_white=0.5)
    gain = outcome.exit_curve.tolerance - outcome.baseline.exit_curve.tolerance
    assert gain == pytest.approx(np.log(1.5))
    assert (outcome.outlook.curve < outcome.baseline.outlook.curve).all()
    assert (outcome.exit_curve.losses == outcome.baseline.exit_curve.losses).all()


def test_halving_the_responses_doubles_the_distance_to_the_tipping_point(avon):
    baseline = run(avon, method="linear")
    white, minority = baseline.usual_responses / 2
    outcome = run(avon, method="linear", response_white=white, response_minority=minority)
    assert outcome.tipping_point - 0.2 == pytest.approx(2 * (baseline.tipping_point - 0.2))
    blind = run(avon, response_white=0, response_minority=0)
    assert blind.tipping_point is None
    assert "no mix" in card_title(blind)


def test_placed_households_move_the_tract_along_its_curves(avon):
    outcome = run(avon, households=500)
    assert outcome.share == pytest.approx((1000 + 1300) / 6300)
    assert outcome.tipping_point == outcome.baseline.tipping_point
    assert outcome.outlook.equilibria == outcome.baseline.outlook.equilibria
    assert "past the point" in card_text(outcome)
    assert "quota" in cautions(outcome)[0]
    assert "short of the point" in card_text(run(avon, households=1))


@pytest.mark.parametrize("method", ["linear", "inverse"])
def test_newcomers_pass_the_steepest_point_just_when_the_tract_tips(avon, method):
    point = run(avon, method=method).tipping_point
    enough = int((point * 5000 - 1000) / (1 - point) / 2.6) + 1
    short, past = (run(avon, method=method, households=n).exit_curve for n in (enough - 1, enough))
    assert 0 < short.loss < short.tolerance < past.loss


def test_placed_households_leave_the_tracts_attraction_as_it_was(avon):
    path = run(avon, households=500, response_white=0, response_minority=0, meaning="estimate")
    assert path.tract_path.scenario[0] == pytest.approx(path.share)
    assert path.tract_path.scenario[-1] == pytest.approx(0.2, abs=0.015)


def test_one_census_rests_and_says_so(avon):
    outcome = run(avon)
    assert "one census cannot show" in headline(run(avon, responses="history"))
    assert "no earlier census" in how_sure(outcome)
    assert min(abs(each.share - 0.2) for each in outcome.outlook.equilibria) < 1e-9
    np.testing.assert_allclose(outcome.tract_path.scenario, 0.2)


def test_with_two_censuses_the_curve_carries_the_earlier_share_to_todays():
    outcome = evaluate_tract(demo_city(), TractScenario(responses="estimated"))
    *_, earlier, today = outcome.tract_path.observed
    curve = outcome.outlook.curve
    assert np.interp(earlier, np.linspace(0, 1, len(curve)), curve) == pytest.approx(
        today, abs=1e-3
    )


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"unit": "Avon0000"}, "has no residents"),
        ({"unit": "Avon0003"}, "outside any metro.*--county"),
        ({"unit": "Bray0000"}, "fewer than 3 differently mixed"),
        ({"unit": "nowhere"}, "no tract with the id"),
        ({"unit": None, "metro": "Bray"}, "no metro"),
        ({"year": 1990}, "Choose one of: 2000"),
        ({"integration": 2}, "integration"),
    ],
)
def test_what_cannot_be_explored_is_refused_with_the_reason(avon, settings, words):
    with pytest.raises(ScenarioError, match=words):
        run(avon, **settings)


def test_one_group_tracts_and_tiny_metros_say_what_they_lack(avon):
    assert "With no white residents" in card_title(run(avon, unit="Avon0001"))
    assert "With no minority residents" in card_title(run(avon, unit="Avon0002"))
    tiny = run(avon, unit=None, metro="cole")
    assert (tiny.method, tiny.place.name) == ("linear", "Cole")
    assert "too few mixed tracts for the inverse method" in " ".join(method_notes(tiny))


@given(
    unit=st.sampled_from(["Avon0001", "Avon0002", "Avon0004", "Avon0005", "Cole0000"]),
    draw_white=st.sampled_from([0, -0.99, 10]),
    integration=st.sampled_from([0, 0.3, 1]),
    households=st.sampled_from([0, 1, 100_000]),
    response_white=st.sampled_from([None, -100, 0, 100]),
    size=st.sampled_from(["actual", "adjusted"]),
    turnover=st.sampled_from([0, 0.1, 1]),
    responses=st.sampled_from(["history", "estimated"]),
)
def test_no_setting_puts_a_nan_into_words(avon, **settings):
    outcome = run(avon, **settings)
    words = [
        *(say(outcome) for say in (headline, detail, how_sure, card_title, card_text, map_title)),
        *cautions(outcome),
        *method_notes(outcome),
    ]
    assert not re.search(r"\b(nan|inf|n/a|None)\b", " ".join(words))
    assert np.isfinite(outcome.segregation.scenario).all()
    assert TractScenario.from_url(outcome.scenario.query_string) == outcome.scenario


def test_a_code_is_spelled_out():
    assert tract_name("17031081702", "17031081702") == "Tract 817.02, Cook County, IL"
    assert tract_name("17031081700", "River North") == "River North"
