"""`segdash impact`: whether a district's segregation changed after a policy."""

from typing import Annotated

import typer

from segdash.api.policy_impact import impact
from segdash.cli.data_options import takes_dataset
from segdash.cli.output import AsJson, note, print_json, print_lines, print_table
from segdash.panels import Dataset
from segdash.readers.notation.years import year_of
from segdash.wording.impact import NO_CAUSE, notes, sentence


def _fall_year(text: str) -> int:
    if (year := year_of(text)) is None:
        raise typer.BadParameter("Give one school year, such as 2019 or 2019-20.")
    return year


@takes_dataset
def command(
    dataset: Dataset,
    since: Annotated[
        int, typer.Option(metavar="YEAR", parser=_fall_year, help="When it began: 2019 or 2019-20.")
    ],
    district: Annotated[
        str | None, typer.Option(metavar="NAME", help="The district. Default: the largest.")
    ] = None,
    level: Annotated[
        str | None, typer.Option(metavar="elementary|middle|high", help="Judge one level.")
    ] = None,
    years: Annotated[
        int | None, typer.Option(metavar="N", help="Judge the Nth year. Default: up to the third.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Compare a district's segregation after a policy with what was expected."""
    found = impact(dataset, since=since, district=district, level=level, years=years)
    panel = dataset.require("schools")
    if as_json:
        keys = ("effect", "low80", "high80", "unusual", "strayed_as_far")
        more = {"peers": len(found.peers), "years": found.years.to_dict("records")}
        print_json({key: getattr(found, key) for key in keys} | more)
        note(*notes(found, panel), NO_CAUSE)
        return
    print_lines(sentence(found, panel), NO_CAUSE)
    note(*notes(found, panel))
    rows = [(f"{year:.0f}", *(f"{x:.3f}" for x in both)) for year, *both in found.years.to_numpy()]
    print_table("Dissimilarity", ["Year", "Observed", "Expected"], rows)
