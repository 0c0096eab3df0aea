"""Shapefiles and GeoPackages, as grids with a shape for each row.

GDAL is given bytes that are known to be of these formats, and never a path: some of its other
formats can name further files and addresses to read.
"""

import io
import re
import warnings
from collections.abc import Mapping, Sequence
from typing import Any
from zipfile import ZipFile

import pyarrow as pa

from segdash.errors import InputError
from segdash.readers import limits
from segdash.readers.formats.encodings import declared_encoding, to_utf8
from segdash.readers.formats.grid import Column, Grid, check_extent, to_columns
from segdash.readers.formats.map_coordinates import to_degrees

SHP, SQLITE = b"\0\0\x27\x0a", b"SQLite format 3\0"
DBF = re.compile(rb"[\x03\x04\x30\x31\x83\x8b\xf5].[\0-\x0c][\0-\x1f]...\0", re.DOTALL)

_NO_PROJECTION = (
    "The shapes are not in degrees, and the file names no projection. A shapefile has that in "
    "its .prj file: add it to get a map."
)
_BETWEEN_CELLS = "\x1f"


def read_geopackage(data: bytes, source: str) -> list[Grid]:
    """A grid for each layer. They are chosen among as a workbook's sheets are."""
    import pyogrio

    with warnings.catch_warnings(action="ignore"):
        layers = [name for name, _ in pyogrio.list_layers(data) if name != "layer_styles"]
    limits.within(limits.MAX_FILES, len(layers), "layers", source)
    if not layers:
        raise InputError(f"{source} has no layer of features. Give one with a table of counts.")
    grids = []
    for layer in layers:
        about, shapes, fields = _read_layer(data, source, layer=layer)
        columns = list(map(_column, fields))
        grids.append(_grid(source, layer, list(about["fields"]), columns, shapes, about["crs"]))
    return grids


def read_shapefile(parts: Mapping[str, bytes], source: str, encoding: str | None) -> Grid:
    """`parts` are by suffix. A .dbf alone is a table with no shapes."""
    needed = (".dbf", ".shp", ".shx") if ".shp" in parts else (".dbf",)
    _check_parts(parts, needed, source)
    with ZipFile(packed := io.BytesIO(), "w") as archive:
        # GDAL does not find a layer in a zip of one file, so there is always a .prj.
        for suffix in (*needed, ".prj"):
            archive.writestr(f"layer{suffix}", parts.get(suffix, b""))
    # Latin-1 keeps every byte, so that the text can be decoded as any other file's is.
    about, shapes, fields = _read_layer(packed.getvalue(), source, encoding="ISO-8859-1")
    texts = [about["fields"], *(field for field in fields if field.dtype == object)]
    label = parts.get(".cpg", b"").decode("ascii", "ignore").strip()
    (names, *decoded), notes = _decoded(texts, source, encoding, label)
    columns = [
        pa.array(decoded.pop(0), pa.large_string()) if field.dtype == object else _column(field)
        for field in fields
    ]
    return _grid(source, None, names, columns, shapes, about["crs"], notes)


def _check_parts(parts: Mapping[str, bytes], needed: Sequence[str], source: str) -> None:
    if missing := [suffix for suffix in needed if suffix not in parts]:
        raise InputError(
            f"{source} is part of a shapefile, and its {' and '.join(missing)} cannot be found. "
            "Give the .shp, .shx, .dbf and .prj files together, or a zip of them."
        )
    if not DBF.match(parts[".dbf"]) or not parts.get(".shp", SHP).startswith(SHP):
        raise ValueError("not a shapefile")
    rows = int.from_bytes(parts[".dbf"][4:8], "little")
    # GDAL would stop at the shorter of the two, and say nothing.
    if ".shp" in parts and (shapes := (len(parts[".shx"]) - 100) // 8) != rows:
        raise InputError(
            f"{source} has {max(shapes, 0):,} shapes for {rows:,} rows, so one of its files is cut "
            "short or was edited alone. Download it again, or copy its .dbf to a folder of its "
            "own to read the counts with no map."
        )


def _read_layer(data: bytes, source: str, **which: str) -> tuple[dict[str, Any], Any, list[Any]]:
    """What GDAL says of a layer, its shapes as WKB, and an array for each field."""
    import pyogrio
    import pyogrio.raw

    with warnings.catch_warnings(action="ignore"):
        size = pyogrio.read_info(data, force_feature_count=True, **which)
        limits.check_features(size["features"], source)
        check_extent(size["features"], len(size["fields"]), source)
        about, _, shapes, fields = pyogrio.raw.read(data, datetime_as_string=True, **which)
    return about, shapes, list(fields)


def _decoded(
    texts: Sequence[Sequence[object]], source: str, encoding: str | None, label: str
) -> tuple[list[list[str]], tuple[str, ...]]:
    """All the text is decoded as one, since one cell is too little to guess an encoding from."""
    cells = (str(cell or "").replace(_BETWEEN_CELLS, " ") for each in texts for cell in each)
    data = _BETWEEN_CELLS.join(cells).encode("latin-1")
    data, notes = to_utf8(data, source, encoding or declared_encoding(data, label))
    decoded = iter(data.decode().split(_BETWEEN_CELLS))
    return [[next(decoded) for _ in each] for each in texts], notes


def _column(field: Any) -> Column:
    if field.dtype.kind in "iuf":
        return pa.chunked_array([pa.array(field, from_pandas=True)])
    return to_columns([[cell] for cell in (None, *field.tolist())])[0][1:]


def _grid(
    source: str,
    layer: str | None,
    names: Sequence[str],
    columns: Sequence[Column],
    wkb: Any,
    crs: str | None,
    notes: tuple[str, ...] = (),
) -> Grid:
    import shapely

    if wkb is None or not any(wkb):
        return Grid(source, columns, layer, names, notes=notes)
    shapes = shapely.from_wkb(wkb, on_invalid="fix")
    if crs is None or "Undefined" in crs:
        crs = None
        if (abs(shapely.total_bounds(shapes)) > 360).any():
            return Grid(source, columns, layer, names, notes=(*notes, _NO_PROJECTION))
    placed, said = to_degrees(shapes, crs)
    return Grid(source, columns, layer, names, shapes=placed, notes=(*notes, *said))
