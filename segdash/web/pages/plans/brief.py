"""What the brief and the downloads of a district's plans hold."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from segdash.api.plan_tables import sheets
from segdash.figures.plans import before_and_after, map_title, paths_figure, plan_map
from segdash.json_text import encode
from segdash.scenarios.plans import PlanOutcome, evaluate_plan
from segdash.scenarios.plans.long_links import plan_file
from segdash.scenarios.plans.workbench import Workbench
from segdash.scenarios.plans.zone_shapes import zones_geojson
from segdash.web.components import content
from segdash.web.pages import Download, PageRequest
from segdash.web.pages.district.district_map import landmarks
from segdash.web.pages.plans import comparison
from segdash.web.pages.plans.appendix import appendix
from segdash.web.pages.plans.findings import first_days
from segdash.web.summary import Chart, Summary
from segdash.wording.districts.terms import district_title
from segdash.wording.plans import verdict
from segdash.wording.plans.notes import BETWEEN_BUILDINGS, THE_LAW, plan_notes, set_aside
from segdash.wording.plans.track_record import record_of


def summary(request: PageRequest[Workbench]) -> Summary:
    """Every plan has the same room, whichever is in hand."""
    plans = comparison.acting(request)
    first, notes = next(iter(plans.values())), [*plan_notes(plans), THE_LAW]
    if aside := [name for name, words in comparison.elsewhere(request).items() if words]:
        notes.insert(0, set_aside(aside))
    doing = {name: each for name, each in plans.items() if not each.plan.is_empty}
    placed = plans.items() if first.roster.units.placed.any() else ()
    charts = [chart for each in placed for chart in _maps(*each)]
    if first.district.has_index:
        charts.append(Chart("trajectory", verdict.paths_finding(plans), paths_figure(plans)))
    scorecard = replace(comparison.scores_of(plans), caption=verdict.scores_meaning(first))
    past = (sentence for each in doing.values() for sentence in record_of(each.plan))
    return Summary(
        *verdict.verdict_on(district_title(request.dataset, first.district), plans),
        caution=content.cautions_among(notes),
        changes=comparison.changes(request),
        tiles=first_days("No plan", first.baseline, doing),
        charts=charts,
        tables=[scorecard, comparison.burden_table(doing)] if doing else [scorecard],
        doubts=list(dict.fromkeys(past)),
        assumptions=notes,
        appendix=lambda: appendix(plans),
    )


def _maps(name: str, outcome: PlanOutcome) -> Iterator[Chart]:
    """Maps of before and after for each level whose zones the plan changes, or else one map."""
    around, zoning = landmarks(outcome.district), outcome.zoning
    levels = sorted(set(zoning.catchment.levels[zoning.changed])) if zoning else []
    pairs = [before_and_after(outcome, around, level) for level in levels]
    for *before, drawn in pairs or [[plan_map(outcome, None, around)]]:
        shape = "large" if before else ""
        title = f"Before {name}: zones today"
        yield from (Chart("map-before", title, each, shape=shape) for each in before)
        key = " ".join(_key(outcome, drawn["layout"].get("meta", {})))
        yield Chart("map", map_title(name, outcome), drawn, key, shape=shape)


def _key(outcome: PlanOutcome, meta: Mapping[str, Any]) -> Iterator[str]:
    """What each mark means, of those that the map has."""
    if (words := meta.get("words")) and words["share"]:
        yield f"Color is the {words['group']} share of each area’s {words['counted']}."
    if meta.get("moved"):
        yield "Hatched areas change school."
    if outcome.plan.zoning:
        yield "A purple arrow leads from redrawn areas to their new school."
    if outcome.timetable.shut.any():
        yield "A school in a black ring closes."
    if outcome.roster.new:
        yield "A school in a blue ring is new."
    if outcome.timetable.shut.any() or outcome.roster.new:
        yield "A thin dark arrow carries 5% of a school’s students or more, and a bold one 25%."
    if outcome.plan.pair:
        yield "A blue line joins a pair."


def download(request: PageRequest[Workbench], part: str) -> Download:
    """The scorecard, each plan's "schools" or "transfers", the "workbook", "zones" or "plan"."""
    if part == "zones":
        return "geojson", encode(zones_geojson(evaluate_plan(request.dataset, request.scenario)))
    if part == "plan":
        resting = request.scenario.updated(form=None, school=None, redraw=None, by_file=False)
        return "json", plan_file(resting.query())
    if part == "workbook":
        others = comparison.elsewhere(request).items()
        aside = [
            (name, f"{comparison.ELSEWHERE} {words}") for name, each in others for words in each
        ]
        return sheets(request.dataset, comparison.acting(request), aside)
    origin: Any = {"origin": "simulated"} if request.dataset.simulated else {}
    plans = comparison.compared(request)
    if part in ("schools", "transfers"):
        each = [
            getattr(outcome, part).round(4).assign(plan=name) for name, outcome in plans.items()
        ]
        return pd.DataFrame(pd.concat(each).assign(**origin))
    header, rows = comparison.scores(request)
    actions = ["Actions", "", *comparison.motions(request).values()]
    note = ["Note", BETWEEN_BUILDINGS, *[""] * len(plans)]
    return pd.DataFrame([actions, *rows, note], columns=header).assign(**origin)
