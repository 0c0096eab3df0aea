"""Every table of some plans, as the sheets of one workbook."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd

from segdash.errors import ScenarioError
from segdash.export import spreadsheet_xlsx, write_file
from segdash.panels import Dataset
from segdash.scenarios.plans import Plan, PlanOutcome, evaluate_plan
from segdash.scenarios.plans.whole_students import whole_students
from segdash.wording.credits import data_credit
from segdash.wording.districts.terms import district_title
from segdash.wording.names import capital, group_names
from segdash.wording.plans.groups import column_label, group_label
from segdash.wording.plans.notes import plan_notes
from segdash.wording.plans.schools import fate
from segdash.wording.plans.scorecard import action_words, is_estimated, scorecard
from segdash.wording.plans.verdict import schools_of

_FIGURE = r"^([\d,.]+)(%?)(?: \((.*)\))?$"
_ROUNDING = (
    "Students are rounded up or down so that the tables add up. Shares are parts of one, and "
    "segregation runs from 0 to 100."
)
_MOVES = {"from_id": "From id", "from_name": "From", "to_id": "To id", "to_name": "To"}


def plan_workbook(
    dataset: Dataset, plans: Plan | Mapping[str, Plan], path: str | Path | None = None
) -> dict[str, pd.DataFrame]:
    """Make the tables of one plan, or of several side by side, in whole students.

    Parameters
    ----------
    dataset : Dataset
        The data, with schools.
    plans : Plan or dict
        One plan, or several for one district by their names.
    path : str or path, optional
        An .xlsx file to write the tables to.

    Returns
    -------
    dict of DataFrame
        The tables, by the names of their sheets.

    Examples
    --------
    >>> list(segdash.plan_workbook(segdash.load("demo"), segdash.Plan(close=["S0003"])))
    ['Actions', 'Scorecard', 'Who bears it', 'Schools', 'Moves', 'Assumptions']
    """
    named = {"The plan": plans} if isinstance(plans, Plan) else plans
    tables = sheets(dataset, {name: evaluate_plan(dataset, each) for name, each in named.items()})
    if path:
        write_file(Path(path), spreadsheet_xlsx(tables))
    return tables


def sheets(
    dataset: Dataset, plans: Mapping[str, PlanOutcome], aside: Sequence[tuple[str, str]] = ()
) -> dict[str, pd.DataFrame]:
    """`aside` are actions that are listed but not scored, each with the name of its plan."""
    actions = [(name, words) for name, each in plans.items() for _, words in action_words(each)]
    views = {(each.plan.view, each.district.year, each.plan.compare) for each in plans.values()}
    if len(views) != 1:
        raise ScenarioError(
            "A workbook sets plans side by side, so give it one or more with the same district, "
            "level, year and groups."
        )
    first = next(iter(plans.values()))
    place = schools_of(district_title(dataset, first.district), first)
    basis = [
        f"These plans are for {place}, from {first.district.year}.",
        *plan_notes(plans),
        *(
            f"{name}: Only a closure has an estimate of where families go, so this plan’s figures "
            "“as expected” only repeat those as assigned."
            for name, each in plans.items()
            if not is_estimated(each)
        ),
        _ROUNDING,
    ]
    by_plan = {name: _tables(each) for name, each in plans.items()}
    tables = {
        "Actions": pd.DataFrame([*actions, *aside], columns=["Plan", "Action"]),
        "Scorecard": _scorecard({"No plan": first.baseline, **plans}),
        **{
            sheet: pd.concat({name: each[at] for name, each in by_plan.items()}, names=["Plan"])
            .reset_index("Plan")
            .reset_index(drop=True)
            for at, sheet in enumerate(("Who bears it", "Schools", "Moves"))
        },
        "Assumptions": pd.DataFrame({"Note": [*basis, f"Data: {data_credit(dataset)}."]}),
    }
    origin = {"Origin": "simulated"} if dataset.simulated else {}
    return {sheet: table.assign(**origin) for sheet, table in tables.items()}


def _scorecard(plans: Mapping[str, PlanOutcome]) -> pd.DataFrame:
    """The page's own figures as numbers, with their small print in columns of its own."""
    rows = scorecard(list(plans.values()))
    table = pd.DataFrame(rows, columns=["Measure", *plans]).set_index("Measure")
    for name, outcome in plans.items():
        parts = table[name].str.extract(_FIGURE)
        figures = parts[0].str.replace(",", "").astype(float)
        table[name] = figures.where(parts[1] != "%", figures / 100)
        table[f"{name}: detail"] = parts[2]
        # The page shortens these, as in "$1.25M".
        for heading, (_, after) in outcome.column_totals().items():
            table.loc[column_label(heading, outcome.roster.columns[heading]), name] = after
    return table.reset_index()


def _tables(outcome: PlanOutcome) -> tuple[pd.DataFrame, ...]:
    """Who bears one plan, its schools and its moves."""
    roster, (schools, moves) = outcome.roster, whole_students(outcome)
    share = f"{capital(group_names(roster.panel)[1])} share"
    burden = pd.DataFrame(
        [
            (group_label(key), round(of.students), of.enrolled, round(of.students_moved), of.moved)
            for key, of in outcome.burden.items()
        ],
        columns=["Group", "Enrolled", "Part of those enrolled", "Moved", "Part of those moved"],
    )
    headings = {
        "id": "Id",
        "name": "School",
        "fate": "Outcome",
        "today": "Students today",
        "moved_out": "Moved out",
        "moved_in": "Moved in",
        **({"joined": "Joined at one address"} if schools["joined"].any() else {}),
        "assigned": "Students as assigned",
        "expected": "Students as expected",
        "capacity_before": "Seats today",
        "capacity": "Seats under the plan",
        "in_use": "Seats in use today",
        **({"trend": f"Change since {roster.earlier[0]}"} if schools["trend"].count() else {}),
        "share_before": f"{share} today",
        "share_after": f"{share} as assigned",
        "share_expected": f"{share} as expected",
    }
    schools = schools.assign(
        fate=[capital(fate(outcome, school)) for school in schools["id"]],
        in_use=schools["today"] / schools["capacity_before"],
        capacity=schools["capacity"].mask(outcome.timetable.shut, 0),
        capacity_before=schools["capacity_before"].where(schools["today"] > 0),
    )
    own = {f"{heading} (your column)": each.values for heading, each in roster.columns.items()}
    return (
        burden.round(4),
        schools[list(headings)].rename(columns=headings).round(4).assign(**own),
        moves.round(2).rename(columns=_MOVES | {"students": "Students", "miles": "Miles"}),
    )
