"""JSON records and GeoJSON features, as a grid."""

import json
import re
from contextlib import suppress
from typing import Any

from segdash import json_text
from segdash.errors import InputError
from segdash.readers import limits
from segdash.readers.formats.geojson_shapes import read_shapes
from segdash.readers.formats.grid import Grid, check_extent, to_columns
from segdash.readers.formats.memory import require_memory

_GROWTH = 6
_COMMENT = rb"//[^\r\n]*+|/\*.*?\*/|#[^\r\n]*+"
_GAP = rb"(?>\s+|" + _COMMENT + rb")*+"
JSON = re.compile(_GAP + rb"(\{" + _GAP + rb'["}]|\[' + _GAP + rb"[\[{\]])", re.DOTALL)
_EXTRAS = re.compile(rb'("(?:[^"\\]++|\\.)*+")|' + _COMMENT + rb"|,(?=" + _GAP + rb"[\]}])", re.S)


def read_json(data: bytes, source: str, notes: tuple[str, ...] = ()) -> Grid:
    """GeoJSON features, a list of records, or a list of rows with the headings first."""
    content = whole = _parsed(data, source)
    if isinstance(content, dict):
        content = content.get("features", content.get("results"))
    if not isinstance(content, list) or not content:
        raise InputError(
            f"{source} is JSON with no features or records. Give GeoJSON whose properties hold "
            "the counts, or a CSV file."
        )
    limits.check_features(len(content), source)
    if isinstance(content[0], list):
        check_extent(len(content), max(map(len, content)), source)
        return Grid(source, to_columns(content), notes=notes)
    records = [_properties(item) for item in content]
    names = list({name: None for record in records for name in record})
    check_extent(len(records), len(names), source)
    columns = to_columns([[record.get(name) for name in names] for record in records])
    crs = whole.get("crs") if isinstance(whole, dict) else None
    shapes, said = read_shapes([item.get("geometry") for item in content], crs, data)
    return Grid(source, columns, names=names, shapes=shapes, notes=(*notes, *said))


def _parsed(data: bytes, source: str) -> Any:
    """Also what people and programs add to JSON: comments, a last comma, and NaN."""
    require_memory(_GROWTH * len(data))
    with suppress(ValueError):
        return json_text.decode(data)
    try:
        return json.loads(_EXTRAS.sub(_blanked, data), parse_constant=lambda _: None)
    except json.JSONDecodeError as error:
        if error.pos >= len(error.doc.rstrip()) or error.msg.startswith("Unterminated"):
            raise InputError(
                f"{source} is JSON that is cut short at line {error.lineno}. Download it again."
            ) from error
        raise InputError(
            f"{source}, line {error.lineno}, column {error.colno}: this is not valid JSON "
            f"({error.msg.removesuffix(' at').lower()}). Correct it, or save the table as CSV."
        ) from error


def _blanked(match: re.Match[bytes]) -> bytes:
    """A string stays. All else turns to spaces, so that a fault keeps its line and column."""
    return match[1] or re.sub(rb"[^\r\n]", b" ", match[0])


def _properties(item: dict[str, Any]) -> dict[str, Any]:
    if "properties" not in item and "attributes" not in item:
        return item
    properties: dict[str, Any] = item.get("properties") or item.get("attributes") or {}
    return {"feature id": item["id"], **properties} if "id" in item else properties
