"""A request's side of heavy work: who is asking, and what they are told meanwhile.

The dashboard's own pages name themselves in `X-Page`. They get 202 and their position, and ask
again. Any other request waits for its answer.
"""

import json
import secrets
import select
import socket
import threading
import time
from collections.abc import Callable, Hashable
from contextlib import suppress
from functools import lru_cache, partial, wraps
from hashlib import blake2b
from typing import Any, NoReturn, ParamSpec, TypeVar

from flask import Flask, Response, abort, current_app, g, request

from segdash import slow_work
from segdash.errors import SegdashError
from segdash.web.heavy.dispatcher import Dispatcher, Result, Task
from segdash.web.heavy.ledger import Asker, BusyError, QueuePosition
from segdash.web.hosting import access, disk_space
from segdash.web.hosting.guards import refuse
from segdash.web.hosting.traffic import Traffic
from segdash.web.site import Site

_Value = TypeVar("_Value")
_Given = ParamSpec("_Given")

_COOKIE = "segdash-browser"
_PAGES_WAIT_SECONDS = 0.8
_LONGEST_NAME = 40


class _Unfinished(Exception):  # noqa: N818 (no error: the request is run again later)
    """Unwinds a request, so that it holds no lock while it waits."""

    def __init__(self, task: Task) -> None:
        self.task = task


class HeavyWork:
    """A site's heavy work. With no `heavy` in the settings, it runs in the request's thread."""

    def __init__(self, server: Flask, site: Site, traffic: Traffic) -> None:
        self._site, self._traffic = site, traffic
        self._made: Dispatcher | None = None
        self._making = threading.Lock()
        server.extensions["heavy"] = self
        server.get(f"{site.settings.prefix}_update/cancel")(self._cancel)
        if site.settings.heavy:
            server.after_request(self._name_the_browser)

    def get_ready(self) -> None:
        if self._site.settings.heavy:
            self._dispatcher.get_ready()

    def answer(self, view: Callable[[], _Value]) -> _Value:
        """Run `view`, and again each time that something which it lacked has been worked out."""
        while True:
            try:
                with self._traffic.answering():
                    return self.at_once(view)
            except _Unfinished as unfinished:
                self._wait(unfinished.task)

    def at_once(self, view: Callable[[], _Value]) -> _Value:
        before = slow_work.fitter.set(self._fit if self._site.settings.heavy else None)
        try:
            return view()
        finally:
            slow_work.fitter.reset(before)

    def if_ready(self, view: Callable[[], _Value]) -> _Value | None:
        """The view's result; None if that would take a first fit."""
        with suppress(_Unfinished):
            return self.at_once(view)
        return None

    def in_helper(self, work: Callable[..., bytes], *arguments: str) -> bytes:
        """`work(site, *arguments)`, which may depend on nothing else but the site's `state`."""
        site = self._site
        if not site.settings.heavy:
            return work(site, *arguments)
        role = access.role(site.settings)
        question = (work.__module__, work.__name__, arguments, role, site.state())
        ticket = blake2b(repr(question).encode(), digest_size=16).hexdigest()
        task = Task(ticket, partial(_as, role, work, arguments), False, not site.may_write)
        return bytes(self._result(task))

    def _fit(self, fit: Callable[..., Any], arguments: tuple[Hashable, ...]) -> Any:
        ticket = _ticket_of_fit(self._dispatcher, fit, arguments)
        return self._result(
            Task(ticket, partial(_fitted, fit, arguments), True, not self._site.may_write)
        )

    def _result(self, task: Task) -> Any:
        result: Result | None = self._dispatcher.result(task)
        if result is None:
            raise _Unfinished(task)
        if result.status == 400:
            raise SegdashError(result.value.decode())
        if result.status != 200:
            refuse(result.status, result.value.decode())
        return result.value

    def _wait(self, task: Task) -> None:
        """Returns once the task has ended. Otherwise it ends the request."""
        if not self._site.settings.redis_url and disk_space.is_full():
            refuse(disk_space.STATUS, disk_space.FULL)
        dispatcher, asker, is_page = self._dispatcher, _asker(), "X-Page" in request.headers
        with self._traffic.spare_thread(leaving=int(is_page)) as may_wait:
            if not (may_wait or is_page):
                _busy("The site is busy.")
            try:
                position: QueuePosition | None = dispatcher.join(task, asker)
            except BusyError as error:
                _busy(str(error))
            until = time.monotonic() + _PAGES_WAIT_SECONDS * may_wait
            while position and not (is_page and time.monotonic() >= until):
                if not is_page and _has_hung_up():
                    dispatcher.leave(asker.page)
                    refuse(499, "The request was given up.")
                position = dispatcher.stay(task, asker)
        # A request whose place a newer one of its page has taken must not take it back.
        if position or (is_page and not dispatcher.has_ended(task)):
            told = json.dumps((position or QueuePosition(0))._asdict())
            abort(Response(told, 202, mimetype="application/json"))

    def _cancel(self) -> tuple[str, int]:
        if self._site.settings.heavy:
            self._dispatcher.leave(_asker().page)
        return "", 204

    def _name_the_browser(self, response: Response) -> Response:
        if _COOKIE not in request.cookies and response.mimetype == "text/html":
            response.set_cookie(
                _COOKIE,
                secrets.token_urlsafe(12),
                path=self._site.settings.prefix,
                secure=request.is_secure,
                httponly=True,
                samesite="Lax",
            )
        return response

    @property
    def _dispatcher(self) -> Dispatcher:
        with self._making:
            if self._made is None or self._made.is_inherited:
                self._made = Dispatcher(self._site)
            return self._made


