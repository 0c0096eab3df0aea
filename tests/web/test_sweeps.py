"""What the browser shows between exact answers, against the exact answer at every notch."""

import re
import time
from urllib.parse import urlencode

import numpy as np
import pytest

from segdash import json_text, load
from segdash.web import Settings, create_app, sweeps
from segdash.web.hosting.traffic import Traffic
from segdash.web.pages import all_pages
from segdash.web.site import Site

HALF_A_POINT = 0.005
_NUMBER = re.compile(r"−?\d+(?:[.,]\d+)*")
_EVERY_BLEND = """key => {
    const {min, max, step, value} = dash_component_api.getLayout({slider: key}).props;
    const control = segdash.wrapper(key);
    return [...Array(Math.round((max - min) / step) + 1).keys()].map(notch => {
        const shown = [...[value].flat().slice(0, -1), Number((min + notch * step).toFixed(9))];
        const spelled = shown.map(each => segdash.inLink(control, each)).join();
        const query = {...segdash.otherKeys(control), [key]: spelled};
        return JSON.stringify([query, segdash.blended(key, query)]);
    }).join();
}"""
_AWAIT_SWEEP = """() => {
    window.swept = false;
    document.querySelectorAll('.controls details').forEach(folded => folded.open = true);
    document.addEventListener('segdash:swept', () => swept = true, {once: true});
}"""
_DRAWN = """() => [...document.querySelectorAll('#curve .trace, #path .trace, #trajectory .trace')]
    .filter(trace => !trace.querySelector('.js-fill'))
    .flatMap(trace => [...trace.querySelectorAll('.js-line, .point, text')])
    .map(mark => {
        const {left, top, right, bottom} = mark.getBoundingClientRect();
        const frame = mark.closest('.plot').getBoundingClientRect();
        return [mark.textContent, left - frame.left, top - frame.top, right - left, bottom - top];
    })"""
# In one task, so that no later frame can be drawn between the two readings.
_BEFORE_AND_AFTER_A_REDRAW = f"""async () => {{
    const drawn = {_DRAWN}, before = drawn();
    for (const name of ['curve', 'path', 'trajectory'])
        await Plotly.redraw(document.querySelector(`#${{name}} .js-plotly-plot`));
    return [before, drawn()];
}}"""


def approach(view, key):
    view.page.evaluate(_AWAIT_SWEEP)
    view.page.locator(f"#{key} [role=slider]").last.focus()
    view.page.wait_for_function("() => window.swept")


def traces(shown):
    """Without the baseline's dots, which are left out wherever the scenario's hide them."""
    for trace in shown["figure"]["data"]:
        if trace.get("name") == "Equilibria":
            hidden = sum("no change" in text for text in trace["text"])
            yield trace | {key: trace[key][hidden:] for key in ("x", "y", "text")}
        else:
            yield trace


def compare(view, dataset, key, step=1):
    """The furthest that a mark is from its place, and each count of tipping points met."""
    approach(view, key)
    page, site = all_pages()[view.page.evaluate("segdash.page.path")], Site(dataset, Settings())
    furthest, tipping = 0, set()
    for query, blend in json_text.decode(f"[{view.page.evaluate(_EVERY_BLEND, key)}]")[::step]:
        low, *high = map(float, query[key].split(","))
        if high and high[0] < low:
            continue
        exact = page.live(page.visit(site, query))
        assert blend.keys() == exact.keys()
        for element, shown in exact.items():
            if "children" in shown:
                assert_reads_alike(blend[element]["children"], shown["children"], query[key])
                continue
            scale = shown["figure"]["layout"].get("meta", {}).get("scale", 1)
            for ours, its in zip(traces(blend[element]), traces(shown), strict=True):
                for texts in zip(ours.get("text", ()), its.get("text", ()), strict=True):
                    assert_reads_alike(*texts, query[key])
                if its.get("name"):
                    marks = [
                        np.array([t["x"], t["y"]], float) / [[1], [scale]] for t in (ours, its)
                    ]
                    np.testing.assert_allclose(
                        *marks, rtol=0, atol=HALF_A_POINT, err_msg=query[key]
                    )
                    furthest = max(furthest, np.nanmax(np.abs(np.subtract(*marks)), initial=0))
                if its.get("name") == "Equilibria":
                    assert ours["text"] == its["text"]
                    tipping.add(its["text"].count("Tipping point"))
    return furthest, tipping


def assert_reads_alike(blended, exact, where):
    """The same words. A number within half a point may yet round the other way."""
    assert _NUMBER.sub("#", blended) == _NUMBER.sub("#", exact), where
    for ours, its in zip(_NUMBER.findall(blended), _NUMBER.findall(exact), strict=True):
        places = len(its.partition(".")[2])
        allowed = 10**-places + {1: 0.5, 3: HALF_A_POINT}.get(places, 0)
        first, second = (float(n.replace("−", "-").replace(",", "")) for n in (ours, its))
        assert abs(first - second) <= allowed + 1e-9, (where, blended, exact)


