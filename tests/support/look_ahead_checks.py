"""Reads each sentence of the School and Neighborhood pages against the series that they draw.

A headline or a title must match one of the forms here in full, so that a new number cannot go
unread. What is expected comes from the traces and the link alone.
"""

import re

import numpy as np

from tests.support.page_reader import (
    GENERAL_CHECKS,
    PERCENT,
    ROUNDING,
    YEAR,
    agrees,
    sentences,
    value_of,
)

_DISTRICTS = ("District, baseline", "District")
_COUNT = r"[\d,]+"
_WHEN = r"(?:today|in {first})"
_EMPTIED = rf"(?:, but would have {_COUNT} students?, not {_COUNT})?"
_HEADLINES = (
    rf"NAME (?:is|was) {{start}} minority {_WHEN}\.",
    r"NAME (?:is|was) {start} minority, and \D+ cannot show where it is heading\.",
    rf"With your changes, NAME would close in {{closes}}, and its {_COUNT} students? would \D+",
    r"With your changes, NAME would be {yours} minority (?:in {last}|at once), "
    rf"instead of {{usual}}{_EMPTIED}\.",
    r"With your changes, NAME would be {yours_and_usual} minority in {last}, "
    rf"about the same as without them{_EMPTIED}\.",
    rf"{{premise}}, NAME would be {{usual}} minority in {{last}}, \w+ from {{start}} {_WHEN}\.",
    rf"{{premise}}, NAME would be {{usual_and_start}} minority in {{last}}, the same as {_WHEN}\.",
)
_CURVE_TITLES = (
    r"A closed school has no curve",
    r"No tipping point(?: in {last})?: "
    r"(?:a small push fades|your changes remove it|the share swings back and forth)",
    rf"(?:A tipping point|Tipping points) at {PERCENT}(?: and {PERCENT})*(?: in {{last}})?: \D+",
)
_LEVERS = {
    "draw-white": "draw",
    "draw-minority": "draw",
    **dict.fromkeys(("response-white", "response-minority", "turnover")),
    **dict.fromkeys(("households", "integration")),
    **{key: key for key in ("band", "seats", "partner", "close")},
}


def _is_paper(page):
    return page.link.get("v") == "1" or page.link.get("responses", "history") != "history"


def _is_mixed(page):
    is_school = "exit" not in page.figures
    return is_school and _is_paper(page) and page.link.get("dynamics", "projection") == "projection"


def _changes(page):
    return [key for key in page.link if key in _LEVERS or key.startswith("amenity-")]


def _read(page, element, forms):
    """Each `{slot}` of the form that matches must hold what the path chart gives for it."""
    shares = {"start": page.usual[0], "usual": page.usual[-1], "yours": page.yours[-1]}
    years = {"first": page.years[0], "last": page.years[-1], "closes": page.closes}
    slots = {"premise": r"(?:\D+|In the 201[26] paper’s model)"}
    slots |= {key: rf"(?P<{key}>\d{{4}})" for key in years}
    slots |= {
        key: f"(?P<{key}>{PERCENT})" for key in (*shares, "yours_and_usual", "usual_and_start")
    }
    text = page.text(element)
    found = next(filter(None, (re.fullmatch(form.format(**slots), text) for form in forms)), None)
    if not found:
        yield f"{element} cannot be read: {text!r}"
        return
    for slot, said in found.groupdict().items():
        if slot in years and said and int(said) != years[slot]:
            yield f"{element} gives {said} for {years[slot]}: {text!r}"
        for key in slot.split("_and_"):
            if key in shares and not agrees(said, shares[key]):
                yield f"{element} gives {said} for {shares[key]}: {text!r}"


def headline(page):
    yield from _read(page, "verdict-today", _HEADLINES)
    text, said = page.text("verdict-today"), re.findall(PERCENT, page.text("verdict-today"))
    if len(said) > 1 and abs(value_of(said[0]) - value_of(said[1])) < 0.0005:
        yield f"it contrasts a number with itself: {text!r}"
    yield from _emptied(text)
    chipped = any(page.text(f"chip-{key}") for key in _changes(page))
    if len(page.years) > 1 and chipped != text.startswith("With your changes"):
        yield f"the chips and the headline differ on whether anything is changed: {text!r}"
    if bool(page.closes) != ("would close" in text):
        yield f"the path closes in {page.closes}: {text!r}"
    if "cannot show" in text and np.ptp(page.usual) > 0.005:
        yield f"the path moves: {text!r}"
    if "paper’s model" in text and (_is_mixed(page) or not _is_paper(page)):
        yield f"the path is not the paper’s: {text!r}"
    if "With no change," in text and _is_paper(page) and not _is_mixed(page):
        yield f"the path is the paper’s: {text!r}"
    counted = dict(zip(*page.series("path", "Observed"), strict=True))
    if abs(counted[page.years[0]] - page.usual[0]) > ROUNDING:
        yield "the path does not set out from the share that was counted"
    if "today" in text and max(counted) > page.years[0]:
        yield f"later years are drawn: {text!r}"


