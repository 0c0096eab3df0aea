"""`segdash plan`: what closing, pairing and rezoning a district's schools would do."""

import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from segdash.api.plan_files import save_plan
from segdash.api.plan_tables import plan_workbook
from segdash.api.plans import plan, plan_zones
from segdash.cli.data_options import takes_dataset
from segdash.cli.output import AsJson, keep_solver_quiet, note, print_json, print_lines, write_csv
from segdash.cli.plan_output import print_plan
from segdash.cli.scenario_options import Link, Year, read_scenario
from segdash.errors import InputError
from segdash.panels import Dataset
from segdash.scenarios.plans import Plan, evaluate_plan
from segdash.wording.plans.notes import THE_LAW, plan_notes

Several = list[str] | None


def _acting(metavar: str | None, text: str, *flag: str) -> Any:
    return typer.Option(*flag, metavar=metavar, help=text, rich_help_panel="The plan")


def _searching(metavar: str | None, text: str, *flag: str) -> Any:
    return typer.Option(*flag, metavar=metavar, help=text, rich_help_panel="Finding the best")


@takes_dataset
def command(
    dataset: Dataset,
    district: Annotated[
        str | None, _acting("NAME", "Its district. The market stays whole.")
    ] = None,
    level: Annotated[str | None, _acting("LEVEL", "elementary, middle or high.")] = None,
    close: Annotated[Several, _acting("ID,ID", "Schools to close.")] = None,
    to: Annotated[Several, _acting("ID=ID,ID", "A school to close, and its receivers.")] = None,
    pair: Annotated[Several, _acting("ID:ID", "Two schools that split the grades.")] = None,
    merge: Annotated[Several, _acting("ID:ID", "The second moves into the first.")] = None,
    open_: Annotated[
        Several,
        _acting("NAME=SEATS@SITE", "A new school, at a school’s id or at LAT,LON.", "--open"),
    ] = None,
    replace: Annotated[Several, _acting("NAME=ID,ID", "A new school in place of these.")] = None,
    reserve: Annotated[
        str | None, _acting("0.5[@YEAR]", "The part of new seats held for low-income students.")
    ] = None,
    zone: Annotated[Several, _acting("ID=AREA,AREA", "Areas to move into a school’s zone.")] = None,
    zones_from: Annotated[int | None, _acting("YEAR", "The first year of the new zones.")] = None,
    no_homes: Annotated[bool, _acting(None, "Ignore the data’s homes.", "--no-homes")] = False,
    starts: Annotated[Several, _acting("ID=YEAR", "When a school closes, pairs or opens.")] = None,
    seats: Annotated[Several, _acting("ID=N[@YEAR]", "A limit on a school’s students.")] = None,
    draw_white: Annotated[Several, _acting("ID=0.2[@YEAR]", "A change in its draw.")] = None,
    draw_minority: Annotated[
        Several, _acting("ID=0.2[@YEAR]", "The same, of the other group.")
    ] = None,
    capacity: Annotated[Several, _acting("ID=N", "A school’s capacity.")] = None,
    room: Annotated[float | None, _acting("1.2", "Assumed capacity over peak enrollment.")] = None,
    stay: Annotated[
        float | None, _acting("0.8", "The part of a closed school who stay in the district.")
    ] = None,
    follow: Annotated[float | None, _acting("0.62", "The part who go to named receivers.")] = None,
    turnover: Annotated[
        float | None, _acting("0.25", "The part of a school that is new each year.")
    ] = None,
    use: Annotated[
        Several, _acting("HEADING=USE", "Your column counts students, or has a total or average.")
    ] = None,
    search: Annotated[
        bool, _searching(None, "Add the best pairs, closures or zones.", "--search")
    ] = False,
    pairs: Annotated[int | None, _searching("K", "The most pairs. Default: 3.")] = None,
    within_miles: Annotated[float | None, _searching("M", "Their distance. Default: 2.")] = None,
    leave: Annotated[Several, _searching("ID,ID", "Schools to leave alone.")] = None,
    closures: Annotated[int | None, _searching("N", "How many schools to close.")] = None,
    candidates: Annotated[
        Several, _searching("ID,ID", "Those that may close. Default: any.")
    ] = None,
    under: Annotated[
        Several, _searching("full=0.7", "A rule for candidates: full, students, lost or a column.")
    ] = None,
    over: Annotated[Several, _searching("lost=0.2", "The same, with a least value.")] = None,
    max_burden: Annotated[
        float | None, _searching("1.5", "Move no group at over so many times its part.")
    ] = None,
    within_capacity: Annotated[
        bool, _searching(None, "Put no school over capacity.", "--within-capacity")
    ] = False,
    save: Annotated[Several, _searching("HEADING=N", "Save at least so much of a column.")] = None,
    rezone: Annotated[bool, _searching(None, "Search for attendance zones.", "--rezone")] = False,
    max_travel: Annotated[float | None, _searching("1.5", "A trip, over today’s, at most.")] = None,
    max_miles: Annotated[float | None, _searching("M", "The longest new trip.")] = None,
    max_size_change: Annotated[float | None, _searching("0.15", "In any school’s size.")] = None,
    max_moved: Annotated[float | None, _searching("0.1", "The part of students rezoned.")] = None,
    leave_areas: Annotated[Several, _searching("AREA,AREA", "Areas to leave alone.")] = None,
    seconds: Annotated[float | None, _searching("5", "How long to improve the zones.")] = None,
    zones_out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the plan’s zones as GeoJSON.")
    ] = None,
    plan_out: Annotated[
        Path | None,
        typer.Option(metavar="FILE.json", help="Save the plan, for --scenario or the page."),
    ] = None,
    year: Year = None,
    scenario: Link = None,
    as_json: AsJson = False,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="The schools as CSV, or all as .xlsx.")
    ] = None,
) -> None:
    """Score a plan for one district's schools, or find the best one."""
    limits, limited = _dated(seats, "--seats ID=400")
    (first, drawn), (second, also) = (
        _dated(each, "--draw-white ID=0.2") for each in (draw_white, draw_minority)
    )
    new, sites = _dated(open_, "--open Lakeside=600@ID")
    part, _, reserved_from = (reserve or "").partition("@")
    given = {
        "open": new,
        "site": sites,
        "replace": _by_school(replace, "--replace Lakeside=ID,ID"),
        "reserve": part,
        "reserve_from": reserved_from,
        "column": _by_school(use, "--use upkeep=total"),
        "rezone": _by_school(zone, "--zone ID=AREA,AREA"),
        "rezone_from": zones_from,
        "close": _listed(close),
        "pair": _listed(pair),
        "merge": _listed(merge),
        "to": _by_school(to, "--to ID=ID,ID"),
        "starts": _by_school(starts, "--starts ID=2027"),
        "capacity": _by_school(capacity, "--capacity ID=600"),
        "seats": limits,
        "seats_from": limited,
        "draw_white": first,
        "draw_minority": second,
        "draw_from": drawn | also,
    }
    view = {"district": district, "level": level, "year": year, "room": room}
    view |= {
        "stay": stay,
        "follow": follow,
        "turnover": turnover,
        "from_homes": False if no_homes else None,
    }
    asked = read_scenario(
        Plan, dataset, scenario, **view, **{key: given[key] or None for key in given}
    )
    if search:
        keep_solver_quiet()
    answer = plan(
        dataset,
        asked,
        search=search,
        pairs=pairs,
        within_miles=within_miles,
        leave=_listed(leave),
        closures=closures,
        candidates=_listed(candidates),
        under=_by_school(under, "--under full=0.7"),
        over=_by_school(over, "--over lost=0.2"),
        max_burden=max_burden,
        within_capacity=within_capacity,
        save=_by_school(save, "--save upkeep=500000"),
        rezone=rezone,
        max_travel=max_travel,
        max_miles=max_miles,
        max_size_change=max_size_change,
        max_moved=max_moved,
        leave_areas=_listed(leave_areas),
        seconds=seconds,
    )
    outcome = evaluate_plan(dataset, Plan(**answer["plan"]))
    if plan_out:
        save_plan(outcome.plan.updated(dataset=dataset.name, data=dataset.fingerprint), plan_out)
    if zones_out:
        plan_zones(dataset, outcome.plan, zones_out)
    if output and output.suffix.lower() == ".xlsx":
        plan_workbook(dataset, outcome.plan, output)
    elif output:
        write_csv(outcome.schools, output)
    if as_json:
        print_json(answer)
    else:
        print_lines(*([answer["headline"], answer.get("detail", "")] if search else []))
        print_plan(dataset, outcome, answer, plan_out)
    sys.stdout.flush()
    note(*plan_notes({"the plan": outcome}, ahead=not as_json), *([THE_LAW] if search else []))


def _listed(given: Several) -> tuple[str, ...]:
    return tuple(part.strip() for each in given or () for part in each.split(",") if part.strip())


def _by_school(given: Several, example: str) -> dict[str, str]:
    settings = [each.rpartition("=") for each in given or ()]
    for school, _, value in settings:
        if not (school and value):
            raise InputError(
                f'"{(school + value)[:60]}" lacks a name or a value. Write it as in {example}.'
            )
    return {school: value for school, _, value in settings}


def _dated(given: Several, example: str) -> tuple[dict[str, str], dict[str, str]]:
    """Each school's value, and what follows an @, such as its first year."""
    parts = {school: text.partition("@") for school, text in _by_school(given, example).items()}
    years = {school: year for school, (_, _, year) in parts.items() if year}
    return {school: value for school, (value, _, _) in parts.items()}, years
