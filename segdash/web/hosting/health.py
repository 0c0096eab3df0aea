"""Whether this worker is alive, and whether it is ready for visitors."""

import os
import threading

from flask import Flask, request

from segdash import store
from segdash.web.heavy.waiting import HeavyWork
from segdash.web.hosting import disk_space
from segdash.web.hosting.logs import log
from segdash.web.hosting.redis_client import answers, connect
from segdash.web.renderer import explorer_of, render
from segdash.web.site import Site

_LONGEST_WAIT = 120
_COMPUTING = (
    "_update/",
    "_choices/",
    "_brief/",
    "_table/",
    "_share/",
    "_tour",
    "_dash-update-component",
)


def add_routes(server: Flask, site: Site) -> None:
    prefix = site.settings.prefix
    warm = threading.Event()
    redis = connect(site.settings.redis_url) if site.settings.redis_url else None
    if site.settings.warm:
        _start_warming(site, warm, server.extensions["heavy"])
    else:
        warm.set()

    @server.before_request
    def wait_for_warmth() -> None:
        # Otherwise an early visitor would do the same work again, beside the thread that began it.
        if not warm.is_set() and request.path.removeprefix(prefix).startswith(_COMPUTING):
            warm.wait(_LONGEST_WAIT)

    @server.get(f"{prefix}health")
    def health() -> dict[str, str]:
        return {"status": "ok"}

    @server.get(f"{prefix}ready")
    def ready() -> tuple[dict[str, object], int]:
        """Sliders need no job queue, Redis or free disk, so losing those turns no one away."""
        jobs = server.extensions.get("jobs")
        parts = {"pages": warm.is_set(), "store": _store_opens(), "jobs": not jobs or jobs.works()}
        # A site that no one may write to has no jobs, but still shares its heavy work.
        parts |= {"redis": answers(redis)} if redis else {}
        parts["disk"] = not disk_space.is_full()
        told = parts if parts["disk"] else {**parts, "problem": disk_space.FULL}
        if not (parts["pages"] and parts["store"]):
            return {"status": "unready", **told}, 503
        return {"status": "ok" if all(parts.values()) else "degraded", **told}, 200


def _start_warming(site: Site, warm: threading.Event, heavy: HeavyWork) -> None:
    def first_page() -> None:
        try:
            for path in ("/", explorer_of(site.served)):
                render(site, site.link(path), "")
        except Exception:
            log.exception("The first page could not be made")
        finally:
            warm.set()
        heavy.get_ready()

    thread = threading.Thread(target=first_page, name="warm-up", daemon=True)

    def finish_first() -> None:
        # Under --preload, a worker forked in the middle of an import would hang on its lock.
        if threading.current_thread() is not thread:
            thread.join()

    if hasattr(os, "register_at_fork"):
        os.register_at_fork(before=finish_first)
    thread.start()


def _store_opens() -> bool:
    try:
        store.entries()
    except store.StoreError:
        return False
    return True
