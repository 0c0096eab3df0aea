"""Reads a page as a visitor does: its text and the series in its charts, and nothing behind them.

`read` takes the page at an address. Each of `GENERAL_CHECKS` yields its objections to a page,
however that is worded. `tests.support.look_ahead_checks` adds those that know the sentences.
"""

import json
import re
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
from dash.development.base_component import Component

from segdash.web.renderer import render

PERCENT = r"(?:under 0\.1%|over 99\.9%|\d+(?:\.\d)?%)"
YEAR = r"(?<![\d,.])(?:19|20)\d\d(?![\d%]|[,.]\d| paper)"
ROUNDING = 1.1e-5
"""A figure gives a share to five places."""

_TIME_CHARTS = ("path", "trajectory")
_BLOCKS = {"Div", "P", "Li", "H1", "H2", "Summary", "Section", "Button", "Td", "Th"}
_UNFIT = re.compile(
    r"\b(?:nan|NaN|inf|None(?! of)|n/a|null|True|False)\b|(?:about|at most|at least) (?:under|over)"
    r"|(?<!\w)--[a-z]|\w=\w|\b[a-z]+_[a-z]+\b|\b(?:draw|response)-(?:white|minority|years)\b"
    r"|\b(?:amenity-\w|\w+-years\b)|[{}]|[\d,]{6,}(?:\.\d)?%"
    r"|\de[+-]\d|−0(?:\.0+)?(?![.\d])| [,.](?!\d)|\.\.(?!\.)"
    r"|(?<![\d,.])1 (?:\w+ )?(?:students|residents|schools|tracts|households|points)\b"
)


