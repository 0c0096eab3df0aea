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
from itertools import count
from pathlib import Path
from time import monotonic, sleep
from typing import Any, Self, TypeVar
from zipfile import BadZipFile

import httpx
import truststore

from segdash import json_text
from segdash.downloads import cache
from segdash.downloads.request_deadline import Deadline
from segdash.downloads.services import DownloadError, Service

Parsed = TypeVar("Parsed")

TRIES = 4
PATIENCE = 240
"""After `TRIES`, a request is tried again until this many seconds have gone by."""
DEADLINE = 120
"""Seconds for a whole reply. A file gains one more for every `_SLOWEST` bytes that come."""
LONGEST_WAIT = 300
LARGEST_FILE = 2**30
SAMPLE = 256_000
MISSHAPEN = (ValueError, TypeError, LookupError, AttributeError)
_SLOWEST = 20_000
_LONGEST_PAUSE = 60
_TIMEOUT = httpx.Timeout(90, connect=10)
_HEADERS = {"User-Agent": "segdash"}
_REDIRECTS = 3
# Besides every 5xx. A firewall refuses now and then, and the Urban Institute sends 404 at random.
_PASSING_STATUSES = (403, 404, 408, 429)
_DAMAGED = (BadZipFile, EOFError, zlib.error)
_RESUME = (
    "The fault lies with the service, and not with what you asked for. Try again later: what was "
    "already received is kept."
)
_CHANGED = "The service may have changed. Try again later, or import a file instead."
_KEY_REMEDY = "Check that it is right, and activated, or leave it out: tracts need no key."


class KeyRefusedError(DownloadError):
    """The service wants a key, or another one."""


class _SetbackError(Exception):
    """A failure that may pass, unless it is `lasting`. `wait` is the pause that was asked for."""

    def __init__(
        self, fault: str, wait: float | None = None, remedy: str = _RESUME, lasting: bool = False
    ) -> None:
        super().__init__(fault)
        self.wait, self.remedy, self.lasting = wait, remedy, lasting


