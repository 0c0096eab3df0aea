"""What a user asks to download, checked before anything is fetched."""

import difflib
import re
from collections.abc import Sequence
from dataclasses import dataclass

from segdash.counties import (
    RECODED,
    REGIONS,
    county_name,
    county_names,
    county_or_city_codes,
    state_code,
    state_names,
)
from segdash.downloads.titles import title_for
from segdash.errors import InputError
from segdash.panels.panel import Kind
from segdash.text import plain

SCHOOL_YEARS = range(1986, 2025)
CENSUS_YEARS = (2000, 2010, 2020)
MAX_COUNTIES = 30
CONNECTICUT = "09"
ISLAND_AREAS = frozenset({"60", "66", "69", "74", "78"})
"""The territories other than Puerto Rico, which the census counts that we download leave out."""

_DEFAULT_YEARS = {"schools": tuple(SCHOOL_YEARS[-10:]), "tracts": CENSUS_YEARS[-1:]}


@dataclass(frozen=True)
class Order:
    """`counties` are five-digit codes. With `balanced`, only schools open in every year stay."""

    kind: Kind
    counties: tuple[str, ...]
    years: tuple[int, ...]
    title: str
    balanced: bool = False

    @classmethod
    def of(cls, kind: Kind, counties: Sequence[str], years: str = "", title: str = "") -> "Order":
        """An order from a user's words. Its title is by default the counties' names."""
        if not 0 < len(counties) <= MAX_COUNTIES:
            raise InputError(f"Choose from 1 to {MAX_COUNTIES} counties, by name or FIPS code.")
        codes = tuple(dict.fromkeys(_offered(find_county(county)) for county in counties))
        if len({code in REGIONS for code in codes if code.startswith(CONNECTICUT)}) > 1:
            raise InputError(
                "Connecticut’s planning regions overlap its former counties. Choose regions, or "
                "counties, and not both."
            )
        return cls(kind, codes, parse_years(years, kind), title.strip() or title_for(codes))

    @classmethod
    def both(cls, counties: Sequence[str], years: str = "", title: str = "") -> list["Order"]:
        """Schools in those years, and tracts in every census."""
        schools = cls.of("schools", counties, years, title)
        return [schools, cls("tracts", schools.counties, CENSUS_YEARS, schools.title)]

    @property
    def by_region(self) -> bool:
        """Whether it names Connecticut's planning regions, and not its former counties."""
        return any(county in REGIONS for county in self.counties)

    @property
    def states(self) -> list[str]:
        return sorted({county[:2] for county in self.counties})

    @property
    def place(self) -> str:
        return "; ".join(county_name(code) or code for code in sorted(self.counties))

    @property
    def period(self) -> str:
        first, last = self.years[0], self.years[-1]
        is_span = 0 < last - first < len(self.years)
        return f"{first} to {last}" if is_span else ", ".join(map(str, self.years))


PAPER_SAMPLE = Order(
    "schools", ("06037",), tuple(range(1999, 2007)), "Los Angeles 1999-2006", balanced=True
)
"""The schools of Caetano and Maheshri (2012), section 4."""


def find_county(text: str) -> str:
    """The five digits of the one county that a name or code means."""
    text = text.strip()
    if text.isdecimal():
        if county_name(text.zfill(5)) and len(text) >= 4:
            return RECODED.get(text.zfill(5), text.zfill(5))
        raise InputError(
            f"No county has the code {text[:20]}. Give five digits, the state’s two first, as in "
            '06037, or a name, as in "Los Angeles, CA".'
        )
    names = county_names()
    codes = [code for code, name in names.items() if plain(name) == plain(text)]
    found = codes or county_or_city_codes(text) or county_or_city_codes(_with_comma(text))
    codes = sorted({RECODED.get(code, code) for code in found})
    if len(codes) == 1:
        return codes[0]
    if codes:
        choices = [f"{names[code]} ({code})" for code in codes]
        remedy = "Add the state" if codes[0][:2] != codes[-1][:2] else "Write it in full"
        raise InputError(
            f'"{text}" fits {len(codes)} counties. {remedy}, or give the code: '
            f"{'; '.join(choices[:12])}{'; ...' if len(choices) > 12 else ''}."
        )
    stems = [
        name.replace(" County", "") for code, name in names.items() if code[:2] not in ISLAND_AREAS
    ]
    near = difflib.get_close_matches(text[:80].title(), stems, n=3, cutoff=0.7)
    hint = f"Did you mean {' or '.join(near)}?" if near else 'Write it as in "Cook, IL" or 17031.'
    raise InputError(
        f'No county is named "{text[:80]}". {hint} For a city or district, name its state too, '
        "as in: segdash fetch county --state IL --city Evanston."
    )


def find_state(text: str) -> str:
    """The two digits of a state."""
    if code := state_code(text):
        return _offered(code)
    raise InputError(f'No state is named "{text[:40]}". Write it as in Illinois, IL or 17.')


def _offered(code: str) -> str:
    if code[:2] in ISLAND_AREAS:
        raise InputError(
            f"segdash has no download for {state_names()[code[:2]]}, which the census counts "
            "apart from the states and Puerto Rico. Import a file instead."
        )
    return code


def _with_comma(text: str) -> str:
    """People leave it out, as in "Cook County IL" or "Erie New York"."""
    words = text.split()
    for length in (2, 1):
        if len(words) > length and state_code(state := " ".join(words[-length:])):
            return f"{' '.join(words[:-length])}, {state}"
    return text


def parse_years(text: str, kind: Kind) -> tuple[int, ...]:
    """Years written as in "2016", "1999-2006" or "2000,2020". A span skips non-census years."""
    offered = SCHOOL_YEARS if kind == "schools" else CENSUS_YEARS
    if not text.strip():
        return _DEFAULT_YEARS[kind]
    years: set[int] = set()
    for part in text.split(","):
        span = re.fullmatch(r"(\d{4})(?:\s*(?:-|–|to)\s*(\d{4}))?", part.strip())
        first, last = (int(span[1]), int(span[2] or span[1])) if span else (0, 0)
        if first not in offered or last not in offered or first > last:
            raise InputError(f'"{part.strip()[:40]}" is no choice of years. {_advice(kind)}')
        years.update(year for year in offered if first <= year <= last)
    return tuple(sorted(years))


def _advice(kind: Kind) -> str:
    if kind == "tracts":
        return "Tracts are counted in 2000, 2010 and 2020: write 2020, or 2000-2020."
    return (
        f"School years run from {SCHOOL_YEARS[0]} to {SCHOOL_YEARS[-1]}, named by their fall term: "
        "write 2016, or 1999-2006."
    )
