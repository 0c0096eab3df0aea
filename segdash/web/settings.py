"""How the dashboard is hosted. `docs/reference/hosting.md` has the table of settings."""

import os
import re
from dataclasses import dataclass, field

from segdash.errors import InputError

_STREET_TILES = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
_LOGS = ("plain", "problems", "requests", "all")


@dataclass(frozen=True)
class Settings:
    """`writable` is for one's own computer: whoever asks from there is the operator.

    `prefix` starts and ends with a slash. `warm` computes the first page at start-up. So many
    `heavy` tasks run at once in helpers; with none, each runs in its request. `threads` are those
    of one worker.
    """

    writable: bool = False
    prefix: str = "/"
    tiles: str = _STREET_TILES
    tiles_credit: str = "© OpenStreetMap contributors"
    public: tuple[str, ...] = ()
    hosts: tuple[str, ...] = ()
    embedders: tuple[str, ...] = ()
    proxies: int = 0
    password: str = field(default="", repr=False)
    operator_password: str = field(default="", repr=False)
    secret: str = field(default="", repr=False)
    redis_url: str = field(default="", repr=False)
    rate: int = 50
    heavy: int = 0
    threads: int = 4
    jobs: int = 4
    job_minutes: int = 120
    log: str = "plain"
    warm: bool = False

    @property
    def has_operator(self) -> bool:
        return self.writable or bool(self.operator_password)

    @classmethod
    def from_environment(cls, *, writable: bool = False) -> "Settings":
        """Any sign that others will visit overrules `writable`."""
        prefix = _matching("PREFIX", r"(/*[\w~-][\w.~-]*+)*/*", "a path, such as /segdash")
        hosts = _listed("HOSTS", r"[\w.-]+", "host names with no port, such as example.org")
        proxies = _number("PROXIES", cls.proxies, 0)
        password, operator_password = _text("PASSWORD"), _text("OPERATOR_PASSWORD")
        if password and password == operator_password:
            raise _unusable("OPERATOR_PASSWORD", "different from SEGDASH_PASSWORD")
        writable = writable and not (hosts or proxies or password or operator_password)
        log = _matching("LOG", "|".join(_LOGS), f"one of {', '.join(_LOGS)}")
        return cls(
            writable=writable,
            prefix=re.sub("/+", "/", f"/{prefix}/"),
            tiles=os.environ.get("SEGDASH_TILES", cls.tiles),
            tiles_credit=os.environ.get("SEGDASH_TILES_CREDIT", cls.tiles_credit),
            public=_listed("PUBLIC", r"[\w-]+", "names as `segdash datasets` lists them"),
            hosts=hosts,
            embedders=_listed("EMBEDDERS", r"https?://[\w.*:-]+", "like https://example.org"),
            proxies=proxies,
            password=password,
            operator_password=operator_password,
            secret=_matching("SECRET", r".{32,}", "at least 32 random characters"),
            redis_url=_matching("REDIS_URL", r"rediss?://.+", "like redis://localhost:6379/0"),
            rate=_number("RATE", cls.rate, 0),
            heavy=_number("HEAVY", 2, 1),
            threads=_number("THREADS", cls.threads, 1),
            jobs=_number("JOBS", cls.jobs, 1),
            job_minutes=_number("JOB_MINUTES", cls.job_minutes, 1),
            log=log or ("plain" if writable else "requests"),
            warm=True,
        )


def _text(name: str) -> str:
    return os.environ.get(f"SEGDASH_{name}", "").strip()


def _matching(name: str, pattern: str, wanted: str) -> str:
    if (text := _text(name)) and not re.fullmatch(pattern, text, re.ASCII):
        raise _unusable(name, wanted)
    return text


def _listed(name: str, pattern: str, wanted: str) -> tuple[str, ...]:
    items = _text(name).lower().replace(",", " ").split()
    if not all(re.fullmatch(pattern, item, re.ASCII) for item in items):
        raise _unusable(name, f"{wanted}, separated by commas")
    return tuple(items)


def _number(name: str, default: int, least: int) -> int:
    wanted = f"a whole number from {least} to 99999"
    number = int(_matching(name, r"\d{1,5}", wanted) or default)
    if number < least:
        raise _unusable(name, wanted)
    return number


def _unusable(name: str, wanted: str) -> InputError:
    # The value is not repeated, since it may hold a password.
    return InputError(f"SEGDASH_{name} should be {wanted}. Correct it, or unset it.")
