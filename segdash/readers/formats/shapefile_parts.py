"""Finds the several files that make up one shapefile."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path, PurePath
from typing import TypeVar

_Name = TypeVar("_Name", bound=PurePath)

_READ = (".shp", ".dbf", ".shx", ".prj", ".cpg")
_PART = re.compile(r"(.+)(\.(shp|dbf|shx|prj|cpg|sbn|sbx|qix|qpj|qmd|shp\.(\w+\.)*xml))", re.I)


def layer_name(path: PurePath) -> str | None:
    """What the name has in common with those of the other parts; None if it is no part's."""
    part = _PART.fullmatch(path.name)
    return part[1].casefold() if part else None


def parts_among(names: Iterable[_Name], part: PurePath) -> dict[str, _Name]:
    """By suffix, those of `names` that belong with `part` and have something to be read."""
    layer = layer_name(part)
    found = {name.suffix.lower(): name for name in names if layer and layer_name(name) == layer}
    return {suffix: found[suffix] for suffix in _READ if suffix in found}


def loose_parts(path: Path, given: Sequence[Path]) -> dict[str, Path]:
    """The parts that lie beside `path` or else, as uploads do, apart among the `given` files."""
    beside: dict[str, Path] = {}
    if layer_name(path) and path.exists():
        with suppress(OSError):
            beside = parts_among(path.parent.iterdir(), path)
    if len(beside) > 1 or not path.exists():
        return beside
    apart = parts_among(given, path)
    rivals = {each for each in given if parts_among([each], path)}
    # Of two layers with one name, there is no telling whose part is whose.
    return apart if len(rivals) == len(apart) else beside
