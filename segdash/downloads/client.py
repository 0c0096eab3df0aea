"""Gets JSON from one service: patiently, through the cache, and from its own host only."""

import logging
import re
import time
from collections.abc import Callable
from contextlib import suppress
from email.utils import parsedate_to_datetime
from functools import lru_cache
from time import sleep
from typing import Any, Self, TypeVar

import httpx
import orjson

from segdash.downloads import cache
from segdash.downloads.services import DownloadError, Service

Parsed = TypeVar("Parsed")

TRIES = 4
LONGEST_WAIT = 300
_TIMEOUT = httpx.Timeout(90, connect=10)
_HEADERS = {"User-Agent": "segdash"}
_REDIRECTS = 3
_PASSING_STATUSES = (403, 408, 429, 500, 502, 503, 504)
_MISSHAPEN = (ValueError, TypeError, LookupError, AttributeError)
_certificates = lru_cache(httpx.create_ssl_context)
_RESUME = "Try again later: the pages already received are kept."


class _SetbackError(Exception):
    """A failure that may pass. `wait` is how many seconds the service asked for."""

    def __init__(self, fault: str, wait: float | None = None, remedy: str = _RESUME) -> None:
        super().__init__(fault)
        self.wait = wait
        self.remedy = remedy


class Client:
    """`key` is sent with each request, and appears in no cache, log or message."""

    def __init__(
        self,
        service: Service,
        *,
        key: str = "",
        refresh: bool = False,
        tell: Callable[[str], None] = lambda _: None,
    ) -> None:
        self._service, self._key, self._refresh, self._tell = service, key, refresh, tell
        self._base = _base_url(service)
        self._http = httpx.Client(timeout=_TIMEOUT, headers=_HEADERS, verify=_certificates())

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._http.close()

    def address(self, path: str, **query: str | int) -> str:
        return str(httpx.URL(f"{self._service.url}/{path}", params=query))

    def follow(self, link: str) -> str:
        """The address of a link that the service gave, which must be to the service itself."""
        with suppress(httpx.InvalidURL):
            url = self._base.join(link)
            if (url.host, url.port) == (self._base.host, self._base.port):
                # Behind a proxy, a service may link to itself by plain http.
                return str(url.copy_with(scheme=self._base.scheme))
        raise self.error(f"pointed to another host than {self._base.host}, so segdash stopped")

    def get(self, address: str, parse: Callable[[Any], Parsed]) -> Parsed:
        """The reply, through `parse`, which raises if it is misshapen. No content is `None`."""
        if not self._refresh and (kept := cache.recall(address)):
            with suppress(*_MISSHAPEN):
                return parse(orjson.loads(kept))
        for attempt in range(1, TRIES):
            try:
                return self._try(address, parse)
            except _SetbackError as setback:
                wait = 2 ** (attempt - 1) if setback.wait is None else setback.wait
                if wait > LONGEST_WAIT:
                    raise self.error(f"asks for a pause of {wait / 60:,.0f} minutes") from None
                self._tell(f"The service {setback}. Trying again in {wait:.0f} s.")
                sleep(wait)
        try:
            return self._try(address, parse)
        except _SetbackError as setback:
            raise self.error(f"{setback}, in {TRIES} tries", setback.remedy) from None

    def error(self, fault: str, remedy: str = _RESUME) -> DownloadError:
        name = self._service.name
        return DownloadError(f"{name[0].upper()}{name[1:]} {fault}. {remedy}")

    def _try(self, address: str, parse: Callable[[Any], Parsed]) -> Parsed:
        reply = self._request(address)
        status = reply.status_code
        if status in _PASSING_STATUSES:
            raise _SetbackError(f"answered {status} {reply.reason_phrase}", _retry_after(reply))
        if status not in (200, 204):
            raise self.error(
                f"answered {status} {reply.reason_phrase} for {httpx.URL(address).path}",
                "Check the place and the years, or import a file instead.",
            )
        if reply.content.lstrip().startswith(b"<"):
            if self._key and reply.url.path.endswith("_key.html"):
                raise self.error("did not accept the key", "Check that it is right, and activated.")
            remedy = "Check CENSUS_API_KEY, or try again later." if self._key else _RESUME
            raise _SetbackError("sent a web page in place of data", remedy=remedy)
        try:
            parsed = parse(None if status == 204 else orjson.loads(reply.content))
        except _MISSHAPEN:
            raise _SetbackError("sent a reply that is not the data asked for") from None
        if status == 200:
            cache.keep(address, reply.content)
        return parsed

    def _request(self, address: str) -> httpx.Response:
        url = httpx.URL(address)
        if self._key:
            url = url.copy_add_param("key", self._key)
        try:
            for _ in range(_REDIRECTS + 1):
                reply = self._http.get(url)
                if not reply.has_redirect_location:
                    break
                url = httpx.URL(self.follow(str(url.join(reply.headers["location"]))))
        except (httpx.ConnectError, httpx.ConnectTimeout, httpx.ProxyError):
            raise _SetbackError(
                f"could not be reached at {self._base.host}",
                remedy="Check your network connection and try again, or import a file instead.",
            ) from None
        except httpx.TimeoutException:
            raise _SetbackError(f"sent nothing for {_TIMEOUT.read:.0f} seconds") from None
        except httpx.HTTPError:
            raise _SetbackError("broke off in the middle of a page") from None
        return reply


def _base_url(service: Service) -> httpx.URL:
    with suppress(httpx.InvalidURL):
        url = httpx.URL(service.url)
        if url.scheme in ("http", "https") and url.host:
            return url
    raise DownloadError(f"{service.setting} is not a web address. Correct it, or unset it.")


def _retry_after(reply: httpx.Response) -> float | None:
    """The header is a number of seconds, or a date."""
    text = reply.headers.get("retry-after", "").strip()
    try:
        wait = (
            int(text) if text.isdecimal() else parsedate_to_datetime(text).timestamp() - time.time()
        )
    except ValueError:
        return None
    return max(wait, 0)


def _without_key(record: logging.LogRecord) -> bool:
    """httpx logs the address of every request."""
    record.msg, record.args = re.sub(r"(?<=[?&]key=)[^&\s]+", "...", record.getMessage()), ()
    return True


logging.getLogger("httpx").addFilter(_without_key)
