"""The sign-in form, for the operator and for the visitors of a closed site."""

import math
import re

from flask import Flask, Response, render_template_string, request

from segdash.web.hosting import access
from segdash.web.hosting.rate_limits import Allowance
from segdash.web.settings import Settings

PATH = "_sign-"
"""Followed by "in" or "out"."""

_GUESSES = 10
_SECONDS_A_GUESS = 30
_FORM = """<!DOCTYPE html>
<html lang="en">
<head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>Sign in · segdash</title><link rel="icon" href="{{ prefix }}assets/icon.svg">
<link rel="stylesheet" href="{{ prefix }}assets/base.css">
<link rel="stylesheet" href="{{ prefix }}assets/hosting.css"></head>
<body><main class="sign-in"><form method="post" action="{{ prefix }}_sign-in">
<h1>Sign in to segdash</h1><p>{{ reason }}</p>
<label>Password
<input type="password" name="password" autocomplete="current-password" required autofocus></label>
<input type="hidden" name="next" value="{{ onward }}">
{% if problem %}<p role="alert">{{ problem }}</p>{% endif %}
<button class="button primary">Sign in</button>
</form></main></body>
</html>"""


def add_routes(server: Flask, settings: Settings) -> None:
    guesses = Allowance(1 / _SECONDS_A_GUESS, _GUESSES)

    @server.get(f"{settings.prefix}{PATH}in")
    def ask() -> Response:
        return form(settings, request.args.get("next", ""))

    @server.post(f"{settings.prefix}{PATH}in")
    def sign_in() -> Response:
        onward = request.form.get("next", "")
        if wait := guesses.spend(request.remote_addr):
            problem = f"Too many wrong passwords. Try again in {math.ceil(wait)} seconds."
            return form(settings, onward, problem, status=429)
        role = access.role_for(settings, request.form.get("password", ""))
        if role == "stranger":
            return form(settings, onward, "That is not the password. Try again.", status=401)
        guesses.spend(request.remote_addr, -1)
        response = _going_to(settings, onward)
        access.remember(response, settings, role)
        return response

    @server.post(f"{settings.prefix}{PATH}out")
    def sign_out() -> Response:
        response = _going_to(settings, "")
        access.forget(response, settings)
        return response


def form(settings: Settings, onward: str, problem: str = "", *, status: int = 200) -> Response:
    if access.role(settings) == "stranger":
        reason = "This dashboard is closed. Whoever gave you the link has its password."
    else:
        reason = "The operator can add, publish and delete data. Exploring needs no sign-in."
    page = render_template_string(
        _FORM, prefix=settings.prefix, reason=reason, onward=onward, problem=problem
    )
    return Response(page, status)


def _going_to(settings: Settings, onward: str) -> Response:
    """A redirect to a page of this site, whatever address the form gave."""
    ours = re.fullmatch(rf"{re.escape(settings.prefix)}(\w[^\\\x00-\x1f]*|\?[!-~]+)", onward)
    return Response(status=303, headers={"Location": onward if ours else settings.prefix})
