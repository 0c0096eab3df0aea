import logging
import os
import shutil
import threading

import pytest
from playwright.sync_api import Error, sync_playwright
from werkzeug.serving import make_server

from segdash.web import Settings, create_app
from tests.support.dashboard import Dashboard

LAPTOP = {"width": 1366, "height": 768}
PHONE = {"width": 390, "height": 844}
# The shell has none of the browser's own windows, and opens a page in far less time.
_BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser")


@pytest.fixture(scope="session")
def browser():
    found = next(filter(None, map(shutil.which, _BROWSERS)), None)
    with sync_playwright() as playwright:
        try:
            # Maps need WebGL, which a machine without a graphics card has only in software.
            # The rest of a page is far quicker to draw without it.
            flags = ["--enable-unsafe-swiftshader", "--disable-gpu-compositing"]
            # A page lives for seconds here, too briefly for optimized scripts to repay their cost.
            flags.append("--js-flags=--no-turbofan --min-semi-space-size=32")
            chromium = playwright.chromium.launch(executable_path=found, args=flags)
        except Error as error:
            stop = pytest.fail if os.environ.get("CI") else pytest.skip
            stop(f"needs Chromium, which scripts/test installs: {error.message[:200]}")
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def serve():
    """The address of a dashboard of a dataset, by default the demo city. Keywords are settings."""
    servers = {}
    logging.getLogger("werkzeug").setLevel(logging.WARNING)

    def address(dataset=None, **settings):
        key = (dataset, *sorted(settings.items()))
        if key not in servers:
            app = create_app(dataset, Settings(**settings))
            servers[key] = make_server("127.0.0.1", 0, app.server, threaded=True)
            threading.Thread(target=servers[key].serve_forever, args=[0.05], daemon=True).start()
        return f"http://127.0.0.1:{servers[key].server_port}"

    yield address
    for server in servers.values():
        server.shutdown()


@pytest.fixture
def dashboard(browser, serve, request):
    """Opens a path in a fresh browser. The test fails on a console error or an outside request."""
    opened = []

    def open_at(path, dataset=None, *, phone=False, address=None, **settings):
        context = browser.new_context(viewport=PHONE if phone else LAPTOP)
        context.set_default_timeout(60_000)
        maps = bool(request.node.get_closest_marker("maps"))
        address = address or serve(dataset, **settings)
        opened.append(Dashboard(context.new_page(), address, maps=maps))
        return opened[-1].open(path)

    yield open_at
    for each in opened:
        each.page.context.close()
    assert [line for each in opened for line in (*each.errors, *each.blocked)] == []


@pytest.fixture(scope="session")
def _tab(browser, serve):
    with browser.new_context(viewport=LAPTOP) as context:
        context.set_default_timeout(60_000)
        yield Dashboard(context.new_page(), serve())


@pytest.fixture
def same_tab(_tab):
    """As `dashboard` on the demo city, but tests share one tab, and so load its scripts once."""
    yield _tab.go
    _tab.page.unroute_all(behavior="ignoreErrors")
    faults = [*_tab.errors, *_tab.blocked]
    _tab.errors.clear()
    _tab.blocked.clear()
    assert faults == []
