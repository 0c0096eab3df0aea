"""Corrections on the Data page, without a browser."""

import io
import json

import pytest

from segdash import load, store
from segdash.errors import InputError
from segdash.json_text import encode
from segdash.readers import ROLES, ReadOptions
from segdash.store import uploads
from segdash.web import Settings
from segdash.web.pages.data import dataset_list, reading_report, upload_card
from segdash.web.pages.data.corrections import corrected
from segdash.web.pages.data.draft import Draft, review
from segdash.web.site import Site
from tests.readers.formats.test_map_layers import layer
from tests.support.home_files import town_files
from tests.support.made_up_town import town


@pytest.fixture(autouse=True)
def _own_store(tmp_path, monkeypatch):
    monkeypatch.setenv("SEGDASH_HOME", str(tmp_path))


def drafted(text, target=""):
    token = uploads.hold("fall.csv", io.BytesIO(text.encode()), len(text))
    return Draft({token: "fall.csv"}, ReadOptions(), target)


def words(node):
    """All the text that a reader can come upon, folded or not."""
    if isinstance(node, dict):
        props = node.get("props", node)
        return words([props.get(key) for key in ("children", "options", "label", "placeholder")])
    if isinstance(node, list):
        return " ".join(filter(None, map(words, node)))
    return node if isinstance(node, str) else ""


def page(draft):
    """The words above the button, and the button's own if it shows."""
    outcome, _, hidden, _, _, button = upload_card._read(lambda *_: None, draft.to_json())
    return words(json.loads(encode(outcome))), None if hidden else button


def press_store(draft, name=""):
    site = Site(town(), Settings(writable=True))
    return upload_card._store(site, lambda *_: None, 1, draft.to_json(), name)


def answer(draft, option, label):
    """The draft after the answer with this label is chosen."""
    (switch,) = [at for at in controls(shown(draft)) if at["id"]["option"] == option]
    (value,) = [each["value"] for each in switch["options"] if label in each["label"]]
    return choose(draft, option, value)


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
    sent = str(shown(drafted("\n".join(["family,year,group,origin,destination", *rows]))))
    assert "Ready to store" in sent
    assert "family-1" not in sent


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


FALL_2015 = "id,name,year,total,white,black\n1,Elm,2015,100,40,30\n2,Oak,2015,300,90,60\n"


def test_the_totals_and_the_largest_schools_come_before_the_button():
    text, button = page(drafted(FALL_2015))
    assert button == "Store and open"
    assert "Year Total White Black Minority Schools 2015 400 130 90 270 2" in text
    assert "Oak 2015 300 75.0% Elm 2015 100 25.0%" in text


def test_the_totals_stay_those_of_everyone_when_other_groups_are_compared():
    text, _ = page(choose(drafted(FALL_2015), "groups", "white,black"))
    assert "2015 400 130 90" in text


def test_a_total_says_how_many_schools_it_lacks():
    text, _ = page(drafted(FALL_2015.replace("90,60", "90,")))
    assert "2015 400 130 30 1 school missing 270" in text


def test_a_school_year_is_taken_as_people_write_it():
    draft = choose(drafted("id,total,white\n1,100,40\n"), "year", "2023-24")
    assert review(draft).chosen.schools.years == (2023,)


def test_files_are_not_ready_until_a_doubt_is_settled():
    rows = [f"{at},Made-up {at},2015,{100 + at},{40 + at}" for at in range(1, 31)]
    draft = drafted("\n".join(["id,name,year,total,white", *rows, "99,Lakeland,2015,2900,1300"]))
    text, button = page(draft)
    assert button is None
    assert text.startswith("One thing needs your answer")
    assert "32 99 Lakeland" in text
    with pytest.raises(InputError):
        press_store(draft, "Town")

    dropped, kept = answer(draft, "doubt", "is a total"), answer(draft, "doubt", "is a school")
    for settled, total in ((dropped, "3,465"), (kept, "6,365")):
        text, button = page(settled)
        assert button == "Store and open"
        assert f"2015 {total}" in text
        (given,) = settled.options.settled
        assert choose(settled, "settled", [], given.model_dump_json()).options == draft.options


