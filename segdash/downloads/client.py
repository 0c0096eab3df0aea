"""Gets JSON and files from one service: patiently, through the cache, and from its host only."""

import logging
import os
import re
import ssl
import time
import zlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from email.utils import parsedate_to_datetime
from functools import lru_cache, partial
from pathlib import Path
from time import sleep
from typing import Any, Self, TypeVar
from zipfile import BadZipFile

import httpx
import orjson
import truststore

from segdash.downloads import cache
from segdash.downloads.services import DownloadError, Service

Parsed = TypeVar("Parsed")

TRIES = 4
LONGEST_WAIT = 300
LARGEST_FILE = 2**30
_TIMEOUT = httpx.Timeout(90, connect=10)
_HEADERS = {"User-Agent": "segdash"}
_REDIRECTS = 3
_PASSING_STATUSES = (403, 408, 429, 500, 502, 503, 504)
_MISSHAPEN = (ValueError, TypeError, LookupError, AttributeError)
_DAMAGED = (BadZipFile, EOFError, zlib.error)
_RESUME = "Try again later: the pages already received are kept."
_KEY_REMEDY = "Check that it is right, and activated, or leave it out: tracts need no key."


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
        trusted = _certificates(os.environ.get("SSL_CERT_FILE"), os.environ.get("SSL_CERT_DIR"))
        self._http = httpx.Client(timeout=_TIMEOUT, headers=_HEADERS, verify=trusted)
        self._received: set[str] = set()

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
        return self._patiently(partial(self._try, address, parse))

    def file(
        self, address: str, read: Callable[[Path], Parsed], told: Callable[[int, int], None]
    ) -> Parsed:
        """A file too large for memory, through `read`, which raises if it is misshapen.

        `told` gets the bytes received and the bytes promised, which are 0 if unknown.
        """
        try:
            with cache.lock_for(address):
                if self._refresh and address not in self._received:
                    cache.forget(address)
                if cache.file_for(address).exists():
                    with suppress(*_MISSHAPEN, *_DAMAGED):
                        return read(cache.file_for(address))
                    cache.forget(address)
                return self._patiently(partial(self._try_file, address, read, told))
        except OSError as error:
            raise DownloadError(
                f"Cannot keep a download in {cache.file_for(address).parent}: {error.strerror}. "
                "Make room there, or set SEGDASH_HOME to another folder."
            ) from error

    def _patiently(self, action: Callable[[], Parsed]) -> Parsed:
        for attempt in range(1, TRIES):
            try:
                return action()
            except _SetbackError as setback:
                wait = 2 ** (attempt - 1) if setback.wait is None else setback.wait
                if wait > LONGEST_WAIT:
                    raise self.error(f"asks for a pause of {wait / 60:,.0f} minutes") from None
                self._tell(f"The service {setback}. Trying again in {wait:.0f} s.")
                sleep(wait)
        try:
            return action()
        except _SetbackError as setback:
            raise self.error(f"{setback}, in {TRIES} tries", setback.remedy) from None

    def error(self, fault: str, remedy: str = _RESUME) -> DownloadError:
        name = self._service.name
        return DownloadError(f"{name[0].upper()}{name[1:]} {fault}. {remedy}")

    def _try(self, address: str, parse: Callable[[Any], Parsed]) -> Parsed:
        with self._request(address) as reply:
            self._check_status(address, reply, (200, 204))
            reply.read()
        status = reply.status_code
        if reply.content.lstrip().startswith(b"<"):
            if self._key and reply.url.path.endswith("_key.html"):
                raise self.error("did not accept the key", _KEY_REMEDY)
            remedy = "Check CENSUS_API_KEY, or try again later." if self._key else _RESUME
            raise _SetbackError("sent a web page in place of data", remedy=remedy)
        try:
            parsed = parse(None if status == 204 else orjson.loads(reply.content))
        except _MISSHAPEN:
            raise _SetbackError("sent a reply that is not the data asked for") from None
        if status == 200:
            cache.keep(address, reply.content)
        return parsed

    def _try_file(
        self, address: str, read: Callable[[Path], Parsed], told: Callable[[int, int], None]
    ) -> Parsed:
        part, whole = cache.part_for(address), cache.file_for(address)
        self._receive(address, part, told)
        self._received.add(address)
        # Kept before it is read, so that a cancel meanwhile does not cost the download.
        part.replace(whole)
        with whole.open("rb") as file:
            is_page = file.read(200).lstrip().startswith(b"<")
        failure: Exception = _SetbackError("sent a web page in place of data")
        try:
            if not is_page:
                return read(whole)
        except _DAMAGED:
            failure = _SetbackError("sent a damaged file")
        except _MISSHAPEN:
            failure = self.error(
                f"sent {address.rpartition('/')[2]} in a layout that segdash does not know",
                "Set CENSUS_API_KEY to use the Census API, or import a file instead.",
            )
        cache.forget(address)
        raise failure

    def _receive(self, address: str, part: Path, told: Callable[[int, int], None]) -> None:
        """Add to `part` what it lacks, or fill it afresh if the service sends only whole files."""
        held = part.stat().st_size if part.exists() else 0
        rest = {"Range": f"bytes={held}-"} if held else {}
        with self._request(address, {"Accept-Encoding": "identity", **rest}) as reply:
            resumed = reply.headers.get("content-range", "").startswith(f"bytes {held}-")
            if reply.status_code in (206, 416) and not resumed:
                part.unlink(missing_ok=True)
                raise _SetbackError("could not resume a file", wait=0)
            self._check_status(address, reply, (200, 206))
            held *= resumed
            length = reply.headers.get("content-length", "")
            promised = held + int(length) if length.isdecimal() else 0
            with part.open("ab" if resumed else "wb") as file:
                for chunk in reply.iter_bytes():
                    held += file.write(chunk)
                    if max(held, promised) > LARGEST_FILE:
                        break
                    told(held, promised)
        if max(held, promised) > LARGEST_FILE:
            part.unlink()
            raise self.error("sent a file larger than any state’s", "Import a file instead.")

    def _check_status(self, address: str, reply: httpx.Response, good: tuple[int, ...]) -> None:
        answer = f"answered {reply.status_code} {reply.reason_phrase}"
        if reply.status_code in _PASSING_STATUSES:
            raise _SetbackError(answer, _retry_after(reply))
        if reply.status_code not in good:
            raise self.error(
                f"{answer} for {httpx.URL(address).path}",
                "Check the place and the years, or import a file instead.",
            )

    @contextmanager
    def _request(
        self, address: str, headers: Mapping[str, str] | None = None
    ) -> Iterator[httpx.Response]:
        """A reply whose body is yet to be read."""
        url = httpx.URL(address)
        if self._key:
            url = url.copy_add_param("key", self._key)
        try:
            for redirects_left in range(_REDIRECTS, -1, -1):
                request = self._http.build_request("GET", url, headers=headers)
                with closing(self._http.send(request, stream=True)) as reply:
                    if not (reply.has_redirect_location and redirects_left):
                        yield reply
                        return
                url = httpx.URL(self.follow(str(url.join(reply.headers["location"]))))
        except (httpx.ConnectError, httpx.ConnectTimeout, httpx.ProxyError) as error:
            if _is_distrust(error):
                raise self.error(
                    "showed a certificate that this computer does not trust",
                    "If your network inspects secure connections, ask for its certificate, and "
                    "add it to the system’s or name its file in SSL_CERT_FILE.",
                ) from None
            raise _SetbackError(
                f"could not be reached at {self._base.host}",
                remedy="Check your network connection and try again, or import a file instead.",
            ) from None
        except httpx.TimeoutException:
            raise _SetbackError(f"sent nothing for {_TIMEOUT.read:.0f} seconds") from None
        except httpx.HTTPError:
            raise _SetbackError("broke off in the middle of a page") from None


@lru_cache
def _certificates(file: str | None, folder: str | None) -> ssl.SSLContext:
    """The system's, since that is where a network that inspects TLS has put its own."""
    context = truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    if file or folder:
        try:
            context.load_verify_locations(file or None, folder or None)
        except OSError:
            raise DownloadError(
                "SSL_CERT_FILE names no file of certificates in PEM form. Correct it, or unset it."
            ) from None
    return context


def _is_distrust(error: BaseException | None) -> bool:
    while error and not isinstance(error, ssl.SSLCertVerificationError):
        error = error.__cause__ or error.__context__
    return error is not None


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
