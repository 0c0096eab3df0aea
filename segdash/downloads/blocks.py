"""A school district's census blocks of 2020, with their children by race, as `Homes`."""

from collections.abc import Collection
from functools import partial

from segdash.counties import county_title
from segdash.downloads import redistricting
from segdash.downloads.client import Client
from segdash.downloads.progress import Progress, in_megabytes, part_of
from segdash.downloads.services import DownloadError
from segdash.downloads.tract_counts import GROUPS
from segdash.downloads.tract_shapes import read_shapes
from segdash.errors import InputError
from segdash.panels import Provenance, Units
from segdash.panels.homes import MAX_AREAS, Homes
from segdash.panels.units import Geometry

_YEAR = 2020
_NOISE = (
    "The children are all residents under 18. The Census Bureau adds noise to each block’s counts "
    "to protect privacy, so rely only on sums of many blocks."
)


def block_source(district: str) -> str:
    return f"The Census Bureau’s blocks of {_YEAR} (P.L. 94-171) for school district {district}"


def download_blocks(
    client: Client, district: str, name: str, counties: Collection[str], progress: Progress
) -> Homes:
    """`district` is NCES's seven digits. `counties` are those whose schools the dataset has."""
    blocks = redistricting.district_children(client, district, part_of(progress, 0, 0.7))
    if not blocks["total"].any():
        raise InputError(
            f"The census of {_YEAR} lists no children’s homes in {name}. It has no boundary for "
            "charter schools, regional agencies, newer districts or the parts of New York City. "
            "Choose another district, or add a file of homes."
        )
    if len(blocks) > MAX_AREAS:
        raise InputError(
            f"{name} has {len(blocks):,} blocks, and segdash takes at most {MAX_AREAS:,} areas. "
            "Add a file of its block groups or tracts instead."
        )
    by_county = blocks["total"].groupby(blocks.index.str[:5]).sum()
    # A file may give no county codes, or Connecticut's regions, which this census does not know.
    comparable = by_county.index.isin(counties).any()
    notes = [
        f"{name} reaches into {county_title(county)}, where {by_county[county]:,.0f} of its "
        f"{by_county.sum():,.0f} children live. Their blocks are included, but any of its schools "
        "there are not. To include those, download the counties together."
        for county in by_county.index
        if comparable and county not in counties and by_county[county]
    ]
    ids = tuple(blocks.index)
    shapes: dict[str, Geometry] = {}
    try:
        for done, county in enumerate(by_county.index):
            part = part_of(progress, *(0.7 + 0.3 * at / len(by_county) for at in (done, done + 1)))
            told = in_megabytes(part, f"Shapes of the blocks of {county_title(county)}")
            read = partial(read_shapes, set(ids), field="GEOID20")
            shapes |= client.file(shapes_address(client, county), read, told)
    except DownloadError as error:
        notes.append(f"{error.cause} Add the blocks again later to get their shapes.")
    shapes = {code: shape for code, shape in shapes.items() if shape["coordinates"]}
    if missing := len(ids) - len(shapes):
        notes.append(f"{missing:,} of the blocks have no shape to draw on the map.")
    names = tuple(f"Block {code[11:]}, tract {int(code[5:11]) / 100:g}" for code in ids)
    lat, lon = blocks["lat"].to_numpy(), blocks["lon"].to_numpy()
    return Homes(
        Units(ids, names, lat, lon, boundaries=shapes),
        {group: blocks[group].to_numpy() for group in GROUPS},
        "children",
        _YEAR,
        Provenance(sources=(block_source(district),), notes=(*notes, _NOISE)),
    )


def shapes_address(client: Client, county: str) -> str:
    folder = "geo/tiger/TIGER2020PL/LAYER/TABBLOCK/2020"
    return client.address(f"{folder}/tl_2020_{county}_tabblock20.zip")
