"""What a worker and its own helper say to each other, over a pipe that no one else has."""

import dataclasses
import io
import pickle
import secrets
from types import MappingProxyType
from typing import IO, Any, Literal, NamedTuple
from weakref import WeakKeyDictionary, WeakValueDictionary

from segdash.panels import Panel, Units
from segdash.web.site import Site

_sent: WeakKeyDictionary[object, str] = WeakKeyDictionary()
_received: WeakValueDictionary[str, object] = WeakValueDictionary()


class Message(NamedTuple):
    """A worker says "site", "run" and "stop". Any `content` is `packed`."""

    kind: Literal[
        "site", "run", "stop", "progress", "value", "refusal", "failure", "stopped", "full"
    ]
    content: bytes = b""


def send(pipe: IO[bytes], message: Message) -> None:
    pickle.dump(tuple(message), pipe)
    pipe.flush()


def receive(pipe: IO[bytes]) -> Message | None:
    """The next message; None once the other end of the pipe has gone."""
    try:
        return Message(*pickle.load(pipe))
    except (EOFError, OSError, pickle.UnpicklingError):
        return None


def packed(value: Any, site: Site | None = None) -> bytes:
    """The data that the `site` serves go by name, since both ends have them."""
    file = io.BytesIO()
    _Packer(file, _served(site)).dump(value)
    return file.getvalue()


def unpacked(content: bytes, site: Site | None = None) -> Any:
    return _Unpacker(io.BytesIO(content), _served(site)).load()


def _served(site: Site | None) -> tuple[object, ...]:
    return (site.served, *site.served.panels) if site else ()


class _Unpacker(pickle.Unpickler):
    def __init__(self, file: IO[bytes], known: tuple[object, ...]) -> None:
        super().__init__(file)
        self._known = known

    def persistent_load(self, place: int) -> object:
        return self._known[place]


class _Packer(pickle.Pickler):
    def __init__(self, file: IO[bytes], known: tuple[object, ...]) -> None:
        super().__init__(file, pickle.HIGHEST_PROTOCOL)
        self._places = {id(each): place for place, each in enumerate(known)}

    def persistent_id(self, value: Any) -> int | None:
        return self._places.get(id(value))

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, MappingProxyType):
            return _read_only, (dict(value),)
        # Without all that has been worked out from them, which other threads may be adding to.
        if isinstance(value, Panel | Units):
            state = {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
            return _once, (_sent.setdefault(value, secrets.token_hex(8)), type(value), state)
        return NotImplemented


def _once(token: str, kind: type, state: dict[str, Any]) -> object:
    """The same object each time that it is sent, or every copy would stay in the caches it keys."""
    made: object = object.__new__(kind)
    vars(made).update(state)
    return _received.setdefault(token, made)


def _read_only(mapping: dict[Any, Any]) -> MappingProxyType[Any, Any]:
    return MappingProxyType(mapping)
