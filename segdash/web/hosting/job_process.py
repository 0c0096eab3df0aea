"""A job's own process: it loads the libraries, waits to be given its job, and does it."""

import io
import os
import sys
import threading
from collections.abc import Callable
from typing import Any

import dill

from segdash.web.heavy.messages import packed, unpacked
from segdash.web.hosting.logs import start_logging
from segdash.web.pages import all_pages
from segdash.web.settings import Settings
from segdash.web.site import Site

WAITS_SECONDS = 120


class _Packer(dill.Pickler):  # type: ignore[misc]
    """Dash's job is a closure, which takes dill. That is too slow for a site's data."""

    def reducer_override(self, value: Any) -> Any:
        return (unpacked, (packed(value),)) if isinstance(value, Site) else NotImplemented


def order(job: Callable[[], None], settings: Settings) -> bytes:
    file = io.BytesIO()
    _Packer(file).dump((dict(os.environ), settings, job))
    return file.getvalue()


def main() -> None:
    giving_up = threading.Timer(WAITS_SECONDS, os._exit, [0])
    giving_up.start()
    all_pages()
    given = sys.stdin.buffer.read()
    giving_up.cancel()
    if given:
        environment, settings, job = dill.loads(given)
        os.environ.clear()
        os.environ.update(environment)
        start_logging(settings)
        job()
