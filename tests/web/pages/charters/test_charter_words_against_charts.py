"""The four pages on charters say what they draw, and show no flag, key or tolerance."""

import re
from dataclasses import replace

import numpy as np
import pytest

from segdash.web.settings import Settings
from segdash.web.site import Site
from tests.support.markets import edited, small_town
from tests.support.page_reader import PERCENT, agrees, fit_to_read, read
from tests.support.summaries import demo_site

DECIMAL = r"\d+\.\d+"
MEASURES = {
    "segregation": "Segregation",
    "miles": "Everyone",
    "scores": "Everyone",
    "sectors": "Charter",
}
LEVERS = ("", "funding=1500", "busing=0.5", "children=-0.2", "v=1&voucher=7500")


def whole(site, path, query=""):
    """The page, once every line of it is known to be fit to read."""
    page = read(site, path, query)
    page.texts["findings"] = page.texts["page"]
    assert list(fit_to_read(page)) == []
    return page


@pytest.mark.parametrize(
    ("measure", "levers"),
    [
        pytest.param(measure, levers, marks=[pytest.mark.slow] if (m, n) != (0, 1) else [])
        for m, measure in enumerate(MEASURES)
        for n, levers in enumerate(LEVERS)
    ],
)
def test_the_explorer_and_its_tables_give_the_figures_that_are_drawn(measure, levers):
    query = f"years=2&measure={measure}&{levers}".rstrip("&")
    page, tables = (whole(demo_site(), path, query) for path in ("/charters", "/charters/tables"))
    opening, closing = (page.series("effects", name)[1][1:] for name in ("Opening", "Closing"))
    yearly = list(map(float, re.findall(DECIMAL, page.text("effects-title"))))
    assert yearly == pytest.approx([opening.mean(), closing.mean()], abs=0.051)
    flows = f"about {opening.sum():.0f} would open and {closing.sum():.0f} would close"
    assert flows in page.text("verdict-change")
    assert page.text("verdict-today") in tables.text("page")

    name, title = MEASURES[measure], page.text("trajectory-title")
    (years, yours), (_, usual) = (page.series("trajectory", n) for n in (name, f"{name}, baseline"))
    assert f" in {years[-1]:.0f}," in title
    drawn = [yours[-1], usual[-1] if levers else usual[0]]
    said = re.findall(PERCENT if measure == "sectors" else DECIMAL, title)
    assert said
    for words, value in zip(said, drawn, strict=False):
        assert agrees(words, value if measure == "sectors" else value / 100)
    if measure == "segregation":
        assert np.ptp(page.figures["trajectory"]["layout"]["yaxis"]["range"]) >= 25
        assert said[0] in tables.text("page").partition("Segregation, 0 to 100")[2]


@pytest.mark.slow
def test_a_new_school_is_fit_to_read():
    for path in ("/charters", "/charters/tables"):
        assert "out of 100" in whole(demo_site(), path, "open-at=36.03,-45.04").text("page")


def test_the_effect_of_a_mile_is_that_of_the_table():
    page = whole(demo_site(), "/charters/estimates")
    left = np.exp(
        -float(re.search(rf"Distance, per mile\n−({DECIMAL})", page.text("estimates"))[1])
    )
    assert agrees(re.search(rf"a school by ({PERCENT})", page.text("page"))[1], 1 - left)


def test_counts_say_whom_they_leave_out():
    town = small_town()
    first = town.schools.units.ids[0]
    lost = edited(
        town.schools,
        lambda t: t.assign(
            **{c: t[c].mask(t.id == first) for c in t if c.endswith(("lat", "lon"))}
        ),
    )
    page = whole(Site(replace(town, schools=lost), Settings()), "/charters/schools")
    assert f"leave out 1 of the {len(town.schools.units)} schools" in page.text("page")
    assert "Observed in part" in page.text("page")
    shares = page.series("sector-share", "Charter")[1]
    said = re.findall(PERCENT, page.text("sector-share-title"))
    assert [agrees(*pair) for pair in zip(said, shares[[0, -1]], strict=True)] == [True, True]


def test_zones_that_are_too_small_are_mended_by_a_slider_and_not_a_flag():
    town = small_town()
    few = edited(town.tracts, lambda t: t.assign(elementary_school="M0002"))
    few = edited(
        few,
        lambda t: t.assign(
            elementary_school=t.elementary_school.mask(t.id == t.id.iloc[0], "M0001"),
            children=t.children.mask(t.id == t.id.iloc[0], 5),
        ),
    )
    site = Site(replace(town, name="small-zones", tracts=few), Settings())
    assert "raise “Access to other zones’ schools”" in whole(site, "/charters").text("page")
    assert "assume-out_of_zone" in whole(site, "/charters/estimates").sliders
