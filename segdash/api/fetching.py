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
    """Download a district's census blocks, and any attendance zones, into a stored dataset.

    Parameters
    ----------
    name : str
        The stored dataset's name. Its schools need their 12-digit NCES ids.
    district : str
        The district's name.
    replace : bool, default False
        Whether to replace other homes that the dataset holds.
    refresh : bool, default False
        Whether to download again what was downloaded earlier.
    stay_published : bool, default False
        Whether a published dataset stays so. Otherwise it becomes private.
    progress : callable, optional
        It is called with the fraction done and a sentence about the step.

    Returns
    -------
    list of str
        Sentences that say what was stored and what could not be.

    Examples
    --------
    After downloading a county's schools as "mine", with a district named "District 1":

    >>> notes = segdash.fetch_homes("mine", "District 1")
    >>> segdash.load("mine").homes.contents
    '3 areas of homes, 2020'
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
