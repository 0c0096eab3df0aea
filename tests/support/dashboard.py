"""Drives the dashboard in a browser, as a user would."""

import re
from urllib.parse import parse_qsl, urlsplit

# A pattern is matched without a round trip to Python for each request.
_OUTSIDE = re.compile(r"^(?!blob:|data:|https?://127\.0\.0\.1[:/])")
_READY = """() => document.querySelector('.frame')
    && !document.querySelector('[data-waiting]')
    && [...document.querySelectorAll('.plot')].every(plot => plot.querySelector('.main-svg'))
    && [...document.querySelectorAll('.slider')].every(one => one.querySelector('[role=slider]'))"""
# With no graphics card a map takes seconds to draw, so only tests marked `maps` get theirs.
_BLANK_MAPS = """document.addEventListener('load', function blankMaps() {
    if (!window.Plotly) return;
    document.removeEventListener('load', blankMaps, true);
    const {react} = Plotly;
    Plotly.react = (plot, ...figure) => (figure[0]?.layout ?? figure[1])?.map
        ? react(plot, [], {xaxis: {visible: false}, yaxis: {visible: false}})
        : react(plot, ...figure);
}, true)"""


class Dashboard:
    def __init__(self, page, address, *, maps=False):
        self.page = page
        self.address = address
        self.errors = []
        self.blocked = []
        page.on("console", lambda line: line.type == "error" and self.errors.append(line.text))
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        page.context.route(_OUTSIDE, self._block)
        if not maps:
            page.context.add_init_script(_BLANK_MAPS)

    def _block(self, route):
        self.blocked.append(route.request.url)
        route.abort()

    def open(self, path):
        self.page.goto(path if path.startswith("http") else self.address + path)
        return self.ready()

    def go(self, path):
        """Lay out a page afresh, without loading the scripts again if they are here."""
        if self.page.url == "about:blank":
            return self.open(path)
        # A pointer left over a slider would start that slider's sweep.
        self.page.mouse.move(0, 0)
        self.page.evaluate("document.activeElement.blur(); segdash.toast(''); scrollTo(0, 0)")
        return self.do(lambda: self.page.evaluate("path => segdash.open(path)", path))

    def ready(self):
        self.page.wait_for_function(_READY)
        return self

    def do(self, action):
        """Act, and wait until the page has followed, whether in place or laid out afresh."""
        self.page.evaluate(
            """() => {
                window.followed = false;
                for (const name of ['segdash:settled', 'segdash:page'])
                    document.addEventListener(name, () => window.followed = true, {once: true});
            }"""
        )
        action()
        self.page.wait_for_function("() => window.followed")
        # Plotly draws in the frames after its new figure arrives.
        self.page.evaluate(
            "() => new Promise(done => requestAnimationFrame(() => setTimeout(done, 60)))"
        )
        return self.ready()

    def click(self, selector):
        return self.do(self.page.locator(selector).click)

    def set(self, control, value):
        """Type into a slider's number box."""
        return self.do(lambda: self.page.locator(f"#{control} input").last.fill(str(value)))

    def press(self, control, key):
        return self.do(lambda: self.page.locator(f"#{control} [role=slider]").last.press(key))

    def choose(self, control, label):
        """Pick from a row of alternatives, or from a menu."""
        within = self.page.locator(f"#{control}")
        if within.locator(".dash-dropdown").count():
            within.locator(".dash-dropdown").click()
            return self.do(self.page.get_by_role("option", name=label).first.click)
        return self.do(within.locator("label", has_text=label).click)

    def search(self, control, typed, label):
        self.page.locator(f"#{control} .dash-dropdown").click()
        self.page.locator(".dash-dropdown-search").fill(typed)
        return self.do(self.page.get_by_role("option", name=label).first.click)

    def find(self, typed, label):
        """Go to a place by the search box at the top."""
        self.page.get_by_role("combobox", name="Search any place").fill(typed)
        return self.do(self.page.get_by_role("option", name=label).first.click)

    def from_datasets(self, label):
        """Choose from the dataset's menu, which on a narrow screen is part of the one menu."""
        menu = self.page.locator(".masthead > :is(.datasets, #menu):visible")
        menu.locator("summary").first.click()
        return self.do(menu.get_by_role("link", name=label, exact=True).click)

    def tab_to(self, selector, most=60):
        """Reach something with the Tab key alone."""
        wanted = self.page.locator(selector).first
        for _ in range(most):
            if wanted.evaluate("one => one === document.activeElement"):
                return
            self.page.keyboard.press("Tab")
        raise AssertionError(f"{most} presses of Tab did not reach {selector}")

    def plot_area(self, chart):
        """The box inside a chart's axes."""
        return self.page.locator(f"#{chart} .nsewdrag").bounding_box()

    def unfold(self, title):
        self.page.locator("summary", has_text=title).click()

    def text(self, selector):
        return " ".join(self.page.locator(selector).inner_text().split())

    def notes(self, title="What this rests on"):
        """Those that open on request."""
        self.unfold(title)
        notes = self.text("#notes")
        self.page.keyboard.press("Escape")
        return notes

    def value(self, control):
        return float(self.page.locator(f"#{control} input").last.input_value())

    def traces(self, chart):
        """The named traces that a chart is showing."""
        data = self.page.eval_on_selector(f"#{chart} .js-plotly-plot", "plot => plot.data")
        return {trace["name"]: trace for trace in data if "name" in trace}

    @property
    def query(self):
        return dict(parse_qsl(urlsplit(self.page.url).query))
