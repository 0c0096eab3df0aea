"""`segdash report`: the brief that the dashboard's Share button gives."""

import sys
from pathlib import Path
from typing import Annotated
from urllib.parse import urlsplit

import typer

from segdash.cli.data_options import takes_dataset
from segdash.cli.output import note
from segdash.errors import InputError, ScenarioError
from segdash.export import spreadsheet_xlsx, write_file
from segdash.panels import Dataset

_LOCAL = "http://127.0.0.1:8050"


@takes_dataset
def command(
    dataset: Dataset,
    scenario: Annotated[
        str,
        typer.Option(metavar="URL", help="A link to any page with a finding, or a plan’s file."),
    ] = "",
    question: Annotated[str, typer.Option(help="The brief's title.")] = "",
    recommendation: Annotated[str, typer.Option(help="Your own words, under the title.")] = "",
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", help="Write the HTML here; or, as .xlsx, the workbook of plans."
        ),
    ] = None,
) -> None:
    """Write a brief, as one HTML file that prints to PDF."""
    from segdash.api.plan_files import is_plan_file, link_or_file
    from segdash.web import Settings
    from segdash.web.pages import all_pages
    from segdash.web.renderer import explorer_of
    from segdash.web.sharing.brief import brief, remarks_on
    from segdash.web.sharing.views import locate
    from segdash.web.site import Site

    own = {"question": question, "recommendation": recommendation}
    query = link_or_file(scenario) | {key: text for key, text in own.items() if text}
    origin, path = _split("/plans" if is_plan_file(scenario) else scenario)
    prefix, path = locate(path) if path.strip("/") else ("/", explorer_of(dataset))
    page = all_pages()[path]
    request = page.visit(Site(dataset, Settings(prefix=prefix)), query | {"dataset": dataset.name})
    note(*remarks_on(page, request, query))
    if output and output.suffix.lower() == ".xlsx":
        sheets = page.download(request, "workbook") if page.download else None
        if not isinstance(sheets, dict):
            raise InputError("Only plans have a workbook. Give --scenario a link to /plans.")
        write_file(output, spreadsheet_xlsx(sheets))
        note(f"Wrote {output}.")
    elif output:
        write_file(output, brief(page, request, query, origin).encode())
        note(f"Wrote {output}. Open it in a browser, and print it for a PDF.")
    else:
        sys.stdout.buffer.write(brief(page, request, query, origin).encode())


def _split(link: str) -> tuple[str, str]:
    """A link's scheme and host, and its path. A bare query has neither."""
    try:
        parts = urlsplit(link.strip())
    except ValueError:
        raise ScenarioError(f'"{link[:60]}" is not a link. Copy one with Share.') from None
    hosted = parts.scheme in ("http", "https") and parts.netloc
    # The brief is handed around, so a password in the link stays out of it.
    origin = f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}" if hosted else _LOCAL
    return origin, "" if "=" in parts.path else parts.path
