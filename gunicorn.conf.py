"""Read by `gunicorn app:server` when it is run in this folder. Its own options override these."""

import os

# The workers already fill the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

workers = int(os.environ.get("WEB_CONCURRENCY", "2"))
# With threads, neither a long upload nor a slow page holds up a worker, or has it killed.
threads = 4
# Room for the longest link, so that segdash can be the one to say that it is too long.
limit_request_line = 8190
