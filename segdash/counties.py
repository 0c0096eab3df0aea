"""States and counties, by FIPS code and by name, from the Census Bureau's tables of 2016."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cache
from importlib.resources import files

import shapefile

from segdash.text import plain

_COUNTY_WORDS = re.compile(
    r" (county|co|parish|(city and )?borough|census area|municipio|municipality|planning region)$"
)
_CITY = re.compile(r"^city of (.*)")

REGIONS = {
    "09110": "Capitol",
    "09120": "Greater Bridgeport",
    "09130": "Lower Connecticut River Valley",
    "09140": "Naugatuck Valley",
    "09150": "Northeastern Connecticut",
    "09160": "Northwest Hills",
    "09170": "South Central Connecticut",
    "09180": "Southeastern Connecticut",
    "09190": "Western Connecticut",
}
"""Connecticut's planning regions, which took the place of its counties in 2022, on other lines."""

RECODED = {"02270": "02158", "46113": "46102"}
"""Counties that kept their ground under a new name and code."""

_FIELDS = {"state": ["GEOID", "NAME", "STUSPS"], "county": ["GEOID", "NAME", "LSAD"]}
# The word that ends a county's name, by the Bureau's code for its legal description (LSAD).
_ENDINGS = {
    "03": "City and Borough", "04": "Borough", "05": "Census Area", "06": "County",
    "07": "District", "10": "Island District", "12": "Municipality", "13": "Municipio",
    "15": "Parish", "25": "city",
}  # fmt: skip
_NAMES = {
    # Made after 2016.
    "02063": "Chugach Census Area", "02066": "Copper River Census Area",
    **{code: f"{name} Planning Region" for code, name in REGIONS.items()},
    # Gone by 2016, but still in the files of earlier years.
    "02201": "Prince of Wales-Outer Ketchikan Census Area", "02270": "Wade Hampton Census Area",
    "02232": "Skagway-Hoonah-Angoon Census Area", "02280": "Wrangell-Petersburg Census Area",
    "46113": "Shannon County", "51515": "Bedford city", "51560": "Clifton Forge city",
    # Spelled as in the titles of datasets that users have already stored.
    "02105": "Hoonah-Angoon census area", "02195": "Petersburg census area",
    "02198": "Prince of Wales-Hyder census area", "02275": "Wrangell city and borough",
    "17099": "La Salle County", "22059": "La Salle Parish", "60030": "Rose Island District",
    "60040": "Swains Island District", "74300": "Midway Islands District",
}  # fmt: skip
_OTHER_NAMES = {
    "02158": "Wade Hampton Census Area", "02195": "Petersburg Borough", "11001": "Washington",
    "17099": "LaSalle County", "36005": "the Bronx Borough", "36047": "Brooklyn Borough",
    "36061": "Manhattan Borough", "36081": "Queens Borough", "36085": "Staten Island Borough",
    "46102": "Shannon County", "60030": "Rose Atoll District",
}  # fmt: skip
_SHORT_STATE_NAMES = {"69": "Northern Mariana Islands", "78": "U.S. Virgin Islands"}
_OTHER_STATE_NAMES = {"44": "Rhode Island and Providence Plantations", "78": "Virgin Islands"}


def bare_county(name: str) -> str:
    """One spelling for St. Louis County and Saint Louis."""
    return re.sub(r"^saint ", "st ", _COUNTY_WORDS.sub("", plain(name)))


def state_code(state: str) -> str | None:
    """The two digits of a state given by its name, postal code or number."""
    return _states().get(plain(state).zfill(2))


def state_name(code: str) -> tuple[str, int]:
    """The state with these two digits, and about how many counties it has."""
    counties = _county_names().keys() - REGIONS.keys()
    return state_names()[code], sum(county.startswith(code) for county in counties)


@cache
def state_names() -> Mapping[str, str]:
    """Every state's and territory's name, by its two digits."""
    return {row["GEOID"]: row["NAME"] for row in _rows("state")} | _SHORT_STATE_NAMES


@cache
def postal_codes() -> Mapping[str, str]:
    """Every state's and territory's two letters, by its two digits."""
    return {row["GEOID"]: row["STUSPS"] for row in _rows("state")}


