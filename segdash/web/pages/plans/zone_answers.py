"""Finds, improves and keeps the answer that a link to the best zones carries."""

import time
from dataclasses import replace
from hashlib import blake2b

from dash import Dash
from flask import Response, request

from segdash.errors import ScenarioError
from segdash.json_text import encode
from segdash.scenarios.links import LONGEST_LINK, parse_query
from segdash.scenarios.plans import evaluate_plan
from segdash.scenarios.plans.best_zones import LONGEST_SEARCH, USUAL_SECONDS, search_zones
from segdash.scenarios.plans.found_zones import Found, ZoneSearch, quickly, read_found
from segdash.web.heavy.boards import board_of
from segdash.web.heavy.waiting import heavy_work, patient
from segdash.web.pages import PageRequest, all_pages
from segdash.web.site import Site

PATH = "/plans/zones"
_LONGER_SECONDS = 30
_KEPT, _KEPT_SECONDS, _SO_FAR_SECONDS = "~", 30 * 24 * 3600, 60
# A link needs room for a title, and for the next change of a limit.
_ROOM = LONGEST_LINK - 600


def found_for(page_request: PageRequest[ZoneSearch]) -> Found:
    """The link's own answer, or else the quick one."""
    asked = page_request.scenario
    best = search_zones(evaluate_plan(page_request.dataset, asked), asked.limits)
    if not asked.found:
        return quickly(best)
    if (text := asked.found.removeprefix(asked.stamp)).startswith(_KEPT):
        text = (board_of(page_request.site.settings).get(f"zones{text}") or b"").decode()
    return read_found(best, text)


def answered(page_request: PageRequest[ZoneSearch]) -> PageRequest[ZoneSearch]:
    """The request with the search's answer in its scenario, if the search can be run."""
    try:
        spelled = page_request.scenario.found or _spelled(page_request, found_for(page_request))
    except ScenarioError:
        return page_request
    return replace(page_request, scenario=page_request.scenario.updated(found=spelled))


def _spelled(page_request: PageRequest[ZoneSearch], found: Found) -> str:
    """An answer that is too long for its link is kept on the server, and the link names it."""
    asked, text = page_request.scenario, found.text
    if len(asked.updated(found="").query_string) + len(text) <= _ROOM:
        return asked.stamp + text
    name = _KEPT + _digest(text)
    board_of(page_request.site.settings).put(f"zones{name}", text.encode(), _KEPT_SECONDS)
    return asked.stamp + name


def add_routes(app: Dash, site: Site) -> None:
    """Add two routes that give the link's new keys. `assets/best-zones.js` calls them."""

    def improve() -> Response:
        asked = request.query_string.decode(errors="replace")
        return Response(heavy_work().in_helper(_improved, asked), mimetype="application/json")

    def improved_so_far() -> Response:
        page_request = all_pages()[PATH].visit(site, request.args)
        kept = board_of(site.settings).get(_digest(page_request.scenario.found))
        return Response(kept or b"{}", mimetype="application/json")

    app.server.get(f"{site.settings.prefix}_update/zones/improved")(patient(improve))
    app.server.get(f"{site.settings.prefix}_update/zones/so-far")(patient(improved_so_far))


def _improved(site: Site, query_text: str) -> bytes:
    page_request = answered(all_pages()[PATH].visit(site, parse_query(query_text)))
    asked, began = page_request.scenario, time.monotonic()

    def keys(found: Found) -> bytes:
        seconds = min(asked.improved + max(int(time.monotonic() - began), 1), LONGEST_SEARCH)
        return encode({"found": _spelled(page_request, found), "improved": str(seconds)})

    first = latest = found_for(page_request)
    for latest in first.better(_LONGER_SECONDS if asked.improved else USUAL_SECONDS):
        board_of(site.settings).put(_digest(asked.found), keys(latest), _SO_FAR_SECONDS)
    return keys(latest)


def _digest(text: str) -> str:
    return blake2b(text.encode(), digest_size=12).hexdigest()
