"""What a map of homes asks of the server."""

from dash import Dash
from flask import Response, abort, request

from segdash.figures.zones import Areas
from segdash.json_text import encode
from segdash.scenarios.actions.catchment import catchment_of
from segdash.scenarios.actions.roster import roster_of
from segdash.scenarios.links import parse_query
from segdash.web.heavy.waiting import patient
from segdash.web.pages import all_pages
from segdash.web.site import Site


def add_routes(app: Dash, site: Site) -> None:
    @app.server.get(f"{site.settings.prefix}_areas/<int(max=99):part>")
    @patient
    def areas(part: int) -> Response:
        query = parse_query(request.query_string.decode(errors="replace"))
        visit = all_pages()["/district"].visit(site, query)
        view, file = visit.scenario, visit.dataset.require("schools")
        roster = roster_of(view.market_in(file), *view.view, view.year)
        catchment = catchment_of(visit.dataset, roster) or abort(404)
        found = Areas(catchment, query.get("layer", ""), view).part(part)
        return Response(encode(found), mimetype="application/json")
