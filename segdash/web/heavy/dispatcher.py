"""Runs this worker's heavy tasks, each when the ledger says that its turn has come."""

import os
import sqlite3
import threading
import time
from collections import OrderedDict
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from segdash.web.heavy.boards import board_of
from segdash.web.heavy.helper import Helper
from segdash.web.heavy.ledger import Asker, Ledger, QueuePosition
from segdash.web.heavy.messages import Message, packed, unpacked
from segdash.web.hosting import disk_space
from segdash.web.hosting.logs import log
from segdash.web.site import Site

VISITOR_MINUTES = 5
KEPT_SECONDS = 30

_TICK_SECONDS = 0.1
_IDLE_SECONDS = 60
_FAILURE_KEPT_SECONDS = 2
_MOST_OWN = 16
_TOO_LONG = (
    f"This takes more than the {VISITOR_MINUTES} minutes that the site allows. Ask for less, or "
    "run segdash on your own computer."
)
_FAILED = "The work stopped without a result. Try again; the server’s log may have the reason."


class Task(NamedTuple):
    """`work` takes the site. It gives bytes for all workers, or else a fit for this one."""

    ticket: str
    work: Callable[[Site], Any]
    is_fit: bool
    limited: bool


class Result(NamedTuple):
    """A value if the `status` is 200, and otherwise the words for what went wrong."""

    status: int
    value: Any


@dataclass
class _Run:
    task: Task
    helper: Helper | None = None
    unwanted: threading.Event = field(default_factory=threading.Event)
    started: float = field(default_factory=time.monotonic)

    @property
    def overdue(self) -> bool:
        return self.task.limited and time.monotonic() - self.started > 60 * VISITOR_MINUTES


