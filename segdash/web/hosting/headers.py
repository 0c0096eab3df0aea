"""What each reply tells the browser: what it may load, who may frame it, how long to keep it."""

import gzip
import re
from functools import lru_cache

import brotli
from dash import Dash
from flask import Response, request

from segdash.web.settings import Settings

_YEAR = 365 * 24 * 3600
_ALWAYS = {
    "X-Content-Type-Options": "nosniff",
    # Tile servers ask for the site's name. The scenario in the address stays here.
    "Referrer-Policy": "strict-origin-when-cross-origin",
}
# A brief carries its own scripts. Should a browser show it in place, it gets no origin.
_BRIEF_POLICY = (
    "sandbox allow-scripts allow-modals allow-popups allow-downloads; default-src 'none'; "
    "script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:; "
    "font-src data:; worker-src blob:"
)


def add_headers(app: Dash, settings: Settings) -> None:
    """Call this last, since the policy lists the scripts of the callbacks that there are."""
    page_policy = _page_policy(app, settings)
    embedders = " ".join(("'self'", *settings.embedders)) if settings.embedders else "*"
    kept = f"{'private' if settings.password else 'public'}, max-age={_YEAR}, immutable"

    def describe(response: Response) -> Response:
        path, headers = request.path.removeprefix(settings.prefix), response.headers
        headers.update(_ALWAYS)
        if response.mimetype == "text/html":
            framed = "embed" in request.args and not path.startswith("_") and _fine(response)
            policy = _BRIEF_POLICY if path.startswith("_brief/") else page_policy
            ancestors = embedders if framed else "'none'"
            headers["Content-Security-Policy"] = f"{policy}; frame-ancestors {ancestors}"
        else:
            headers["Content-Security-Policy"] = "frame-ancestors 'none'"
        if path.startswith("_dash-component-suites/") and _fine(response):
            headers["Cache-Control"] = kept if response.cache_control.max_age else "no-cache"
            _compress_once(response)
        elif path.startswith("assets/") and _fine(response):
            # The key `m` changes with the file.
            headers["Cache-Control"] = kept if "m" in request.args else "no-cache"
            _compress_once(response)
        else:
            headers["Cache-Control"] = "no-store"
        return response

    app.server.after_request(describe)


def _page_policy(app: Dash, settings: Settings) -> str:
    host = re.match(r"https?://[\w.:-]+(?=/)", settings.tiles)
    pictures = f"'self' data: blob: {host[0] if host else ''}".strip()
    directives = [
        "default-src 'self'",
        f"script-src 'self' {' '.join(dict.fromkeys(app.csp_hashes()))}",
        # Plotly and AG Grid write their styles into the page.
        "style-src 'self' 'unsafe-inline'",
        f"img-src {pictures}",
        f"connect-src {pictures}",
        "font-src 'self' data:",
        "worker-src 'self' blob:",
        "object-src 'none'",
        "base-uri 'none'",
        "form-action 'self'",
    ]
    return "; ".join(directives)


def _fine(response: Response) -> bool:
    return response.status_code < 400


def _compress_once(response: Response) -> None:
    """Compress a script only once, since each new visitor needs megabytes of the same ones."""
    encoding = request.accept_encodings.best_match(("br", "gzip"))
    if response.status_code == 200 and encoding and not response.direct_passthrough:
        response.set_data(_compressed(response.get_data(), encoding))
        response.content_encoding = encoding


@lru_cache(maxsize=64)
def _compressed(script: bytes, encoding: str) -> bytes:
    return (
        bytes(brotli.compress(script, quality=9)) if encoding == "br" else gzip.compress(script, 6)
    )
