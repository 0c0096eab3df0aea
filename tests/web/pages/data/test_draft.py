"""Corrections on the Data page, without a browser."""

import io
import json

import pytest

from segdash.readers import ReadOptions
from segdash.store import uploads
from segdash.web.pages.data import reading_report
from segdash.web.pages.data.corrections import corrected
from segdash.web.pages.data.draft import Draft, review
from segdash.web.pieces import encode
from tests.readers.formats.test_map_layers import layer


def drafted(text):
    token = uploads.hold("fall.csv", io.BytesIO(text.encode()), len(text))
    return Draft({token: "fall.csv"}, ReadOptions())


def controls(node):
    if isinstance(node, dict) and isinstance(node.get("id"), dict):
        yield node
    elif isinstance(node, dict | list):
        for child in node.values() if isinstance(node, dict) else node:
            yield from controls(child)


def shown(draft):
    found = review(draft)
    return json.loads(
        encode([reading_report.outcome(draft, found), reading_report.details(draft, found)])
    )


def choose(draft, option, value, key=""):
    """The draft after one of the controls that it shows is changed."""
    drawn = list(controls(shown(draft)))
    names, values = [at["id"] for at in drawn], [at.get("value") for at in drawn]
    assert corrected(draft, names, values) == draft
    keys = [(name["option"], bytes.fromhex(name["key"]).decode()) for name in names]
    values[keys.index((option, key))] = value
    return Draft.from_json(json.loads(json.dumps(corrected(draft, names, values).to_json())))


def test_a_race_code_is_asked_for_and_can_be_taken_back():
    draft = drafted("id,year,race,count\n1,2015,Q1,40\n1,2015,Q2,60\n")
    draft = choose(choose(draft, "codes", "white", "Q1"), "codes", "black", "Q2")
    assert review(draft).chosen.schools.counts.ravel().tolist() == [40, 60]
    assert choose(draft, "codes", None, "Q2").options.codes == {"Q1": "white"}


def test_a_faulty_row_stops_the_reading_until_it_is_skipped():
    draft = drafted("id,year,total,white\n1,2015,100,40\n2,2015,130,310\n")
    assert review(draft).chosen is None
    assert "Left out row 3" in str(shown(choose(draft, "skip_bad_rows", ["skip"])))


def test_bringing_a_column_into_view_changes_no_reading():
    extra = [f"x{at}" for at in range(50)]
    draft = drafted(f"id,year,total,white,{','.join(extra)}\n1,2015,100,40{',7' * 50}\n")
    with pytest.raises(ValueError, match="not in list"):
        choose(draft, "columns", "black", "x49")
    draft = choose(draft, "shown", "x49")
    assert draft.options == ReadOptions()
    draft = choose(draft, "columns", "black", "x49")
    assert review(draft).chosen.schools.extras["black"].tolist() == [[7]]


def test_family_records_never_reach_the_page():
    rows = [f"family-{at},2015,white,zone-a,zone-b" for at in range(20)]
    page = str(shown(drafted("\n".join(["family,year,group,origin,destination", *rows]))))
    assert "Ready to store" in page
    assert "family-1" not in page


def test_years_can_be_named_by_their_spring():
    draft = choose(drafted("id,year,total,white\n1,2015,100,40\n"), "spring_years", ["spring"])
    assert review(draft).chosen.schools.years == (2014,)
    assert review(choose(draft, "spring_years", [])).chosen.schools.years == (2015,)


def test_a_total_that_differs_is_shown_without_a_click():
    draft = drafted("id,year,total,white\n1,2015,100,40\nTotal,2015,120,40\n")
    assert "they differ by 20" in encode(reading_report.outcome(draft, review(draft))).decode()


def test_a_shapefiles_parts_uploaded_together_are_one_layer():
    parts = layer().items()
    files = {uploads.hold(name, io.BytesIO(data), len(data)): name for name, data in parts}
    found = review(Draft(files, ReadOptions()))
    assert found.problem is None
    assert len(found.reports) == len(found.previews) == 1
    assert found.chosen.tracts.units.lat[0] == pytest.approx(34, abs=1e-4)
