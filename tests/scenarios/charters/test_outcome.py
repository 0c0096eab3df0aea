import numpy as np
import pytest

import segdash
from segdash import CharterScenario, ScenarioError
from segdash.dynamics import City, Demand, Responses
from segdash.panels import Dataset
from segdash.scenarios.charters.losers import losers
from segdash.scenarios.charters.tipping import HistoryCurves, PapersCurves, model_holding
from segdash.scenarios.outlook import Outlook
from segdash.wording.charters.cautions import cautions
from segdash.wording.charters.verdict import verdict
from tests.support.markets import edited, small_fit, small_town


def center():
    return small_fit().market.plane.lat, small_fit().market.plane.lon


def test_every_lever_survives_its_link():
    scenario = CharterScenario(
        open_at=(36.03, -45.04),
        level="high",
        focus="arts",
        funding=250,
        sites=(2, 5),
        rent_saving=1e5,
        authorizer={"arts": 0, "core": 2},
        close=("a", "b"),
        merge={"c-1": "d"},
        refocus={"e": "arts"},
        regrade={"f": ("elementary", "middle")},
        voucher_for="all",
        assume={"same_race": 2, "black:any": -0.5},
    )
    assert CharterScenario.from_url(f"/charters?{scenario.query_string}") == scenario
    assert "open-at=36.03,-45.04" in scenario.query_string
    assert not scenario.unchanged().moved


@pytest.mark.parametrize("query", ["funding=1e9", "busing=nan", "open-at=1", "regrade-a=college"])
def test_a_faulty_link_is_refused(query):
    with pytest.raises(ScenarioError, match="will not do"):
        CharterScenario.from_url(f"?{query}")


def test_tipping_points_are_those_of_the_school_model():
    outcome = segdash.evaluate_charters(small_town(), open_at=center(), focus="language")
    panel, opened, responses = small_town().schools, outcome.opened, Responses.linear(-1.85, 5.86)
    table = losers(outcome.fit.market, opened, PapersCurves(panel, 2024, responses))
    city = City.observed(panel, 2024)
    shifts = np.log((opened.after + 0.5) / (opened.before + 0.5))
    assert table["lost"].is_monotonic_decreasing
    for row in table.dropna().head(8).itertuples():
        unit = city.locate(panel.position(row.id))
        before, after = (Outlook.of(city, Demand(responses, s), unit) for s in (0, shifts))
        assert (row.share, row.tipping_point) == pytest.approx((before.share, before.tipping_point))
        assert row.tipping_point_after == pytest.approx(after.tipping_point, abs=1e-4)
    pushed = table[table["pushed"] == "toward"]
    assert len(pushed)
    gaps = pushed["share"] - pushed["tipping_point"]
    assert (gaps.abs() > (pushed["share_after"] - pushed["tipping_point_after"]).abs()).all()


def test_by_default_the_history_model_says_who_can_tip():
    town = small_town()
    outcome = segdash.evaluate_charters(town, open_at=center())
    assert outcome.tipping_basis.gap == segdash.evaluate(town).basis.gap
    assert outcome.losers["tipping_point"].isna().all()
    assert "none has a tipping point" in verdict(outcome)[1]
    assert "By the history model, the gap" in " ".join(cautions(outcome))
    released = segdash.evaluate_charters(town, open_at=center(), v=1)
    assert released.losers["tipping_point"].notna().any()


def test_with_a_wide_gap_tipping_points_are_those_of_the_school_page():
    town = small_town()
    outcome = segdash.evaluate_charters(town, open_at=center(), focus="language")
    curves = HistoryCurves(model_holding(town.schools, (), 2024), 7)
    table = losers(outcome.fit.market, outcome.opened, curves).dropna()
    assert (table["pushed"] == "toward").any()
    for row in table.head(4).itertuples():
        page = segdash.Scenario(unit=row.id, response_white=-3.5, response_minority=3.5)
        assert row.tipping_point == pytest.approx(
            segdash.evaluate(town, page).outlook.tipping_point
        )
        # A school that loses more of its minority students needs a higher share to tip.
        assert (row.tipping_point_after - row.tipping_point) * (row.share_after - row.share) < 0


def test_the_table_and_the_verdict_set_the_scenario_beside_the_baseline():
    outcome = segdash.evaluate_charters(small_town(), funding=1500, years=3)
    shares = outcome.table().set_index(["case", "year"])["share_charter"]
    old, new = shares["baseline", 2027], shares["scenario", 2027]
    assert shares["baseline", 2024] == shares["scenario", 2024]
    assert f"teach {new:.0%} of children in 2027, instead of {old:.0%}." in verdict(outcome)[0]
    assert outcome.chances()["scenario"].sum() == pytest.approx(outcome.projection.entries[1])


def test_idle_levers_and_unused_assumptions_are_told():
    town = small_town()
    schools = edited(town.schools, lambda t: t[t.sector != "private"])
    outcome = segdash.evaluate_charters(
        Dataset("public", "Public", schools, town.tracts), voucher=5000, assume={"distance": -2}
    )
    assert "no private school" in outcome.notes[0]
    assert outcome.notes[1].endswith("assumption about: Distance, per mile.")
    assert outcome.projection.sector_shares == pytest.approx(outcome.baseline.sector_shares)
