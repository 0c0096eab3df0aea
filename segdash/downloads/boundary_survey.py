"""A district's attendance zones, from NCES's School Attendance Boundary Survey of 2015-16."""

from typing import Any, NamedTuple

from segdash.downloads.client import Client
from segdash.downloads.tigerweb import IN_DEGREES, cut_short
from segdash.panels.units import Geometry

YEAR = 2015
SOURCE = "NCES’s School Attendance Boundary Survey of 2015-16"


class Zone(NamedTuple):
    school: str
    name: str
    open_enrollment: bool
    shape: Geometry | None


def surveyed_zones(client: Client, district: str) -> list[Zone]:
    zones: list[Zone] = []
    while True:
        # The first request has no offset, which a map server need not support.
        rest = {"resultOffset": len(zones)} if zones else {}
        page, more = page_of_zones(client, district, **rest)
        if page and page == zones[: len(page)]:
            raise client.error("sent the same zones twice")
        zones += page
        if not (page and more):
            return zones


def page_of_zones(client: Client, district: str, **query: str | int) -> tuple[list[Zone], bool]:
    """One page, and whether more follow."""
    address = client.address("query", where=f"leaid='{district}'", outFields="*", **{**IN_DEGREES, **query})
    return client.get(address, lambda reply: (list(map(_zone, reply["features"])), cut_short(reply)))


def _zone(feature: Any) -> Zone:
    fields = {key.lower(): value for key, value in feature["properties"].items()}
    school = str(fields["ncessch"] or "")
    is_open = str(fields["openenroll"]) == "1"
    return Zone(school, str(fields.get("schnam") or school), is_open, feature["geometry"])
