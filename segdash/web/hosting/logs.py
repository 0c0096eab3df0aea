"""One line of JSON for each event, with no address, cookie, query or value from anyone's data."""

import json
import logging
import sys
import time
import traceback
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from flask import Flask, Response, g, request

from segdash.web.pages import all_pages
from segdash.web.settings import Settings

_ROUTINE = (
    "_update/live/",
    "_update/sweep/",
    "_dash-component-suites/",
    "assets/",
    "health",
    "ready",
)

log = logging.getLogger("segdash.web")


class JsonLines(logging.Formatter):
    """An error's own message may quote a name or a cell, so only its type and place are kept."""

    def format(self, record: logging.LogRecord) -> str:
        line: dict[str, Any] = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "event": record.getMessage(),
            "process": record.process,
            **getattr(record, "facts", {}),
        }
        if record.exc_info and (error := record.exc_info[1]):
            line["error"] = type(error).__name__
            line["stack"] = [
                f"{'/'.join(Path(frame.filename).parts[-2:])}:{frame.lineno} {frame.name}"
                for frame in traceback.extract_tb(error.__traceback__)
            ]
        return json.dumps(line)


def start_logging(settings: Settings) -> None:
    if settings.log == "plain":
        return
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(JsonLines())
    log.handlers, log.propagate = [handler], False
    log.setLevel(logging.WARNING if settings.log == "problems" else logging.INFO)


def add_logs(server: Flask, settings: Settings) -> None:
    start_logging(settings)
    if settings.log == "plain":
        return

    def start_clock() -> None:
        g.started = time.perf_counter()

    server.before_request_funcs.setdefault(None, []).insert(0, start_clock)

    @server.after_request
    def record(response: Response) -> Response:
        path, status = request.path.removeprefix(settings.prefix), response.status_code
        routine = status == 202 or path.startswith(_ROUTINE)
        if status >= 400 or settings.log == "all" or not routine:
            # The route's pattern and a known page, since the path is anyone's text.
            page = f"/{(request.view_args or {}).get('path')}"
            facts = {
                "method": request.method if request.url_rule else None,
                "route": request.url_rule.rule if request.url_rule else None,
                "page": page if page in all_pages() else None,
                "status": status,
                "ms": round(1000 * (time.perf_counter() - g.started)),
            }
            level = logging.INFO if status < 400 else logging.WARNING
            log.log(level, "request", extra={"facts": facts})
        return response
