"""Long work, run outside the request with progress and cancel.

Put `status(name)` in a page's layout, and `connect` the work to it among the page's callbacks.
"""

import logging
import os
import threading
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from dash import Dash, Input, Output, State, html, no_update
from dash.development.base_component import Component

from segdash.errors import SegdashError
from segdash.web import job_records
from segdash.web.components.content import attributes
from segdash.web.hosting import disk_space, job_failures
from segdash.web.menu_words import without_flags
from segdash.web.settings import Settings
from segdash.web.site import Site

Progress: TypeAlias = Callable[[float | None, str], None]
"""Told the fraction that is done, or None if there is no knowing, and what is under way."""

_POLL_MS = 300
FAILED = "Something went wrong in segdash itself. The server’s log has the details."


def status(name: str, *, lasting: bool = False) -> Component:
    """A bar and a Cancel button while the job runs, and afterward its problem, if it had one."""
    running = [
        html.Progress(id=f"{name}-bar", max="1", **attributes(aria_label="Progress")),
        html.Button("Cancel", id=f"{name}-cancel", className="button"),
        html.P("Starting…", id=f"{name}-step", className="caption"),
    ]
    return html.Div(
        [
            html.Div(running, id=f"{name}-running", className="job", hidden=True),
            html.P(id=f"{name}-problem", className="problem", role="alert"),
            *(job_records.watcher(name) if lasting else []),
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
    lasting: bool = False,
) -> None:
    """Run `work(progress, *inputs)` in another process, and give `outputs` what it returns.

    A `SegdashError` is shown in the job's `status`. Cancel kills the process, so `work` must be
    safe to stop at any point. The process starts afresh, with nothing but `work`, the inputs and
    the environment. `disables` are the ids of buttons that rest meanwhile. A `lasting` job, whose
    `status` must be so too, is taken up again after a reload. Only the operator can start a job.
    """
    if not site.settings.has_operator:
        return
    problem = Output(f"{name}-problem", "children")
    dependencies = [*outputs, problem, *inputs]
    unchanged, seconds = [no_update] * len(outputs), 60 * site.settings.job_minutes

    @app.callback(
        *dependencies,
        background=True,
        manager=_manager(app, site.settings),
        interval=_POLL_MS,
        on_error=lambda error: [*unchanged, job_failures.explain(error)],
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
        record = job_records.Record(name) if lasting else None

        def progress(fraction: float | None, text: str) -> None:
            so_far = [None if fraction is None else f"{fraction:.3f}", text]
            report(so_far)
            if record:
                record.status = so_far

        deadline = threading.Timer(seconds, os._exit, [1])
        deadline.start()
        results, problem = None, ""
        try:
            results = work(progress, *values)
        except SegdashError as error:
            problem = without_flags(str(error))
        except Exception as error:
            logging.getLogger(__name__).exception("The job %s failed", name)
            problem = disk_space.FULL if disk_space.is_cause_of(error) else FAILED
        finally:
            deadline.cancel()
        if record:
            record.end(results, problem)
        return [*(unchanged if results is None else results), problem]

    if lasting:
        job_records.connect(app, name, outputs, disables)
    app.clientside_callback(
        "() => 'Canceled.'",
        Output(f"{name}-problem", "children", allow_duplicate=True),
        Input(f"{name}-cancel", "n_clicks"),
        prevent_initial_call=True,
    )


def _manager(app: Dash, settings: Settings) -> Any:
    """Where an app's jobs run. Each runner's library is imported only if it is the one in use."""
    if "jobs" not in app.server.extensions:
        if settings.redis_url:
            from segdash.web.hosting.celery_runner import QueueingManager

            app.server.extensions["jobs"] = QueueingManager(settings)
        else:
            from segdash.web.hosting.process_runner import SpawningManager

            app.server.extensions["jobs"] = SpawningManager(settings)
    return app.server.extensions["jobs"]
