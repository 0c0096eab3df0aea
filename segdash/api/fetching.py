"""Downloads one district's blocks and attendance zones into a stored dataset."""

import re
from collections import Counter

from segdash import store
from segdash.counties import state_names
from segdash.downloads import Progress
from segdash.errors import InputError
from segdash.panels import Panel
from segdash.scenarios.districts.directory import districts_of, find_district


def fetch_homes(
    name: str,
    district: str,
    *,
    replace: bool = False,
    refresh: bool = False,
    stay_published: bool = False,
    progress: Progress = lambda fraction, text: None,
) -> list[str]:
    """Add a district's census blocks, and NCES's zones if it has any, to the stored dataset `name`.

    It returns sentences that say what was stored and what could not be. Other homes that the
    dataset holds give way only if `replace`. `refresh` ignores what was downloaded earlier.
    A published dataset becomes private unless `stay_published`.
    """
    # Imported here so that no start waits for httpx.
    from segdash.downloads.district_homes import add_district

    dataset = store.read(store.name_for(name))
    schools = dataset.require("schools")
    district = find_district(schools, district).name
    if not (code := federal_districts(schools).get(district)):
        raise InputError(
            f"The schools of {district} lack their 12-digit NCES ids, by which the census finds a "
            "district. Download the county’s schools, or add a file of homes."
        )
    return add_district(dataset, code, district, replace, refresh, stay_published, progress)


def federal_districts(schools: Panel) -> dict[str, str]:
    """The seven digits of each district whose schools have NCES's ids, by name, largest first."""
    found = {}
    for name, district in districts_of(schools).items():
        ids = (schools.units.ids[school] for school in district.members)
        codes = Counter(
            at[:7] for at in ids if re.fullmatch(r"\d{12}", at) and at[:2] in state_names()
        )
        if codes:
            found[name] = codes.most_common(1)[0][0]
    return found
