"""Objections to a District page whose words differ from what it draws. See `page_reader`."""

import re

import numpy as np

from tests.support.page_reader import PERCENT, agrees, fit_to_read

_WAYS = {"rose": 1, "up": 1, "more": 1, "fell": -1, "down": -1, "fewer": -1}


def _index(page):
    """The index that is drawn for each year, counted or projected."""
    if "trajectory" not in page.figures:
        return {}
    lines = (page.series("trajectory", name) for name in ("Scenario", "Observed"))
    return {int(year): index for x, y in lines for year, index in zip(x, y, strict=True)}


def _is(said, drawn):
    return abs(int(said) - drawn) <= 0.501


def indices_are_drawn(page):
    drawn, year = _index(page), page.link["year"]
    text = f"{page.text('verdict-today')} {page.text('verdict-change')}"
    text += f" {page.text('trajectory-title')}"
    said = [(at, index) for index, at in re.findall(r"(?<![\d,])(\d{1,3}) in (\d{4})", text)]
    said += re.findall(r"(?:in|for) (\d{4})(?:, when it was| is) (\d+)", text)
    said += re.findall(r"(\d{4})(?:, projected)?(\d+)", page.text("tiles"))
    if drawn:
        said.append((year, re.search(r"(\d+) out of 100", text)[1]))
    for at, index in said:
        if not _is(index, drawn[int(at)]):
            yield f"{index} is said of {at}, and {drawn[int(at)]} is drawn"


def directions(page):
    drawn, today = _index(page), int(page.link["year"])
    text = f"{page.text('verdict-change')} {page.text('trajectory-title')}"
    for way, year in re.findall(r"(rose|fell|up|down) from \d+ in (\d{4})", text):
        if _WAYS[way] * (drawn[today] - drawn[int(year)]) <= 0:
            yield f"the index is not {way} from {year}"
    steps = re.findall(r"(rose|fell) (\d+) points in (\d{4})", page.text("trajectory-caption"))
    for way, points, year in steps:
        if abs(_WAYS[way] * int(points) - drawn[int(year)] + drawn[int(year) - 1]) > 0.502:
            yield f"the index did not move so in {year}"


def counts_are_drawn(page):
    if "counts" not in page.figures:
        return
    lines = {
        one["name"].lower(): one["y"] for one in page.figures["counts"]["data"] if "name" in one
    }
    title, caption = (page.text(f"counts-{each}").replace(",", "") for each in ("title", "caption"))
    totals = np.sum(list(lines.values()), axis=0)
    today, way, then = re.match(r"(\d+) students? in \d+ (?:(\w+) from (\d+))?", title).groups()
    # Each line is rounded to a whole student.
    if abs(int(today) - totals[-1]) > 2 or (way and abs(int(then) - totals[0]) > 2):
        yield f"the lines add up to {totals}: {title!r}"
    if way and _WAYS[way] * (int(today) - int(then)) <= 0:
        yield f"the total is not {way}"
    for count, way, group in re.findall(
        r"(\d+) (more|fewer) (?:students? of )?(Asian and other|[\w-]+)", caption
    ):
        if _WAYS[way] * int(count) != lines[group.lower()][-1] - lines[group.lower()][0]:
            yield f"{group} did not change so: {caption!r}"


def range_is_drawn(page):
    bars = [one for one in page.figures["mixes"]["data"] if one["type"] == "bar"]
    shares, said = 1 - np.array(bars[-1]["x"]), re.findall(PERCENT, page.text("mixes-title"))
    if not (agrees(said[0], shares.min()) and agrees(said[-1], shares.max())):
        yield f"the bars run from {shares.min()} to {shares.max()}, and not {said}"


def the_largest_change_is_first(page):
    large = page.text("changing").partition("Schools with under")[0]
    sizes = [float(size) for size in re.findall(r"^[+−]?(\d+\.\d)$", large, re.MULTILINE)]
    if sizes != sorted(sizes, reverse=True):
        yield f"the changes are {sizes}"


DISTRICT_CHECKS = (
    fit_to_read,
    indices_are_drawn,
    directions,
    counts_are_drawn,
    range_is_drawn,
    the_largest_change_is_first,
)
