"""`segdash watchlist`: the schools or tracts that are changing fastest."""

from typing import Annotated

import typer

from segdash.api.fastest_changing import list_of, watched
from segdash.cli.data_options import takes_dataset
from segdash.cli.output import OutputFile, note, progress_noted, write_csv
from segdash.cli.scenario_options import KindOfUnit, Year, kind_asked
from segdash.panels import Dataset
from segdash.scenarios.watchlist import USUAL_YEARS, Order, record_of
from segdash.slow_work import tell_progress
from segdash.wording.history_notes import model_notes
from segdash.wording.watchlist import about_the_list, record_finding


@takes_dataset
def command(
    dataset: Dataset,
    years: Annotated[int, typer.Option(help="How far to look ahead.")] = USUAL_YEARS,
    district: Annotated[
        str | None, typer.Option(metavar="NAME", help="List one district. Its market stays whole.")
    ] = None,
    level: Annotated[
        str | None, typer.Option(metavar="elementary|middle|high", help="List one level.")
    ] = None,
    by: Annotated[
        Order, typer.Option(help="Order by the projected change, or by the change that happened.")
    ] = "projected",
    year: Year = None,
    kind: KindOfUnit = None,
    output: OutputFile = None,
) -> None:
    """List every open school or tract, in order of its projected or its observed change."""
    chosen = kind_asked(dataset, kind)
    with progress_noted():
        views = watched(dataset, district, level, year, chosen, None)
        table, (model, among) = list_of(views, years, by), views[0]
        tell_progress(0, 1, "Testing an earlier list")
        record = record_of(model, years, among)
    about = about_the_list(chosen, model.year + years, by)
    note(*model_notes([each for each, _ in views]), about)
    where = f"In the largest market, {model.market.name}: " if len(views) > 1 else ""
    note(where + record_finding(record, chosen))
    write_csv(table, output)