def heavy_work() -> HeavyWork:
    """The `HeavyWork` of the app that is answering."""
    work: HeavyWork = current_app.extensions["heavy"]
    return work


def patient(view: Callable[_Given, _Value]) -> Callable[_Given, _Value]:
    """Wrap a route or a callback so that it can wait for a helper."""

    @wraps(view)
    def waits(*arguments: _Given.args, **keywords: _Given.kwargs) -> _Value:
        return heavy_work().answer(partial(view, *arguments, **keywords))

    return waits


@lru_cache(maxsize=128)
def _ticket_of_fit(*_identity: Hashable) -> str:
    """A ticket that no other worker shares, since each needs the fit in its own memory."""
    return secrets.token_hex(16)


def _fitted(fit: Callable[..., Any], arguments: tuple[Hashable, ...], _: Site) -> Any:
    return fit(*arguments)


def _as(role: access.Role, work: Callable[..., bytes], given: tuple[str, ...], site: Site) -> bytes:
    """Do the work in this role. Outside a request, a site would show its private datasets."""
    with Flask(__name__).test_request_context():
        g.role = role
        return work(site, *given)


def _asker() -> Asker:
    """A framed page may have no cookies, and a program neither those nor a page's name."""
    page = request.headers.get("X-Page", "")[:_LONGEST_NAME]
    browser = request.cookies.get(_COOKIE, "")[:_LONGEST_NAME]
    who = browser or page.partition(" ")[0] or request.remote_addr or ""
    visitor = blake2b(who.encode(errors="replace"), digest_size=8).hexdigest()
    return Asker(visitor, f"{visitor} {page or secrets.token_hex(8)}")


def _busy(problem: str) -> NoReturn:
    """`Refresh` has a browser that was sent straight to a brief try again by itself."""
    refuse(503, f"{problem} Try again in a moment.", Retry_After="2", Refresh="3")


def _has_hung_up() -> bool:
    if asks := request.environ.get("waitress.client_disconnected"):
        return bool(asks())
    if not (connection := request.environ.get("gunicorn.socket")):
        return False
    try:
        readable = select.select([connection], [], [], 0)[0]
        return bool(readable) and not connection.recv(1, socket.MSG_PEEK)
    except ValueError:
        # An encrypted connection cannot be peeked at.
        return False
    except OSError:
        return True
