"""Asks each service for a little of what a download needs, and says what differs."""

import os
from collections.abc import Callable
from functools import partial
from io import BytesIO
from typing import Any

from pydantic_core import from_json

from segdash.counties import state_names
from segdash.downloads import census_api, redistricting, relationships, tigerweb, urban
from segdash.downloads.blocks import shapes_address
from segdash.downloads.boundary_survey import page_of_zones
from segdash.downloads.client import MISSHAPEN, Client, KeyRefusedError
from segdash.downloads.orders import CENSUS_YEARS, SCHOOL_YEARS
from segdash.downloads.services import (
    CENSUS,
    CENSUS_FILES,
    NCES,
    TIGERWEB,
    URBAN,
    DownloadError,
    Service,
)
from segdash.downloads.tract_counts import discrepancy
from segdash.downloads.tract_shapes import file_address, point_in

_STATE, _COUNTY, _EL_CENTRO = "06", "06059", 20940
_SURVEYED = "2100540"
"""Bourbon County, Kentucky, which has a few zones."""


def check_services(census_key: str = "") -> list[dict[str, str]]:
    """Check that the public data services still answer as segdash expects. Nothing is stored.

    Parameters
    ----------
    census_key : str, optional
        A key to use in place of CENSUS_API_KEY. It appears in no result.

    Returns
    -------
    list of dict
        For each check, the `service`, what it was `asked` for, and any `difference` (or "").

    Examples
    --------
    >>> [check["service"] for check in segdash.check_services() if check["difference"]]
    []
    """
    key = (census_key or os.environ.get("CENSUS_API_KEY", "")).strip()
    probes: list[tuple[Service, str, Callable[[Client], str]]] = [
        (URBAN, "two districts’ schools and counts", _schools),
        *((CENSUS_FILES, f"the census of {at}", partial(_census, at)) for at in CENSUS_YEARS),
        *((CENSUS_FILES, f"the redrawing of {at}", partial(_redrawn, at)) for at in (2010, 2020)),
        (CENSUS_FILES, "the boundary file", lambda at: _zipped(at, file_address(at, _STATE))),
        (CENSUS_FILES, "a county’s blocks", lambda at: _zipped(at, shapes_address(at, _COUNTY))),
        (CENSUS, "a county’s tracts" if key else "any answer, with no key", partial(_counts, key)),
        (TIGERWEB, "a tract’s shape", _shape),
        (NCES, "a small district’s attendance zones", _zones),
    ]
    checks = []
    for service, asked, probe in probes:
        with Client(service, key=key if service is CENSUS else "", sampling=True) as client:
            difference = _difference(probe, client)
        checks.append({"service": service.title, "asked": asked, "difference": difference})
    return checks


def _difference(probe: Callable[[Client], str], client: Client) -> str:
    try:
        fault = probe(client)
    except DownloadError as error:
        return error.cause
    except MISSHAPEN:
        fault = "sent a reply in a layout that segdash does not know"
    return client.error(fault).cause if fault else ""


def _schools(client: Client) -> str:
    address = partial(urban.directory_address, client, _STATE, SCHOOL_YEARS[-1])
    # A small metro area keeps the reply short. No download needs that filter to work.
    listed = _rows(client, address(cbsa=_EL_CENTRO)) or _rows(client, address())
    if lacking := set(urban.DIRECTORY).difference(["direct_certification"], *listed):
        return f"sent schools without {', '.join(sorted(lacking))}" if listed else "sent no schools"
    open_in = [row["leaid"] for row in listed if (row["enrollment"] or 0) > 0]
    districts = sorted(dict.fromkeys(open_in), key=open_in.count)[:2]
    rows = _rows(client, urban.enrollment_address(client, _STATE, SCHOOL_YEARS[-1], districts))
    if {row.get("leaid", row["ncessch"][:7]) for row in rows} != set(districts):
        return "did not send the counts of just the districts that were asked for"
    known = {99} < {row["race"] for row in rows if row["enrollment"]} <= {*range(1, 10), 20, 99}
    return "" if known else "numbers the races in a way that segdash does not know"


def _rows(client: Client, address: str) -> list[dict[str, Any]]:
    """The rows at the start of a reply that came whole."""
    reply = from_json(start := client.sample(address), allow_partial=True)
    rows = list(reply["results"])
    return rows if start.rstrip().endswith(b"}") and int(reply["count"]) else rows[:-1]


def _census(year: int, client: Client) -> str:
    return _zipped(client, *set(redistricting.addresses(client, _STATE, year)))


def _zipped(client: Client, *addresses: str) -> str:
    zipped = all(client.sample(address).startswith(b"PK") for address in addresses)
    return "" if zipped else "sent a file that is no zip archive"


def _redrawn(year: int, client: Client) -> str:
    lines = client.sample(client.address(relationships.PATHS[year])).rpartition(b"\n")[0]
    found = relationships.read_pieces(year, list(state_names()), BytesIO(lines))
    return "sent a file that lists no tracts" if found.empty else ""


def _counts(key: str, client: Client) -> str:
    try:
        counts = census_api.county_counts(client, _COUNTY, 2020)
    except KeyRefusedError:
        return "did not accept the key" if key else ""
    return "sent no tracts" if counts.tracts.empty else discrepancy(counts, _COUNTY, 2020)


def _shape(client: Client) -> str:
    shapes, _ = tigerweb.page_of_shapes(client, _COUNTY, 2020, 0, 1)
    found = any(code.startswith(_COUNTY) and point_in(shape) for code, shape in shapes.items())
    return "" if found else "sent no shape in degrees under a tract’s code"


def _zones(client: Client) -> str:
    zones, _ = page_of_zones(client, _SURVEYED, maxAllowableOffset="0.005")
    found = any(zone.school.startswith(_SURVEYED) and point_in(zone.shape) for zone in zones)
    return "" if found else "sent no zone in degrees under a school’s id"
