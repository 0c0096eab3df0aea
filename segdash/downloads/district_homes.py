"""Stores one district's blocks, and then its attendance zones, beside a dataset's schools."""

from functools import partial

from segdash import store
from segdash.counties import counties_of
from segdash.downloads import boundary_survey, cache
from segdash.downloads.blocks import block_source, download_blocks
from segdash.downloads.client import Client
from segdash.downloads.progress import Progress, Steps
from segdash.downloads.services import CENSUS_FILES, NCES, DownloadError
from segdash.errors import InputError
from segdash.panels import Dataset

_NO_ZONES = (
    "Each block is taken to belong to its nearest school, an estimate that is right for about "
    "seven children in ten. To use the district’s own zones, add their map file with “Add files” "
    "on the Data page. Or run: segdash import --add --name {} --zones FILE"
)


def add_district(
    dataset: Dataset,
    code: str,
    name: str,
    replace: bool,
    refresh: bool,
    stay_published: bool,
    progress: Progress,
) -> list[str]:
    """`code` is the district's seven digits. It returns what to tell the user."""
    held, zones = dataset.homes, dataset.attendance
    if held and held.provenance.sources != (block_source(code),) and not replace:
        raise InputError(
            f"{dataset.title} already holds {held.contents}, which the blocks of {name} would "
            "replace. To go on, pass --replace."
        )
    cache.prune()
    steps, schools = Steps(progress), dataset.require("schools")
    counties = set(counties_of("schools", schools.units.ids, schools.units.labels))
    steps.plan(10)
    with Client(CENSUS_FILES, refresh=refresh, tell=steps.tell) as client:
        homes = download_blocks(client, code, name, counties, steps.next(9))
    add = partial(store.add, replace=True, stay_published=stay_published)
    # Stored at once, the blocks outlast a cancel among the zones.
    add(Dataset(dataset.name, dataset.title, homes=homes))
    children = f"{homes.counts['total'].sum():,.0f} children in {homes.year}"
    said = [f"Added {len(homes.units):,} blocks of {name}, with {children}."]
    said += homes.provenance.notes
    found = None
    if zones and zones.provenance.sources != (boundary_survey.SOURCE,):
        said.append(f"The dataset keeps its own {zones.contents}, in place of NCES’s.")
    else:
        steps.next(1)(0, f"Attendance zones of {name}")
        try:
            with Client(NCES, refresh=refresh, tell=steps.tell, patient=False) as client:
                found, notes = boundary_survey.download_zones(client, code, schools.units)
        except DownloadError as error:
            notes = [f"{error.cause} To ask it for zones again, add the same district later."]
        if found:
            add(Dataset(dataset.name, dataset.title, attendance=found), amend=True)
            said.append(f"Added {len(found.shapes):,} attendance zones.")
        said += notes
    zoned = found or (zones and any(school.startswith(code) for school in zones.schools))
    return said if zoned else [*said, _NO_ZONES.format(dataset.name)]
