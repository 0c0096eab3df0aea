import pytest

from segdash import SortingScenario, load, simulate_sorting


def map_colors(view):
    return view.traces("map")["Places"]["marker"]["color"]


@pytest.mark.maps
def test_remove_moving_costs_blind_everyone_and_play_the_map(dashboard):
    view = dashboard("/city/sorting")
    assert view.text("#verdict").startswith("If everyone ignored race when moving")
    assert view.text("#origins") == "Simulated data Estimated here"
    assert [len(row["y"]) for row in view.traces("blind-sets").values()] == [16] * 5

    view.set("cost", 0)
    last_bar = view.page.locator("#blind-sets .barlayer .point").nth(15)
    view.do(lambda: last_bar.click(force=True))
    assert view.query["blind"] == "white,black,hispanic,asian"
    assert view.page.locator("#blind input:checked").count() == 4
    assert view.text("#flux-title") == "The neighborhoods stop changing after 3 months"
    assert "It is stable" in view.notes()

    view.click("#reset")
    view.choose("start", "From an even mix")
    view.unfold("Set each response")
    view.unfold("Responses of Black residents")
    view.set("response-black-black", 3)
    path = simulate_sorting(
        load(), SortingScenario(start="integrated", response={"black-black": 3})
    ).path
    lines = view.traces("trajectory")
    assert lines["Black"]["y"] == pytest.approx(100 * path.dissimilarity[:, 1], abs=1e-3)
    assert lines["Black, baseline"]["y"][-1] != lines["Black"]["y"][-1]
    assert view.traces("flux")["5 or more"]["y"] == path.in_flux(5).tolist()
    assert "With your changes" in view.text("#verdict")

    white = path.counts[:, 0] / path.counts.sum(axis=1)
    assert map_colors(view) == pytest.approx(white[-1], abs=0.001)
    view.page.locator(".player input").press("Home")
    assert view.text(".player output") == "2024"
    assert map_colors(view) == pytest.approx(white[0], abs=0.006)
    view.page.get_by_role("button", name="Play").click()
    view.page.wait_for_function("() => document.querySelector('.player output').value > 2025")
    view.page.get_by_role("button", name="Pause").click()
    frame = path.elapsed.tolist().index(int(view.text(".player output")) - 2024)
    assert map_colors(view) == pytest.approx(white[frame], abs=0.006)

    view.choose("source", "Tracts")
    assert (
        view.text("#origins")
        == "Simulated data Fitted to head counts Borrowed responses, scaled to history"
    )
    assert "response-black-black" not in view.query
    assert f"scaled to {view.value('strength'):.1f}%" in view.text("#cautions")
    view.choose("responses", "2019 paper")
    assert (view.query["responses"], view.value("strength")) == ("published", 100)
    assert "scaled" not in view.text("#cautions")
