"""Which heavy tasks are awaited and running, over all workers, and whose turn is next."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import NamedTuple

from segdash import json_text

MOST_PER_VISITOR = 3
TASKS_PER_PLACE = 6
"""How many tasks may be awaited for each that may run."""
URGENT_PER_PLACE = 24
"""The same for urgent ones, which are brief, and of which a room may need one each."""
LEASE_SECONDS = 5.0
"""How long a page or a worker is believed in after it was last heard from."""


class Asker(NamedTuple):
    """A `visitor` is a browser, and a `page` one of its tabs, which awaits one task at a time."""

    visitor: str
    page: str


class QueuePosition(NamedTuple):
    """`ahead` counts the tasks before one that is waiting, and is None once it runs."""

    ahead: int | None = None
    fraction: float | None = None
    step: str = ""


class BusyError(Exception):
    """There is no room for another task. Its text is for the visitor."""


@dataclass
class _Entry:
    """`pages` has each one's visitor and lease. A worker has `offered` to run it, or is at it."""

    pages: dict[str, tuple[str, float]] = field(default_factory=dict)
    urgent: bool = False
    offered_until: float = 0
    running_until: float = 0
    started_for: str = ""
    fraction: float | None = None
    step: str = ""

    @property
    def visitors(self) -> set[str]:
        return {visitor for visitor, _ in self.pages.values()}


class Ledger:
    """The tasks by ticket, the oldest first. At most `places` of them run at once.

    An `urgent` one, which a slider waits for, goes ahead of the rest, and is counted apart. If
    the rest hold every place, it gets one more.
    """

    def __init__(self, written: bytes | None, now: float, places: int) -> None:
        self._now, self._places = now, places
        kept = json_text.decode(written or b"{}")
        self._entries = {ticket: _Entry(**entry) for ticket, entry in kept.items()}
        for entry in self._entries.values():
            entry.pages = {page: held for page, held in entry.pages.items() if held[1] > now}
        self._drop_unawaited()

    def written(self) -> bytes:
        return json_text.encode(self._entries)

    def join(self, ticket: str, asker: Asker, *, urgent: bool = False) -> QueuePosition:
        """Await a task, in place of any other that the page did. Sharing one costs nothing."""
        self.leave(asker.page, but=ticket)
        if ticket not in self._entries:
            alike = [entry for entry in self._entries.values() if entry.urgent == urgent]
            if sum(asker.visitor in entry.visitors for entry in alike) >= MOST_PER_VISITOR:
                raise BusyError("The site is busy with your other requests.")
            if len(alike) >= self._places * (URGENT_PER_PLACE if urgent else TASKS_PER_PLACE):
                raise BusyError("The site is busy.")
            entries = self._entries | {ticket: _Entry(urgent=urgent)}
            self._entries = dict(sorted(entries.items(), key=lambda pair: not pair[1].urgent))
        entry = self._entries[ticket]
        entry.pages[asker.page] = (asker.visitor, self._now + LEASE_SECONDS)
        return self._position(ticket)

    def stay(self, ticket: str, asker: Asker) -> QueuePosition | None:
        """Go on awaiting a task; None if it has ended, or the page has since left it."""
        entry = self._entries.get(ticket)
        return self.join(ticket, asker) if entry and asker.page in entry.pages else None

    def leave(self, page: str, but: str = "") -> None:
        for ticket, entry in self._entries.items():
            if ticket != but:
                entry.pages.pop(page, None)
        self._drop_unawaited()

    def is_awaited(self, ticket: str) -> bool:
        return ticket in self._entries and bool(self._entries[ticket].pages)

    def start(self, offered: Collection[str]) -> list[str]:
        """Start and return the tasks whose turn has come. No visitor runs two of a kind."""
        for ticket in self._entries.keys() & set(offered):
            self._entries[ticket].offered_until = self._now + LEASE_SECONDS
        served = [
            (each.urgent, each.started_for) for each in self._entries.values() if self._runs(each)
        ]
        started = []
        for ticket, entry in self._entries.items():
            alike = {visitor for urgent, visitor in served if urgent == entry.urgent}
            unserved = entry.visitors - alike
            ready = entry.offered_until > self._now and not self._runs(entry)
            if ready and unserved and (len(served) < self._places or (entry.urgent and not alike)):
                # The place is kept for it even if it is another worker's to start.
                served.append((entry.urgent, min(unserved)))
                if ticket in offered:
                    entry.started_for = min(unserved)
                    self.renew(ticket)
                    started.append(ticket)
        return started

    def renew(self, ticket: str, fraction: float | None = None, step: str = "") -> None:
        if entry := self._entries.get(ticket):
            entry.running_until = self._now + LEASE_SECONDS
            entry.fraction, entry.step = fraction, step

    def finish(self, ticket: str) -> None:
        self._entries.pop(ticket, None)

    def give_back(self, ticket: str) -> None:
        """Take back a task that was stopped, which a page may have come to await again."""
        if entry := self._entries.get(ticket):
            entry.running_until = 0
        self._drop_unawaited()

    def _runs(self, entry: _Entry) -> bool:
        return entry.running_until > self._now

    def _position(self, ticket: str) -> QueuePosition:
        entry = self._entries[ticket]
        if self._runs(entry):
            return QueuePosition(None, entry.fraction, entry.step)
        rivals = {name: each for name, each in self._entries.items() if each.urgent >= entry.urgent}
        waiting = [name for name, other in rivals.items() if not self._runs(other)]
        return QueuePosition(len(rivals) - len(waiting) + waiting.index(ticket))

    def _drop_unawaited(self) -> None:
        self._entries = {
            ticket: entry
            for ticket, entry in self._entries.items()
            if entry.pages or self._runs(entry)
        }
