"""What a map of homes and a plan too large for a link ask of the server."""

from functools import lru_cache
from pathlib import Path
from typing import Any

from dash import Dash
from flask import Flask, Response, abort, jsonify, request

from segdash import store
from segdash.figures.zones import Areas
from segdash.json_text import encode
from segdash.scenarios.actions.catchment import catchment_of
from segdash.scenarios.actions.roster import roster_of
from segdash.scenarios.links import parse_query
from segdash.scenarios.plans import long_links
from segdash.web.heavy.waiting import patient
from segdash.web.hosting.disk_cache import open_cache
from segdash.web.hosting.guards import PLAN_FILE
from segdash.web.pages import all_pages
from segdash.web.site import Site

_SHELF_BYTES = 2**26


@lru_cache(maxsize=1)
def _shelf(_: Path) -> Any:
    """Visitors write to it too, so it is bounded. The plans longest unused go first."""
    return open_cache("plans", size_limit=_SHELF_BYTES, eviction_policy="least-recently-used")


# Every worker, helper and job imports the pages.
long_links.open_shelf = lambda: _shelf(store.home())


def add_routes(app: Dash, site: Site) -> None:
    server: Flask = app.server

    @server.get(f"{site.settings.prefix}_areas/<int(max=99):part>")
    @patient
    def areas(part: int) -> Response:
        query = parse_query(request.query_string.decode(errors="replace"))
        page_request = all_pages()["/district"].visit(site, query)
        view, file = page_request.scenario, page_request.dataset.require("schools")
        roster = roster_of(view.market_in(file), *view.view, view.year)
        catchment = catchment_of(page_request.dataset, roster) or abort(404)
        found = Areas(catchment, query.get("layer", ""), view).part(part)
        return Response(encode(found), mimetype="application/json")

    @server.post(site.settings.prefix + PLAN_FILE)
    @patient
    def open_plan() -> Response:
        """On the file's own dataset if it is here, and otherwise on the one in view."""
        request.max_content_length = long_links.LARGEST_FILE
        query = long_links.read_plan_file(request.get_data())
        if query.get("dataset") not in site.titles():
            query["dataset"] = site.open(request.args.get("dataset")).name
        page_request = all_pages()["/plans"].visit(site, query)
        return jsonify(
            link=page_request.link("/plans", page_request.scenario, data=query.get("data"))
        )
