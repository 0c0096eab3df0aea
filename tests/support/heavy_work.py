"""A dashboard with real helpers, and a task for them that lasts until the test lets it go."""

import os
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

from segdash.slow_work import tell_progress
from segdash.web import Settings, create_app
from segdash.web.heavy.waiting import heavy_work, patient


def linger(site, folder, name):
    """Notes in `folder` that it has begun and ended, and waits for a file named NAME.go."""
    with Path(folder, f"{name}.begun").open("a") as begun:
        print(os.getpid(), file=begun)
    try:
        while not Path(folder, f"{name}.go").exists():
            tell_progress(1, 4, "Lingering")
            time.sleep(0.02)
    finally:
        Path(folder, f"{name}.ended").touch()
    return name.encode()


class Lingering:
    def __init__(self, folder):
        self.folder = folder

    def app(self, dataset=None, **settings):
        app = create_app(dataset, Settings(**{"heavy": 2, "threads": 16, "rate": 0} | settings))

        @app.server.get("/_linger/<name>")
        @patient
        def route(name):
            return heavy_work().in_helper(linger, str(self.folder), name)

        return app

    def processes(self, name):
        """Of each time that it was begun."""
        begun = self.folder / f"{name}.begun"
        return list(map(int, begun.read_text().split())) if begun.exists() else []

    def has_ended(self, name):
        return (self.folder / f"{name}.ended").exists()

    def let_go(self, *names):
        for name in names:
            (self.folder / f"{name}.go").touch()


@contextmanager
def lingering(folder):
    """Ends the helpers that were started meanwhile."""
    before = set(psutil.Process().children())
    try:
        yield Lingering(folder)
    finally:
        for child in set(psutil.Process().children()) - before:
            with suppress(psutil.Error):
                if "helper_process" in " ".join(child.cmdline()):
                    child.kill()


def as_page(name):
    return {"X-Page": f"{name} page"}
