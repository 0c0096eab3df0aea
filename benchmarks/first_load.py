"""From a first visit, with nothing cached, to the School page's drawn curve on a warm server."""

import statistics
import time

from playwright.sync_api import Browser

from benchmarks.repaint import LOS_ANGELES, chromium, serving, slow_down

_VISITS = 7

# The clock stops at the frame that shows the chart's line.
_WATCH = """chart => {
    window.drawn = new Promise((done, fail) => {
        setTimeout(fail, 30000, 'no chart');
        const watch = new MutationObserver(() => {
            if (!document.querySelector(`#${chart} .js-line`)) return;
            watch.disconnect();
            requestAnimationFrame(() => setTimeout(() => done(performance.now())));
        });
        watch.observe(document, {childList: true, subtree: true});
    });
}"""


def visit(
    browser: Browser, address: str, chart: str, latency_ms: int = 0, megabits: float = 0
) -> float:
    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        page = context.new_page()
        page.add_init_script(f"({_WATCH})({chart!r})")
        slow_down(page, latency_ms, megabits)
        time.sleep(1)
        page.goto(address, wait_until="commit")
        return float(page.evaluate("window.drawn"))


def main() -> None:
    with (
        serving("app:server", SEGDASH_DATA=LOS_ANGELES) as (ours, _),
        serving("benchmarks.bare_page:server") as (bare, _),
        chromium() as browser,
    ):
        school = (browser, f"{ours}/schools", "curve")
        times = [
            (visit(*school), visit(browser, bare, "first"), visit(*school, 100, 10))
            for _ in range(_VISITS + 2)
        ]
    page, floor, remote = map(statistics.median, zip(*times[2:], strict=True))
    print(f"The curve is drawn after {page:.0f} ms; the bare page's, after {floor:.0f} ms")
    print(f"That is {page / floor:.2f} x (target: at most 1.5)")
    print(f"At 10 Mbit/s and 100 ms: {remote / 1000:.2f} s (target: at most 3)")


if __name__ == "__main__":
    main()
