"""US English in the product, and the British spellings that a release offered beside it."""

import json
import re

import pytest

import segdash
from segdash import CharterScenario, ReadOptions, TractScenario
from tests.support.hosts import ROOT
from tests.support.markets import small_fit, small_town

BRITISH = re.compile(
    r"pupil|enrolment|programme|colour|labelled\b|licence|neighbour|centre\b|behaviour"
    r"|per cent\b|\btick (up|from|fewer|“)",
    re.I,
)
# These name a released spelling, or a heading that someone's file may have.
EXCUSED = {
    "segdash/spellings.py",
    "segdash/cli/charters_output.py",
    "segdash/models/charters/counterfactuals/new_school.py",
    "segdash/models/charters/inputs/market.py",
    "segdash/readers/cells/unit_kind.py",
    "segdash/readers/headings/columns.py",
    "segdash/readers/headings/movement_layouts.py",
    "segdash/readers/headings/parser.py",
    "segdash/readers/headings/vocabulary.py",
    "segdash/readers/homes/area_columns.py",
    "segdash/scenarios/actions/columns.py",
    "segdash/scenarios/charters/losers.py",
    "segdash/scenarios/charters/scenario.py",
    "segdash/scenarios/tracts/scenario.py",
    "docs/python.md",
}


def test_the_product_and_its_manual_are_in_us_english():
    patterns = ("segdash/**/*.py", "segdash/**/*.toml", "segdash/**/*.html", "assets/*.*", "*.md")
    paths = [path for pattern in (*patterns, "docs/*.md") for path in ROOT.glob(pattern)]
    british = [path for path in paths if BRITISH.search(path.read_text(encoding="utf-8"))]
    assert {path.relative_to(ROOT).as_posix() for path in british} <= EXCUSED


@pytest.mark.parametrize(
    ("kind", "old", "new", "value"),
    [
        (TractScenario, "colour", "color", "share"),
        (CharterScenario, "open_enrolment", "open_enrollment", 0.5),
    ],
)
def test_a_released_key_works_as_an_argument_an_attribute_and_in_a_link(kind, old, new, value):
    scenario = kind(**{new: value})
    query = {old.replace("_", "-"): str(value)}
    assert scenario != kind()
    assert kind(**{old: value}) == kind().updated(**{old: value}) == scenario
    assert kind.from_query(query) == scenario
    assert kind.unknown_keys(query) == []
    assert getattr(scenario, old) == value
    assert new.replace("_", "-") in scenario.query()


def test_a_change_in_the_released_spelling_replaces_an_earlier_value():
    assert TractScenario(color="share").updated(colour="distance").color == "distance"
    assert TractScenario.from_url("?colour=share&color=distance").color == "distance"


def test_pydantics_own_copy_and_validation_take_a_released_key():
    assert CharterScenario().model_copy(update={"open_enrolment": 0.5}).open_enrollment == 0.5
    assert TractScenario.model_validate({"colour": "share"}).color == "share"


def test_a_new_schools_results_answer_to_both_spellings():
    plane = small_fit().market.plane
    outcome = segdash.evaluate_charters(
        small_town(), open_at=(plane.lat, plane.lon), open_enrolment=0.5
    )
    opened, schools = outcome.opened, outcome.fit.market.schools
    assert outcome.scenario.moved == ["open_at", "open_enrollment"]
    assert opened.enrolment == opened.enrollment > 0
    assert opened.enrolment_range == opened.enrollment_range
    assert schools.pupils is schools.students
    assert schools.enrolment is schools.enrollment
    assert outcome.losers["pupils"].tolist() == outcome.losers["students"].tolist() != []


@pytest.mark.parametrize("role", ["pupils_per_teacher", "students_per_teacher"])
def test_a_mapping_may_name_the_ratio_either_way(cli, tmp_path, role):
    file = tmp_path / "schools.csv"
    file.write_text("id,year,total,white,Load\na,2020,400,100,20\nb,2020,300,50,25\n")
    options = ReadOptions.from_json(json.dumps({"columns": {"Load": role}}))
    teachers = segdash.load(file, options=options).schools.amenities["teachers"]
    assert teachers[0] == pytest.approx([1 / 20, 1 / 25])
    report = json.loads(cli("inspect", file, "--column", f"{role}=Load", "--json").out)["files"][0]
    assert {"heading": "Load", "role": "pupils_per_teacher"} in report["columns"]
