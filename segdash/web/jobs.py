"""Long work, run outside the request with progress and cancel.

Put `status(name)` in a page's layout, and `connect` the work to it among the page's callbacks.
"""

import logging
import sqlite3
import tempfile
import threading
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from dash import Dash, DiskcacheManager, Input, Output, State, html, no_update
from dash.development.base_component import Component

from segdash.datasets import store
from segdash.errors import SegdashError
from segdash.web.components.content import attributes
from segdash.web.site import Site

Progress: TypeAlias = Callable[[float | None, str], None]
"""Told the fraction that is done, or None if there is no knowing, and what is under way."""

READ_ONLY = "This dashboard is read-only. To do this, run segdash on your own computer."

_POLL_MS = 300
_DIED = "The work stopped without a result, perhaps for lack of memory. Try again with less data."
_FAILED = "Something went wrong in segdash itself. The server’s log has the details."


def status(name: str) -> Component:
    """A bar and a Cancel button while the job runs, and afterwards its problem, if it had one."""
    running = [
        html.Progress(id=f"{name}-bar", max="1", **attributes(aria_label="Progress")),
        html.Button("Cancel", id=f"{name}-cancel", className="button"),
        html.P("Starting…", id=f"{name}-step", className="caption"),
    ]
    return html.Div(
        [
            html.Div(running, id=f"{name}-running", className="job", hidden=True),
            html.P(id=f"{name}-problem", className="problem", role="alert"),
        ]
    )


def connect(
    app: Dash,
    site: Site,
    name: str,
    work: Callable[..., Sequence[Any]],
    outputs: Sequence[Output],
    inputs: Sequence[Input | State],
    *,
    disables: Sequence[str] = (),
) -> None:
    """Run `work(progress, *inputs)` in another process, and give `outputs` what it returns.

    A `SegdashError` is shown in the job's `status`. Cancel kills the process, so `work` must be
    safe to stop at any point. `disables` are the ids of buttons that rest meanwhile. A site that
    is not writable starts no process, and says so.
    """
    problem = Output(f"{name}-problem", "children")
    dependencies = [*outputs, problem, *inputs]
    unchanged = [no_update] * len(outputs)
    if not site.settings.writable:
        app.callback(*dependencies, prevent_initial_call=True)(lambda *_: [*unchanged, READ_ONLY])
        return

    @app.callback(
        *dependencies,
        background=True,
        manager=_manager(app),
        interval=_POLL_MS,
        on_error=lambda error: [*unchanged, _DIED],
        progress=[Output(f"{name}-bar", "value"), Output(f"{name}-step", "children")],
        progress_default=[None, "Starting…"],
        cancel=[Input(f"{name}-cancel", "n_clicks")],
        running=[
            (Output(f"{name}-running", "hidden"), False, True),
            (Output(f"{name}-problem", "hidden"), True, False),
            *((Output(button, "disabled"), True, False) for button in disables),
        ],
        prevent_initial_call=True,
    )
    def run(report: Callable[[Any], None], *values: Any) -> list[Any]:
        def progress(fraction: float | None, text: str) -> None:
            report([None if fraction is None else f"{fraction:.3f}", text])

        try:
            return [*work(progress, *values), ""]
        except SegdashError as error:
            return [*unchanged, str(error)]
        except Exception:
            logging.getLogger(__name__).exception("The job %s failed", name)
            return [*unchanged, _FAILED]

    app.clientside_callback(
        "() => 'Cancelled.'",
        Output(f"{name}-problem", "children", allow_duplicate=True),
        Input(f"{name}-cancel", "n_clicks"),
        prevent_initial_call=True,
    )


def _manager(app: Dash) -> Any:
    """Where an app's jobs run. A `CeleryManager` returned here would serve as well."""
    import diskcache

    if "jobs" not in app.server.extensions:
        folder = store.home() / "jobs"
        try:
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            cache = diskcache.Cache(folder)
        except (OSError, sqlite3.Error):
            # The dashboard still opens, and whatever needs the store says what is wrong with it.
            cache = diskcache.Cache(tempfile.mkdtemp(prefix="segdash-jobs-"))
        app.server.extensions["jobs"] = _ForkingManager(cache)  # type: ignore[no-untyped-call]
    return app.server.extensions["jobs"]


class _ForkingManager(DiskcacheManager):
    """Notices a job that dies, and lets one thread at a time use the cache or fork.

    A job forked while another thread is inside SQLite would inherit a lock that never opens.
    """

    _turn = threading.RLock()

    def call_job_fn(self, *arguments: Any) -> Any:
        with self._turn:
            job = DiskcacheManager.call_job_fn(self, *arguments)
            self.handle.set(f"awaited-{job}", True, expire=self.UNCACHED_RESULT_EXPIRE)
            return job

    def terminate_job(self, job: Any) -> None:
        with self._turn:
            self.handle.delete(f"awaited-{job}")
            DiskcacheManager.terminate_job(self, job)

    def job_running(self, job: Any) -> bool:
        """Dash asks this after `get_result`, and would lose a result that came in between."""
        with self._turn:
            return f"awaited-{job}" in self.handle

    def get_result(self, key: str, job: Any) -> Any:
        with self._turn:
            # Asked first, as a job that ends well has left its result by then.
            ended = job is not None and not DiskcacheManager.job_running(self, job)
            result = DiskcacheManager.get_result(self, key, job)
            if result is self.UNDEFINED and ended and self.handle.delete(f"awaited-{job}"):
                return {"background_callback_error": {"msg": "it died", "tb": ""}}
            return result

    def get_progress(self, key: str) -> Any:
        with self._turn:
            return DiskcacheManager.get_progress(self, key)

    def get_updated_props(self, key: str) -> Any:
        with self._turn:
            return DiskcacheManager.get_updated_props(self, key)
