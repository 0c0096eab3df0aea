"""Sends the browser only what it lacks, with no memory of it on the server.

Updates are cut into pieces, each named by a digest of its content. The browser lists the digests
that it holds, and those pieces come back without their content.
"""

from collections.abc import Iterator
from hashlib import blake2b
from typing import Any

import msgspec

from segdash.json_text import encode
from segdash.web.pages import Updates

_LARGEST_WHOLE = 1500
_MOST_BRANCHES = 40
# Element, property, "data", trace, attribute, part of it: as deep as a figure's large arrays lie.
_DEEPEST = 6

Path = tuple[str | int, ...]


def pieces(updates: Updates, held: set[str]) -> list[tuple[Any, ...]]:
    """The pieces of a reply, each (path, digest), with any content that the browser lacks."""
    listed: list[tuple[Any, ...]] = []
    for element, properties in updates.items():
        for path, content in _cut(properties, (element,)):
            digest = blake2b(content, digest_size=6).hexdigest()
            listed.append(
                (path, digest) if digest in held else (path, digest, msgspec.Raw(content))
            )
    return listed


def _cut(value: Any, path: Path) -> Iterator[tuple[Path, bytes]]:
    content = encode(value)
    branches = isinstance(value, dict) or path[1:] == ("figure", "data")
    small = len(content) <= _LARGEST_WHOLE
    if small or not branches or len(path) >= _DEEPEST or len(value) > _MOST_BRANCHES:
        yield path, content
        return
    for key, part in value.items() if isinstance(value, dict) else enumerate(value):
        yield from _cut(part, (*path, str(key) if isinstance(value, dict) else key))
