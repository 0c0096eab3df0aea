"""Attendance zones: shapes, each with its school's id or name."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from segdash.errors import InputError
from segdash.panels import Provenance, Units
from segdash.panels.homes import MAX_ZONES, Attendance
from segdash.readers import limits
from segdash.readers.formats import read_sources
from segdash.readers.headings.headed_table import Table, headed
from segdash.readers.headings.parser import glued, is_known
from segdash.readers.homes import shapes as geometry
from segdash.readers.homes.matching import Directory, rematched
from segdash.readers.homes.shapes import some
from segdash.readers.notation.years import mentions
from segdash.readers.options import ReadOptions
from segdash.readers.report import WARNING, ColumnUse, FileReport

OF_A_SCHOOL = re.compile(r"nces(sch|id)|(sch(oo)?l?|campus|site|bldg)(id|code|n[ou])|^(dbn|cds)")
_NO_ID = re.compile(r"^(objectid|fid|shape|gs[lh]|grade|level|openenroll)|year")
_A_NAME = re.compile(r"sch(oo)?l?n(a?me?)|name|^(sch(oo)?l?|zone|label)$")
_BESIDE_DEGREES = 0.01


class ZoneLayer(NamedTuple):
    table: Table
    shapes: Any


def read_zones(paths: Sequence[Path], options: ReadOptions) -> list[ZoneLayer]:
    """Every layer that has shapes, or the one that the options name as the sheet."""
    with limits.features_within(MAX_ZONES, "zones"):
        files = [file for source in read_sources(paths, options.encoding) for file in source]
    grids = [grid for file in files for grid in file.grids]
    grids = [grid for grid in grids if options.sheet and grid.sheet == options.sheet] or grids
    layers = [
        ZoneLayer(headed(at, options, is_known), geometry.on_earth(geometry.parsed(at.shapes)))
        for at in grids
    ]
    if not (layers := [each for each in layers if geometry.is_area(each.shapes).any()]):
        raise InputError(
            f"{grids[0].source} has no zones that can be put on a map. Give polygons as GeoJSON in "
            "WGS 84, as a GeoPackage, or as a shapefile with its .prj file."
        )
    if not all(each.table.headings for each in layers):
        raise InputError(f"{grids[0].source} names no schools. Give each zone a school_id.")
    return layers


def attendance_of(
    layers: Sequence[ZoneLayer], schools: Units, matches: Mapping[str, str]
) -> tuple[Attendance, list[FileReport]]:
    frames, reports = zip(*(_matched(layer, schools) for layer in layers), strict=True)
    frame = pd.concat(frames)
    # Two schools of one name must be told apart by whoever matches their zones.
    twins = frame.groupby("name")["code"].transform("nunique") > 1
    frame["name"] = frame["name"].mask(twins, frame["name"] + " (" + frame["code"] + ")")
    years = {each.year for layer in layers for each in mentions(layer.table.grid.where)}
    notes = tuple(dict.fromkeys(note for report in reports for note in report.notes))
    zones = Attendance(
        schools=tuple(frame["school"]),
        names=tuple(frame["name"]),
        shapes=tuple(frame["shape"]),
        year=years.pop() if len(years) == 1 else None,
        provenance=Provenance(tuple(dict.fromkeys(each.source for each in reports)), notes=notes),
    )
    zones = rematched(zones, schools, matches, frame["code"].tolist())
    unmatched = [note for note in zones.provenance.notes if note not in notes]
    last = reports[-1].model_copy(update={"notes": (*unmatched, *reports[-1].notes)})
    return zones, [*reports[:-1], last]


def _matched(layer: ZoneLayer, schools: Units) -> tuple[pd.DataFrame, FileReport]:
    """A row for each zone and school."""
    table, shapes = layer
    points = geometry.inner_points(shapes[geometry.is_area(shapes)])
    geometry.near_schools(points, schools, table.grid.where)
    directory = Directory(schools)
    columns = _columns(layer, schools, directory)
    blank = [""] * len(table)
    codes, names = (
        table.text(columns[key]).tolist() if key in columns else blank for key in ("id", "name")
    )
    names = [
        name or code or f"Zone {at}"
        for at, (name, code) in enumerate(zip(names, codes, strict=True), 1)
    ]
    shapes, notes = geometry.mended(shapes, names)
    rows, ways = [], Counter[str]()
    for code, name, shape in zip(codes, names, geometry.as_geometries(shapes), strict=True):
        if shape:
            found = (by_id := directory.by_id(code)) or directory.by_name(name)
            ways["id" if by_id else "name" if found else ""] += 1
            rows += [(school, name, shape, code) for school in found or [""]]
    if not rows:
        raise InputError(f"{table.grid.where}: no zone’s shape has any area. Draw the zones again.")
    if lost := [name for name, shape in zip(names, shapes, strict=True) if shape is None]:
        notes.append(
            f"{WARNING}zones whose shapes are missing or cannot be mended are left out: "
            f"{some(lost)}. Draw them again in a map program, and add the file again."
        )
    tally = f"Zones matched to schools: {ways['id']:,} by id, and {ways['name']:,} by name."
    report = FileReport(
        source=table.grid.source,
        sheet=table.grid.sheet,
        kind="attendance",
        rows=len(table),
        units=ways.total(),
        columns=[ColumnUse(heading=table.headings[at], role=role) for role, at in columns.items()],
        totals={},
        notes=(tally, *notes, *table.grid.notes),
    )
    return pd.DataFrame(rows, columns=["school", "name", "shape", "code"]), report


def _columns(layer: ZoneLayer, schools: Units, directory: Directory) -> dict[str, int]:
    """The columns of ids and of names: as the user states, or those that find the most schools."""
    import shapely

    table, sites = layer.table, shapely.points(schools.lon, schools.lat)
    headings = dict(enumerate(map(glued, table.headings[:200])))

    def id_merit(column: int) -> tuple[int, bool]:
        found = enumerate(map(directory.by_id, table.text(column)))
        pairs = {schools.positions[school]: zone for zone, own in found for school in own}
        if OF_A_SCHOOL.search(headings[column]):
            return len(pairs), True
        # Any column of small numbers matches some ids by chance, but not schools in their zones.
        apart = shapely.distance(sites[list(pairs)], layer.shapes[list(pairs.values())])
        unchecked = np.isnan(apart).all() and not headings[column].endswith(("id", "code"))
        chance = unchecked or (apart > _BESIDE_DEGREES).sum() > len(pairs) / 4
        return 0 if chance or len(pairs) < len(table) / 10 else len(pairs), False

    def name_merit(column: int) -> tuple[int, bool]:
        found = sum(bool(directory.by_name(name)) for name in table.text(column).unique())
        return found, bool(_A_NAME.search(headings[column]))

    columns = {}
    for role, merit in (("id", id_merit), ("name", name_merit)):
        stated = [heading for heading, own in table.options.columns.items() if own == role]
        merits = {
            at: merit(at) for at in headings if role == "name" or not _NO_ID.search(headings[at])
        }
        best = max(merits, key=merits.__getitem__, default=None)
        if (column := table.find(*stated)) is not None:
            columns[role] = column
        elif best is not None and any(merits[best]):
            columns[role] = best
    return columns
