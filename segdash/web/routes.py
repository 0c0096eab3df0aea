"""The routes beside Dash's own. A moving slider asks these, which cost less than a callback."""

from typing import Any

from flask import Flask, Response, abort, request

from segdash.errors import SegdashError
from segdash.scenarios.links import parse_query
from segdash.web.page import Page, Visit, all_pages
from segdash.web.pieces import encode, pieces
from segdash.web.rendering import settled_updates
from segdash.web.site import Site

_LONGEST_SEARCH = 100


def add_routes(server: Flask, site: Site) -> None:
    prefix = site.settings.prefix

    def visited(path: str) -> tuple[Page[Any], Visit[Any]]:
        page = all_pages().get(f"/{path}") or abort(404)
        return page, page.visit(site, parse_query(request.query_string.decode(errors="replace")))

    @server.get("/health")
    @server.get(f"{prefix}health")
    def health() -> Response:
        return _json({"status": "ok"})

    @server.get(f"{prefix}_update/<any(live,settled):part>/<path:path>")
    def update(part: str, path: str) -> Response:
        page, visit = visited(path)
        updates = page.live(visit) if part == "live" and page.live else settled_updates(page, visit)
        held = set(request.headers.get("X-Held", "").split())
        return _json({"pieces": pieces(updates, held), "query": visit.scenario.query()})

    @server.get(f"{prefix}_choices/<key>/<path:path>")
    def choices(key: str, path: str) -> Response:
        page, visit = visited(path)
        text = request.args.get("typed", "")[:_LONGEST_SEARCH]
        return _json(page.choices(visit, key, text) if page.choices else [])

    @server.errorhandler(SegdashError)
    def refuse(error: SegdashError) -> tuple[Response, int]:
        return _json({"problem": str(error)}), 400


def _json(value: Any) -> Response:
    return Response(
        encode(value), mimetype="application/json", headers={"Cache-Control": "no-store"}
    )
