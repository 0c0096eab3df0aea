"""Lets a page take up a job that was started before the page was loaded.

Dash's hold on a job ends with the page that started it, so such a job also keeps a record on disk.
Each run has a token, and the newest run of a name is the one that a page takes up.
"""

import os
import secrets
import sqlite3
import threading
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from dash import Dash, Input, Output, State, ctx, dcc, set_props
from dash.development.base_component import Component

from segdash.web.hosting import job_failures
from segdash.web.hosting.disk_cache import open_cache

_STARTING = (None, "Starting…")
_BEAT_SECONDS = 0.5
_SILENT_SECONDS = 30
"""A job that has not renewed its record for this long has died."""
_KEPT_SECONDS = 24 * 3600


class Record:
    """The job's side. It renews its `status` until it has an ending, or is canceled."""

    def __init__(self, name: str) -> None:
        self.status: Sequence[str | None] = _STARTING
        self._cache, self._token = open_cache("jobs"), secrets.token_hex(16)
        self._ended = threading.Event()
        self._write(("status", self._token), self.status, _SILENT_SECONDS)
        self._write(("newest", name), self._token, _KEPT_SECONDS)
        threading.Thread(target=self._renew, daemon=True).start()

    def end(self, results: Sequence[Any] | None, problem: str) -> None:
        self._ended.set()
        self._write(("ending", self._token), (results, problem), _KEPT_SECONDS)

    def _renew(self) -> None:
        while not self._ended.wait(_BEAT_SECONDS):
            if ("canceled", self._token) in self._cache:
                os._exit(1)
            self._write(("status", self._token), self.status, _SILENT_SECONDS)

    def _write(self, key: tuple[str, str], value: Any, seconds: float) -> None:
        # On a full disk the job itself names the fault, to the page that started it.
        with suppress(OSError, sqlite3.Error):
            self._cache.set(key, value, expire=seconds)


def watcher(name: str) -> list[Component]:
    """Components that look for a job when the page opens, and keep looking while one runs."""
    # Each reply allows one more tick, since Dash drops a reply that the next tick overtakes.
    ticks = dcc.Interval(id=f"{name}-watch", interval=int(1000 * _BEAT_SECONDS), max_intervals=1)
    return [ticks, dcc.Store(id=f"{name}-watched", data="")]


def connect(app: Dash, name: str, outputs: Sequence[Output], disables: Sequence[str]) -> None:
    @app.callback(
        Output(f"{name}-watch", "max_intervals"),
        Output(f"{name}-watched", "data"),
        Input(f"{name}-watch", "n_intervals"),
        State(f"{name}-watched", "data"),
        prevent_initial_call=True,
    )
    def watch(ticks: int, watched: Any) -> tuple[int, str]:
        with open_cache("jobs") as cache:
            token = str(watched or cache.get(("newest", name), ""))
            status, results, problem = _news(cache, token) if token else (None, None, "")
        if status:
            _show(name, status, disables)
            return ticks + 1, token
        if problem:
            set_props(f"{name}-problem", {"children": problem})
        # What ended well while nobody watched is on the page already.
        if watched:
            _show(name, None, disables)
            for output, value in zip(outputs, results or (), strict=False):
                set_props(str(output.component_id), {output.component_property: value})
        return 0, ""

    @app.callback(
        Input(f"{name}-cancel", "n_clicks"),
        Input(f"{name}-problem", "children"),
        State(f"{name}-watched", "data"),
        prevent_initial_call=True,
    )
    def forget(_: int, problem: Any, watched: Any) -> None:
        """A problem is told once."""
        # Deleting needs room too, and the page has already said that the disk is full.
        with suppress(OSError, sqlite3.Error), open_cache("jobs") as cache:
            if watched and f"{name}-cancel.n_clicks" in ctx.triggered_prop_ids:
                cache.set(("canceled", str(watched)), True, expire=_KEPT_SECONDS)
            if problem:
                cache.delete(("newest", name))


def _news(cache: Any, token: str) -> tuple[Any, Any, str]:
    """The status of a job that is still running, or else its results and its problem."""
    if ("canceled", token) in cache:
        return None, None, "Canceled."
    if ending := cache.get(("ending", token)):
        return None, ending[0], ending[1]
    if status := cache.get(("status", token)):
        return status, None, ""
    return None, None, job_failures.explain(TimeoutError())


def _show(name: str, status: Any, disables: Sequence[str]) -> None:
    fraction, step = status or _STARTING
    set_props(f"{name}-running", {"hidden": not status})
    set_props(f"{name}-bar", {"value": fraction})
    set_props(f"{name}-step", {"children": step})
    for button in disables:
        set_props(button, {"disabled": bool(status)})