class Client:
    """`key` is sent with each request, and appears in no cache, log or message.

    One that is not `patient` stops at `TRIES`. One that is `sampling` tries once, with no cache.
    """

    def __init__(
        self,
        service: Service,
        *,
        key: str = "",
        refresh: bool = False,
        tell: Callable[[str], None] = lambda _: None,
        patient: bool = True,
        sampling: bool = False,
    ) -> None:
        self._service, self._key, self._refresh, self._tell = service, key, refresh, tell
        self._patient, self._sampling, self._reached = patient, sampling, False
        self._base = _base_url(service)
        trusted = _certificates(os.environ.get("SSL_CERT_FILE"), os.environ.get("SSL_CERT_DIR"))
        # Each request makes its own connection, which its `Deadline` can then cut.
        limits = httpx.Limits(max_keepalive_connections=0)
        self._http = httpx.Client(timeout=_TIMEOUT, headers=_HEADERS, verify=trusted, limits=limits)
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
        if self._sampling:
            return parse(json_text.decode(self.sample(address)))
        if not self._refresh and (kept := cache.recall(address)):
            with suppress(*MISSHAPEN):
                return parse(json_text.decode(kept))
        return self._patiently(partial(self._try, address, parse))

    def sample(self, address: str) -> bytes:
        """The start of a reply, from one try."""
        try:
            return self._content(address, SAMPLE)
        except _SetbackError as setback:
            raise self.error(str(setback)) from None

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
                    with suppress(*MISSHAPEN, *_DAMAGED):
                        return read(cache.file_for(address))
                    cache.forget(address)
                return self._patiently(partial(self._try_file, address, read, told))
        except OSError as error:
            raise DownloadError(
                f"Cannot keep a download in {cache.file_for(address).parent}.",
                "Make room there, and check that it may be written to. To use another folder, set "
                "SEGDASH_HOME.",
            ) from error

    def _patiently(self, action: Callable[[], Parsed]) -> Parsed:
        spent = 0.0
        for tries in count(1):
            began = monotonic()
            try:
                return action()
            except _SetbackError as error:
                setback = error
            spent += monotonic() - began
            if tries >= TRIES and (spent >= PATIENCE or setback.lasting or not self._patient):
                break
            pause = min(2 ** (tries - 1), _LONGEST_PAUSE)
            wait = pause if setback.wait is None else max(setback.wait, 1)
            if wait > LONGEST_WAIT:
                raise self.error(f"asks for a pause of {wait / 60:,.0f} minutes")
            self._tell(f"{self._service.title} {setback}. Try {tries + 1} is in {wait:.0f} s.")
            sleep(wait)
            spent += wait
        took = f" over {spent / 60:.0f} minutes" if spent >= PATIENCE else ""
        raise self.error(f"{setback}, in {tries} tries{took}", setback.remedy)

    def error(self, fault: str, remedy: str = _RESUME) -> DownloadError:
        return DownloadError(f"{self._service.title} {fault}.", remedy)

    def _try(self, address: str, parse: Callable[[Any], Parsed]) -> Parsed:
        content = self._content(address)
        try:
            parsed = parse(json_text.decode(content))
        except MISSHAPEN:
            raise _SetbackError("sent a reply that is not the data asked for") from None
        if content != b"null":
            cache.keep(address, content)
        return parsed

    def _content(self, address: str, most: int = LARGEST_FILE) -> bytes:
        """Up to `most` bytes of a reply."""
        content = bytearray()
        is_file = address.endswith((".zip", ".txt"))
        part = {"Accept-Encoding": "identity", "Range": f"bytes=0-{most - 1}"} if is_file else {}
        with self._request(address, part) as (reply, _):
            self._check_status(reply, (200, 204, 206))
            for chunk in reply.iter_bytes():
                content += chunk
                if len(content) >= most:
                    break
        if reply.url.path.endswith("_key.html"):
            raise KeyRefusedError(f"{self._service.title} did not accept the key.", _KEY_REMEDY)
        if content.lstrip().startswith(b"<"):
            remedy = "Check the Census API key, or try again later." if self._key else _RESUME
            raise _SetbackError("sent a web page in place of data", remedy=remedy)
        return b"null" if reply.status_code == 204 else bytes(content[:most])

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
        except MISSHAPEN:
            failure = self.error(
                f"sent {address.rpartition('/')[2]} in a layout that segdash does not know",
                "Use a Census API key, or import a file instead.",
            )
        cache.forget(address)
        raise failure

    def _receive(self, address: str, part: Path, told: Callable[[int, int], None]) -> None:
        """Add to `part` what it lacks, or fill it afresh if the service sends only whole files."""
        held = part.stat().st_size if part.exists() else 0
        rest = {"Range": f"bytes={held}-"} if held else {}
        with self._request(address, {"Accept-Encoding": "identity", **rest}) as (reply, deadline):
            resumed = reply.headers.get("content-range", "").startswith(f"bytes {held}-")
            if reply.status_code in (206, 416) and not resumed:
                part.unlink(missing_ok=True)
                raise _SetbackError("could not resume a file", wait=0)
            self._check_status(reply, (200, 206))
            held = held if resumed else 0
            length = reply.headers.get("content-length", "")
            promised = held + int(length) if length.isdecimal() else 0
            with part.open("ab" if resumed else "wb") as file:
                for chunk in reply.iter_bytes():
                    held += file.write(chunk)
                    deadline.put_off(len(chunk) / _SLOWEST)
                    if max(held, promised) > LARGEST_FILE:
                        break
                    told(held, promised)
        if max(held, promised) > LARGEST_FILE:
            part.unlink()
            raise self.error("sent a file larger than any state’s", "Import a file instead.")

    def _check_status(self, reply: httpx.Response, good: tuple[int, ...]) -> None:
        status = reply.status_code
        answer = f"answered {status} {httpx.codes.get_reason_phrase(status) or '(an error)'}"
        if status >= 500 or status in _PASSING_STATUSES:
            raise _SetbackError(answer, _retry_after(reply))
        if status not in good:
            raise self.error(answer, _CHANGED)

    @contextmanager
    def _request(
        self, address: str, headers: Mapping[str, str]
    ) -> Iterator[tuple[httpx.Response, Deadline]]:
        """A reply whose body is yet to be read, and the deadline for that."""
        url = httpx.URL(address)
        if self._key:
            url = url.copy_add_param("key", self._key)
        try:
            with Deadline(DEADLINE) as deadline:
                for redirects_left in range(_REDIRECTS, -1, -1):
                    request = self._http.build_request(
                        "GET", url, headers=headers, extensions={"trace": deadline.trace}
                    )
                    with closing(self._http.send(request, stream=True)) as reply:
                        self._reached = True
                        if not (reply.has_redirect_location and redirects_left):
                            yield reply, deadline
                            return
                    url = httpx.URL(self.follow(str(url.join(reply.headers["location"]))))
        except TimeoutError:
            raise _SetbackError("took too long over its reply") from None
        except (httpx.ConnectError, httpx.ConnectTimeout, httpx.ProxyError) as error:
            if _is_distrust(error):
                raise self.error(
                    "showed a certificate that this computer does not trust",
                    "If your network inspects secure connections, ask for its certificate, and "
                    "add it to the system’s. Or name its file in SSL_CERT_FILE.",
                ) from None
            raise _SetbackError(
                f"could not be reached at {self._base.host}",
                remedy="Check your network connection and try again, or import a file instead.",
                # A computer with no network should not keep its user waiting for minutes.
                lasting=not self._reached,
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
                "The certificates that segdash was told to trust cannot be read.",
                "SSL_CERT_FILE names no file of them in PEM form: correct it, or unset it.",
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
    remedy = f"Correct {service.setting}, or unset it."
    raise DownloadError(f"{service.title} was given a setting that is not a web address.", remedy)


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
