"""`segdash tracts`: the tipping point of every census tract."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from segdash.cli.data_options import takes_tracts
from segdash.cli.output import OutputFile, note, print_lines, write_csv
from segdash.errors import InputError
from segdash.panels import Dataset

if TYPE_CHECKING:
    from segdash.figures.tracts.paper_figures import PaperFigure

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
    figures: Annotated[
        Path | None,
        typer.Option(metavar="FOLDER", help="Draw the paper’s figures there, instead of a table."),
    ] = None,
    compare: Annotated[
        list[str] | None, typer.Option(metavar="METRO", help="A metro of Figure 1. Give up to two.")
    ] = None,
    output: OutputFile = None,
) -> None:
    """Find the tipping point of every census tract, as in Blair (2016)."""
    from segdash.models.tracts import TractEstimates, compare_metros

    if table != "tracts" and (errors or left_out):
        raise InputError("--errors and --left-out add to the table of tracts. Leave out --table.")
    if figures and (table != "tracts" or errors or left_out or drop_outliers or output):
        raise InputError(
            "--figures draws instead of printing a table. Leave out --table, --errors, --left-out, "
            "--drop-outliers and -o."
        )
    if compare and (len(compare) > 2 or not figures):
        raise InputError("--compare names one or two metros for Figure 1. Give it with --figures.")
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
    if figures:
        from segdash.figures.tracts.paper_figures import tract_figures
        from segdash.scenarios.tracts import TractScenario

        metro, against = [*(compare or []), None, None][:2]
        size = "adjusted" if size_adjusted else "actual"
        scenario = TractScenario(metro=metro, year=year, method=method, size=size, weights=weights)
        _write_figures(tract_figures(dataset, scenario, against=against), figures)
        return
    if table == "tracts":
        rows = estimates.table(errors=errors, left_out=left_out, weights=weights)
    else:
        comparison = compare_metros(estimates, method, adjusted=size_adjusted, weights=weights)
        note(*comparison.notes)
        rows = getattr(comparison, table)
    if year is not None:
        rows = rows[rows.filter(["year", "earlier", "later"]).eq(year).any(axis=1)]
    write_csv(rows, output)


def _write_figures(drawn: Mapping[str, "PaperFigure"], folder: Path) -> None:
    for name, each in drawn.items():
        path = folder / f"{name}.svg"
        if each.figure is None:
            note(f"{name} cannot be drawn. {each.title}")
            continue
        try:
            folder.mkdir(parents=True, exist_ok=True)
            path.write_text(each.svg(), encoding="utf-8")
        except OSError as error:
            raise InputError(
                f"Cannot write {path}: {error.strerror}. Give --figures a folder that you can "
                "write to."
            ) from error
        print_lines(f"{path}: {each.title}")
