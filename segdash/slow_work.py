"""Lets a host move slow fits elsewhere, and hear how long work is going.

With no host, a fit is made on the spot and no one is told.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextvars import ContextVar
from typing import Any, TypeAlias, TypeVar

_Value = TypeVar("_Value")

Fitter: TypeAlias = Callable[[Callable[..., Any], tuple[Hashable, ...]], Any]
Listener: TypeAlias = Callable[[float, str], None]

fitter: ContextVar[Fitter | None] = ContextVar("fitter", default=None)
listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


def first_fit(fit: Callable[..., _Value], *arguments: Hashable) -> _Value:
    """`fit(*arguments)`, for a caller that keeps the result.

    A host may instead start it in another process and raise, to run the caller again once it is
    done. So the arguments must be the same objects each time, and all of it must pickle.
    """
    elsewhere = fitter.get()
    made: _Value = elsewhere(fit, arguments) if elsewhere else fit(*arguments)
    return made


def tell_progress(done: int, count: int, doing: str) -> None:
    if tell := listener.get():
        tell(done / count, f"{doing}: {done + 1:,} of {count:,}")


def in_turn(items: Sequence[_Value], doing: str) -> Iterator[_Value]:
    """The items, while any listener is told what part of them is done."""
    for done, item in enumerate(items):
        tell_progress(done, len(items), doing)
        yield item
