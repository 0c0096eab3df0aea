"""How files of flows, moves and zones are told from others, and what their columns are called."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TypeAlias

from segdash.panels import Flows, Moves, Zones, flow_table, moves, zones
from segdash.readers.headings.headed_table import Table
from segdash.readers.report import FileKind
from segdash.text import plain

Built: TypeAlias = Flows | Moves | Zones


@dataclass(frozen=True, eq=False)
class Layout:
    """One kind: the headings of each role, the roles that are numeric, and how it is built."""

    kind: FileKind
    required: tuple[str, ...]
    spellings: Mapping[str, tuple[str, ...]]
    counts: tuple[str, ...]
    numbers: tuple[str, ...]
    build: Callable[..., Built]

    @property
    def words(self) -> frozenset[str]:
        """Headings, in lower case, by which the header is told from the titles above it."""
        spellings = [word for words in self.spellings.values() for word in words]
        return frozenset(spellings + [word.replace(" ", "_") for word in spellings])

    def columns(self, table: Table) -> dict[str, int]:
        """Each role's column: as the user said, or else by its heading."""
        said = {table.find(heading): role for heading, role in table.options.columns.items()}
        found = {role: at for at, role in said.items() if at is not None and role in self.spellings}
        for role, words in self.spellings.items():
            for at in map(table.find, words):
                if role not in found and at is not None and at not in (*said, *found.values()):
                    found[role] = at
        return found


def _spelled(**spellings: str) -> dict[str, tuple[str, ...]]:
    return {role: tuple(text.split(", ")) for role, text in spellings.items()}


_GROUP = "group, race, ethnicity, race ethnicity, racial group"
_YEAR = "year, school year, sy"
_LEVEL = "level, school level, grade level, grade span"
_SCORE = "achievement, achieve, score, test score, mean score, math score, proficiency"
_ZONE = "zone, zone id, zone code, attendance zone"

_FLOWS = Layout(
    kind="flows",
    required=flow_table.COLUMNS,
    spellings=_spelled(
        id="id, neighborhood id, geoid, neighborhood, neighbourhood, tract, zone, area, unit",
        period="period, year month, date, month, year",
        group=_GROUP,
        count="count, residents, households, population, stock, homeowners, total, n",
        inflow="inflow, inflows, in movers, movers in, moved in, arrivals, entrants",
        stayers="stayers, stayer, stayed, non movers, nonmovers",
        name="name, neighborhood name, neighborhood",
        year="year",
        lat="lat, latitude",
        lon="lon, lng, long, longitude",
    ),
    counts=("count", "inflow", "stayers"),
    numbers=("lat", "lon"),
    build=flow_table.flows_from_table,
)
_MOVES = Layout(
    kind="moves",
    required=moves.COLUMNS,
    spellings=_spelled(
        family="family, family id, household, household id, student, student id, pupil, id",
        year=_YEAR,
        group=_GROUP,
        origin="origin, origin zone, from, from zone, zone from, old zone, current zone",
        destination="destination, destination zone, dest, to, to zone, zone to, new zone",
        achievement=_SCORE,
        level=_LEVEL,
    ),
    counts=(),
    numbers=("achievement",),
    build=moves.moves_from_table,
)
_ZONES = Layout(
    kind="zones",
    required=zones.COLUMNS,
    spellings=_spelled(
        id=f"id, {_ZONE}",
        year=_YEAR,
        total="total, students, residents, enrollment, enrolment",
        white="white, white students, n white, white count",
        achievement=_SCORE,
        level=_LEVEL,
    ),
    counts=("total", "white"),
    numbers=("achievement",),
    build=zones.zones_from_table,
)


def is_personal(table: Table) -> bool:
    """Whether a table may be families' records, however it is being read."""
    return table.options.kind == "moves" or _names_families(table) or _holds_moves(table)


def _names_families(table: Table) -> bool:
    column = _MOVES.columns(table).get("family")
    return column is not None and plain(table.headings[column]) != "id"


def _holds_moves(table: Table) -> bool:
    """A column or two may be missing, so that the error can say which."""
    found = set(_MOVES.columns(table))
    ends = {"origin", "destination"} & found
    # "From" and "To" alone could head a school's grades.
    spans = {"from", "to"} <= set(map(plain, table.headings)) and not found >= set(moves.COLUMNS)
    return bool(ends) if _names_families(table) else len(ends) == 2 and not spans


def _holds_flows(table: Table) -> bool:
    found = set(_FLOWS.columns(table))
    return {"inflow", "stayers"} <= found or (
        "group" in found and bool({"inflow", "stayers"} & found)
    )


def _holds_zones(table: Table) -> bool:
    """Schools have the same columns, so something more must speak for zones."""
    found = _ZONES.columns(table)
    if not {"id", "total", "white"} <= set(found):
        return False
    only_these = len(found) == len(table.headings)
    headed = "zone" in plain(table.headings[found["id"]]) and not any(
        "school" in plain(heading).split() and at not in found.values()
        for at, heading in enumerate(table.headings)
    )
    named = "zone" in table.grid.where.lower()
    return headed or ("achievement" in found and (only_these or named))


_SIGNS = {_FLOWS: _holds_flows, _MOVES: _holds_moves, _ZONES: _holds_zones}
LAYOUTS = tuple(_SIGNS)


def layout_of(table: Table) -> Layout | None:
    """That of the kind which the options name, or else the first that fits. None for the rest."""
    kind = table.options.kind
    fitting = (each for each in LAYOUTS if (each.kind == kind if kind else _SIGNS[each](table)))
    return next(fitting, None)
