"""Times a page from a slider's move to its charts' repaint, beside the bare page."""

import os
import shutil
import socket
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from functools import partial
from pathlib import Path

import httpx
import psutil
from playwright.sync_api import Browser, Page, sync_playwright

ROOT = Path(__file__).resolve().parents[1]
REAL_DATA = ROOT.parent / "shared" / "data"
LOS_ANGELES = str(REAL_DATA / "schools" / "la_county_2011_2016.csv")
_WARM_UP = 5

# The clock stops once every chart has been drawn anew, and the frame that shows them is painted.
_ONE_MOVE = """async ([slider, charts, key]) => {
    const plots = charts.map(name => document.querySelector(`#${name} .js-plotly-plot`));
    const redrawn = plot => new Promise(done => plot.once('plotly_afterplot', done));
    const drawn = Promise.all(plots.map(redrawn));
    const thumb = document.querySelector(`#${slider} [role=slider]`);
    const map = document.querySelector(`#${slider} .js-plotly-plot`);
    const pointNumber = window.clicked = (window.clicked ?? 0) + 1;
    thumb?.focus();
    const start = performance.now();
    if (map) map.emit('plotly_click', {points: [{curveNumber: 0, pointNumber}]});
    else thumb.dispatchEvent(new KeyboardEvent('keydown', {key, bubbles: true}));
    await Promise.race([drawn, new Promise((_, fail) => setTimeout(fail, 20000, 'no repaint'))]);
    await new Promise(done => requestAnimationFrame(() => setTimeout(done)));
    return performance.now() - start;
}"""


def serving(
    application: str, *options: str, **environment: str
) -> AbstractContextManager[tuple[str, psutil.Process]]:
    """A WSGI application under gunicorn."""
    gunicorn = [sys.executable, "-m", "gunicorn", "--bind", "127.0.0.1:{port}", *options]
    return listening([*gunicorn, "--log-level", "warning", application], **environment)


@contextmanager
def listening(command: list[str], **environment: str) -> Iterator[tuple[str, psutil.Process]]:
    """A server on some `{port}` of loopback: its address, and its process."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = str(probe.getsockname()[1])
    words = [word.replace("{port}", port) for word in command]
    settings = os.environ | {"WEB_CONCURRENCY": "1", "SEGDASH_LOG": "problems"} | environment
    with subprocess.Popen(words, cwd=ROOT, env=settings) as server:
        try:
            client = httpx.Client(
                transport=httpx.HTTPTransport(retries=8), timeout=120, trust_env=False
            )
            client.get(f"http://127.0.0.1:{port}/")
            yield f"http://127.0.0.1:{port}", psutil.Process(server.pid)
        finally:
            server.terminate()


@contextmanager
def chromium() -> Iterator[Browser]:
    found = shutil.which("chromium") or shutil.which("chromium-browser")
    with sync_playwright() as playwright:
        flags = [
            "--enable-unsafe-swiftshader",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
        ]
        yield playwright.chromium.launch(executable_path=found, args=flags)


def slow_down(page: Page, latency_ms: int, megabits: float = 0) -> None:
    speed = megabits * 1e6 / 8 or -1
    conditions = {"latency": latency_ms, "downloadThroughput": speed, "uploadThroughput": speed}
    session = page.context.new_cdp_session(page)
    session.send("Network.enable")
    session.send("Network.emulateNetworkConditions", {"offline": False, **conditions})


def _open(browser: Browser, address: str, slider: str, charts: Sequence[str]) -> Page:
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.goto(address)
    for selector in (
        f"#{slider} :is([role=slider], .js-plotly-plot)",
        *(f"#{name} .cartesianlayer, #{name} .maplayer" for name in charts),
    ):
        page.wait_for_selector(selector, state="attached", timeout=300_000)
    return page


def _move(page: Page, slider: str, charts: Sequence[str]) -> float:
    time.sleep(0.4)
    page.wait_for_function("() => !document.querySelector('[data-waiting]')")
    # Always onward, so that no answer is one that the server has already worked out.
    taken: float = page.evaluate(_ONE_MOVE, [slider, list(charts), "ArrowLeft"])
    page.wait_for_function("() => !document.querySelector('[data-waiting]')")
    return taken


def bare_page_move(browser: Browser, address: str) -> Callable[[], float]:
    """Times one move of the bare page's slider, each time that it is called."""
    charts = ["first", "second"]
    return partial(_move, _open(browser, address, "slider", charts), "slider", charts)


def against_bare_page(
    path: str,
    slider: str,
    charts: Sequence[str],
    *,
    data: str = "",
    target: float = 1.5,
    latency_ms: int = 0,
    moves: int = 20,
) -> None:
    """Print the medians of `moves` moves of `slider`, taken in turn with the bare page's.

    `slider` may instead name a map, whose points are then clicked one after another. Only our page
    has `latency_ms` added to its requests.
    """
    with (
        serving("app:server", SEGDASH_DATA=data) as (ours, master),
        serving("benchmarks.bare_page:server") as (bare, _),
        chromium() as browser,
    ):
        opened, peer = _open(browser, ours + path, slider, charts), bare_page_move(browser, bare)
        slow_down(opened, latency_ms)
        times = [(_move(opened, slider, charts), peer()) for _ in range(_WARM_UP + moves)]
        memory = max(worker.memory_info().rss for worker in master.children()) / 2**20
    first = times[0][0]
    page, floor = map(statistics.median, zip(*times[_WARM_UP:], strict=True))
    print(f"{path}, {slider}: {len(charts)} charts in {page:.0f} ms; the bare page, {floor:.0f} ms")
    print(f"The first move, with no warning, took {first:.0f} ms")
    print(f"That is {page / floor:.2f} x (target: at most {target})")
    print(f"The worker holds {memory:.0f} MB")
