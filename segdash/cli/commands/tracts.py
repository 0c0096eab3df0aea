"""`segdash tracts`: the tipping point of every census tract."""

from typing import Annotated, Literal

import typer

from segdash.cli.data_options import takes_tracts
from segdash.cli.output import OutputFile, note, write_csv
from segdash.errors import InputError
from segdash.panels import Dataset

Table = Literal["tracts", "metros", "summaries", "correlations", "regressions", "weights"]


@takes_tracts
def command(
    dataset: Dataset,
    table: Annotated[
        Table, typer.Option(help="Each tract, each metro, or the paper’s tables beside ours.")
    ] = "tracts",
    year: Annotated[int | None, typer.Option(help="Print this census only.")] = None,
    errors: Annotated[
        bool, typer.Option("--errors", help="Add each tract’s bootstrap standard errors.")
    ] = False,
    left_out: Annotated[
        bool, typer.Option("--left-out", help="List tracts with no result too, with the reason.")
    ] = False,
    drop_outliers: Annotated[
        bool, typer.Option("--drop-outliers", help="Make the paper’s cuts on growth first.")
    ] = False,
    method: Annotated[
        Literal["inverse", "linear"],
        typer.Option(help="The tipping point by which metros compare."),
    ] = "inverse",
    size_adjusted: Annotated[
        bool, typer.Option("--size-adjusted", help="Compare metros by size-adjusted points.")
    ] = False,
    weights: Annotated[
        Literal["residents", "equal"],
        typer.Option(help="How the other tracts count as places to move to (eq. 13)."),
    ] = "residents",
    output: OutputFile = None,
) -> None:
    """Find the tipping point of every census tract, as in Blair (2016)."""
    from segdash.models.tracts import TractEstimates, compare_metros

    if table != "tracts" and (errors or left_out):
        raise InputError("--errors and --left-out add to the table of tracts. Leave out --table.")
    if dataset.tracts is None and dataset.schools is not None:
        raise InputError(
            f"{dataset.title} was read as schools, and has no tracts. If its rows are tracts, "
            "pass --kind tracts."
        )
    panel = dataset.require("tracts")
    if year is not None:
        panel.period(year)
    estimates = TractEstimates(panel, drop_outliers=drop_outliers)
    note(*estimates.notes(weights))
    if table == "tracts":
        rows = estimates.table(errors=errors, left_out=left_out, weights=weights)
    else:
        comparison = compare_metros(estimates, method, adjusted=size_adjusted, weights=weights)
        note(*comparison.notes)
        rows = getattr(comparison, table)
    if year is not None:
        rows = rows[rows.filter(["year", "earlier", "later"]).eq(year).any(axis=1)]
    write_csv(rows, output)
