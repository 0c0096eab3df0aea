"""Read by `gunicorn app:server` when it is run in this folder. Its own options override these."""

import os
from typing import Any

# The workers already fill the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

workers = int(os.environ.get("WEB_CONCURRENCY", "2"))
# With threads, neither a long upload nor a slow page holds up a worker, or has it killed.
threads = 16
# Longer than a busy reply's Retry-After, or the retry would meet a closing connection.
keepalive = 5
# Room for the longest link, so that segdash can be the one to say that it is too long.
limit_request_line = 8190


def post_fork(server: Any, _worker: Any) -> None:
    """The app keeps a part of the threads for sliders, so it must know how many there are."""
    os.environ["SEGDASH_THREADS"] = str(server.cfg.threads)
