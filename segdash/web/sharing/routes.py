"""What the Share dialog and the tour ask of the server. None of it changes anything."""

from dataclasses import asdict
from datetime import date
from typing import Any
from urllib.parse import quote

from dash import Dash
from flask import Response, abort, jsonify, request

from segdash.export import spreadsheet_csv
from segdash.scenarios.links import parse_query
from segdash.text import plain
from segdash.web.pages import Page, Visit, all_pages
from segdash.web.sharing.brief import brief
from segdash.web.sharing.python_code import python_for
from segdash.web.sharing.views import VIEWS
from segdash.web.site import Site
from segdash.wording.credits import citation, method_credit
from segdash.wording.links import link_remarks
from segdash.wording.tour import tour

_FRESH = {"Cache-Control": "no-store"}


def add_routes(app: Dash, site: Site) -> None:
    prefix = site.settings.prefix

    def asked() -> dict[str, str]:
        return parse_query(request.query_string.decode(errors="replace"))

    def visited(path: str, query: dict[str, str]) -> tuple[Page[Any], Visit[Any]]:
        page = all_pages().get(f"/{path}") or abort(404)
        return page, page.visit(site, query)

    def origin() -> str:
        return request.host_url.removesuffix("/")

    def download_brief(path: str) -> Response:
        query = asked()
        question = query.pop("question", "")
        page, visit = visited(path, query)
        remarks = link_remarks(page.scenario, query, visit.dataset)
        name = f"segdash-brief{page.path.replace('/', '-')}.html"
        return Response(
            brief(page, visit, origin(), question, remarks),
            mimetype="text/html",
            headers={"Content-Disposition": f'attachment; filename="{name}"', **_FRESH},
        )

    def download_table(path: str) -> Response:
        query = asked()
        part = query.pop("part", "")
        page, visit = visited(path, query)
        table = page.download(visit, part) if page.download else abort(404)
        name = "-".join(
            [
                "segdash",
                *path.split("/"),
                *plain(f"{getattr(visit.scenario, 'district', '')} {part}"[:80]).split(),
            ]
        )
        attached = {"Content-Disposition": f'attachment; filename="{quote(name)}.csv"', **_FRESH}
        return Response(spreadsheet_csv(table), mimetype="text/csv", headers=attached)

    def share(path: str) -> tuple[Response, dict[str, str]]:
        page, visit = visited(path, asked())
        if (view := VIEWS.get(page.path)) is None:
            return jsonify({}), _FRESH
        question, link = view.asks(visit), origin() + visit.link(page.path, visit.scenario)
        method = method_credit(view.method, visit.scenario)
        cited = citation(question, visit.dataset, method, link, date.today())
        return jsonify(question=question, citation=cited, python=python_for(view, visit)), _FRESH

    def steps() -> tuple[Response, dict[str, str]]:
        return jsonify(asdict(tour(site.open(asked().get("dataset"))))), _FRESH

    app.server.get(f"{prefix}_brief/<path:path>")(download_brief)
    app.server.get(f"{prefix}_table/<path:path>")(download_table)
    app.server.get(f"{prefix}_share/<path:path>")(share)
    app.server.get(f"{prefix}_tour")(steps)
