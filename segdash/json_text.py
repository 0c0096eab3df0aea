"""JSON, read and written quickly. NaN and the infinities are written as null."""

from collections.abc import Mapping
from typing import Any

import msgspec


def _plain(value: Any) -> Any:
    """What stands for NumPy's numbers, read-only mappings, marked text and Dash's components."""
    if isinstance(value, str):
        return str(value)
    if isinstance(value, Mapping):
        return dict(value)
    return value.tolist() if hasattr(value, "tolist") else value.to_plotly_json()


_ENCODER = msgspec.json.Encoder(enc_hook=_plain)


def encode(value: Any) -> bytes:
    return _ENCODER.encode(value)


def decode(text: str | bytes) -> Any:
    """Whatever is wrong with the text, the error is a `ValueError`."""
    try:
        return msgspec.json.decode(text)
    except RecursionError as error:
        raise ValueError("the JSON is nested too deeply") from error
