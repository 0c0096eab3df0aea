"""A stand-in for a browser, which keeps its cookie and times every answer."""

import gzip
import time
from http.client import HTTPConnection, HTTPException
from typing import Any, NamedTuple
from urllib.parse import urlencode

import pandas as pd
import psutil

from benchmarks.repaint import LOS_ANGELES
from segdash import json_text


class Reply(NamedTuple):
    """`status` is 0 if there was none."""

    kind: str
    status: int
    seconds: float
    content: bytes = b""

    def json(self) -> Any:
        return json_text.decode(self.content)


def page_request(path: str, query: dict[str, Any]) -> dict[str, Any]:
    """What a browser posts to have a page laid out."""
    value = {"path": path, "query": f"?{urlencode(query)}"}
    outputs = [{"id": "page", "property": "children"}, {"id": "shown", "property": "data"}]
    return {
        "output": "..page.children...shown.data..",
        "outputs": outputs,
        "inputs": [{"id": "address", "property": "data", "value": value}],
        "changedPropIds": ["address.data"],
    }


class Visitor:
    def __init__(self, address: str, log: list[Reply], headers: dict[str, str]) -> None:
        self._connection = HTTPConnection(address.removeprefix("http://"), timeout=120)
        self.log, self.headers = log, headers

    def get(self, kind: str, path: str, query: dict[str, Any] | None = None, **more: str) -> Reply:
        return self._ask(kind, "GET", f"{path}?{urlencode(query)}" if query else path, None, more)

    def lay_out(self, path: str, query: dict[str, Any]) -> Reply:
        body = page_request(path, query)
        as_json = {"Content-Type": "application/json"}
        return self._ask("page", "POST", "/_dash-update-component", json_text.encode(body), as_json)

    def _ask(
        self, kind: str, method: str, path: str, body: bytes | None, more: dict[str, str]
    ) -> Reply:
        start, status, content = time.perf_counter(), 0, b""
        headers = {"Accept-Encoding": "gzip"} | self.headers | more
        # Like a browser, it connects again if the server has closed an idle connection.
        for _ in range(1 + bool(self._connection.sock)):
            try:
                self._connection.request(method, path, body, headers)
                answer = self._connection.getresponse()
                status, content = answer.status, answer.read()
            except (OSError, HTTPException):
                self._connection.close()
                continue
            if cookie := answer.getheader("Set-Cookie"):
                self.headers["Cookie"] = cookie.partition(";")[0]
            if answer.getheader("Content-Encoding") and kind != "script":
                content = gzip.decompress(content)
            break
        self.log.append(Reply(kind, status, time.perf_counter() - start))
        return self.log[-1]._replace(content=content)


def some_schools(count: int) -> list[str]:
    """Spread over the schools of Los Angeles County that are open in the last year."""
    from segdash import load

    panel = load(LOS_ANGELES).require("schools")
    return list(pd.Series(panel.units.ids)[panel.present[-1]].sample(count, random_state=0))


def megabytes(master: psutil.Process) -> float:
    """Resident in a server and all that it has started, with shared pages counted in each."""
    return float(sum(each.memory_info().rss for each in [master, *master.children(True)]) / 2**20)