def test_any_row_can_be_left_out_by_a_value():
    draft = choose(choose(drafted(FALL_2015), "dropping", "name"), "drop", "Oak", "name")
    assert review(draft).chosen.schools.units.names == ("Elm",)


def test_next_year_s_file_under_the_stored_name_is_led_to_adding():
    press_store(drafted(FALL_2015), "Town")
    next_year = FALL_2015.replace("2015", "2016")
    with pytest.raises(InputError, match="choose “Add to Town”"):
        press_store(drafted(next_year), "Town")
    draft = drafted(next_year, "add:town")
    text, button = page(draft)
    assert button == "Add and open"
    assert "Town will hold 2 schools, 2015 to 2016" in text
    press_store(draft)
    assert store.read("town").schools.years == (2015, 2016)


@pytest.mark.parametrize(("label", "white"), [("stored values", 40), ("new values", 45)])
def test_a_stored_value_changes_only_when_that_is_asked_for(label, white):
    press_store(drafted(FALL_2015), "Town")
    draft = drafted(FALL_2015.replace("100,40", "100,45"), "add:town")
    text, button = page(draft)
    assert button is None
    assert "2015 White 40 45" in text
    press_store(answer(draft, "values", label))
    assert store.read("town").schools.counts[0, 0, 0] == white


@pytest.mark.parametrize(("label", "published"), [("stays", True), ("private", False)])
def test_replacing_says_what_is_lost_and_asks_whether_it_stays_published(label, published):
    press_store(drafted(FALL_2015), "Town")
    store.publish("town")
    draft = drafted("id,year,total,white\n7,2016,50,20\n", "replace:town")
    text, button = page(draft)
    assert button is None
    assert "Replacing removes what Town holds now: 2 schools, 2015" in text
    press_store(answer(draft, "public", label))
    assert store.entry("town").published == published
    assert (store.read("town").title, store.read("town").schools.years) == ("Town", (2016,))


def test_every_role_stands_under_the_title_of_a_group():
    menu = next(at for at in controls(shown(drafted(FALL_2015))) if at["id"]["option"] == "columns")
    titles = [at for at, option in enumerate(menu["options"]) if option.get("disabled")]
    assert titles[0] == 0
    assert len(titles) > 5
    assert [each["value"] for each in menu["options"] if not each.get("disabled")] == list(ROLES)


def dropped(*names, target=""):
    texts = {name: town_files()[name].encode() for name in names}
    files = {uploads.hold(at, io.BytesIO(text), len(text)): at for at, text in texts.items()}
    return Draft(files, ReadOptions(), target)


def test_homes_and_zones_are_told_from_the_schools_and_settled_by_menus():
    draft = dropped("b.geojson", "fall.csv", "a.geojson")
    said, button = page(draft)
    assert "3 schools, 2020; 24 areas of homes; 2 attendance zones" in said
    assert "Homes in 12 areas lie in a zone that has no open school" in said
    assert ("--" in words(shown(draft)), button) == (False, "Store and open")
    press_store(choose(choose(draft, "matches", "12", "East"), "homes_count", "students"), "t")
    stored = store.read("t")
    assert (stored.attendance.schools, stored.homes.counted) == (("007", "12"), "students")
    publishing = words(json.loads(encode(dataset_list._publish_button(store.entry("t")))))
    assert "can identify a child, with their race and their home. Yes, publish t" in publishing


def test_zones_need_schools_and_a_guess_at_a_file_can_be_overruled():
    said, button = page(dropped("b.geojson"))
    assert ("no file of schools" in said, "--" in said, button) == (True, False, None)
    press_store(dropped("fall.csv"), "t")
    draft = dropped("a.geojson", target="add:t")
    assert review(draft).chosen.homes
    assert not review(choose(draft, "holds", "attendance", "a.geojson")).chosen.homes


def test_a_file_whose_name_says_nothing_is_offered_that_of_its_place(tmp_path):
    for name, offered in (("schools", "Elm Unified"), ("my list", "my list")):
        path = tmp_path / f"{name}.csv"
        path.write_text("id,district,year,total,white\n1,Elm Unified,2020,90,40\n")
        assert upload_card._offered_name(load(path)) == offered
