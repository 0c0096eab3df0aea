"""Presenting and sharing, in a browser."""

import csv
import json
import re
import struct
from xml.etree import ElementTree

import pytest

import segdash


def downloaded(page, label):
    with page.expect_download() as download:
        page.locator("dialog").get_by_text(label, exact=True).click()
    return download.value.path()


def test_the_tour_teaches_tipping_by_keyboard(dashboard):
    board = dashboard("/schools?years=5")
    page, today = board.page, segdash.evaluate(segdash.load("demo"))

    def press(name):
        page.locator("#tour").get_by_role("button", name=name).press("Enter")

    page.locator(".help summary").press("Enter")
    page.keyboard.press("Tab")
    board.do(lambda: page.keyboard.press("Enter"))
    assert board.text("#tour h2") == f"Meet {today.name}"
    press("Next")
    assert f"at {today.outlook.tipping_point:.0%} is a tipping point" in board.text("#tour")
    press("Next")
    assert board.text("#tour .lesson") == ""
    control = page.locator("[data-toured]").get_attribute("id")
    board.set(control, re.search(r"slider to (\d+)", board.text("#tour"))[1])
    lesson = board.text("#tour .lesson")
    assert lesson.startswith(board.text("#verdict h1"))
    board.set(control, 150)
    assert lesson != board.text("#tour .lesson")
    assert board.text("#tour .lesson").startswith(board.text("#verdict h1"))
    press("Next")
    board.do(lambda: press("Next"))
    assert control not in board.query
    board.do(lambda: press("Do it for me"))
    assert board.text("#tour .lesson").startswith("No tipping point in 2034")
    board.do(lambda: press("Next"))
    press("Finish")
    assert page.locator("#tour, [data-toured]").count() == 0


def test_a_change_is_downloaded_named_saved_and_printed(dashboard):
    board = dashboard("/schools?years=5")
    page, school = board.page, segdash.evaluate(segdash.load("demo")).name
    board.set("draw-white", 40)
    page.locator(".chart:has(#path) .exports").press("Enter")
    path, band = (board.traces("path")[name] for name in ("Scenario", "80% band"))
    assert f"Scenario {path['x'][-1]} {path['y'][-1]:.1%}" in board.text("dialog table")
    rows = list(csv.DictReader(downloaded(page, "CSV").open(encoding="utf-8-sig")))
    assert [float(row["Minority share"]) for row in rows if row["Series"] == "Scenario"] == path[
        "y"
    ]
    assert float(rows[-1]["High"]) == band["y"][len(path["y"])]
    assert all("Simulated data" in row["Source"] for row in rows)
    drawn = " ".join(ElementTree.parse(downloaded(page, "SVG")).getroot().itertext())
    assert board.text("#path-title") in drawn
    assert "Simulated data" in drawn
    assert struct.unpack(">I", downloaded(page, "PNG").read_bytes()[16:20]) == (1800,)
    page.keyboard.press("Escape")
    assert page.evaluate("document.activeElement.className").endswith("exports")

    sentence = board.text("#verdict h1")
    page.locator("#share").press("Enter")
    assert page.get_by_label("Link", exact=True).input_value() == page.url
    page.locator("dialog").get_by_role("button", name="Save").click()
    assert "Help, then Saved scenarios" in board.text("dialog [role=status]:has-text('Saved.')")
    (saved,) = json.loads(page.evaluate("localStorage['segdash.saved']"))["scenarios"]
    assert saved["name"] == f"{school}: 40% more white families"
    untitled = downloaded(page, "Download the brief").read_text(encoding="utf-8")
    assert f"<h1>Where is {school} heading" in untitled
    page.locator("#scenario-name").fill("Would a magnet help?")
    brief = page.context.new_page()
    brief.set_content(downloaded(page, "Download the brief").read_text(encoding="utf-8"))
    assert brief.locator("h1").inner_text() == "Would a magnet help?"
    assert sentence in brief.locator(".verdict").inner_text()
    assert brief.locator("figure").count() == 4
    assert brief.locator("a").get_attribute("href") == page.url
    for paper in ("Letter", "A4"):
        assert len(re.findall(rb"/Type /Page\b", brief.pdf(format=paper))) in (1, 2)


def test_saved_scenarios_are_compared_presented_and_passed_on(dashboard):
    board = dashboard("/how")
    page = board.page
    first_format = [{"name": "<b>Today</b>", "address": "/schools?v=1&dataset=demo"}]
    store = "text => localStorage.setItem('segdash.saved', text)"
    page.evaluate(store, json.dumps({"version": 1, "scenarios": first_format}))
    board.unfold("Help")
    board.click(".help >> text=Ready questions")
    for question in ("magnet program drew", "100 minority households"):
        page.locator(".question", has_text=question).get_by_text("Save").click()
    board.click("#tabs >> text=Saved")
    page.get_by_label("Name of scenario 2").fill("Magnet")
    page.keyboard.press("Tab")
    page.locator("#saved li").nth(1).get_by_title("Move up").click()
    board.click("#saved >> text=Compare")
    names = page.locator(".column > h2").all_inner_texts()
    assert names == ["1. Magnet", "2. <b>Today</b>", "3. What if 100 minority households moved in?"]
    assert "30% more white families" in board.text("#differences tbody tr >> nth=0")
    magnet, today = board.traces("curve-1"), board.traces("curve-2")
    released = segdash.evaluate(segdash.load("demo"), segdash.Scenario(responses="estimated"))
    assert today["Scenario"]["y"] == pytest.approx(released.outlook.curve, abs=1e-5)
    assert magnet["Baseline"]["y"] != magnet["Scenario"]["y"]

    board.click(".bar >> text=Present")
    assert board.text("#slide .named") == "Magnet"
    board.do(lambda: page.keyboard.press("ArrowRight"))
    assert board.text("#slide-count") == "2 of 3"
    assert board.traces("slide-2")["Scenario"]["y"] == today["Scenario"]["y"]

    phone = dashboard(page.url, phone=True)
    assert phone.text("#slide .named") == "<b>Today</b>"
    phone.click("text=Next →")
    assert "100 minority households added" in phone.text("#slide")
    assert phone.page.evaluate("document.documentElement.scrollWidth") == pytest.approx(390)
    phone.click("#leave")
    later = json.dumps({"version": 2, "scenarios": []})
    phone.page.evaluate(store, later)
    phone.page.get_by_text("Save these").click()
    assert "cannot be read" in phone.text("#toast")
    assert phone.page.evaluate("localStorage['segdash.saved']") == later


def test_an_embedded_page_stays_embedded(dashboard):
    board = dashboard("/schools/three-groups?embed=page")
    board.set("draw-white", 20)
    board.click("#reset")
    assert board.query["embed"] == "page"
    assert board.page.locator(".masthead").count() == 0
    assert "simulation" in board.text("footer")
