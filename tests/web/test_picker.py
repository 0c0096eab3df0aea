"""Typing searches in the picker of a school, however it got the focus."""

import pytest
from playwright.sync_api import expect

from segdash import catalog


@pytest.mark.parametrize("way", ["click", "focus", "Enter", "ArrowDown"])
def test_quick_typing_and_enter_open_the_school(same_tab, way):
    units = catalog.load().schools.units
    view = same_tab("/schools")
    picker = view.page.locator("#picker .dash-dropdown")
    if way in ("click", "focus"):
        getattr(picker, way)()
    else:
        picker.press(way)
    view.page.keyboard.type(units.names[7])
    assert view.page.locator(".dash-dropdown-search").input_value() == units.names[7]
    view.do(lambda: view.page.keyboard.press("Enter"))
    assert view.query["unit"] == units.ids[7]


def test_the_field_has_the_focus_at_once_and_takes_it_back_from_the_list(same_tab):
    page = same_tab("/schools").page
    field = page.locator(".dash-dropdown-search")
    for _ in range(2):
        page.locator("#picker .dash-dropdown").click()
        page.wait_for_timeout(300)
        expect(field).to_be_focused()
        page.keyboard.press("ArrowDown")
        expect(page.locator("#picker [role=option] input").first).to_be_focused()
        page.keyboard.type("high")
        expect(field).to_have_value("high")
        page.keyboard.press("Escape")
        expect(field).to_have_count(0)
