import numpy as np
import pytest

from segdash import Dataset, estimate_sorting, load
from segdash.demo.flows import GROUPS, YEARS, moving_cost
from tests.support.movers import sorting_flows, split_by_chance


def test_figures_1_2_and_11_follow_the_flows_and_the_lags(same_tab):
    view = same_tab("/city/sorting/estimates")
    costs, truth = view.traces("moving-costs"), np.array([moving_cost(year) for year in YEARS])
    assert costs["white"]["x"] == list(YEARS)
    assert costs["white"]["y"] == pytest.approx(truth[:, 0], abs=0.03)
    assert costs["Black"]["y"] == pytest.approx(truth[:, 1], abs=0.03)
    assert view.text("#moving-costs-title").startswith("Moving costs fell most")
    assert list(view.traces("deeper-lags-4")["Asian"]["x"]) == list(range(13, 20))

    view.choose("lags", "1 month")
    fits = estimate_sorting(load(), lags=1).deeper_lags()
    for place, group in enumerate(GROUPS, start=1):
        line = view.traces(f"deeper-lags-{place}")["Hispanic"]
        effects = [fit[group, "hispanic"] for fit in fits.values()]
        assert line["x"] == list(range(2, 9))
        assert line["y"] == pytest.approx([effect.beta for effect in effects], abs=1e-5)
        assert line["error_y"]["array"] == pytest.approx([1.96 * e.se for e in effects], abs=1e-4)

    flows = load().flows
    view.search("neighborhood", flows.units.names[6], flows.units.names[6])
    unit = flows.units.positions[view.query["neighborhood"]]
    assert view.traces("composition")["Black"]["y"] == pytest.approx(
        flows.shares[:, 1, unit], abs=1e-5
    )
    assert flows.units.names[6] in view.text("#composition-title")


def test_what_is_not_identified_is_neither_printed_nor_drawn(dashboard):
    town = Dataset("town", "Town", flows=split_by_chance(sorting_flows()))
    view = dashboard("/city/sorting/estimates?lags=1", town, phone=True)
    assert list(view.traces("deeper-lags-1")) == ["Black"]
    row = view.page.get_by_role("row", name="White, to the Hispanic share").locator("td")
    assert row.all_inner_texts()[0] == "not identified"
    assert "not identified" in view.text(".lede")
