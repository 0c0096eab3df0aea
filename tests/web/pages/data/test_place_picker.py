from dash import html

from segdash.web.pages.data.place_picker import picker


def test_the_menus_offer_the_states_the_district_and_puerto_rico_only():
    menus = html.Div(picker())
    states = {each["value"]: each["label"] for each in menus["fetch-state"].options}
    assert (len(states), states["11"], states["72"]) == (52, "District of Columbia", "Puerto Rico")
    assert {code[:2] for code, *_ in menus["fetch-all-counties"].data} == states.keys()
