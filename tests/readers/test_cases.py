"""The imitations of agencies' files in ../shared/cases, against the values given with them."""

import csv
import json

import pytest

from tests.conftest import REAL_DATA

EXPECTED = REAL_DATA.parent / "cases" / "expected.csv"
CASES = list(csv.DictReader(EXPECTED.read_text("utf-8").splitlines())) if EXPECTED.exists() else []


@pytest.mark.parametrize(
    "case", CASES or [None], ids=lambda case: case and f"{case['file']} {case['year']}"
)
def test_a_case_gives_its_expected_values(cli, real_file, case):
    folder = real_file("../cases/expected.csv").parent
    run = cli("inspect", folder / case["file"], *case["options"].split(), "--json")
    if case["says"]:
        assert run.code == 2
        assert case["says"] in run.err
        assert "no race counts" not in run.err
        return
    assert run.code == 0, run.err
    summary = json.loads(run.out)
    totals = summary["totals"][case["year"]]
    assert (summary["kind"], summary["units"]) == (case["kind"], int(case["units"]))
    assert totals["total"] == int(case["total"])
    if case["white"]:
        assert totals["white"] == int(case["white"])
    else:
        low, high = case["fault"].rpartition("between ")[2].split(" and ")
        assert int(low) <= totals["white"] <= int(high)
    assert not any("Warning" in note for note in summary["notes"])


DOUBTFUL = EXPECTED.parent / "doubtful" / "expected.csv"
DOUBTS = list(csv.DictReader(DOUBTFUL.read_text("utf-8").splitlines())) if DOUBTFUL.exists() else []


@pytest.mark.parametrize("case", DOUBTS or [None], ids=lambda case: case and case["file"])
def test_a_doubtful_case_is_read_right_or_asked_about(cli, real_file, case):
    folder = real_file("../cases/doubtful/expected.csv").parent
    run = cli("inspect", folder / case["file"], *case["options"].split(), "--json")
    summary = json.loads(run.out)
    warnings = [note for note in summary["notes"] if note.startswith("Warning")]
    assert (summary["kind"], summary["units"]) == (case["kind"], int(case["units"]))
    if case["says"]:
        assert case["says"] in warnings[0]
        return
    right = {"total": int(case["total"]), "white": int(case["white"])}
    assert (summary["totals"][case["year"]], warnings) == (right, [])
