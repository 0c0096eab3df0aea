"""What a board member comes to do, from the front page of a whole state's file."""

import csv
import re

import pytest

import segdash
from tests.web.pages.test_accessibility import faults

_COUNT_PRINTS = """new MutationObserver(() => {
    const frame = document.getElementById('printed');
    frame?.addEventListener('load', () => frame.contentWindow.print = () => {
        window.onPaper = frame.contentDocument.body.textContent;
    }, {capture: true});
}).observe(document, {childList: true, subtree: true})"""


def sheets(page, document):
    brief = page.context.new_page()
    brief.set_content(document)
    return {len(re.findall(rb"/Type /Page\b", brief.pdf(format=size))) for size in ("Letter", "A4")}


def in_view(box, page):
    return box["y"] >= 0 and box["y"] + box["height"] <= page.viewport_size["height"]


@pytest.mark.parametrize("phone", [False, True], ids=["laptop", "phone"])
def test_the_five_tasks_by_keyboard_alone(dashboard, california, phone):
    board = dashboard("/", california, phone=phone)
    page, keys = board.page, board.page.keyboard
    assert board.text("h1").endswith("in Los Angeles Unified is 55 out of 100.")

    board.tab_to("#find input")
    keys.type("pasadena unified school district")
    board.do(lambda: keys.press("Enter"))
    verdict = board.text("#verdict")
    assert "minority and white students in Pasadena Unified is 37 out of 100" in verdict
    assert "about the same as in 2011, when it was 38" in verdict
    assert in_view(page.locator("#verdict").bounding_box(), page)
    assert not faults(board, "district")
    the_map = page.locator("#map").bounding_box()
    assert phone or (in_view(the_map, page) and min(the_map["width"], the_map["height"]) > 380)

    fastest = segdash.watchlist(california, district="Pasadena Unified", by="observed").head(3)
    assert page.locator("#changing a").all_inner_texts()[:3] == fastest["name"].tolist()
    assert page.evaluate("document.documentElement.scrollWidth") == page.viewport_size["width"]

    board.tab_to("#changing a")
    board.do(lambda: keys.press("Enter"))
    board.choose("years", "2021")
    school, verdict = fastest.iloc[0], board.text("#verdict")
    assert f"{school['name']} would be {school['projected']:.0%} minority in 2021" in verdict
    assert f"likely {school['low80'] * 100:.0f} to {school['high80'] * 100:.0f}" in verdict
    assert f"Pasadena Unified · {school['total']:.0f} students" in board.text("#profile")
    assert board.text("#counts-title").startswith(f"{school['total']:.0f} students in 2016")
    for always in [] if phone else ("draw-white", "amenity-masters", "response-minority"):
        assert in_view(page.locator(f"#{always}").bounding_box(), page)

    board.tab_to("#draw-white input")
    keys.press("Control+a")
    board.do(lambda: keys.insert_text("20"))
    pushed = segdash.evaluate(california, segdash.Scenario(unit=school["id"], draw_white=0.2))
    assert f"{pushed.school_path.scenario[5]:.0%} minority in 2021, instead" in board.text(
        "#verdict"
    )
    for slider in ("draw-minority", "response-white", "response-minority"):
        board.tab_to(f"#{slider} [role=slider]")
        curve, control = board.plot_area("curve"), page.locator(f"#{slider}").bounding_box()
        assert curve["width"] == pytest.approx(curve["height"], abs=1)
        assert curve["width"] >= (220 if phone else 380)
        assert in_view(curve, page)
        assert in_view(control, page)
        assert not phone or curve["y"] + curve["height"] < control["y"]
    assert page.evaluate("document.documentElement.scrollWidth") == page.viewport_size["width"]

    page.evaluate(_COUNT_PRINTS)
    board.tab_to("#share")
    keys.press("Enter")
    link = page.get_by_label("Link", exact=True).input_value()
    assert segdash.Scenario.from_url(link).draw_white == 0.2
    assert "this computer only" in board.text("dialog")
    board.tab_to("dialog button:text-is('Print')")
    keys.press("Enter")
    printed = page.wait_for_function("() => window.onPaper").json_value()
    assert board.text("#verdict-change") in " ".join(printed.split())


def test_a_district_by_mouse_its_namesakes_levels_download_and_brief(dashboard, california):
    board = dashboard("/how", california)
    page = board.page
    page.get_by_role("combobox").fill("ocean view")
    options = page.get_by_role("option")
    options.first.wait_for()
    told = options.all_inner_texts()
    assert len(told) == len(set(told)) > 4
    board.find("ocean view ventura", "Ocean View (Ventura)")
    assert "In Ventura County" in board.text("#split")

    board.search("picker", "pasadena u", "Pasadena Unified").choose("level", "Elementary")
    assert "in the elementary schools of Pasadena Unified is 44 out of 100" in board.text("h1")
    with page.expect_download() as download:
        page.click("#download")
    rows = list(csv.DictReader(download.value.path().open(encoding="utf-8-sig")))
    assert sum(float(row["contribution"]) for row in rows) == pytest.approx(0.4449, abs=1e-4)
    for query in (board.page.url.partition("?")[2], "district=Los+Angeles+Unified"):
        brief = page.request.get(f"{board.address}/_brief/district?{query}").text()
        assert "between districts" in brief
        assert sheets(page, brief) == {1}

    bar = page.locator("#mixes .bars .point path").first
    bar.scroll_into_view_if_needed()
    bar.hover(force=True)
    board.do(lambda: bar.click(force=True))
    assert "Sierra Madre Elementary" in board.text("#verdict h1")
    board.click("#sections >> text=District")
    assert board.query["district"] == "Pasadena Unified"
