"""A plan too large for a link: its file, and the short link that opens it on one server."""

from collections.abc import Callable, Mapping
from hashlib import blake2b
from typing import Any
from urllib.parse import urlencode

from segdash import json_text
from segdash.errors import ScenarioError
from segdash.scenarios.links import LONGEST_LINK

LARGEST_FILE = 2**20
SHELVED = "shelved."
# The rest is room for the next click, which `assets/redraw.js` keeps within it.
_ROOM = LONGEST_LINK - 400
_FORMAT = "segdash plan"

open_shelf: Callable[[], Any] | None = None
"""The dashboard sets this to give a cache, with `get` and `set`, that all its processes share."""


def is_too_long(query: Mapping[str, str]) -> bool:
    return len(urlencode(query, safe=",")) > _ROOM


def _is_bulky(key: str) -> bool:
    return key == "zoning" or key.startswith("kept-")


def shelved(query: dict[str, str]) -> dict[str, str]:
    """The query with names in place of its zones and other plans, which go on any shelf."""
    if open_shelf is None:
        return query
    shelf, names = open_shelf(), {}
    for key in filter(_is_bulky, query):
        names[key] = SHELVED + blake2b(query[key].encode(), digest_size=12).hexdigest()
        if shelf.get(names[key]) is None:
            shelf.set(names[key], query[key])
    return query | names


def unshelved(query: Mapping[str, str]) -> dict[str, str]:
    names = {
        key: text for key, text in query.items() if _is_bulky(key) and text.startswith(SHELVED)
    }
    found = {key: open_shelf().get(name) if open_shelf else "" for key, name in names.items()}
    if not all(found.values()):
        raise ScenarioError(
            "This plan is too large for a link, and its zones are not kept here. Open the plan’s "
            "file instead."
        )
    return {**query, **found}


def plan_file(query: Mapping[str, str]) -> bytes:
    """The keys of a link, whole."""
    return json_text.encode({"format": _FORMAT, "keys": unshelved(query)})


def read_plan_file(content: bytes) -> dict[str, str]:
    try:
        saved = json_text.decode(content)
        if saved["format"] == _FORMAT and all(isinstance(e, str) for e in saved["keys"].values()):
            return dict(saved["keys"])
    except (ValueError, TypeError, KeyError, AttributeError):
        pass
    raise ScenarioError(
        "That is not a plan’s file, or it is damaged. Choose one made by “Save plan as a file”."
    )