def _emptied(text):
    if sizes := re.search(rf"would have ({_COUNT}) students?, not ({_COUNT})", text):
        has, had = (int(each.replace(",", "")) for each in sizes.groups())
        if has > had / 2 + 1:
            yield f"the school keeps most of its students: {text!r}"


def tiles(page):
    first, last = page.years[0], page.years[-1]
    label, note = page.text("tile-start-label"), page.text("tile-start-note")
    if (label, note) not in (("Today", f"counted, {first}"), (str(first), "counted")):
        yield f"the first tile is of {first}: {label!r}, {note!r}"
    if not agrees(page.text("tile-start"), page.usual[0]):
        yield f"the first tile gives {page.text('tile-start')} for {page.usual[0]}"
    changed = page.text("verdict-today").startswith("With your changes")
    wanted = {"usual": last > first, "yours": changed and last > first}
    for tile, words, path in (
        ("usual", "no change", page.usual),
        ("yours", "your changes", page.yours),
    ):
        label, said, note = (page.text(f"tile-{tile}{part}") for part in ("-label", "", "-note"))
        if label != (f"{last}, {words}" if wanted[tile] else ""):
            yield f"a tile is labeled {label!r}"
        elif not label:
            continue
        elif np.isnan(path[-1]):
            if (said, note) != ("Closed", f"from {page.closes}"):
                yield f"it closes in {page.closes}: {said!r}, {note!r}"
        elif not agrees(said, path[-1]):
            yield f"the tile {label!r} gives {said} for {path[-1]}"
        else:
            yield from _range(page, note, path[-1], is_drawn=changed == (tile == "yours"))


def _range(page, note, share, *, is_drawn):
    band = page.band("path").get(page.years[-1])
    found = re.fullmatch(r"(likely|range) (\d+) to (\d+)", note)
    if not found:
        if note != "no range known" or (is_drawn and band):
            yield f"a range reads {note!r}, for a band of {band}"
        return
    ends = np.array([int(found[2]), int(found[3])]) / 100
    if not ends[0] - ROUNDING <= share <= ends[1] + ROUNDING or ends[0] == ends[1]:
        yield f"{note!r} stands under {share}"
    if is_drawn and not (band and np.abs(ends - band).max() <= 0.01 + ROUNDING):
        yield f"{note!r} stands for a band of {band}"
    if (found[1] == "range") != (_is_paper(page) and not _is_mixed(page)):
        yield f"{note!r} is not this model’s word"


def chips(page):
    """One for each change in the link, with the link's numbers, and none besides."""
    asked = _changes(page)
    for element, words in page.texts.items():
        key = element.removeprefix("chip-")
        if key != element and words and key not in (*asked, "year", "goal"):
            yield f"the link has nothing for {words!r}"
    for key in asked:
        words, value = page.text(f"chip-{key}"), page.link[key]
        if not words:
            slider = page.sliders.get(key)
            if not (slider and slider["value"] in slider["marks"]):
                yield f"no chip for {key}={value}"
        elif not re.search(_chip_form(page, key, value), words):
            yield f"the chip for {key}={value} reads {words!r}"
        elif lever := _LEVERS.get(key, "draw"):
            yield from _chip_years_and_scope(page, lever, words)
    counted, shares = page.series("path", "Observed")
    said = page.text("chip-year")
    if said and said != f"Starting from {page.years[0]}":
        yield f"the path starts in {page.years[0]}: {said!r}"
    if not said and counted[np.isfinite(shares)].max() > page.years[0]:
        yield "no chip for the earlier start"


