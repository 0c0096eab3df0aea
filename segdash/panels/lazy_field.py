"""A dataclass field whose value may be made when it is first asked for."""

from collections.abc import Callable
from typing import Generic, TypeVar

_Value = TypeVar("_Value")


class Deferred(Generic[_Value]):
    """Takes a value, `None`, or a cached function that makes the value. It defaults to `None`."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, holder: object, owner: type | None = None) -> _Value | None:
        given = None if holder is None else vars(holder)[self._name]
        value: _Value | None = given() if callable(given) else given
        return value

    def __set__(self, holder: object, value: _Value | Callable[[], _Value] | None) -> None:
        vars(holder)[self._name] = value
