"""`segdash report`: the brief that the dashboard's Share button gives."""

import sys
from pathlib import Path
from typing import Annotated
from urllib.parse import urlsplit

import typer

from segdash.cli.data_options import takes_dataset
from segdash.cli.output import note
from segdash.errors import InputError, ScenarioError
from segdash.panels import Dataset

_LOCAL = "http://127.0.0.1:8050"


@takes_dataset
def command(
    dataset: Dataset,
    scenario: Annotated[
        str, typer.Option(metavar="URL", help="A link to any page with a finding.")
    ] = "",
    question: Annotated[str, typer.Option(help="The brief's title.")] = "",
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="Write the HTML here instead of to standard output."),
    ] = None,
) -> None:
    """Write a brief of one or two pages, as one HTML file that prints to PDF."""
    from segdash.scenarios.links import parse_link
    from segdash.web import Settings
    from segdash.web.pages import all_pages
    from segdash.web.renderer import explorer_of
    from segdash.web.sharing.brief import brief
    from segdash.web.sharing.views import locate
    from segdash.web.site import Site
    from segdash.wording.links import link_remarks

    query = parse_link(scenario)
    origin, path = _split(scenario)
    prefix, path = locate(path) if path.strip("/") else ("/", explorer_of(dataset))
    page = all_pages()[path]
    remarks = link_remarks(page.scenario, query, dataset)
    note(*remarks)
    visit = page.visit(Site(dataset, Settings(prefix=prefix)), query | {"dataset": dataset.name})
    _write(brief(page, visit, origin, question, remarks), output)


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


def _write(document: str, output: Path | None) -> None:
    content = document.encode()
    if output is None:
        sys.stdout.buffer.write(content)
        return
    try:
        output.write_bytes(content)
    except OSError as error:
        raise InputError(
            f"Cannot write {output}: {error.strerror}. Give -o a file in a folder that you can "
            "write to."
        ) from error
    note(f"Wrote {output}. Open it in a browser, and print it for a PDF.")