def _chip_form(page, key, value):
    if key == "partner":
        return "^Combined with" if page.link.get("partnership") == "merge" else "^Paired with"
    if key == "close":
        return "closed"
    if key == "band":
        return _range_form(*map(float, value.split(",")))
    number = float(value)
    size = f"{abs(number) * 100:g}"
    if key.startswith("draw-"):
        return f"^{size}% {'more' if number > 0 else 'fewer'} {key[5:]}"
    if key.startswith("response-"):
        return f"^{key[9:].capitalize()} .* {number:.2f}$".replace("-", "−")
    if key.startswith("amenity-"):
        return rf" {'up' if number > 0 else 'down'} {size}\b"
    return f"^{int(number):,} minority" if key == "households" else rf"(?<!\d){size}% "


def _range_form(low, high):
    if low <= 0:
        return f"at most {high:.0%}"
    return f"at least {low:.0%}" if high >= 1 else f"{low:.0%} to {high:.0%}"


def _chip_years_and_scope(page, lever, words):
    span = list(map(int, page.link.get(f"{lever}-years", "0,9999").split(",")))
    wanted = {span[0]} if span[0] > page.years[0] + 1 else set()
    if span[1] < page.years[-1]:
        wanted.add(span[1])
    if set(map(int, re.findall(YEAR, words))) != wanted:
        yield f"the years are {span}: {words!r}"
    scopes = {"district-level": "district’s", "district": "whole district", "city": "every school"}
    said = [scope for scope, mark in scopes.items() if mark in words] or ["school"]
    if lever not in ("partner", "close") and said != [page.link.get("scope", "school")]:
        yield f"the scope is {page.link.get('scope')}: {words!r}"


def goal(page):
    status, chip = page.text("goal-status"), page.text("chip-goal")
    shaded = page.figures["path"]["layout"]["shapes"][1:]
    if not {"goal", "target", "within"} & page.link.keys():
        if status or chip or shaded:
            yield "the link has no goal"
        return
    year = page.years[0] + int(page.link.get("within", 10))
    if not shaded:
        if "has none" not in status or "-tipping" not in page.link.get("goal", ""):
            yield f"nothing is shaded: {status!r}"
        if re.search(PERCENT, chip):
            yield f"nothing is shaded: {chip!r}"
        return
    low, high = shaded[0]["y0"], shaded[0]["y1"]
    if page.link.get("goal", "range") == "range" and (
        [low, high] != list(map(float, page.link.get("target", "0.4,0.6").split(",")))
    ):
        yield f"the shading runs from {low} to {high}"
    if shaded[0]["x1"] != year or chip != f"Goal: {_range_form(low, high)} by {year}":
        yield f"{chip!r} stands for {low} to {high}, by {shaded[0]['x1']}"
    yield from _goal_status(page, low, high, year)


def _goal_status(page, low, high, year):
    status = page.text("goal-status")
    if year > page.years[-1]:
        wanted = f"Look ahead to {year}"
    elif np.isnan(share := page.yours[page.years.index(year)]):
        wanted = f"closed in {year}"
    elif min(abs(share - low), abs(share - high)) <= ROUNDING:
        wanted = f"(?:is met|just missed) in {year}"
    else:
        wanted = f"is met in {year}" if low < share < high else f"(?:not met|just missed) in {year}"
    if not re.search(wanted, status):
        yield f"expected {wanted!r}: {status!r}"


def details(page):
    """The sentences beside the headline."""
    text, shift = page.text("verdict-change"), abs(page.yours[-1] - page.usual[-1])
    yield from _names_its_model(page, text)
    small = (
        rf"By (\d+) the mix differs by (?:about ({_COUNT})|less than one) of .* ({_COUNT}) \w+\."
    )
    for sentence in sentences(text):
        if found := re.fullmatch(rf"The new households take .* to ({PERCENT}) at once\.", sentence):
            if not agrees(found[1], page.yours[0]):
                yield f"the path starts at {page.yours[0]}: {sentence!r}"
        elif found := re.fullmatch(small, sentence):
            moved, size = (int((each or "0").replace(",", "")) for each in found.groups()[1:])
            if int(found[1]) != page.years[-1] or abs(moved - shift * size) > 0.51 + size * 2e-5:
                yield f"the paths end {shift} apart: {sentence!r}"
        elif sentence.startswith("Segregation among the district’s"):
            yield from _about_the_district(page, sentence)
        elif re.search(f"{PERCENT}|{YEAR}", sentence):
            yield from _about_timing(page, sentence)
    if page.text("tile-yours") and shift < 0.0099 and not re.search("mix differs|only after", text):
        yield f"the paths end {shift} apart, and nothing says how little that is"


