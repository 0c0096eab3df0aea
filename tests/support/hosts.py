"""Asks a dashboard's server what its pages would ask, and runs real servers on loopback."""

import json
import os
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import httpx
import psutil

ROOT = Path(__file__).resolve().parents[2]
CALLBACKS = "/_dash-update-component"
SMALL_FILE = "id,year,total,white\nA,2020,100,40\nB,2020,200,150\nC,2020,50,5\n"


def said(reply):
    """The JSON of a reply, to Flask's test client or to httpx."""
    return json.loads(reply.text)


def page_request(path, query=""):
    return {
        "output": "..page.children...shown.data..",
        "outputs": [{"id": "page", "property": "children"}, {"id": "shown", "property": "data"}],
        "inputs": [{"id": "address", "property": "data", "value": {"path": path, "query": query}}],
        "changedPropIds": ["address.data"],
    }


def page(client, path, query=""):
    """A page as it is laid out for this client, as text."""
    reply = client.post(CALLBACKS, json=page_request(path, query))
    assert reply.status_code == 200, reply.text
    return json.dumps(said(reply), ensure_ascii=False)


def server_callbacks(client):
    return [at for at in said(client.get("/_dash-dependencies")) if not at["clientside_function"]]


def callback_request(client, output, values):
    """The request for the callback that sets `output`. `values` are by id, or a clicked pattern."""
    callback = next(at for at in server_callbacks(client) if output in at["output"])
    parts = [part.split(".") for part in callback["output"].strip(".").split("...")]
    clicked = values.get("clicked", {})

    def filled(at):
        if not at["id"].startswith("{"):
            return at | {"value": values.get(at["id"])}
        fits = json.loads(at["id"]).keys() == clicked.keys()
        return [{"id": clicked, "property": "n_clicks", "value": 1}] * fits

    trigger = json.dumps(clicked, separators=(",", ":"), sort_keys=True)
    return {
        "output": callback["output"],
        "outputs": [{"id": element, "property": key} for element, key in parts],
        "inputs": list(map(filled, callback["inputs"])),
        "state": list(map(filled, callback["state"])),
        "changedPropIds": [f"{trigger}.n_clicks"] if clicked else [],
    }


class Job:
    """A job that has been started through `client`."""

    def __init__(self, client, output, values):
        self.client, self.body = client, callback_request(client, output, values)
        started = said(client.post(CALLBACKS, json=self.body))
        self.handles = httpx.QueryParams({key: started[key] for key in ("cacheKey", "job")})

    def poll(self, client=None):
        return said((client or self.client).post(f"{CALLBACKS}?{self.handles}", json=self.body))

    def result(self, client=None):
        return until(lambda: self.poll(client).get("response"))

    def cancel(self, name):
        body = callback_request(self.client, f"{name}-cancel.id", {})
        body["outputs"] = body["outputs"][0]
        query = httpx.QueryParams(cancelJob=self.handles["job"])
        assert self.client.post(f"{CALLBACKS}?{query}", json=body).status_code < 300


def until(found, seconds=120):
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        with suppress(httpx.TransportError):
            if value := found():
                return value
        time.sleep(0.1)
    raise TimeoutError(f"still waiting after {seconds} seconds")


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def process(*command, stderr=None, **environment):
    """Runs a command, and afterwards ends it with all its children."""
    words = list(map(str, command))
    with psutil.Popen(
        words, cwd=ROOT, env=os.environ | environment, stdout=subprocess.DEVNULL, stderr=stderr
    ) as started:
        try:
            yield started
        finally:
            with suppress(psutil.NoSuchProcess):
                for member in [started, *started.children(recursive=True)]:
                    with suppress(psutil.NoSuchProcess):
                        member.kill()


@contextmanager
def gunicorn(*options, **environment):
    """The dashboard's client and master process, once it is ready."""
    address = f"127.0.0.1:{free_port()}"
    command = (sys.executable, "-m", "gunicorn", "--bind", address, *options, "app:server")
    # A connection for each request, so that any worker may get it.
    options = {"timeout": 120, "trust_env": False, "headers": {"Connection": "close"}}
    with (
        process(*command, **environment) as master,
        httpx.Client(base_url=f"http://{address}", **options) as client,
    ):
        until(lambda: client.get("/ready").is_success)
        yield client, master
