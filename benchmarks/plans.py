"""Plans for Los Angeles Unified's 454 elementary schools: a click, and the best ten pairs.

Then an area moved by hand, among Baltimore's 10,025 blocks.
"""

import statistics
import subprocess
import sys
import time

from benchmarks.repaint import REAL_DATA, bare_page_move, chromium, listening, serving

_FILE = str(REAL_DATA / "history" / "california_2011_2016.csv.gz")
_VIEW = "district=Los+Angeles+Unified&level=elementary"
_SEARCH = ("--level", "elementary", "--search", "--pairs", "10", "--within-miles", "2", "--json")
# The peer starts Python, reads the same file and loads the same solver, and does nothing more.
_PEER = f"import pandas, scipy.optimize; pandas.read_csv({_FILE!r})"
_BALTIMORE = REAL_DATA / "homes" / "baltimore"
_SETTLED_AREA = '#border-areas [aria-pressed=false]:not([data-sets^="0 "], [data-sets^="1 "])'
_CLICKS, _WARM_UP = 15, 3

# The clock stops at the frame after the scorecard's headline and figures have changed.
_ONE_CLICK = """async () => {
    const figure = () => document.querySelector('#scores tbody').textContent;
    const [before, start] = [figure(), performance.now()];
    document.querySelector('#school-card [data-sets-entry-kind=close]').click();
    while (figure() === before) await new Promise(requestAnimationFrame);
    await new Promise(done => setTimeout(done));
    return performance.now() - start;
}"""
_ONE_MOVE = _ONE_CLICK.replace("#school-card [data-sets-entry-kind=close]", _SETTLED_AREA)
_SCHOOLS = "plot => plot.data.find(trace => trace.customdata).customdata"
_AT_REST = "() => !document.querySelector('[data-waiting]')"


def seconds(*arguments: str) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, *arguments], check=True, capture_output=True)
    return time.perf_counter() - start


def time_the_command() -> None:
    command = ("-m", "segdash", "plan", _FILE, "--district", "Los Angeles Unified", *_SEARCH)
    turns = [(seconds(*command), seconds("-c", _PEER)) for _ in range(6)][1:]
    ours, peer = map(statistics.median, zip(*turns, strict=True))
    print(f"The best ten pairs, from the shell: {ours:.2f} s, or {ours / peer:.1f} x the peer")
    print("(target: under 2 s)")


def time_the_page() -> None:
    with (
        serving("app:server", SEGDASH_DATA=_FILE) as (address, _),
        serving("benchmarks.bare_page:server") as (bare, _),
        chromium() as browser,
    ):
        peer = bare_page_move(browser, bare)
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.goto(f"{address}/plans?{_VIEW}")
        page.wait_for_selector("#map .maplibregl-canvas")
        times = []
        schools = page.eval_on_selector("#map .js-plotly-plot", _SCHOOLS)
        for school in schools[: _WARM_UP + _CLICKS]:
            page.evaluate("school => segdash.click({school})", school)
            page.wait_for_function(_AT_REST)
            time.sleep(1.5)
            click = page.evaluate(_ONE_CLICK)
            page.wait_for_function(_AT_REST)
            time.sleep(1.5)
            times.append((click, peer()))
        ours, floor = map(statistics.median, zip(*times[_WARM_UP:], strict=True))
        print(f"A click: {ours:.0f} ms, or {ours / floor:.1f} x the bare page (target: 200 ms)")
        start = time.perf_counter()
        page.evaluate("to => segdash.open(to)", f"/plans/pairs?{_VIEW}&pairs=10")
        page.wait_for_selector("#gains .main-svg")
        print(f"The best ten pairs, with their chart: {time.perf_counter() - start:.2f} s")


def time_a_move() -> None:
    files = [str(_BALTIMORE / each) for each in ("schools.csv", "areas.geojson", "zones.geojson")]
    command = [sys.executable, "-m", "segdash", files[0], "--homes", files[1], "--zones", files[2]]
    with (
        listening([*command, "--port", "{port}", "--no-browser"]) as (address, _),
        serving("benchmarks.bare_page:server") as (bare, _),
        chromium() as browser,
    ):
        peer = bare_page_move(browser, bare)
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.goto(f"{address}/plans")
        page.wait_for_selector("#map .map-legend")
        school = page.eval_on_selector("#map .js-plotly-plot", _SCHOOLS)[0]
        page.evaluate("redraw => segdash.click({redraw})", school)
        times = []
        for _ in range(_WARM_UP + _CLICKS):
            page.wait_for_function(_AT_REST)
            time.sleep(1.5)
            floor = peer()
            times.append((page.evaluate(_ONE_MOVE), floor))
        ours, floor = map(statistics.median, zip(*times[_WARM_UP:], strict=True))
        print(f"A move: {ours:.0f} ms, or {ours / floor:.1f} x the bare page (target: 200 ms)")


if __name__ == "__main__":
    time_the_command()
    time_the_page()
    time_a_move()
