"""A slider's box shows the value that is computed."""

import pytest
from playwright.sync_api import expect


@pytest.fixture
def view(same_tab):
    return same_tab("/schools?draw-white=0.3")


def box_of(view, control="draw-white", at=-1):
    return view.page.locator(f"#{control} input[type=number]").nth(at)


def type_over(box, keys, delay=0):
    box.press("ControlOrMeta+a")
    box.press_sequentially(keys, delay=delay)


def says(view, words):
    """A message fades, so it is read before waiting for the answer."""
    expect(view.page.locator("#toast")).to_contain_text(words)


def agrees(view, shown):
    expect(box_of(view)).to_have_value(shown)
    expect(view.page.locator("#draw-white [role=slider]")).to_have_attribute("aria-valuenow", shown)
    assert float(view.ready().query["draw-white"]) * 100 == pytest.approx(float(shown))


def test_a_number_past_either_end_becomes_that_end_and_the_page_says_so(view):
    box = box_of(view)
    lowest, highest = box.get_attribute("min"), box.get_attribute("max")
    for enter, typed, used, words in [
        (type_over, "500", highest, "no higher"),
        (type_over, "-500", lowest, "no lower"),
        (type_over, "1e9", highest, "no higher"),
        (type(box).fill, "-1e9", lowest, "no lower"),
        (type(box).fill, "500", highest, "no higher"),
    ]:
        enter(box, typed)
        says(view, words)
        agrees(view, used)


def test_a_box_with_no_number_changes_nothing_and_gets_its_value_back(view):
    box = box_of(view)
    for typed, leave in [("-", "Tab"), ("Backspace", "Enter"), ("e", "Enter"), (".", "Tab")]:
        box.press("ControlOrMeta+a")
        box.press(typed)
        thumb = view.page.locator("#draw-white [role=slider]")
        expect(thumb).to_have_attribute("aria-valuenow", "30")
        box.press(leave)
        says(view, "keeps 30")
        agrees(view, "30")


def test_extra_decimals_are_rounded_in_the_box_too(view):
    type_over(box_of(view), "12.75")
    says(view, "12.75 is rounded to 13")
    agrees(view, "13")
    view.set("draw-white", 41.2)
    agrees(view, "41")


def test_a_negative_decimal_survives_the_answers_that_come_between_its_keys(view):
    box = box_of(view, "response-white")
    type_over(box, "-0.5", delay=600)
    expect(box).to_have_value("-0.5")
    assert (view.ready().query["response-white"], view.text("#toast")) == ("-0.5", "")


def test_back_and_the_arrow_keys_reach_a_box_that_is_being_typed_in(view):
    view.do(lambda: type_over(box_of(view), "7")).do(view.page.go_back)
    agrees(view, "30")
    view.do(lambda: box_of(view).press("ArrowUp"))
    assert view.value("draw-white") > 30
    agrees(view, box_of(view).input_value())


def test_each_box_of_a_range_stops_at_the_other(same_tab):
    view = same_tab("/schools?band=0.3,0.7")
    view.page.evaluate(
        "document.querySelectorAll('details:has(#band)').forEach(d => d.open = true)"
    )
    low, high = box_of(view, "band", 0), box_of(view, "band", 1)
    # The 8 alone is below the other box, and must be left to become 85.
    view.do(lambda: type_over(high, "85", delay=100))
    assert view.query["band"] == "0.3,0.85"
    view.do(lambda: low.fill("95"))
    assert (low.input_value(), view.query["band"]) == ("85", "0.85,0.85")
    view.do(lambda: low.fill("20"))
    type_over(high, "5")
    high.blur()
    says(view, "no lower than 20")
    assert (high.input_value(), view.ready().query["band"]) == ("20", "0.2,0.2")
