"""Puts the Dash app together."""

from threading import Thread
from typing import Any

from dash import ALL, ClientsideFunction, Dash, Input, Output, State, dcc, html

from segdash.gazetteer import towns
from segdash.panels import Dataset
from segdash.web import routes
from segdash.web.answers import Answers
from segdash.web.heavy.waiting import HeavyWork, patient
from segdash.web.hosting import guards, headers, health, logs, memory, proxy, secret, sign_in
from segdash.web.hosting.start_up import site_for
from segdash.web.hosting.traffic import Traffic
from segdash.web.index_page import Dashboard
from segdash.web.pages import all_pages
from segdash.web.settings import Settings
from segdash.web.site import Site
from segdash.web.sweeps import Sweeps


def create_app(dataset: Dataset | None = None, settings: Settings | None = None) -> Dash:
    """Build the dashboard, to run or to host.

    Parameters
    ----------
    dataset : Dataset, optional
        The data to show. By default it is what SEGDASH_DATA names, or else the demo city.
    **settings
        How to host it. By default this is read from the SEGDASH_ environment variables.

    Returns
    -------
    Dash
        The app. Its `server` is the WSGI application.

    Examples
    --------
    >>> segdash.create_app(segdash.load("demo")).server.test_client().get("/health").status_code
    200
    """
    settings = settings or Settings.from_environment()
    # The first start on a computer indexes the gazetteer meanwhile, so that no page waits for it.
    indexing = Thread(target=towns if settings.warm else None)
    indexing.start()
    site = site_for(dataset, settings)
    pages = all_pages()
    app = Dashboard(
        site.settings.prefix,
        title="segdash",
        update_title="",
        suppress_callback_exceptions=True,
        compress=True,
        enable_mcp=False,
        shared_storage=None,
    )
    app.layout = html.Div(
        [
            dcc.Store(id="address"),
            dcc.Store(id="shown"),
            html.Div(html.P("Loading…", className="loading"), id="page"),
            html.Div(id="toast", role="status"),
        ],
        id="shell",
    )
    traffic = Traffic(site.settings.threads)
    answers = Answers(site, traffic)
    HeavyWork(app.server, site, traffic)
    _connect(app, answers)
    # Whatever callbacks a page adds are the operator's.
    open_callbacks = frozenset(app.callback_map)
    routes.add_routes(app.server, site, answers, Sweeps(site, traffic))
    for page in pages.values():
        if page.callbacks:
            page.callbacks(app, site)
    _host(app, site, open_callbacks)
    if not site.served.simulated:
        indexing.join()
    return app


def _host(app: Dash, site: Site, open_callbacks: frozenset[str]) -> None:
    server, settings = app.server, site.settings
    server.debug = False
    if settings.warm:
        memory.share_between_threads()
        memory.collect_often()
        server.teardown_request(lambda _: memory.give_back())
    # A drag's replies are small and many, so speed matters more than the last few bytes.
    server.config.update(COMPRESS_LEVEL=1, COMPRESS_EVALUATE_CONDITIONAL_REQUEST=False)
    server.wsgi_app = proxy.behind_proxy(server.wsgi_app, settings)
    if settings.has_operator or settings.password:
        server.secret_key = secret.shared_secret(settings)
    if settings.operator_password or settings.password:
        sign_in.add_routes(server, settings)
    guards.add_guards(app, settings, open_callbacks)
    headers.add_headers(app, settings)
    logs.add_logs(server, settings)
    health.add_routes(server, site)


def _connect(app: Dash, answers: Answers) -> None:
    """A new address renders a page. Controls go to `assets/live.js`, which asks `routes`."""

    @app.callback(
        Output("page", "children"),
        Output("shown", "data"),
        Input("address", "data"),
        prevent_initial_call=True,
    )
    @patient
    def show(address: Any) -> tuple[Any, dict[str, Any]]:
        given = address if isinstance(address, dict) else {}
        return answers.whole(str(given.get("path", "")), str(given.get("query", "")))

    def in_browser(name: str, *dependencies: Input | Output | State) -> None:
        app.clientside_callback(ClientsideFunction("segdash", name), *dependencies)

    in_browser("address", Output("address", "data"), Input("shell", "id"))
    in_browser(
        "controls",
        Input({"param": ALL}, "value"),
        Input({"search": ALL}, "value"),
        Input("shown", "data"),
        State({"slider": ALL}, "value"),
    )
    in_browser("search", Input({"search": ALL}, "search_value"))
    in_browser("pick", Input({"chart": ALL}, "clickData"))