def _names_its_model(page, text):
    if ("mixes two models" in text) != _is_mixed(page):
        yield f"the models are {'' if _is_mixed(page) else 'not '}mixed: {text!r}"
    if ("paper’s model" in text) != (_is_paper(page) and not _is_mixed(page)):
        yield f"it does not name the model in use: {text!r}"


def _about_the_district(page, sentence):
    way, *said = re.fullmatch(r".* (higher|lower): (\d+), not (\d+)\.", sentence).groups()
    level = re.search(r"district’s (.+), and", page.text("trajectory-title"))
    if f"district’s {level[1] if level else 'schools'} would" not in sentence:
        yield f"the chart is of other schools: {sentence!r}"
    usual, yours = (page.series("trajectory", name)[1][-1] for name in _DISTRICTS)
    wrong = max(abs(int(said[0]) - yours), abs(int(said[1]) - usual)) > 0.501
    if wrong or (way == "higher") != (yours > usual):
        yield f"the district's lines end at {usual} and {yours}: {sentence!r}"


def _about_timing(page, sentence):
    found = re.fullmatch(r"Your changes (begin only after|end in) (\d+)\D+", sentence)
    spans = [value.split(",") for key, value in page.link.items() if key.endswith("-years")]
    if not found:
        yield f"a number goes unread: {sentence!r}"
    elif found[1] == "end in":
        if int(found[2]) != max(int(last) for _, last in spans):
            yield f"the changes run over {spans}: {sentence!r}"
    elif int(found[2]) != page.years[-1] or np.abs(page.yours - page.usual).max() > ROUNDING:
        yield f"the paths part: {sentence!r}"


def _doubts(page):
    return f"{page.text('cautions')}\n{page.text('notes')}"


def notes_on_the_past(page):
    text = _doubts(page)
    counted = {x: y for x, y in zip(*page.series("path", "Observed"), strict=True) if y >= 0}
    for way, said, year in re.findall(rf"The share (rose|fell) from ({PERCENT}) in (\d+)", text):
        then, sign = counted.get(int(year), np.nan), 1 if way == "rose" else -1
        seen, coming = page.usual[0] - then, page.usual[-1] - page.usual[0]
        if not (agrees(said, then) and seen * sign > 0 > coming * sign):
            yield f"it {way} from {said} in {year}, where {then} is drawn"
    for year in map(int, re.findall(r"last counted in (\d+)", text)):
        if year <= page.years[-1] and year != max(counted):
            yield f"the last count drawn is of {max(counted)}, and not {year}"


def notes_on_the_projection(page):
    text = _doubts(page)
    if "Segregation falls" in text and not (
        page.series("trajectory", "Scenario")[1][-1] < page.series("trajectory", "Baseline")[1][-1]
    ):
        yield "segregation is said to fall, and does not"
    has_band = any(year > page.years[0] for year in page.band("path"))
    if "has no range" in text and (has_band or "likely" in page.text("tile-usual-note")):
        yield "a range is shown, and said not to be"
    if "eight times in ten" in text and not has_band and not page.closes:
        yield "no range is drawn, and one is described"
    if ("more than ten years ahead" in text) != (len(page.years) > 11):
        yield "the note on the years tested is out of place"
    if "is a simulation" in text and not any(page.text(f"chip-{key}") for key in _changes(page)):
        yield "the notes speak of changes that have no chip"
    for year in map(int, re.findall(r"would have [\d,]+ students? in (\d+)", text)):
        if year != page.years[-1]:
            yield f"its size is given for {year}"


def notes_on_the_responses(page):
    text = _doubts(page)
    pace = re.search(rf"We assume that ({PERCENT}) of \w+ choose anew", text)
    if not (pace and agrees(pace[1], page.sliders["turnover"]["value"] / 100)):
        yield f"the turnover is {page.sliders['turnover']['value']}: {pace}"
    white, minority = (page.sliders[f"response-{each}"]["value"] for each in ("white", "minority"))
    for said in re.findall(r"demand for it changes by ([\d.]+)% more", text):
        if abs(float(said) - abs(minority - white)) > 0.061:
            yield f"the sliders are at {white} and {minority}, and not {said} apart"
    if minority - white < -0.1 and "tipping takes more than" in text:
        yield "responses that mix the groups are measured against those that tip"
    if minority - white > 0.1 and "cannot cause tipping" in text:
        yield "responses that part the groups are said to mix them"
    if page.tipping_points and "tipping point is under 1 in 10" in text:
        yield "a tipping point is drawn, and all but ruled out"
    if page.markers and not page.tipping_points and "tipping point is over 9 in 10" in text:
        yield "a tipping point is all but certain, and not drawn"


