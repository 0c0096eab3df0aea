"""What the brief and the downloads of a district's plans hold."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from segdash.api.plan_tables import sheets
from segdash.figures.plans import paths_figure, plan_map
from segdash.scenarios.plans import PlanOutcome
from segdash.scenarios.plans.workbench import Workbench
from segdash.web.components import content
from segdash.web.pages import Visit
from segdash.web.pages.district.district_map import landmarks
from segdash.web.pages.plans.appendix import appendix
from segdash.web.pages.plans.comparison import (
    ELSEWHERE,
    acting,
    burden_table,
    changes,
    compared,
    elsewhere,
    motions,
    score_table,
    scores,
)
from segdash.web.pages.plans.findings import first_days
from segdash.web.summary import Chart, Summary
from segdash.wording.districts.terms import district_title
from segdash.wording.names import group_names
from segdash.wording.plans import verdict

_KEY = (
    "Gray schools close. Arrows lead to those that take 5% of their students or more, and bold "
    "ones 25%. A blue line joins a pair."
)
_TWO_DAYS = "“As assigned” seats every student, and “as expected” allows for where families go."


def _sentences(visit: Visit[Workbench], plans: Mapping[str, PlanOutcome]) -> tuple[str, str]:
    name, outcome = next(iter(plans.items()))
    place = district_title(visit.dataset, outcome.district)
    if len(plans) > 1 and (several := verdict.comparison(place, plans)):
        return several, verdict.burdens(plans)
    return verdict.verdict(place, name.replace("Plan", "plan"), outcome)


def _finding(visit: Visit[Workbench], plans: Mapping[str, PlanOutcome]) -> Summary:
    """All but the maps and the tables."""
    first = next(iter(plans.values()))
    origins = ["Years ahead simulated"]
    if pd.isna(first.roster.stated_capacity).any():
        origins.insert(0, "Capacity assumed")
    if any(each.timetable.guessed for each in plans.values()):
        origins.insert(0, "Receivers’ rule borrowed")
    notes = [*verdict.notes(plans), verdict.THE_LAW]
    if aside := [name for name, words in elsewhere(visit).items() if words]:
        notes.insert(0, verdict.set_aside(aside))
    return Summary(
        *_sentences(visit, plans),
        caution=content.cautions_among(notes),
        charts=[_paths(plans)] if first.district.has_index else [],
        origins=origins,
        assumptions=notes,
    )


def summary(visit: Visit[Workbench]) -> Summary:
    """Every plan has the same room, whichever is in hand."""
    plans = acting(visit)
    first, found = next(iter(plans.values())), _finding(visit, plans)
    maps = [_map(*each) for each in plans.items()] if first.roster.units.placed.any() else []
    doing = {name: each for name, each in plans.items() if not each.plan.is_empty}
    meaning = f"{verdict.index_meaning(first)} {_TWO_DAYS if doing else ''}"
    return replace(
        found,
        changes=changes(visit),
        tiles=first_days("No plan", first.baseline, doing),
        charts=[*maps, *found.charts],
        tables=[
            replace(score_table(visit), caption=meaning),
            *([burden_table(doing)] if doing else []),
        ],
        appendix=lambda: appendix(plans),
    )


def _paths(plans: Mapping[str, PlanOutcome]) -> Chart:
    name, outcome = next(iter(plans.items()))
    one = verdict.path_finding(name.replace("Plan", "plan"), outcome)
    title = verdict.paths_finding(plans) if len(plans) > 1 else one
    return Chart("trajectory", title, paths_figure(plans))


def _map(name: str, outcome: PlanOutcome, held: str | None = None) -> Chart:
    group = group_names(outcome.district.panel)[1]
    drawn = plan_map(outcome, held, landmarks(outcome.district))
    return Chart("map", f"{name}: each school’s {group} share on the first day", drawn, _KEY)


def download(visit: Visit[Workbench], part: str) -> pd.DataFrame | dict[str, pd.DataFrame]:
    """The scorecard; or the part "schools" or "transfers" of each plan, or the whole "workbook"."""
    if part == "workbook":
        others = elsewhere(visit).items()
        aside = [(name, f"{ELSEWHERE} {words}") for name, each in others for words in each]
        return sheets(visit.dataset, acting(visit), aside)
    origin: Any = {"origin": "simulated"} if visit.dataset.simulated else {}
    plans = compared(visit)
    if part in ("schools", "transfers"):
        each = [
            getattr(outcome, part).round(4).assign(plan=name) for name, outcome in plans.items()
        ]
        return pd.DataFrame(pd.concat(each).assign(**origin))
    header, rows = scores(visit)
    actions = ["Actions", "", *motions(visit).values()]
    note = ["Note", verdict.BETWEEN_BUILDINGS, *[""] * len(plans)]
    return pd.DataFrame([actions, *rows, note], columns=header).assign(**origin)
