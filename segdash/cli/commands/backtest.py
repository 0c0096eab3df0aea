"""`segdash backtest`: how well each way of looking ahead does on these data."""

from typing import Annotated

import typer

from segdash.cli.data_options import takes_dataset
from segdash.cli.output import AsJson, note, print_json, print_table
from segdash.cli.scenario_options import KindOfUnit, kind_asked
from segdash.panels import Dataset
from segdash.scenarios.backtest import backtest
from segdash.wording.backtest import METHODS, backtest_finding


@takes_dataset
def command(
    dataset: Dataset,
    holdout: Annotated[
        int | None, typer.Option(help="Years to hold back. Default: up to 5, or one census.")
    ] = None,
    responses: Annotated[
        str, typer.Option(metavar="history|estimated|published|W,M", help="The model to test.")
    ] = "history",
    kind: KindOfUnit = None,
    as_json: AsJson = False,
) -> None:
    """Forecast the last years from those before, and compare with what happened."""
    test = backtest(dataset, holdout, responses, kind=kind_asked(dataset, kind))
    note(f"The paper's dynamics run on {test.responses} responses.")
    if as_json:
        scored = {"origin": test.origin, "units": test.schools, "responses": test.responses}
        scored |= {"market": test.market} if test.market else {}
        yearly = test.by_year().to_dict("records")
        print_json({"mae": test.mae, "coverage80": test.coverage80, **scored, "by_year": yearly})
        return
    rows = [[METHODS[method], f"{error:.4f}"] for method, error in test.mae.items()]
    print_table(f"{dataset.title}, from {test.origin}", ["method", "mean absolute error"], rows)
    print(*backtest_finding(test), sep="\n")