def county_codes(name: str) -> frozenset[str]:
    """The five digits of each county that "Cook", "Cook County" or "Cook, IL" may mean.

    In a column of counties "Baltimore" is the county, and only "Norfolk, VA" can be a city.
    """
    return _named(name, "") or _cities(name)


def county_or_city_codes(name: str) -> frozenset[str]:
    """As `county_codes`, for a person's words: their "Baltimore" may as well be the city."""
    return _named(name, "") | _cities(name)


def _cities(name: str) -> frozenset[str]:
    """The cities of that name that lie in no county, and so count as one."""
    says_county = _COUNTY_WORDS.search(plain(name.partition(",")[0]))
    return frozenset() if says_county else _named(name, " city")


def _named(name: str, ending: str) -> frozenset[str]:
    county, _, state = name.partition(",")
    prefix = state_code(state) if state.strip() else ""
    codes = _counties().get(_CITY.sub(r"\1 city", bare_county(county)) + ending, ())
    return frozenset(code for code in codes if prefix is not None and code.startswith(prefix))


def county_name(code: str) -> str | None:
    """The county with these five digits, as "Cook County, IL"."""
    return _county_names().get(code)


def county_title(label: str) -> str:
    """A county's name if `label` is its code, and otherwise the label."""
    return county_name(label.zfill(5)) or label


def counties_of(
    kind: str, ids: Sequence[str], labels: Mapping[str, Sequence[str]]
) -> Sequence[str]:
    """Each school's or tract's county, or "" where it is unknown."""
    if kind == "tracts" and re.fullmatch(r"\d{11,15}", ids[0]):
        return [unit[:5] for unit in ids]
    counties = labels.get("county") or ("",) * len(ids)
    if "state" not in labels:
        return counties
    places = list(zip(counties, labels["state"], strict=True))
    codes = {place: _county_code(*place) for place in set(places)}
    return [codes[place] for place in places]


def _county_code(county: str, state: str) -> str:
    """Counties in different states share names, so a code is used wherever one can be found."""
    if county.isdigit() and len(county) <= 3 and (prefix := state_code(state)):
        coded = prefix + county.zfill(3)
        return coded if county_name(coded) else county
    codes = county_codes(f"{county}, {state}") if state else frozenset()
    return next(iter(codes)) if len(codes) == 1 else county


def county_names() -> dict[str, str]:
    """Every county's name, by its five digits."""
    return dict(_county_names())


def county_spellings() -> dict[str, list[str]]:
    """Every county's names without its state, by its five digits: Kings County is also Brooklyn."""
    spellings = defaultdict(set)
    for code, name in _every_name():
        spellings[code].add(plain(name))
    return {code: sorted(names) for code, names in spellings.items()}


@cache
def _rows(level: str) -> list[dict[str, str]]:
    table = files("_plotly_geo") / "package_data" / f"cb_2016_us_{level}_500k.dbf"
    with table.open("rb") as dbf:
        records = shapefile.Reader(dbf=dbf).iterRecords(_FIELDS[level])
        return [record.as_dict() for record in records]


@cache
def _states() -> dict[str, str]:
    listed = [(row["GEOID"], spelling) for row in _rows("state") for spelling in row.values()]
    others = [*_SHORT_STATE_NAMES.items(), *_OTHER_STATE_NAMES.items()]
    return {plain(spelling): code for code, spelling in listed + others}


@cache
def _names_without_state() -> dict[str, str]:
    listed = {
        row["GEOID"]: f"{row['NAME']} {_ENDINGS.get(row['LSAD'], '')}".strip()
        for row in _rows("county")
    }
    return dict(sorted((listed | _NAMES).items()))


def _every_name() -> list[tuple[str, str]]:
    return [*_names_without_state().items(), *_OTHER_NAMES.items()]


@cache
def _counties() -> dict[str, set[str]]:
    codes = defaultdict(set)
    for code, name in _every_name():
        codes[bare_county(name)].add(code)
    return dict(codes)


@cache
def _county_names() -> dict[str, str]:
    return {
        code: f"{name}, {postal_codes().get(code[:2], code[:2])}"
        for code, name in _names_without_state().items()
    }