class Dispatcher:
    def __init__(self, site: Site) -> None:
        self._site, self._process = site, os.getpid()
        self._board = board_of(site.settings)
        self._offered: dict[str, Task] = {}
        self._runs: dict[str, _Run] = {}
        self._own: OrderedDict[str, tuple[Message, float]] = OrderedDict()
        self._idle: list[tuple[Helper, float]] = []
        self._turn = threading.Lock()
        self._wanted = threading.Event()
        self._ended = threading.Condition()
        self._readying = threading.Lock()
        threading.Thread(target=self._dispatch, name="dispatcher", daemon=True).start()

    @property
    def is_inherited(self) -> bool:
        """Whether this is a fork's copy of the dispatcher, which has none of the threads."""
        return self._process != os.getpid()

    def get_ready(self) -> None:
        """Start a helper before anyone waits for it."""
        with self._readying:
            if not self._idle and not self._runs:
                self._idle.append((Helper(self._site), time.monotonic()))

    def result(self, task: Task) -> Result | None:
        if not task.is_fit and (kept := self._board.get(task.ticket)):
            return Result(int(kept[:3]), kept[3:])
        message, until = self._own.get(task.ticket, (None, 0))
        if message is None or until < time.monotonic():
            return None
        if message.kind == "refusal":
            raise unpacked(message.content)
        return Result(200, unpacked(message.content)) if message.kind == "value" else _of(message)

    def has_ended(self, task: Task) -> bool:
        return task.ticket in self._own if task.is_fit else self.result(task) is not None

    def join(self, task: Task, asker: Asker) -> QueuePosition:
        position = self._board.change(
            lambda ledger: ledger.join(task.ticket, asker, urgent=task.is_fit)
        )
        self._offered[task.ticket] = task
        self._wanted.set()
        return position

    def stay(self, task: Task, asker: Asker) -> QueuePosition | None:
        """The task's place in line, after a moment or as soon as a task of this worker ends."""
        with self._ended:
            self._ended.wait(_TICK_SECONDS)
        return self._board.change(lambda ledger: ledger.stay(task.ticket, asker))

    def leave(self, page: str) -> None:
        self._board.change(lambda ledger: ledger.leave(page))
        self._wanted.set()

    def _dispatch(self) -> None:
        while True:
            at_work = bool(self._offered or self._runs)
            is_idle = not (
                self._wanted.wait(_TICK_SECONDS if at_work else _IDLE_SECONDS) or at_work
            )
            self._wanted.clear()
            try:
                with self._turn:
                    self._tick()
                self._retire()
                if is_idle:
                    self._board.tidy()
            except Exception as error:
                # The requests tell of a full disk, which would else be logged at every tick.
                if not disk_space.is_cause_of(error):
                    log.exception("Heavy work could not be started")

    def _tick(self) -> None:
        offered = dict(self._offered)
        if not (offered or self._runs):
            return

        def act(ledger: Ledger) -> tuple[set[str], list[str]]:
            for ticket, run in self._runs.items():
                ledger.renew(ticket, *(run.helper.progress if run.helper else ()))
            awaited = set(filter(ledger.is_awaited, {*offered, *self._runs}))
            return awaited, ledger.start(offered.keys() - self._runs.keys())

        awaited, started = self._board.change(act)
        for ticket in offered.keys() - awaited:
            # Unless a page has come for it in the meantime.
            if self._offered.get(ticket) is offered[ticket]:
                del self._offered[ticket]
        for ticket, run in self._runs.items():
            if ticket not in awaited or run.overdue:
                run.unwanted.set()
        for ticket in started:
            self._runs[ticket] = _Run(offered[ticket])
            threading.Thread(target=self._run, args=[self._runs[ticket]], daemon=True).start()

    def _run(self, run: _Run) -> None:
        ticket = run.task.ticket
        try:
            run.helper = self._helper()
            message = run.helper.run(packed(run.task.work, self._site), run.unwanted)
            self._idle.append((run.helper, time.monotonic()))
        except Exception:
            log.exception("Heavy work could not be started")
            message = Message("failure")
        wanted = message.kind != "stopped" or run.overdue
        # If the ledger cannot be written, the task's lease runs out by itself.
        with self._turn, suppress(OSError, sqlite3.Error):
            del self._runs[ticket]
            if wanted:
                self._keep(run.task, message)
            self._board.change(
                lambda ledger: (ledger.finish if wanted else ledger.give_back)(ticket)
            )
        self._wanted.set()
        with self._ended:
            self._ended.notify_all()

    def _keep(self, task: Task, message: Message) -> None:
        """A fit stays in this worker, as does the news that a result could not be shared."""
        seconds = _FAILURE_KEPT_SECONDS if message.kind == "failure" else KEPT_SECONDS
        if not task.is_fit:
            try:
                self._board.put(task.ticket, b"%d%b" % _of(message), seconds)
                return
            except (OSError, sqlite3.Error) as error:
                log.exception("A result could not be kept")
                message = Message("full" if disk_space.is_cause_of(error) else "failure")
                seconds = _FAILURE_KEPT_SECONDS
        # A fit that was refused is asked for at every request, since no cache keeps an error.
        lasting = message.kind in ("value", "refusal")
        self._own[task.ticket] = message, time.monotonic() + (1e9 if lasting else seconds)
        while len(self._own) > _MOST_OWN:
            self._own.popitem(last=False)

    def _helper(self) -> Helper:
        """The one that worked last knows most."""
        with self._readying:
            while self._idle:
                helper, _ = self._idle.pop()
                if helper.is_alive:
                    return helper
                helper.end()
        return Helper(self._site)

    def _retire(self) -> None:
        """Stop idle helpers, to give their memory back, but keep one ready."""
        if len(self._idle) > 1 and self._readying.acquire(blocking=False):
            while len(self._idle) > 1 and time.monotonic() - self._idle[0][1] >= _IDLE_SECONDS:
                self._idle.pop(0)[0].end()
            self._readying.release()


def _of(message: Message) -> Result:
    if message.kind == "value":
        return Result(200, unpacked(message.content))
    if message.kind == "refusal":
        return Result(400, str(unpacked(message.content)).encode())
    if message.kind == "full":
        return Result(disk_space.STATUS, disk_space.FULL.encode())
    return (
        Result(400, _TOO_LONG.encode())
        if message.kind == "stopped"
        else Result(500, _FAILED.encode())
    )