@pytest.mark.parametrize("step", [3, pytest.param(1, marks=pytest.mark.slow)])
@pytest.mark.parametrize(
    ("link", "keys"),
    [
        ("/schools", ["response-white", "draw-minority", "amenity-teachers"]),
        ("/schools?responses=published&band=0.2,0.9", ["draw-white", "band"]),
        ("/neighborhoods?years=12", ["response-minority", "integration"]),
    ],
)
def test_a_blend_is_within_half_a_point_and_has_just_the_true_crossings(
    dashboard, link, keys, step
):
    view = dashboard(link)
    found = [compare(view, load(), key, step) for key in keys]
    # The first slider is blended, not only recalled, and passes where a tipping point appears.
    assert found[0][0] > 0
    assert found[0][1] >= {0, 1}


@pytest.mark.slow
@pytest.mark.parametrize("turn", range(6))
@pytest.mark.parametrize("kind", ["schools", "tracts"])
def test_so_is_every_blend_in_real_places(dashboard, la_all_levels, six_metros, kind, turn):
    dataset = la_all_levels if kind == "schools" else six_metros
    panel = dataset.require(kind)
    mixed = np.flatnonzero((panel.counts[-1] > 20).all(axis=0))
    unit = panel.units.ids[np.random.default_rng(turn).choice(mixed)]
    setting = [{}, {"response-white": -4}, {"responses": "published"}][turn % 3]
    path = "/schools" if kind == "schools" else "/neighborhoods"
    view = dashboard(f"{path}?{urlencode({'unit': unit} | setting)}", dataset)
    for key in ("response-minority", "draw-white", "seats" if kind == "schools" else "households"):
        print(f"{key}: within {100 * compare(view, dataset, key)[0]:.2f} points")


@pytest.fixture(scope="module")
def six_metros(real_file):
    return load(real_file("tracts/metro_tracts_1990_2000.csv"))


def test_a_swept_drag_asks_nothing_draws_as_plotly_would_and_ends_exact(dashboard):
    view = dashboard("/schools?response-white=-3")
    approach(view, "response-white")
    asked, page = [], view.page
    page.on("request", lambda request: "_update" in request.url and asked.append(request.url))
    # The hand rests only when the test says so, however slow the machine.
    page.clock.install()
    page.clock.pause_at(time.time() + 60)
    drawings, verdicts = [], set()
    for _ in range(24):
        page.keyboard.press("ArrowRight")
        page.clock.run_for(50)
        verdicts.add(view.text("#verdict"))
        before, after = page.evaluate(_BEFORE_AND_AFTER_A_REDRAW)
        drawings.append(before)
        for ours, plotlys in zip(before, after, strict=True):
            assert ours == pytest.approx(plotlys, abs=1)
    labels = {tuple(mark[0] for mark in drawing) for drawing in drawings}
    assert (asked, len(labels) > 2, len(verdicts) > 2) == ([], True, True)
    band = page.locator("#curve .js-fill").first
    assert not band.is_visible()

    view.do(page.clock.resume)
    assert band.is_visible()
    assert [url.partition("?")[0].rpartition("_update/")[2] for url in asked] == ["settled/schools"]
    exact = dashboard("/schools?response-white=-1.8")
    assert view.traces("curve") == exact.traces("curve")
    assert view.text("#verdict") == exact.text("#verdict")


def test_a_sweep_is_not_used_once_another_control_has_changed_or_if_it_fails(dashboard):
    view = dashboard("/schools")
    approach(view, "draw-white")
    view.page.route("**/_update/sweep/**", lambda route: route.fulfill(body="not a sweep"))
    view.set("draw-minority", 50)
    with view.page.expect_request("**/_update/live/**"):
        view.press("draw-white", "ArrowRight")
    assert (view.query["draw-white"], view.query["draw-minority"]) == ("0.01", "0.5")


SWEEP = "/_update/sweep/schools?sweep-start=-0.9&sweep-step=0.01&sweep-notches=290&sweep-at=90"


def test_a_sweep_gives_way_to_an_awaited_answer_and_goes_on_from_where_it_was(monkeypatch):
    made = []
    monkeypatch.setattr("segdash.web.app.Traffic", lambda n: made.append(Traffic(n)) or made[0])
    client = create_app(None, Settings()).server.test_client()
    address = f"{SWEEP}&sweep-along=draw-white"
    with made[0].answering():
        assert client.get(address).json["frames"] == {}
    monkeypatch.setattr(sweeps, "_SECONDS", 600)
    rest = client.get(f"{address}&sweep-covered=60,200").json
    notches = sorted(map(int, rest["frames"]))
    assert rest["finished"]
    assert {0, 60, 200, 290} <= set(notches)
    assert not [notch for notch in notches if 60 < notch < 200]


@pytest.mark.parametrize(
    "fault",
    ["along=nothing", "along=draw-white&sweep-notches=99999", "along=years&sweep-covered=9,1"],
)
def test_a_sweep_of_no_slider_is_refused(fault):
    client = create_app(None, Settings()).server.test_client()
    assert client.get(f"{SWEEP}&sweep-{fault}").status_code == 400
