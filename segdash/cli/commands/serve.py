"""`segdash serve`: the dashboard."""

import logging
import socket
import threading
import webbrowser
from dataclasses import replace
from typing import Annotated

import typer

from segdash.catalog import open_named
from segdash.cli.data_options import takes_dataset
from segdash.cli.output import note
from segdash.errors import InputError
from segdash.panels import Dataset
from segdash.readers.limits import MAX_FILE_BYTES
from segdash.store import DEMO, IDENTIFIES

_THREADS = 16


@takes_dataset
def command(
    dataset: Dataset,
    context: typer.Context,
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 8050,
    browser: Annotated[bool, typer.Option(help="Open the dashboard in a browser.")] = True,
) -> None:
    """Start the dashboard."""
    import waitress

    from segdash.web import Settings, create_app
    from segdash.web.hosting.guards import is_loopback

    settings = replace(Settings.from_environment(writable=is_loopback(host)), threads=_THREADS)
    is_chosen = context.params["data"] or dataset.name != DEMO or dataset is not open_named(DEMO)
    app = create_app(dataset if is_chosen else None, settings)
    # Waitress takes in a whole request before the app can refuse it.
    largest = MAX_FILE_BYTES + 1 if settings.has_operator else 2**20
    try:
        _check_free(host, port)
        server = waitress.create_server(
            app.server,
            host=host,
            port=port,
            threads=_THREADS,
            # So that work is dropped when whoever waits for it hangs up.
            channel_request_lookahead=1,
            max_request_body_size=largest,
            # A long reply would otherwise go through a file, on a disk that may be full.
            outbuf_overflow=MAX_FILE_BYTES,
            # The app decides for itself what to make of a proxy's headers.
            clear_untrusted_proxy_headers=False,
        )
    except (OSError, ValueError) as error:
        raise InputError(
            f"Cannot listen on {host}, port {port}: {getattr(error, 'strerror', None) or error}. "
            "Choose another --port or --host."
        ) from error
    # A page's scripts arrive together, and a short queue of them is no news.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    bound = getattr(server, "effective_port", None) or server.effective_listen[0][1]
    name = {"0.0.0.0": "127.0.0.1", "::": "[::1]"}.get(host, f"[{host}]" if ":" in host else host)
    address = f"http://{name}:{bound}{settings.prefix}"
    note(f"segdash is at {address} (Ctrl+C stops it).")
    if not settings.has_operator:
        note("It is read-only. Set SEGDASH_OPERATOR_PASSWORD to add data from the browser.")
    if (
        is_chosen
        and not is_loopback(host)
        and dataset.homes
        and dataset.homes.counted == "students"
    ):
        note(f"Warning: anyone who can reach that address sees {dataset.title}. {IDENTIFIES}")
    if browser:
        threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
    server.run()


def _check_free(host: str, port: int) -> None:
    """Waitress asks to reuse its address, which on Windows lets it bind a port that is in use."""
    if exclusive := getattr(socket, "SO_EXCLUSIVEADDRUSE", None):
        for family, kind, _, _, address in socket.getaddrinfo(host, port, type=socket.SOCK_STREAM):
            with socket.socket(family, kind) as probe:
                probe.setsockopt(socket.SOL_SOCKET, exclusive, 1)
                probe.bind(address)
