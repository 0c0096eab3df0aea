"""The shapes of a county's tracts in one census, from TIGERweb."""

import re
from typing import Any

from segdash.downloads.client import Client
from segdash.panels.units import Geometry

_MAPS = {
    2000: "Census2020/tigerWMS_Census2000/MapServer",
    2010: "TIGERweb/tigerWMS_Census2010/MapServer",
    2020: "TIGERweb/tigerWMS_Census2020/MapServer",
}
# Layers are renumbered from time to time, and those of labels and tribal tracts have like names.
_TRACT_LAYER = re.compile(r"(\d{4} )?Census (\d{4} )?Tracts", re.IGNORECASE)
_PAGE = 500
IN_DEGREES = {
    "outSR": "4326",
    "geometryPrecision": "5",
    "maxAllowableOffset": "0.00005",
    "f": "geojson",
}
"""To about five meters, which is unseen on a city's map and spares most of the points."""


def tract_shapes(client: Client, county: str, year: int) -> dict[str, Geometry]:
    shapes: dict[str, Geometry | None] = {}
    while True:
        page, more = page_of_shapes(client, county, year, len(shapes), _PAGE)
        if page and page.keys() <= shapes.keys():
            raise client.error("sent the same shapes twice")
        shapes |= page
        if not page or not more:
            return {tract: shape for tract, shape in shapes.items() if shape}


def page_of_shapes(
    client: Client, county: str, year: int, start: int, size: int
) -> tuple[dict[str, Geometry | None], bool]:
    layer = client.get(client.address(_MAPS[year], f="json"), _tract_layer)
    address = client.address(
        f"{_MAPS[year]}/{layer}/query",
        where=f"STATE='{county[:2]}' AND COUNTY='{county[2:]}'",
        outFields="GEOID",
        orderByFields="GEOID",
        resultOffset=start,
        resultRecordCount=size,
        **IN_DEGREES,
    )
    return client.get(address, _page)


def _tract_layer(reply: Any) -> int:
    layers = [layer["id"] for layer in reply["layers"] if _TRACT_LAYER.fullmatch(layer["name"])]
    return int(layers[0])


def _page(reply: Any) -> tuple[dict[str, Geometry | None], bool]:
    """The shapes on a page, and whether more may follow. An error, too, comes with status 200."""
    shapes = {str(at["properties"]["GEOID"]): at["geometry"] for at in reply["features"]}
    return shapes, cut_short(reply) or len(shapes) >= _PAGE


def cut_short(reply: Any) -> bool:
    return any(at.get("exceededTransferLimit") for at in (reply, reply.get("properties") or {}))
