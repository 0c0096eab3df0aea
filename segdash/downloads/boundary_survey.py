"""A district's attendance zones, from NCES's School Attendance Boundary Survey of 2015-16."""

from typing import Any, NamedTuple

import numpy as np

from segdash.downloads.client import Client
from segdash.downloads.tigerweb import IN_DEGREES, cut_short
from segdash.panels import Provenance, Units
from segdash.panels.homes import MAX_ZONES, Attendance
from segdash.panels.units import Geometry
from segdash.readers.homes.matching import Directory, rematched
from segdash.readers.homes.shapes import as_geometries, mended, on_earth, parsed, some

_YEAR = 2015
SOURCE = "NCES’s School Attendance Boundary Survey of 2015-16"


class Zone(NamedTuple):
    school: str
    name: str
    open_enrollment: bool
    shape: Geometry | None


def download_zones(
    client: Client, district: str, schools: Units
) -> tuple[Attendance | None, list[str]]:
    """The district's zones, unless it has none that assign children by address, and notes."""
    zones, notes = _surveyed(client, district), []
    if unbound := [zone.name for zone in zones if zone.open_enrollment]:
        notes.append(
            f"Zones of open enrollment assign no child, and are left out: {some(unbound)}."
        )
    zones = [zone for zone in zones if not zone.open_enrollment]
    shapes = parsed([zone.shape for zone in zones])
    shapes = as_geometries(mended(on_earth(shapes), [""] * len(zones))[0])
    if lost := [zone.name for zone, shape in zip(zones, shapes, strict=True) if not shape]:
        notes.append(f"Zones that came with no usable shape are left out: {some(lost)}.")
    # Another district may have a school of the same name.
    own = Directory(schools.take(np.flatnonzero(np.char.startswith(schools.ids, district))))
    rows = [
        (school, zone.name, shape)
        for zone, shape in zip(zones, shapes, strict=True)
        for school in own.by_id(zone.school) or own.by_name(zone.name) or [""]
        if shape
    ]
    if not any(school for school, _, _ in rows):
        return None, [*notes, f"{SOURCE} has no zones for this district’s schools."]
    notes.insert(0, "The zones are those of 2015-16, and the district may have redrawn them since.")
    ids, names, drawn = zip(*rows, strict=True)
    found = Attendance(ids, names, drawn, _YEAR, Provenance((SOURCE,), notes=tuple(notes)))
    found = rematched(found, schools, {})
    return found, list(found.provenance.notes)


def _surveyed(client: Client, district: str) -> list[Zone]:
    zones: list[Zone] = []
    while True:
        # The first request has no offset, which a map server need not support.
        rest = {"resultOffset": len(zones)} if zones else {}
        page, more = page_of_zones(client, district, **rest)
        if len(zones) > MAX_ZONES or (page and page == zones[: len(page)]):
            raise client.error("kept sending zones without end")
        zones += page
        if not (page and more):
            return zones


def page_of_zones(client: Client, district: str, **query: str | int) -> tuple[list[Zone], bool]:
    """One page, and whether more follow."""
    address = client.address(
        "query", where=f"leaid='{district}'", outFields="*", **{**IN_DEGREES, **query}
    )
    return client.get(
        address, lambda reply: (list(map(_zone, reply["features"])), cut_short(reply))
    )


def _zone(feature: Any) -> Zone:
    fields = {key.lower(): value for key, value in feature["properties"].items()}
    school = str(fields["ncessch"] or "")
    is_open = str(fields["openenroll"]) == "1"
    return Zone(school, str(fields.get("schnam") or school), is_open, feature["geometry"])
