"""The workbook, read back by another library than wrote it."""

import numpy as np
import openpyxl
import pandas as pd
import pytest

from segdash import InputError, Plan, ScenarioError, evaluate_plan, plan_workbook
from segdash.web.pages.plans.appendix import appendix
from segdash.wording.plans.schools import outcome_lines
from tests.support.panels import dataset_of

pytestmark = pytest.mark.filterwarnings("ignore:Estimating the gap")

PLANS = {
    "Closures": Plan(close=["S000", "S005", "S007"], to={"S002": ["S003", "S004"]}),
    "Pairs": Plan(pair=["S002:S003", "S004:S009", "S006:S011"], close=["S008"]),
    "=Reserve": Plan(reserve=0.5, close=["S004"], merge=["S001:S000"]),
    "New": Plan(open={"=1+1": 300}, site={"=1+1": "S003"}, replace={"Both": ["S006", "S007"]}),
    "Nothing": Plan(),
}


def town(seed):
    """The first two schools share an address."""
    draw = np.random.default_rng(seed)
    white, minority = draw.integers(20, 300, (2, 1, 12))
    extras = {"low_income": minority * 0.9 // 1, "upkeep": draw.integers(1e5, 9e5, (1, 12)) * 1.0}
    lat = 40 + np.r_[0, 0, draw.uniform(0.01, 0.1, 10)]
    return dataset_of(white, minority, extras=extras, lat=list(lat), lon=[-90] * 12)


@pytest.mark.parametrize("seed", range(2))
def test_every_table_is_in_whole_students_and_adds_up(seed, tmp_path):
    city = town(seed)
    plan_workbook(city, PLANS, tmp_path / "plans.xlsx")
    book = pd.read_excel(tmp_path / "plans.xlsx", sheet_name=None, engine="calamine")
    scores = book["Scorecard"].set_index("Measure")
    assert book["Moves"]["Students"].dtype == book["Schools"]["Students as expected"].dtype == int
    for name, plan in PLANS.items():
        exact = evaluate_plan(city, plan)
        moves, schools = (book[key][book[key]["Plan"] == name] for key in ("Moves", "Schools"))
        schools = schools.set_index("Id").fillna({"Joined at one address": 0})
        out, into = (
            moves.groupby(end)["Students"].sum().reindex(schools.index, fill_value=0)
            for end in ("From id", "To id")
        )
        today, after = schools["Students today"], schools["Students as assigned"]
        assert out.sum() == scores.loc["Students moved", name]
        assert out.sum() == round(exact.first_day.moves().sum())
        assert today[:12].tolist() == city.schools.totals[0].tolist()
        assert (out[list(plan.close)] == today[list(plan.close)]).all()
        assert (schools["Moved out"] == out).all()
        assert (schools["Moved in"] == into).all()
        assert (after == today - out + into + schools["Joined at one address"]).all()
        assert after.sum() == today.sum()
        assert after.to_numpy() == pytest.approx(exact.first_day.enrollment, abs=1.001)
        left = today.sum() - schools["Students as expected"].sum()
        assert left == pytest.approx(scores.loc["Assumed to leave the district", name], abs=1)
        both = moves.merge(exact.moves, left_on=["From id", "To id"], right_on=["from_id", "to_id"])
        assert len(both) == len(moves)
        assert ((both["Students"] - both["students"]).abs() < 1).all()
    assert scores.loc["Upkeep, total", "No plan"] == city.schools.extras["upkeep"].sum()
    cells = [
        cell
        for sheet in openpyxl.load_workbook(tmp_path / "plans.xlsx")
        for row in sheet.iter_rows()
        for cell in row
    ]
    assert {cell.data_type for cell in cells if str(cell.value).startswith("=")} == {"s"}


def test_plans_that_cannot_be_compared_or_written_say_why(tmp_path):
    with pytest.raises(ScenarioError, match="same district"):
        plan_workbook(town(0), {"A": Plan(), "B": Plan(compare="other,low_income")})
    with pytest.raises(InputError, match="Cannot write"):
        plan_workbook(town(0), Plan(), tmp_path / "missing" / "plan.xlsx")


def test_a_sheet_that_is_empty_or_starts_with_blanks_keeps_its_headings_and_numbers(tmp_path):
    plan_workbook(dataset_of([[0, 0, 0]], [[30, 5, 9]]), Plan(), tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert "Students" in next(book["Moves"].values)
    assert {row[0]: row[1] for row in book["Scorecard"].values}["Schools open"] == 3
    assert book["Scorecard"].column_dimensions["A"].width > len("Assumed to leave the district")


def test_a_schools_card_has_the_workbooks_counts():
    city = town(0)
    for plan in PLANS.values():
        outcome = evaluate_plan(city, plan)
        book = plan_workbook(city, plan)
        for school in book["Schools"].to_dict("records"):
            card = " ".join(outcome_lines(outcome, school["Id"])[1])
            if school["Students as assigned"]:
                assert f"{school['Students as assigned']:,.0f} students, in" in card
                assert not school["Moved out"] or f" {school['Moved out']:,.0f} of " in card
            elif len(sent := book["Moves"][book["Moves"]["From id"] == school["Id"]]):
                most = sent.iloc[0]
                assert plan.reserve or plan.pair or f"{most['To']} ({most['Students']:.0f})" in card


def test_only_a_plan_that_closes_a_school_is_given_as_expected():
    city, plans = town(0), {"Closures": PLANS["Closures"], "Pair": Plan(pair=["S002:S003"])}
    tables = appendix({name: evaluate_plan(city, each) for name, each in plans.items()})
    table = next(each for each in tables if each.groups)
    assert table.header[2:] == ["As assigned", "As expected", "As assigned"]
    assert {len(row) for row in table.rows} == {1 + sum(table.groups.values())} == {5}
    notes = plan_workbook(city, plans)["Assumptions"]["Note"]
    assert [note.partition(":")[0] for note in notes if "only repeat" in note] == ["Pair"]
