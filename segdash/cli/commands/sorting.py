"""`segdash sorting`: moving costs and responses from flows, and the city's path from there."""

from typing import Annotated, Literal

import typer

from segdash.cli.data_options import takes_dataset
from segdash.cli.output import AsJson, OutputFile, note, print_json, write_csv
from segdash.datasets import Dataset
from segdash.errors import InputError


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
        Literal["estimated", "accumulated", "published"] | None,
        _simulating("Default: estimated, where flows allow it."),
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
    output: OutputFile = None,
) -> None:
    """Estimate moving costs and responses, or simulate the city: Caetano and Maheshri (2019)."""
    from segdash.cli import sorting_output
    from segdash.models import sorting

    scenario = (source, responses, response, blind, revalue, move_rate, trend, output)
    defaults = (cost_scale, start, table) == (1, "today", "path")
    if years is None and dataset.flows is not None and defaults and not any(scenario):
        estimates = sorting.estimate_sorting(dataset.flows, lags)
        note(*estimates.notes)
        (sorting_output.print_as_json if as_json else sorting_output.print_tables)(estimates)
        return

    city = sorting.sorting_city(
        dataset, source, responses=responses, lags=lags, move_rate=move_rate, trend=trend
    )
    names = [name.strip() for name in (blind or "").split(",") if name.strip()]
    what_if = sorting.WhatIf(
        responses=dict(map(_response, response or ())),
        blind=city.groups if names == ["all"] else tuple(names),
        revalue=revalue,
        cost_scale=cost_scale,
        start=start,
    )
    path = sorting.simulate_sorting(city, what_if, 20 if years is None else years)
    end = sorting.long_run(city, what_if)
    note(city.basis, *city.notes, *sorting.cautions(city, what_if), str(end))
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
