"""Files in and out. An upload is streamed to disk, which `dcc.Upload` cannot do."""

from io import BytesIO
from typing import Any
from urllib.parse import unquote

from flask import Flask, Response, request, send_file

from segdash import store
from segdash.errors import InputError
from segdash.export import TEMPLATES, export_csv, export_geojson
from segdash.panels import Kind
from segdash.readers import limits
from segdash.store import uploads
from segdash.web.site import Site

_TYPES = {"csv": "text/csv", "geojson": "application/geo+json"}


def add_routes(server: Flask, site: Site) -> None:
    prefix = site.settings.prefix

    @server.post(f"{prefix}_upload")
    def upload() -> tuple[dict[str, Any], int]:
        # A browser lets no other site's page send a header such as this.
        name = request.headers.get("X-File-Name")
        if name is None or request.content_length is None:
            raise InputError("An upload needs a name and a length. Add it on the Data page.")
        name = uploads.plain_name(unquote(name))
        limits.within(limits.MAX_FILE_BYTES, request.content_length, "bytes", name)
        request.max_content_length = limits.MAX_FILE_BYTES
        token = uploads.hold(name, request.stream, request.content_length)
        return {"token": token, "name": name}, 201

    @server.get(f"{prefix}_export/<any(schools,tracts):kind>.<any(csv,geojson):form>")
    def export(kind: Kind, form: str) -> Response:
        dataset = site.open(request.args.get("dataset"))
        panel = dataset.require(kind)
        content = export_csv(panel) if form == "csv" else export_geojson(panel)
        simulated = "-simulated" if panel.provenance.simulated else ""
        return _attached(content, f"{store.name_for(dataset.name)}-{kind}{simulated}", form)

    @server.get(f"{prefix}_template/<any(schools,tracts):kind>.csv")
    def template(kind: Kind) -> Response:
        return _attached(TEMPLATES[kind].encode(), f"{kind}-template", "csv")


def _attached(content: bytes, stem: str, form: str) -> Response:
    name = f"{stem}.{form}"
    return send_file(BytesIO(content), _TYPES[form], as_attachment=True, download_name=name)
