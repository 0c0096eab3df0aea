import numpy as np

from segdash.web import Settings
from segdash.web.pages import all_pages
from segdash.web.site import Site


def test_a_large_districts_schools_stand_in_blocks_by_their_largest_group(california):
    page = all_pages()["/district"]
    visit = page.visit(Site(california, Settings()), {"district": "Los Angeles Unified"})
    (chart,) = (each for each in page.summary(visit).charts if each.name == "mixes")
    bars = {each["name"]: each["x"] for each in chart.figure["data"] if each["type"] == "bar"}
    assert {"Black", "Hispanic", "White"} <= bars.keys()
    assert (np.diff(np.argmax(list(bars.values()), axis=0)) <= 0).all()


def test_the_charts_name_groups_alike_and_a_brief_has_room_for_the_headlines_pair(california):
    page = all_pages()["/district"]
    found = page.summary(
        page.visit(Site(california, Settings()), {"district": "Santa Ana Unified"})
    )
    lines, bars = (
        {each["name"] for each in chart.figure["data"] if "name" in each}
        for chart in found.charts[-2:]
    )
    assert lines == bars
    assert "Minority and white" in [row[0].text for row in found.tables[0].rows[:3]]