def curve_words(page):
    yield from _read(page, "curve-title", _CURVE_TITLES)
    title, points = page.text("curve-title"), page.tipping_points
    said = re.findall(PERCENT, title)
    if len(said) != len(points) or not all(map(agrees, said, points)):
        yield f"tipping points are drawn at {points}: {title!r}"
    had_one = "Tipping point with no change" in page.trace("curve", "Equilibria")["text"]
    if ("remove it" in title) != bool(had_one and page.markers and not points):
        yield f"with no change there {'is a' if had_one else 'is no'} tipping point: {title!r}"
    if ("closed" in title) != (not page.markers):
        yield f"the markers are {page.markers}: {title!r}"
    placed = page.figures["curve"]["data"][-1]
    if not all(0 <= each <= 1 for each in (*placed["x"], *placed["y"])):
        yield f"a label is off the chart, where Plotly hides it: {placed['x']}, {placed['y']}"
    labels = [re.fullmatch(rf"(.+?) ({PERCENT})", label) for label in page.labels("curve")]
    *named, start = filter(None, labels)
    if len(named) != len(page.markers) or not all(
        label[1].lower() == f"{kind} point" and agrees(label[2], share)
        for label, (share, kind) in zip(named, page.markers, strict=True)
    ):
        yield f"the markers are {page.markers}: {page.labels('curve')}"
    starts = {"Today": page.usual[0], f"In {page.years[0]}:": page.usual[0], "Together": page.start}
    ends = {
        f"In {page.years[-1]}:": page.yours[-1],
        f"In {page.years[-1]}, no change:": page.usual[-1],
    }
    share = (starts | ends | {"After the move": page.yours[0]}).get(start[1], np.nan)
    if not (agrees(start[2], page.upright) and agrees(start[2], share)):
        yield f"{start[0]!r} stands at {page.upright}"


def reason(page):
    """What it says that the path does, and why, must both be so."""
    text = page.text("curve-reason")
    if page.closes or len(page.years) == 1:
        if text:
            yield f"there is no path to explain: {text!r}"
        return
    if page.is_at_a_tipping_point or "right at the tipping point" in text:
        if not (page.is_at_a_tipping_point and "right at the tipping point" in text):
            yield f"it is at {page.upright}, with tipping points at {page.tipping_points}: {text!r}"
        return
    stable, start, end = page.destination, page.start, page.yours[-1]
    beyond = (end - stable) * np.sign(stable - start)
    if not text:
        if beyond > 0.011:
            yield f"the path goes from {start} past {stable} to {end}, with no reason"
        return
    if found := re.fullmatch(rf"The share first jumps to ({PERCENT}), and then heads .*", text):
        true = agrees(found[1], start) and abs(start - page.usual[0]) > ROUNDING
    elif text.startswith("The share ends away from the stable point"):
        true = (stable - start) * (end - start) <= 0
    else:
        true = text.startswith("The share passes the stable point") and beyond > 0
    causes = {
        "recent trends": _is_mixed(page),
        "only some years": any(key.endswith("-years") for key in page.link),
        "curve drifts": not _is_paper(page),
        "overshoots": ((page.yours[1:] - stable) * (start - stable) < 0).any(),
        "move at once": _is_paper(page) and page.link.get("dynamics") != "curve",
    }
    if not true or not (found or any(holds for cause, holds in causes.items() if cause in text)):
        yield f"the path goes from {start} to {end}, with a stable point at {stable}: {text!r}"


