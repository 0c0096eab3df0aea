"""The routes beside Dash's own. A moving slider asks these, which cost less than a callback."""

from typing import Any

from dash.exceptions import CallbackException
from flask import Flask, Response, abort, request
from werkzeug.exceptions import HTTPException

from segdash.errors import SegdashError
from segdash.scenarios.links import parse_query
from segdash.web.hosting.guards import MALFORMED
from segdash.web.hosting.logs import log
from segdash.web.hosting.shared import SharedReplies
from segdash.web.jobs import FAILED
from segdash.web.page import Page, Visit, all_pages
from segdash.web.pieces import encode, pieces
from segdash.web.rendering import settled_updates
from segdash.web.site import Site

_LONGEST_SEARCH = 100
_TOO_LARGE = "That request is too large for this server. Send less at a time."


def add_routes(server: Flask, site: Site) -> None:
    prefix, redis_url = site.settings.prefix, site.settings.redis_url
    shared = SharedReplies(redis_url) if redis_url else None

    def visited(path: str) -> tuple[Page[Any], Visit[Any]]:
        page = all_pages().get(f"/{path}") or abort(404)
        return page, page.visit(site, parse_query(request.query_string.decode(errors="replace")))

    def settled(page: Page[Any], visit: Visit[Any]) -> Any:
        # The operator's pages may show what a visitor's must not.
        if shared is None or site.may_write:
            return settled_updates(page, visit)
        question = (
            site.link(page.path, **visit.scenario.query()),
            site.revision(visit.dataset.name),
        )
        return shared.get(question, lambda: settled_updates(page, visit))

    @server.get(f"{prefix}_update/<any(live,settled):part>/<path:path>")
    def update(part: str, path: str) -> Response:
        page, visit = visited(path)
        updates = page.live(visit) if part == "live" and page.live else settled(page, visit)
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

    @server.errorhandler(HTTPException)
    def decline(error: HTTPException) -> tuple[Response, int]:
        problem = _TOO_LARGE if error.code == 413 else error.description
        return _json({"problem": problem}), error.code or 400

    @server.errorhandler(CallbackException)
    def misread(_: CallbackException) -> tuple[Response, int]:
        return _json({"problem": MALFORMED}), 400

    @server.errorhandler(Exception)
    def fail(error: Exception) -> tuple[Response, int]:
        log.error("A request failed", exc_info=error)
        return _json({"problem": FAILED}), 500


def _json(value: Any) -> Response:
    return Response(encode(value), mimetype="application/json")
