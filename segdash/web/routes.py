"""The routes beside Dash's own. A moving slider asks these, which cost less than a callback."""

from typing import Any
from urllib.parse import urlencode

from dash.exceptions import CallbackException
from flask import Flask, Response, abort, redirect, request
from werkzeug.exceptions import HTTPException

from segdash.errors import SegdashError
from segdash.figures.ground import towns
from segdash.json_text import encode
from segdash.scenarios.links import parse_query
from segdash.web.answers import Answers
from segdash.web.finder import find_places
from segdash.web.heavy.waiting import patient
from segdash.web.hosting import disk_space
from segdash.web.hosting.guards import MALFORMED
from segdash.web.hosting.logs import log
from segdash.web.jobs import FAILED
from segdash.web.pages import Page, all_pages
from segdash.web.site import Site
from segdash.web.sweeps import Sweeps

_LAST_USED = "segdash-dataset"  # A cookie, which `assets/router.js` sets.
_LONGEST_SEARCH = 100
_TOO_LARGE = "That request is too large for this server. Send less at a time."


def add_routes(server: Flask, site: Site, answers: Answers, sweeps: Sweeps) -> None:
    prefix = site.settings.prefix
    server.before_request(lambda: _reopened(site))
    server.add_url_rule(f"{prefix}_towns", view_func=_towns_in_view)

    @server.get(f"{prefix}_update/<any(live,settled):part>/<path:path>")
    @patient
    def update(part: str, path: str) -> Response:
        page = _page(path)
        answer = (answers.live if part == "live" and page.live else answers.settled)(page, _query())
        held = set(request.headers.get("X-Held", "").split())
        lacking = [piece[:2] if piece[1] in held else piece for piece in answer["pieces"]]
        return _json(answer | {"pieces": lacking})

    @server.get(f"{prefix}_update/sweep/<path:path>")
    def sweep(path: str) -> Response:
        page = _page(path)
        return _json(sweeps.along(page, parse_query(_query())) if page.readings else abort(404))

    @server.get(f"{prefix}_choices/<key>/<path:path>")
    @patient
    def choices(key: str, path: str) -> Response:
        page = _page(path)
        page_request = page.visit(site, parse_query(_query()))
        text = request.args.get("typed", "")[:_LONGEST_SEARCH]
        return _json(page.choices(page_request, key, text) if page.choices else [])

    @server.get(f"{prefix}_find")
    def find() -> Response:
        dataset = site.open(request.args.get("dataset"))
        found = find_places(site, dataset, request.args.get("typed", "")[:_LONGEST_SEARCH])
        return _json([each | {"link": _with_the_groups(each["link"])} for each in found])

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
        if disk_space.is_cause_of(error):
            return _json({"problem": disk_space.FULL}), disk_space.STATUS
        return _json({"problem": FAILED}), 500


def _reopened(site: Site) -> Any:
    """The dataset last used, by a redirect, so that the address still says all that is shown."""
    if site.is_named or request.path != site.settings.prefix or request.query_string:
        return None
    last = request.cookies.get(_LAST_USED)
    is_other = last != site.served.name and last in site.titles()
    return redirect(site.link("/", dataset=last)) if is_other else None


def _towns_in_view() -> Response:
    try:
        west, south, east, north = map(float, request.args.get("box", "").split(","))
    except ValueError:
        abort(400, MALFORMED)
    return _json(towns((west, south, east, north)))


def _page(path: str) -> Page[Any]:
    return all_pages().get(f"/{path}") or abort(404)


def _with_the_groups(link: str) -> str:
    pair = request.args.get("compare", "")[:_LONGEST_SEARCH]
    return f"{link}&{urlencode({'compare': pair}, safe=',')}" if pair else link


def _query() -> str:
    return request.query_string.decode(errors="replace")


def _json(value: Any) -> Response:
    return Response(encode(value), mimetype="application/json")
