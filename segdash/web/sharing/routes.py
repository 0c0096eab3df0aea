"""What the Share dialog and the tour ask of the server. None of it changes anything."""

from dataclasses import asdict
from datetime import date
from typing import Any
from urllib.parse import quote

from dash import Dash
from flask import Response, abort, jsonify, request

from segdash.export import spreadsheet_csv, spreadsheet_xlsx
from segdash.scenarios.links import parse_query
from segdash.text import plain, undirected
from segdash.web.answers import in_order
from segdash.web.heavy.waiting import heavy_work, patient
from segdash.web.pages import Page, all_pages
from segdash.web.sharing.brief import brief
from segdash.web.sharing.python_code import python_for
from segdash.web.sharing.views import VIEWS, summary_of, view_of
from segdash.web.site import Site
from segdash.wording.credits import citation, method_credit
from segdash.wording.tour import tour

_FRESH = {"Cache-Control": "no-store"}
_KINDS = {
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "geojson": "application/geo+json",
    "json": "application/json",
}


def add_routes(app: Dash, site: Site) -> None:
    prefix = site.settings.prefix

    def download_brief(path: str) -> Response:
        subject = plain(request.args.get("district", "")[:80]).split()
        name = (
            quote("-".join(["segdash-brief", *_page(path).path.split("/")[1:], *subject])) + ".html"
        )
        return Response(
            heavy_work().in_helper(_brief, path, in_order(_asked()), _origin()),
            mimetype="text/html",
            headers={"Content-Disposition": f'attachment; filename="{name}"', **_FRESH},
        )

    def download_table(path: str) -> Response:
        if not _page(path).download:
            abort(404)
        made = heavy_work().in_helper(_table, path, in_order(_asked()))
        name, _, table = made.partition(b"\n")
        attached = {"Content-Disposition": f'attachment; filename="{name.decode()}"', **_FRESH}
        kind = _KINDS[name.decode().rpartition(".")[2]]
        return Response(table, mimetype=kind, headers=attached)

    def share(path: str) -> tuple[Response, dict[str, str]]:
        page = _page(path)
        page_request = page.visit(site, parse_query(_asked()))
        if (view := VIEWS.get(page.path)) is None:
            return jsonify({}), _FRESH
        question, link = (
            view.asks(page_request),
            _origin() + page_request.link(page.path, page_request.scenario),
        )
        method = method_credit(view.method, page_request.scenario)
        cited = citation(question, page_request.dataset, method, link, date.today())
        return jsonify(
            question=question, citation=cited, python=python_for(view, page_request)
        ), _FRESH

    def scenario_name(path: str) -> tuple[Response, dict[str, str]]:
        """Apart from the rest of the dialog, which should not wait for a heavy page."""
        asked = in_order(_asked())
        name = (
            heavy_work().in_helper(_name, path, asked)
            if _page(path).heavy
            else _name(site, path, asked)
        )
        return jsonify(name=name.decode()), _FRESH

    def steps() -> tuple[Response, dict[str, str]]:
        return jsonify(asdict(tour(site.open(parse_query(_asked()).get("dataset"))))), _FRESH

    app.server.get(f"{prefix}_brief/<path:path>")(patient(download_brief))
    app.server.get(f"{prefix}_table/<path:path>")(patient(download_table))
    app.server.get(f"{prefix}_share/<path:path>")(patient(share))
    app.server.get(f"{prefix}_share/name/<path:path>")(patient(scenario_name))
    app.server.get(f"{prefix}_tour")(patient(steps))


def _asked() -> str:
    return request.query_string.decode(errors="replace")


def _origin() -> str:
    return request.host_url.removesuffix("/")


def _page(path: str) -> Page[Any]:
    return all_pages().get(f"/{path}") or abort(404)


def _brief(site: Site, path: str, query_text: str, origin: str) -> bytes:
    page, query = _page(path), parse_query(query_text)
    return brief(page, page.visit(site, query), query, origin).encode()


def _name(site: Site, path: str, query_text: str) -> bytes:
    page = _page(path)
    view, page_request = view_of(page.path), page.visit(site, parse_query(query_text))
    return undirected(view.names(page_request, summary_of(page, page_request).changes)).encode()


def _table(site: Site, path: str, query_text: str) -> bytes:
    """The file's name on a line of its own, and then the file."""
    page, query = _page(path), parse_query(query_text)
    part = query.pop("part", "")
    page_request = page.visit(site, query)
    assert page.download
    subject = plain(f"{getattr(page_request.scenario, 'district', '')} {part}"[:80]).split()
    name = quote("-".join(["segdash", *path.split("/"), *subject]))
    if isinstance(found := page.download(page_request, part), dict):
        return f"{name}.xlsx\n".encode() + spreadsheet_xlsx(found)
    if isinstance(found, tuple):
        return f"{name}.{found[0]}\n".encode() + found[1]
    return f"{name}.csv\n".encode() + spreadsheet_csv(found)