def line_labels(page):
    has_district = page.trace("trajectory", "District") is not None
    subject = ("District, baseline", "District") if has_district else ("Baseline", "Scenario")
    ends = {}
    for chart, lines, scale in (
        ("path", ("Baseline", "Scenario"), 1),
        ("trajectory", subject, 100),
    ):
        usual, yours = (page.series(chart, line)[1][-1] / scale for line in lines)
        ends[chart] = {"no change": [usual], "your changes": [yours], "either way": [usual, yours]}
    usual, yours = (
        page.series("trajectory", line)[1][-1] / 100 for line in ("Baseline", "Scenario")
    )
    noun = page.text("trajectory-title").rpartition(" ")[2]
    city = {
        f"{noun}, no change": [usual],
        f"{noun}, changed": [yours],
        f"whole {noun}": [usual, yours],
    }
    ends["trajectory"] |= city if has_district else {}
    for chart, named in ends.items():
        labels = [re.fullmatch(rf"({PERCENT}|\d+) (.+)", each) for each in page.labels(chart)]
        labels = [label for label in labels if label]
        for label in labels:
            if not all(agrees(label[1], end) for end in named.get(label[2], [np.nan])):
                yield f"the {chart} chart has {label[0]!r} for {named.get(label[2])}"
        for end in {end for each in named.values() for end in each if np.isfinite(end)}:
            if not any(agrees(label[1], end) for label in labels):
                yield f"a line of the {chart} chart ends at {end}, with no label"


def other_titles(page):
    has_district = page.trace("trajectory", "District") is not None
    for element in ("path-title", "trajectory-title"):
        if re.search(r"\d", page.text(element)):
            yield f"a number goes unread: {page.text(element)!r}"
    if ("district" in page.text("trajectory-title")) != has_district:
        yield f"the lines are not those of {page.text('trajectory-title')!r}"
    for year in map(int, re.findall(YEAR, page.text("map-title"))):
        if year != page.years[0 if "exit" in page.figures else -1]:
            yield f"the map is of another year: {page.text('map-title')!r}"


def blairs_card(page):
    if "exit" not in page.figures:
        return
    title, text = page.text("exit-title"), page.text("exit-caption")
    if "Blair" in page.text("verdict-today"):
        yield "Blair’s point is in the headline"
    marked = [each.split(": ")[1] for each in page.labels("exit") if each.startswith("Blair")]
    standing = re.search(
        rf"({PERCENT}) minority, (past|short of|right at) the point \((.+?)\)", text
    )
    if not (marked and standing):
        if marked or standing or re.search(r"\d", title):
            yield f"the chart marks {marked}: {title!r}, {text!r}"
        return
    in_range = "out of range" not in marked[0]
    point = marked[0].removesuffix(", out of range").replace("−", "-").replace(",", "")
    point = {"far below 0%": -np.inf, "far above 100%": np.inf}.get(point) or value_of(point)
    past = page.yours[0] > point
    if standing[3] != marked[0] or not agrees(standing[1], page.yours[0]):
        yield f"the tract is at {page.yours[0]} and the point at {marked[0]}: {text!r}"
    if standing[2] != ("right at" if standing[1] == marked[0] else "past" if past else "short of"):
        yield f"the wrong side: {text!r}"
    if re.findall(PERCENT, title) not in ([], marked) or ("out of range" in title and in_range):
        yield f"the point is at {marked[0]}: {title!r}"
    if "tract is past" in title and page.usual[0] < point - 0.005:
        yield f"the tract is at {page.usual[0]} and the point at {marked[0]}: {title!r}"
    if "looks past it" in text and standing[2] == "short of":
        yield f"it is both short of the point and past it: {text!r}"
    yield from _who_moved_in(page, title, text, past=past)


def _who_moved_in(page, title, text, *, past):
    counted = dict(zip(*page.series("path", "Observed"), strict=True))
    arrived = re.search(rf"since (\d+), when the tract was ({PERCENT}) minority", text)
    if "moved in" in title and not arrived:
        yield f"nothing bears out {title!r}"
    if arrived and not (
        agrees(arrived[2], then := counted[int(arrived[1])]) and then > page.usual[0]
    ):
        yield f"{counted} is drawn: {text!r}"
    fell = max(share for year, share in counted.items() if year <= page.years[0] and share >= 0)
    if past and fell - page.usual[0] > 0.2 and "cannot see" not in text:
        yield f"the share fell from {fell}, and the card speaks only of exit: {text!r}"


LOOK_AHEAD_CHECKS = (
    *GENERAL_CHECKS,
    *(headline, tiles, chips, goal, details, curve_words, reason, line_labels, other_titles),
    *(notes_on_the_past, notes_on_the_projection, notes_on_the_responses, blairs_card),
)
