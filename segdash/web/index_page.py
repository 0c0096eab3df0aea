"""The page that a browser gets first, arranged so that a chart is drawn soon on a slow link.

Plotly, by far the largest script, is asked for at once, and so is the small font in which it will
measure its labels. Our own scripts and styles come as one file each, and the grid's script only
when a page has a grid (`assets/grid.js`).
"""

import mimetypes
import re
from functools import cache
from hashlib import blake2b
from typing import Any, NoReturn

from dash import Dash
from flask import Response

from segdash.resources import ASSETS

_PLOTLY = "_dash-component-suites/plotly/package_data/plotly.min.js"
_KINDS = {"css": "text/css", "js": "text/javascript"}
_UNUSED = re.compile(r'<script src="[^"]*/dash_table/[^"]*"></script>\n?')
_GRID = re.compile(r'<script src="([^"]*/dash_ag_grid/[^"]*)"></script>')

_INDEX = """<!DOCTYPE html>
<html lang="en">
<head>{metas}<title>{title}</title>
<link rel="icon" href="{prefix}assets/icon.svg?m=1">
<link rel="stylesheet" href="{prefix}assets/all.css?m={css_digest}">
<link rel="preload" as="font" href="{prefix}assets/fonts/inter-latin.woff2?m=1" crossorigin>
<link rel="preload" as="script" href="{prefix}{plotly}"></head>
<body>{app_entry}<noscript>segdash needs JavaScript.</noscript>
{config}<script src="{prefix}assets/all.js?m={js_digest}"></script>
{scripts}{renderer}</body>
</html>"""


def _pass_on(error: Exception) -> NoReturn:
    """With no handler, Dash prints every error before Flask sees it, even a reply of "wait"."""
    raise error


class Dashboard(Dash):
    def __init__(self, prefix: str, **options: Any) -> None:
        super().__init__(
            __name__,
            assets_folder=str(ASSETS),
            include_assets_files=False,
            url_base_pathname=prefix,
            on_error=_pass_on,
            **options,
        )
        # Windows takes these from its registry, and a browser refuses a script sent as plain text.
        for kind, name in (_KINDS | {"svg": "image/svg+xml", "woff2": "font/woff2"}).items():
            mimetypes.add_type(name, f".{kind}")
        self.server.get(f"{prefix}assets/all.<any(css,js):kind>")(_send_joined)

    def interpolate_index(self, *_: Any, **parts: Any) -> str:
        scripts = _GRID.sub(r'<meta id="grid-script" content="\1">', parts["scripts"])
        return _INDEX.format(
            **parts | {"scripts": _UNUSED.sub("", scripts)},
            prefix=self.config.requests_pathname_prefix,
            plotly=_PLOTLY,
            css_digest=_digest("css"),
            js_digest=_digest("js"),
        )


@cache
def _joined(kind: str) -> bytes:
    return b"\n".join(path.read_bytes() for path in sorted(ASSETS.glob(f"*.{kind}")))


@cache
def _digest(kind: str) -> str:
    return blake2b(_joined(kind), digest_size=6).hexdigest()


def _send_joined(kind: str) -> Response:
    return Response(_joined(kind), mimetype=_KINDS[kind])
