"""Small areas with their counts. They pass through the stages that tracts do."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from segdash.errors import InputError
from segdash.panels import Panel, Provenance, Units
from segdash.panels.homes import COUNTED, MAX_AREAS, Counted, Homes
from segdash.panels.units import Geometry
from segdash.readers import limits
from segdash.readers.cells import read_cells
from segdash.readers.cells.ids import area_ids
from segdash.readers.cells.row_years import UNDATED
from segdash.readers.formats import read_sources
from segdash.readers.headings.columns import Columns
from segdash.readers.headings.headed_table import Table
from segdash.readers.headings.sheets import choose_sheets
from segdash.readers.homes import shapes as geometry
from segdash.readers.homes.area_columns import for_homes, stated_count
from segdash.readers.homes.shapes import some
from segdash.readers.options import ReadOptions
from segdash.readers.report import WARNING, FileReport
from segdash.readers.rows.unit_table import to_unit_table

_COUNTS = ("total", "white", "black", "hispanic", "asian", "low_income")
_JUDGED = "The homes are taken to count"
# A place has under 4 children for each student of its elementary schools, and over 5 residents for
# each student of all its schools.
_MOST_CHILDREN, _AS_ENROLLED = 5, (0.9, 1.02)


class Areas(NamedTuple):
    """`stated` is whom the headings say that the homes count, if they say."""

    homes: Homes
    stated: Counted | None
    reports: list[FileReport]
    tables: list[Table]


def read_areas(paths: Sequence[Path], options: ReadOptions) -> Areas:
    """One of the files may hold only the shapes, as the Census Bureau's do."""
    options = options.updated(kind="homes", groups=None, year=options.homes_year or options.year)
    with limits.features_within(MAX_AREAS, "areas"):
        files = [file for source in read_sources(paths, options.encoding) for file in source]
    sheets = [
        for_homes(each) for file in files for each in choose_sheets(file.grids, options).units
    ]
    counting = [each for each in sheets if each.has_races] or sheets[:1]
    where = ", ".join(dict.fromkeys(each.table.grid.source for each in counting))
    frames, reports = zip(*(_counted(each, len(counting) == 1) for each in counting), strict=True)
    frame, notes = pd.concat(frames), []
    if (year := int(frame["year"].max())) > frame["year"].min():
        frame = frame[frame["year"] == year]
        notes.append(f"The homes are counted in several years, and the latest is used: {year}.")
    limits.within(MAX_AREAS, len(frame), "areas", where)
    if repeated := frame.index[frame.index.duplicated()].tolist():
        raise InputError(f"{where}: areas are in two files: {some(repeated)}. Give each area once.")
    units, said = _units(frame, [each for each in sheets if each.table.grid.shapes], where)
    counts = frame.loc[list(units.ids)].filter(_COUNTS).dropna(axis="columns", how="all")
    if len(unknown := counts.index[counts.reindex(columns=_COUNTS[:2]).isna().any(axis="columns")]):
        counts.loc[unknown] = 0
        notes.append(
            f"Areas with no total or no white count are kept empty: {some(list(unknown))}."
        )
    if "white" not in counts or not counts["total"].any():
        raise InputError(f"{where}: every count is zero or missing. Check what each column holds.")
    homes = Homes(
        units,
        {str(key): counts[key].fillna(0).to_numpy(dtype=float) for key in counts},
        year=None if year == UNDATED else year,
        provenance=Provenance((where,), notes=(*said, *notes)),
    )
    return Areas(homes, stated_count(counting[0]), list(reports), [each.table for each in sheets])


def _counted(columns: Columns, alone: bool) -> tuple[pd.DataFrame, FileReport]:
    """The counts and places by id. The shapes wait until the areas are known to be few enough."""
    table = columns.table
    if (key := columns.first("id")) is not None and not columns.of("year"):
        limits.within(MAX_AREAS, len(table.coded(key)[1]), "areas", table.grid.where)
    options = table.options if alone else table.options.updated(year=table.options.homes_year)
    bare = replace(table, grid=replace(table.grid, shapes=()), options=options)
    read = to_unit_table(read_cells([[replace(columns, table=bare)]])[0][0], reused_ids=False)
    frame = read.frame.set_axis(read.ids.take(read.frame["unit"].to_numpy()).tolist())
    if "lunch" in frame and "low_income" not in frame:
        frame = frame.assign(low_income=frame["lunch"] * frame["total"])
    totals = {year: sums for year, sums in read.report.totals.items() if year != UNDATED}
    return frame, read.report.model_copy(update={"kind": "homes", "totals": totals})


