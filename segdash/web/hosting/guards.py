"""What every request must pass before a route or a callback sees it."""

import ipaddress
import math
from functools import lru_cache
from typing import NoReturn
from urllib.parse import urlsplit

from dash import Dash
from flask import Response, abort, jsonify, request

from segdash.web.hosting import access, sign_in
from segdash.web.hosting.rate_limits import Allowance
from segdash.web.settings import Settings

LARGEST_BODY = 2**16
LARGEST_OPERATOR_BODY = 2**23
"""Enough for a saved mapping. An upload's route has a limit of its own."""

MALFORMED = "That is not a request from this version of the dashboard. Reload the page."

PLAN_FILE = "_plan-file"
"""Anyone may post a plan's file, which changes nothing but a cache of bounded size."""

_READING = ("GET", "HEAD", "OPTIONS")
_PROBES = ("health", "ready")
_CALLBACKS = "_dash-update-component"
_BURST_SECONDS = 20
# Twenty people who drag sliders behind one address send at most 1,200 steps a second.
_LIGHT_COST = 0.01
_LIGHT = (
    "_update/",
    "_choices/",
    "_find",
    "_towns",
    "_dash-component-suites/",
    "_dash-layout",
    "_dash-dependencies",
)


def add_guards(app: Dash, settings: Settings, open_callbacks: frozenset[str]) -> None:
    """Only the operator may call a callback that is not in `open_callbacks`, or post elsewhere."""
    allowance = Allowance(settings.rate, settings.rate * _BURST_SECONDS)

    def guard() -> Response | None:
        path = request.path.removeprefix(settings.prefix)
        # A load balancer asks by the machine's own address, and has no password.
        if path in _PROBES and not settings.writable:
            return None
        _check_host(settings)
        _check_origin(settings)
        role = access.role(settings)
        if settings.rate and role != "operator":
            _check_rate(allowance, path)
        if role == "stranger" and not path.startswith(("assets/", sign_in.PATH)):
            if path.startswith("_") and request.accept_mimetypes.best != "text/html":
                refuse(401, "This dashboard needs a password. Reload the page to sign in.")
            return sign_in.form(settings, request.full_path, status=401)
        if request.method not in _READING:
            _check_post(settings, path, open_callbacks)
        return None

    # Ahead of Dash's own hooks.
    app.server.before_request_funcs.setdefault(None, []).insert(0, guard)


def refuse(status: int, problem: str, **headers: str) -> NoReturn:
    response = jsonify(problem=problem)
    response.status_code = status
    response.headers.update({name.replace("_", "-"): value for name, value in headers.items()})
    abort(response)


@lru_cache(maxsize=64)
def is_loopback(name: str) -> bool:
    try:
        return ipaddress.ip_address(name).is_loopback
    except ValueError:
        return name == "localhost"


def _check_host(settings: Settings) -> None:
    """Another site can point a name of its own at 127.0.0.1, but cannot hide that name."""
    if not (settings.writable or settings.hosts):
        return
    name = _host_name(f"//{request.host}")
    if not is_loopback(name) and name not in settings.hosts:
        refuse(403, "This dashboard does not go by that host name. Add it to SEGDASH_HOSTS.")


def _check_origin(settings: Settings) -> None:
    """Another site may link to a page. It may not fetch one, or post."""
    header = request.headers.get
    site, origin = header("Sec-Fetch-Site"), header("Origin")
    if site in ("same-origin", "none"):
        return
    if request.method in _READING and header("Sec-Fetch-Mode") == "navigate":
        return
    # Browsers leave out Sec-Fetch-Site over plain HTTP, and other tools send neither header.
    ours = origin is None or origin.partition("://")[2] == request.host
    if site or not (ours or _host_name(origin or "") in settings.hosts):
        refuse(
            403,
            "Requests from other sites are refused. If this is the dashboard’s own page behind a "
            "proxy, set SEGDASH_PROXIES or SEGDASH_HOSTS.",
        )


def _check_rate(allowance: Allowance, path: str) -> None:
    light = request.method in _READING and (path.startswith(_LIGHT) or not path.startswith("_"))
    if wait := allowance.spend(request.remote_addr, _LIGHT_COST if light else 1):
        problem = "Too many requests have come from your address. Wait a moment, and try again."
        refuse(429, problem, Retry_After=str(math.ceil(wait)))


def _check_post(settings: Settings, path: str, open_callbacks: frozenset[str]) -> None:
    operator = access.role(settings) == "operator"
    request.max_content_length = LARGEST_OPERATOR_BODY if operator else LARGEST_BODY
    # Dash would unpack a body, and so get around the limit on its size.
    if "Content-Encoding" in request.headers:
        refuse(415, "A compressed request is not accepted. Send it as it is.")
    if path == _CALLBACKS:
        allowed = _callback_asked() in open_callbacks
    else:
        allowed = path.startswith(sign_in.PATH) or path == PLAN_FILE
    if not (allowed or operator):
        refuse(403, access.read_only(settings))


def _callback_asked() -> str:
    try:
        body = request.get_json()
    except RecursionError:
        body = None
    if not isinstance(body, dict) or any(key.startswith("stream") for key in body):
        refuse(400, MALFORMED)
    return str(body.get("output"))


def _host_name(address: str) -> str:
    try:
        return urlsplit(address).hostname or ""
    except ValueError:
        return ""
