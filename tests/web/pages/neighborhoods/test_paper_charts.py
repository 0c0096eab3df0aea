import numpy as np
import pytest
from scipy.integrate import trapezoid

import segdash
from segdash.panels import Dataset
from segdash.web.settings import Settings
from segdash.web.site import Site
from tests.support.metros import metro_rows, tract_panel
from tests.support.page_reader import read

CHARTS = [*(f"figure-{number}" for number in range(1, 8)), "weights"]

_CUT_OR_COVERED = """() => [...document.querySelectorAll('.plot')].flatMap(plot => {
    const frame = plot.getBoundingClientRect();
    const texts = [...plot.querySelectorAll('.textpoint text, .annotation-text')];
    return texts.filter(text => {
        const box = text.getBoundingClientRect();
        return box.left < frame.left - 3 || box.right > frame.right + 3 || texts.some(other => {
            const {left, right, top, bottom} = other.getBoundingClientRect();
            return other !== text && Math.min(right, box.right) - Math.max(left, box.left) > 8
                && Math.min(bottom, box.bottom) - Math.max(top, box.top) > 4;
        });
    }).map(text => `${plot.id}: ${text.textContent}`);
})"""


def drawn_median(trace):
    """Where the area under a curve reaches a half."""
    x, y = np.array(trace["x"]), np.array(trace["y"])
    assert trapezoid(y, x) == pytest.approx(1, abs=0.02)
    return np.interp(0.5, (np.cumsum(y) - y / 2) * (x[1] - x[0]), x)


def test_a_hundred_metros_give_all_seven_figures_under_both_weightings(dashboard, real_file):
    data = segdash.load(real_file("history/metro_tracts_2000_2020.csv.gz"))
    view = dashboard("/neighborhoods/figures?metro=Chicago&year=2000", data, phone=True)
    tracts = segdash.tracts(data).query("not outlier")
    comparison = segdash.compare_metros(data)
    metros = comparison.metros.query("year == 2010")
    drawn = {chart: view.traces(chart) for chart in CHARTS}

    chicago = tracts[tracts["metro"].str.startswith("Chicago") & (tracts["year"] == 2000)]
    expected = [
        ("figure-1", "Chicago, 2000", chicago["inverse"], 0.01),
        ("figure-2", "Metros, 2010", metros["preference"], 0.06),
        ("figure-3", "Tracts, 2020", tracts.query("year == 2020")["inverse"], 0.01),
        ("figure-4", "Metros, 2010", metros["mean"], 0.015),
        ("figure-5", "All tracts, 2010", metros["fixed_point"] - metros["mean"], 0.01),
        ("figure-6", "Marginal, 2010", metros["fixed_point"] - metros["marginal_median"], 0.01),
        ("weights", "By residents, 2000", tracts.query("year == 2000")["inverse"], 0.01),
    ]
    for chart, name, values, within in expected:
        assert drawn_median(drawn[chart][name]) == pytest.approx(values.median(), abs=within), chart
    assert drawn["figure-2"]["The paper’s median, 2010"]["x"] == [-6.06]
    assert drawn["figure-3"]["The paper’s median, 2000"]["x"] == [0.28]
    slopes = comparison.regressions.query("term == 'minority_hhi'")["beta"]
    assert drawn["figure-7"]["Minority clustering"]["y"] == pytest.approx(100 * slopes, abs=1e-4)
    assert drawn["figure-7"]["Minority clustering, paper"]["y"] == [-1.1, -3.4, -7, -9.7, -14.4]
    assert f"in Chicago fastest when it was {chicago['inverse'].median():.0%}" in view.text("h1")
    assert view.text("#figure-3-title").endswith("from 21% in 2000 to 32% in 2020")
    assert view.page.evaluate(_CUT_OR_COVERED) == []
    assert view.page.evaluate("document.documentElement.scrollWidth") == 390

    view.unfold("How the point is worked out")
    view.choose("weights", "Equal weights")
    equal = drawn["weights"]["Equal weights, 2000"]
    assert drawn_median(view.traces("figure-3")["Tracts, 2000"]) == pytest.approx(
        drawn_median(equal), abs=0.003
    )
    view.search("against", "mobile", "Mobile, AL")
    assert view.text("#figure-1-title").startswith("Chicago and Mobile")


def test_one_metro_gives_what_it_can_and_says_what_the_rest_take(same_tab):
    view = same_tab("/neighborhoods/figures")
    shown = [chart for chart in CHARTS if view.page.locator(f"#{chart}").count()]
    assert shown == ["figure-1", "figure-3", "weights"]
    assert "It takes 5 distinct metros, and these data have 1." in view.text("main")
    assert "Simulated data" in view.text(".badges")


def test_figure_1_picks_a_metro_with_the_same_mean_and_another_spread():
    avon = metro_rows(300)
    twin = avon.assign(id="T" + avon["id"], metro="Twin, OH")
    share = 1 - avon["white"] / avon["total"]
    alike = avon["total"] * (1 - share.mean() - 0.7 * (share - share.mean()))
    even = avon.assign(id="E" + avon["id"], metro="Even, OH", white=alike)
    far = metro_rows(200, metro="Farr, OH", center=2)
    data = Dataset("d", "D", tracts=tract_panel(avon, twin, even, far, metro_rows(4, metro="Tiny")))
    scenario = segdash.TractScenario(metro="Avon", size="adjusted", weights="equal")
    assert segdash.tract_figures(data, scenario)["figure-1"].title.startswith("Avon and Even")
    with pytest.raises(segdash.ScenarioError, match="Tiny has too few tracts"):
        segdash.tract_figures(data, scenario, against="Tiny")


def test_sacramentos_runaway_points_spoil_neither_the_axis_nor_the_title(real_file):
    six = segdash.load(real_file("tracts/metro_tracts_1990_2000.csv"))
    drawn = segdash.tract_figures(six, against="Sacramento")["figure-1"]
    assert drawn.figure["layout"]["xaxis"]["range"][0] > -1
    assert drawn.title.startswith("Los Angeles and Sacramento have medians of")


def test_six_metros_get_dots_and_no_regression(real_file):
    site = Site(segdash.load(real_file("tracts/metro_tracts_1990_2000.csv")), Settings())
    figures = read(site, "/neighborhoods/figures", "")
    assert figures.trace("figure-4", "Metros, 1990") is None
    assert len(figures.trace("figure-4", "Metros, 1990, each")["x"]) == 6
    assert "Sacramento’s mean in 1990" in figures.texts["figure-4-caption"]
    tables = read(site, "/neighborhoods/metros", "").texts["findings"]
    assert "Tracts, 1990 and 2000" in tables
    assert "Metros, 1990 and 2000" not in tables
    assert "Regressions across metros" not in tables