def _units(frame: pd.DataFrame, layers: Sequence[Columns], where: str) -> tuple[Units, list[str]]:
    """The areas that have a place, and what there is to say of their shapes."""
    drawn: dict[str, Geometry | None] = {}
    for columns in layers:
        ids = area_ids(columns.table.text(columns.first("id") or 0)).tolist()
        drawn |= dict(zip(ids, columns.table.grid.shapes, strict=True))
    ids, points = frame.index.tolist(), frame.reindex(columns=["lon", "lat"]).to_numpy(dtype=float)
    shapes, notes = geometry.moved_to_points(geometry.parsed(list(map(drawn.get, ids))), points)
    shapes = geometry.on_earth(shapes)
    areas, said = geometry.mended(shapes, ids)
    inner = geometry.inner_points(np.where(geometry.is_area(areas), areas, shapes))
    points = np.where(np.isnan(points).any(axis=1, keepdims=True), inner, points)
    placed, shaped = np.isfinite(points).all(axis=1), geometry.is_area(areas)
    remedy = "Give each a lat and lon in degrees, or a shape in WGS 84 or in a named projection."
    if not placed.any():
        raise InputError(f"{where}: no area has a place on the map. {remedy}")
    if lost := [ids[at] for at in np.flatnonzero(~placed)]:
        notes.append(f"{WARNING}areas with no place are left out: {some(lost)}. {remedy}")
    if shaped.any() and (flat := [ids[at] for at in np.flatnonzero(placed & ~shaped)]):
        said.append(
            f"Areas whose shapes are missing or cannot be mended are kept as points: {some(flat)}. "
            "To see them whole, draw them again in a map program."
        )
    boundaries = dict(zip(frame.index[shaped], geometry.as_geometries(areas[shaped]), strict=True))
    kept, (lon, lat) = tuple(frame.index[placed].tolist()), points[placed].T.copy()
    return Units(kept, kept, lat, lon, boundaries=boundaries), [*notes, *said]


def beside_schools(
    areas: Areas, schools: Panel, counted: Counted | None
) -> tuple[Homes, list[FileReport]]:
    """The homes once they are known to lie near the schools, with whom they count."""
    homes, (*reports, last) = areas.homes, areas.reports
    units, notes = homes.units, list(homes.provenance.notes)
    points = np.column_stack([units.lon, units.lat])
    near = geometry.near_schools(points, schools.units, homes.provenance.sources[0])
    if far := [units.ids[at] for at in np.flatnonzero(~near)]:
        notes.append(
            f"{WARNING}areas lie about 30 miles or more from every school: {some(far)}. If they "
            "are outside the district, take them out of the file and add it again."
        )
    if not counted:
        counted, reason = (
            (areas.stated, "the file says so") if areas.stated else _judged(homes, schools)
        )
        notes.append(
            f"{_JUDGED} {COUNTED[counted]}, since {reason}. If they do not, say whom they count "
            "with --homes-count."
        )
    total, white = (homes.counts[key].sum() for key in _COUNTS[:2])
    notes.append(f"The homes hold {total:,.0f} people, of whom {white:,.0f} are white.")
    remarks = dict.fromkeys([*notes, *(line for each in areas.reports for line in each.remarks)])
    provenance = replace(homes.provenance, notes=tuple(remarks))
    last = last.model_copy(update={"notes": (*notes, *last.notes)})
    return replace(homes, counted=counted, provenance=provenance), [*reports, last]


def _judged(homes: Homes, schools: Panel) -> tuple[Counted, str]:
    """By the enrollment of the schools among the homes, since a file may have a whole state's."""
    sites, areas, total = schools.units, homes.units, homes.counts["total"]
    apart = np.zeros(len(sites), dtype=bool)
    for own, theirs in ((sites.lat, areas.lat), (sites.lon, areas.lon)):
        apart |= (own < theirs.min() - 0.05) | (own > theirs.max() + 0.05)
    enrolled = np.nansum(schools.totals[-1, ~apart]) or np.nansum(schools.totals[-1])
    ratio = total.sum() / enrolled
    reason = f"they hold {ratio:,.1f} people for each student of the schools"
    if _AS_ENROLLED[0] <= ratio <= _AS_ENROLLED[1] and not (total % 1).any():
        return "students", reason
    return "children" if ratio < _MOST_CHILDREN else "residents", reason


def recounted(homes: Homes | None, counted: Counted) -> Homes:
    if homes is None:
        raise InputError(
            "This dataset has no homes whose counts could be named. Add them with --homes."
        )
    notes = tuple(note for note in homes.provenance.notes if not note.startswith(_JUDGED))
    return replace(homes, counted=counted, provenance=replace(homes.provenance, notes=notes))
