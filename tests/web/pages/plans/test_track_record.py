from segdash.scenarios.plans.workbench import Workbench
from segdash.web.pages import PageRequest
from segdash.web.pages.plans.track_record import panel
from tests.scenarios.plans.test_past_events import county


def text_of(part):
    if isinstance(part, list):
        return "".join(map(text_of, part))
    return part if isinstance(part, str) else text_of(part.children)


def shown(data, **plan):
    return text_of(panel(PageRequest(None, data, Workbench(**plan).resolved(data))))


def test_the_panel_gives_the_record_and_then_the_districts_events_before_its_neighbors():
    text = shown(county(), district="South", close=["S005"])
    parts = ["turned out?", "past closures", "In South", "2002. Holly", "Elsewhere", "2001, North"]
    places = [text.index(part) for part in parts]
    assert places == sorted(places)
    assert "past mergers" not in text


def test_a_district_with_no_events_says_so_beside_those_of_its_neighbors():
    text = shown(county(slice(2)), district="South")
    assert "In SouthWe found no school" in text
    assert "Birch gained 190 students. That looks like a merger." in text