@dataclass
class Shown:
    """By the id of each element. A text has a line for each paragraph or item."""

    link: dict
    texts: dict = field(default_factory=dict)
    figures: dict = field(default_factory=dict)
    sliders: dict = field(default_factory=dict)
    rows: list = field(default_factory=list)
    name: str = ""

    def text(self, element):
        """With the place's name as NAME, since that may hold a number or any word."""
        text = self.texts.get(element, "")
        text = text.replace(self.name, "NAME") if self.name else text
        return re.sub(r"NAME(, near [^,]+(, [A-Z][^,]*)*)?, (?=would|is|was)", "NAME ", text)

    def trace(self, chart, name):
        return next((one for one in self.figures[chart]["data"] if one.get("name") == name), None)

    def series(self, chart, name):
        """Its x and its y, with NaN for a gap."""
        trace = self.trace(chart, name) or {"x": [], "y": []}
        return np.array(trace["x"], dtype=float), np.array(trace["y"], dtype=float)

    def band(self, chart):
        """Its low and its high edge, by x."""
        x, y = self.series(chart, "80% band")
        return {x[at]: (y[at], y[-1 - at]) for at in range(len(x) // 2)}

    def labels(self, chart):
        written = [one for one in self.figures[chart]["data"] if one.get("mode") == "text"]
        return [re.sub(r"</?b>", "", text).strip() for one in written for text in one["text"]]

    @property
    def years(self):
        return self.series("path", "Scenario")[0].astype(int).tolist()

    @property
    def usual(self):
        return self.series("path", "Baseline")[1]

    @property
    def yours(self):
        return self.series("path", "Scenario")[1]

    @property
    def closes(self):
        """The year in which the path is gone for good."""
        last = np.flatnonzero(np.isfinite(self.yours))[-1]
        return self.years[last + 1] if last + 1 < len(self.years) else None

    @property
    def markers(self):
        """The share and the kind of each that belongs to the scenario's curve."""
        trace = self.trace("curve", "Equilibria")
        return [
            (share, "tipping" if "tip" in text.lower() else text.split()[0].lower())
            for share, text in zip(trace["x"], trace["text"], strict=True)
            if not re.search("no change|baseline", text, re.IGNORECASE)
        ]

    @property
    def tipping_points(self):
        return [share for share, kind in self.markers if kind == "tipping"]

    @property
    def upright(self):
        """The share at which the curve's upright line stands."""
        upright = (one["x"] for one in self.figures["curve"]["data"] if len(one["x"]) == 2)
        return next((x[0] for x in upright if x[0] == x[1]), self.yours[0])

    @property
    def start(self):
        """Where the path sets out. On the last year's curve, the upright line is where it ends."""
        return self.yours[0] if f"in {self.years[-1]}" in self.text("curve-title") else self.upright

    @property
    def is_at_a_tipping_point(self):
        """Then neither stable point is its own."""
        return self.upright in self.tipping_points

    @property
    def destination(self):
        """The marker on the same side of every tipping point as the upright line."""
        passed = sum(point < self.upright for point in self.tipping_points)
        return self.markers[2 * passed][0]


def read(site, path, query, name=""):
    tree, state = render(site, path, query)
    shown = Shown(state["query"], name=name)
    shown.texts["page"] = _tidy(_gather(tree, shown))
    return shown


def text_of(children):
    return _tidy(_gather(children, Shown({})))


def _plain(value):
    return value.to_plotly_json() if hasattr(value, "to_plotly_json") else list(value)


def _tidy(text):
    return "\n".join(filter(None, map(str.strip, text.split("\n"))))


def _gather(node, shown):
    if isinstance(node, list | tuple):
        return "".join(_gather(child, shown) for child in node)
    if not isinstance(node, Component):
        return "" if node is None else str(node)
    text, name = _gather(getattr(node, "children", None), shown), getattr(node, "id", None)
    if isinstance(name, str):
        shown.texts[name] = _tidy(text)
    elif name and "chart" in name:
        shown.figures[name["chart"]] = json.loads(json.dumps(node.figure, default=_plain))
    elif name and "slider" in name:
        shown.sliders[name["slider"]] = {"value": node.value, "marks": node.marks or {}}
    shown.rows += getattr(node, "rowData", None) or []
    return f"\n{text}\n" if type(node).__name__ in _BLOCKS or name else text


def agrees(said, share):
    """Whether `said` is `share` as a percent, to the places that it gives."""
    if said == "under 0.1%":
        return 0 <= share < 0.001
    if said == "over 99.9%":
        return 0.999 < share <= 1
    number = said.rstrip("%")
    half = 0.5 * 10 ** -len(number.partition(".")[2])
    return bool(abs(float(number) - 100 * share) <= half + 100 * ROUNDING)


def value_of(said):
    return {"under 0.1%": 0.0002, "over 99.9%": 0.9998}.get(said) or float(said[:-1]) / 100


def sentences(text):
    return [each for each in re.split(r"\n|(?<=\.) (?=[A-Z\d])", text) if each]


def fit_to_read(page):
    parts = ("verdict", "notes", "findings", "curve-reason", "exit-method")
    elements = [key for key in page.texts if key in parts or key.endswith(("-title", "-caption"))]
    labels = [label for chart in page.figures for label in page.labels(chart)]
    for text in [*map(page.text, elements), *labels]:
        for line in text.split("\n"):
            if found := _UNFIT.search(line):
                yield f"{found[0]!r} in {line!r}"


def one_year(page):
    """The headline, the titles and the right edge of each chart look ahead to the same year."""
    first, last = page.years[0], page.years[-1]
    if "years" in page.link and last != first + int(page.link["years"]):
        yield f"the path ends in {last}"
    for chart in _TIME_CHARTS:
        edge = page.figures[chart]["layout"]["xaxis"]["range"][1]
        if not last <= edge < last + 1 or page.series(chart, "Scenario")[0][-1] != last:
            yield f"the {chart} chart ends at {edge}, and not in {last}"
    for element in ("verdict-today", "curve-title", "path-title", "trajectory-title"):
        for year in map(int, re.findall(YEAR, page.text(element))):
            if year not in (first, last, page.closes):
                yield f"{element} speaks of {year}, on a page that looks ahead to {last}"


def numbers_are_drawn(page):
    """A headline's percents are the ends of the paths, and a title's are in its own chart."""
    ends = [page.usual[0], page.usual[-1], page.yours[0], page.yours[-1]]
    marked = [share for share, _ in page.markers]
    drawn = {"verdict-today": ends, "path-title": ends, "curve-title": marked}
    for element, shares in drawn.items():
        for said in re.findall(PERCENT, page.text(element)):
            if not any(agrees(said, share) for share in shares):
                yield f"{element} gives {said}, which is not drawn: {page.text(element)!r}"


def headline_has_the_change(page):
    said = re.findall(PERCENT, page.text("verdict-today"))
    differs = abs(page.yours[-1] - page.usual[-1]) > 0.01
    if differs and not any(agrees(each, page.yours[-1]) for each in said):
        yield f"the path ends at {page.yours[-1]:.0%}: {page.text('verdict-today')!r}"


def directions(page):
    """A word of direction, or a share that the place is heading for, follows the bold line."""
    move = page.yours[-1] - page.yours[0]
    for element in ("verdict-today", "verdict-change", "path-title"):
        text = page.text(element)
        ways = [1 for _ in re.findall(r"\b(?:rises|up from)\b", text)]
        ways += [-1 for _ in re.findall(r"\b(?:falls|down from)\b", text)]
        for said in re.findall(rf"heading (?:toward|for)(?: about)? ({PERCENT})", text):
            if abs(value_of(said) - page.yours[0]) > 0.01 and abs(move) > 0.01:
                ways.append(value_of(said) - page.yours[0])
        if any(way * move < 0 for way in ways):
            yield f"the line goes from {page.yours[0]:.0%} to {page.yours[-1]:.0%}: {text!r}"


def closed_has_no_future(page):
    said = f"{page.text('verdict-today')} {page.text('curve-title')}"
    if page.closes and (page.markers or re.search("settle|heading|would be", said)):
        yield f"it closes in {page.closes}: {said!r}"


def against_the_path(page):
    """Whether the stable point lies one way from the start, and the path visibly goes the other."""
    if page.closes or len(page.years) == 1 or page.is_at_a_tipping_point:
        return False
    pull, move = page.destination - page.start, page.yours[-1] - page.start
    return bool(pull * move < 0 and min(abs(pull), abs(move)) > 0.01)


def says_why_it_strays(page):
    if against_the_path(page) and "because" not in page.text("curve-reason"):
        yield f"no reason for a stable point at {page.destination:.0%}, and {page.yours[-1]:.0%}"


def markers_on_crossings(page):
    """Each marker is where the drawn curve crosses the diagonal, and each crossing has one."""
    x, y = page.series("curve", "Scenario")
    if not len(x):
        return
    above, trace = y - x, page.trace("curve", "Equilibria")
    if trace["x"] != trace["y"]:
        yield "a marker is off the diagonal"
    shares = np.array([share for share, _ in page.markers])
    # The curve starts above the diagonal, and each marker passed puts it on the other side.
    sides = 1 - 2 * (np.searchsorted(shares, x) % 2)
    if (wrong := (above * sides < -2 * ROUNDING) & ~np.isin(x, shares)).any():
        yield f"the curve is on the wrong side at {x[wrong][0]}, for markers at {shares}"
    for at, (share, kind) in enumerate(page.markers):
        if (kind == "tipping") != (at % 2 == 1):
            yield f"the marker at {share} is called {kind}"
        cell = above[np.abs(x - share) <= 0.01 + ROUNDING]
        if cell.min() * cell.max() > 0 and np.abs(cell).min() > 0.002:
            yield f"the curve does not meet the diagonal at {share}"


def tipping_point_in_its_range(page):
    pattern = rf"(?:lie between|anywhere from) ({PERCENT}) (?:and|to) ({PERCENT})"
    text = f"{page.text('verdict')}\n{page.text('notes')}"
    for low, high in set(re.findall(pattern, text)):
        points = page.tipping_points
        inside = [value_of(low) - 0.0051 <= point <= value_of(high) + 0.0051 for point in points]
        if points and not any(inside):
            yield f"a tipping point is drawn at {points}, and said to lie from {low} to {high}"


def axes_fit(page):
    """Each holds its lines and its band, spans about 25 points or more, and wastes little."""
    for chart in _TIME_CHARTS:
        figure = page.figures[chart]
        scale = figure["layout"].get("meta", {}).get("scale", 1)
        low, high = np.array(figure["layout"]["yaxis"]["range"]) / scale
        named = [one["y"] for one in figure["data"] if one.get("name")]
        values = np.array([y for each in named for y in each if y is not None]) / scale
        if high - low < 0.24:
            yield f"the {chart} axis spans only {high - low:.2f}"
        if not len(values):
            continue
        if values.min() < low or values.max() > high:
            yield f"the {chart} axis, {low} to {high}, cuts off {values.min()} to {values.max()}"
        has_goal = len(figure["layout"]["shapes"]) > 1
        if not has_goal and high - low > max(np.ptp(values), 0.25) + 0.12:
            yield f"the {chart} axis spans {high - low:.2f}, for lines within {np.ptp(values):.2f}"


def follows_its_curve(page):
    """Under `dynamics=curve`, each year closes the turnover's part of the gap to the curve."""
    if page.link.get("dynamics") != "curve" or page.closes:
        return
    timed = any(key.endswith("-years") for key in page.link)
    slider = page.sliders["turnover"]
    paces = {"Baseline": next(iter(slider["marks"])), "Scenario": slider["value"]}
    for line in ["Baseline"] if timed else paces:
        (x, y), pace = page.series("curve", line), paces[line] / 100
        path = page.series("path", line)[1]
        if line == "Scenario":
            path = np.r_[page.start, path[1:]]
        for year, (now, then) in zip(page.years, pairwise(path), strict=False):
            cell = y[np.abs(x - now) <= 0.01 + ROUNDING]
            low, high = (now + pace * (each - now) for each in (cell.min(), cell.max()))
            if not low - 0.001 <= then <= high + 0.001:
                yield f"from {now} in {year} the {line} goes to {then}, and its curve to {low:.3f}"
                break


GENERAL_CHECKS = (
    fit_to_read,
    one_year,
    numbers_are_drawn,
    headline_has_the_change,
    directions,
    closed_has_no_future,
    says_why_it_strays,
    markers_on_crossings,
    tipping_point_in_its_range,
    axes_fit,
    follows_its_curve,
)


def objections(page, checks):
    return [f"{check.__name__}: {fault}" for check in checks for fault in check(page)]
