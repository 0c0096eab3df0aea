import pytest

from segdash import Dataset, EstimationError, ScenarioError, evaluate_moves, load
from segdash.figures.moves import index_figure, odds_figure
from segdash.panels import moves_from_table, zones_from_table
from segdash.wording.moves import verdict
from segdash.wording.moves.cautions import cautions
from tests.support.movers import TASTES, move_table, zone_table

ZONES = zone_table()
MOVES = move_table(ZONES, TASTES, families=300)


def district(moves=MOVES, zones=ZONES):
    return Dataset("d", "D", moves=moves_from_table(moves), zones=zones_from_table(zones))


def test_the_demo_opens_at_its_policy_and_finds_only_the_white_change():
    outcome = evaluate_moves(load())
    titles = [verdict.odds_finding(outcome, fit) for fit in outcome.estimates.values()]
    assert "times the old trend" in titles[0]
    first, *_, last = odds_figure(outcome, "minority")["data"][2]["y"]
    assert titles[1].endswith(f"were {first:.1f} in 2013 and {last:.1f} in 2024")
    early = outcome.counts.query("group == 'white' and year <= 2018")
    whiter, other = early["to_whiter_zone"].sum(), early["to_less_white_zone"].sum()
    assert f"Of their moves, {whiter / (whiter + other):.0%} were" in verdict.verdict(outcome)[1]
    index, band = outcome.index_if_unchanged()
    assert band.low[-1] < index[-1] < band.high[-1] < outcome.observed_index[-1]


def test_one_group_and_zones_without_scores_still_give_odds():
    data = district(MOVES.query("group == 'white'"), ZONES.drop(columns="achievement"))
    outcome = evaluate_moves(data, "zones=higher")
    assert (outcome.scenario.zones, outcome.index_if_unchanged()) == ("lower", None)
    assert len(odds_figure(outcome, "white")["data"][2]["y"]) == 8
    assert "if undone" not in str(index_figure(outcome, None))


def test_unknown_zones_are_left_out_and_named():
    moves = MOVES.assign(origin=MOVES["origin"].where(MOVES.index > 2, "Z77"))
    assert '"Z77"' in cautions(evaluate_moves(district(moves)))[0]


@pytest.mark.parametrize("link", ["policy-year=2007", "level=high", "undone=2"])
def test_a_link_that_does_not_fit_is_refused(link):
    with pytest.raises(ScenarioError):
        evaluate_moves(district(), link)


def test_three_years_are_too_few_for_the_page():
    with pytest.raises(EstimationError, match="needs four"):
        evaluate_moves(district(MOVES.query("year < 2003")))


def test_an_old_link_keeps_its_test_by_family_and_says_what_that_assumes():
    old, new = (evaluate_moves(district(), link) for link in ("v=1", "v=2"))
    assert old.estimates["white"].change() == new.estimates["white"].by_family().change()
    assert old.estimates["white"].change() != new.estimates["white"].change()
    assert "takes families as independent" in " ".join(cautions(old))
    assert "counts 8 years as its observations" in " ".join(cautions(new))


def test_four_years_give_odds_but_no_test_and_no_band():
    outcome = evaluate_moves(district(MOVES.query("2001 < year < 2006")))
    headline, size = verdict.verdict(outcome)
    assert headline.startswith("There are too few years to tell")
    assert "nan" not in " ".join([size, *cautions(outcome)])
    assert index_figure(outcome, outcome.index_if_unchanged())["data"][0]["x"] == []


def test_five_years_give_a_caution_and_no_absurd_range():
    outcome = evaluate_moves(district(MOVES.query("2000 < year < 2006")), "policy-year=2003")
    assert "almost any other figure" in verdict.verdict(outcome)[1]
    assert "no clear effect" in verdict.index_finding(outcome, outcome.index_if_unchanged())
    assert "With only 5 years" in " ".join(cautions(outcome))
