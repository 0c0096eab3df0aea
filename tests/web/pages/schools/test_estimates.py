import numpy as np
import pytest

from segdash import estimate, estimate_spread


def test_the_spread_stands_beside_the_history_models_gap(dashboard, la_secondary):
    view = dashboard("/estimates?controls=none", la_secondary)
    spread, traces = estimate_spread(la_secondary, amenities=False), view.traces("spread-chart")
    strong = spread[~spread["weak_instrument"]]
    for differenced, name in ((False, "School effects"), (True, "First differences")):
        gaps = strong.loc[strong["first_differences"] == differenced, "gap"]
        assert traces[name]["y"] == pytest.approx(gaps.tolist(), abs=1e-4)
    assert traces["History"]["y"][0] == pytest.approx(estimate(la_secondary).history.gap, abs=1e-4)
    assert "4.1 to 16.8" in view.text("#spread-chart-title")

    view.unfold("More tables")
    shares = la_secondary.schools.shares[-1][la_secondary.schools.present[-1]]
    assert sum(view.traces("shares-chart")["This year"]["y"]) == len(shares)
    assert f"{np.mean(shares):.2f} ({np.std(shares, ddof=1):.2f})" in view.text("#findings")

    view.open("/estimates?controls=none&base-year=2009")
    assert view.traces("responses-chart")["White, corrected, here"]["x"] == [
        pytest.approx(-6, 1e-3)
    ]
    before = view.text("h1")
    view.choose("first-differences", "First differences")
    assert view.query["first-differences"] == "true"
    assert view.text("h1") != before
    assert view.traces("responses-chart")["White, corrected, here"]["x"] == [
        pytest.approx(-2.9, 2e-3)
    ]


def test_three_groups_are_counted_each_way(dashboard, la_secondary):
    view = dashboard("/city?groups=three&responses=published&year=2006", la_secondary, phone=True)
    text = " ".join(view.text("#findings").split())
    assert "Every equilibrium 70% 79% 91%" in text
    assert "at least 5% white, Asian and other 48% 79% 49%" in text
    assert "Los Angeles in 2006 34% 44% 94%" in text
