"""`segdash sorting`: moving costs and responses from flows, and the city's path from there."""

from typing import Annotated, Literal

import typer

from segdash.cli.data_options import takes_dataset
from segdash.cli.output import AsJson, OutputFile, note, print_json, write_csv
from segdash.errors import InputError
from segdash.panels import Dataset


def _simulating(text: str, flag: str | None = None) -> typer.models.OptionInfo:
    option: typer.models.OptionInfo = typer.Option(
        *filter(None, [flag]), help=text, rich_help_panel="Simulating"
    )
    return option


@takes_dataset
def command(
    dataset: Dataset,
    lags: Annotated[
        int | None, typer.Option(help="Lags of the valuations to control for. Default: a year’s.")
    ] = None,
    as_json: AsJson = False,
    years: Annotated[
        int | None, _simulating("Simulate this many years, and print the path as CSV.")
    ] = None,
    source: Annotated[
        Literal["flows", "tracts", "schools"] | None,
        _simulating("What to simulate. Tracts and schools are calibrated.", "--from"),
    ] = None,
    responses: Annotated[
        Literal["estimated", "accumulated", "history", "published"] | None,
        _simulating(
            "Default: estimated, where flows allow it; or else history, which is the published "
            "ones scaled to what the place’s past supports."
        ),
    ] = None,
    response: Annotated[
        list[str] | None, _simulating("Set one response, as in white:black=-1.5.")
    ] = None,
    blind: Annotated[
        str | None, _simulating("The race-blind groups, as in white,asian or all.")
    ] = None,
    revalue: Annotated[
        bool, _simulating("Let changed responses alter today’s valuations too.", "--revalue")
    ] = False,
    cost_scale: Annotated[float, _simulating("Multiply moving costs; 0 removes them.")] = 1.0,
    start: Annotated[Literal["today", "integrated"], _simulating("Where to start.")] = "today",
    move_rate: Annotated[
        float | None, _simulating("Calibrated: the part of a group that moves a year [0.1].")
    ] = None,
    trend: Annotated[
        bool, _simulating("Calibrated: carry on the observed trend.", "--trend")
    ] = False,
    table: Annotated[
        Literal["path", "units", "blind-sets"], _simulating("Which table to print.")
    ] = "path",
    link: Annotated[
        str | None, _simulating("A link from the dashboard, in place of the above.", "--scenario")
    ] = None,
    output: OutputFile = None,
) -> None:
    """Estimate moving costs and responses, or simulate the city: Caetano and Maheshri (2019)."""
    from segdash.cli import sorting_output
    from segdash.cli.scenario_options import read_scenario
    from segdash.models import sorting
    from segdash.models.sorting.summary import misfit_notes
    from segdash.scenarios.sorting import SortingScenario, simulate_sorting
    from segdash.scenarios.sorting.scenario import whole_city
    from segdash.wording.sorting.cautions import path_cautions

    supposed = (source, responses, response, blind, revalue, move_rate is not None, trend)
    asked = any(supposed) or (cost_scale, start) != (1, "today")
    simulating = asked or years is not None or link or output or table != "path"
    if dataset.flows is not None and not simulating:
        estimates = sorting.estimate_sorting(dataset.flows, lags)
        note(*estimates.notes)
        (sorting_output.print_as_json if as_json else sorting_output.print_tables)(estimates)
        return
    if link:
        if asked or lags is not None:
            raise InputError("A link sets the whole scenario. Add only --years, --table or -o.")
        outcome = simulate_sorting(dataset, read_scenario(SortingScenario, dataset, link))
        city, what_if, usual = outcome.city, outcome.what_if, outcome.scenario.years
    else:
        city = whole_city(dataset, source, responses, lags=lags, move_rate=move_rate, trend=trend)
        names = tuple(filter(None, map(str.strip, (blind or "").split(","))))
        changes = dict(map(_response, response or ()))
        everyone = city.groups if names == ("all",) else names
        what_if, usual = sorting.WhatIf(changes, everyone, revalue, cost_scale, start), 20
    path = sorting.simulate_sorting(city, what_if, usual if years is None else years)
    end = sorting.long_run(city, what_if)
    misfit = misfit_notes(city, dataset.flows) if dataset.flows else ()
    note(*misfit, city.basis, *city.notes, *path_cautions(path, what_if), str(end))
    if city.responses_origin == "history":
        how = "put responses=published in the link" if link else "pass --responses published"
        note(f"For the paper’s responses in full, {how}.")
    rows = sorting_output.simulated_table(table, path, what_if)
    if as_json:
        print_json(sorting_output.simulation(city, end) | {"rows": rows.to_dict("records")})
    else:
        write_csv(rows, output)


def _response(setting: str) -> tuple[tuple[str, str], float]:
    pair, _, value = setting.rpartition("=")
    try:
        group, share = pair.split(":")
        return (group.strip(), share.strip()), float(value)
    except ValueError:
        raise InputError(
            f'"{setting}" is no response. Write GROUP:SHARE_OF=NUMBER, as in white:black=-1.5.'
        ) from None
