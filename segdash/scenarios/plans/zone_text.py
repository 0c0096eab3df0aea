"""A plan's redrawn zones, packed into text that is short enough for a link."""

import base64
import binascii
import zlib
from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from segdash.arrays import Indices
from segdash.errors import ScenarioError
from segdash.panels.homes import MAX_AREAS, Homes
from segdash.scenarios.actions.catchment import Catchment
from segdash.scenarios.actions.kinds import Piece
from segdash.scenarios.actions.roster import Roster

LONGEST_ZONING = 8 * MAX_AREAS
_LARGEST_UNPACKED = 60 * MAX_AREAS


@lru_cache(maxsize=4)
def _stamp(homes: Homes) -> str:
    """The text holds areas by their positions, which mean something only among the same areas."""
    return f"{zlib.crc32(' '.join(homes.units.ids).encode()) % 36**3:x}"


def packed(moves: list[tuple[Piece, str]], homes: Homes) -> str:
    """The text for a link that holds each moved piece and its new school."""
    if not moves:
        return ""
    moves = sorted(moves)
    schools = ["", *sorted({e for (_, source), to in moves for e in (source, to)} - {""})]
    at = {school: number for number, school in enumerate(schools)}
    table = np.array([(area, at[source], at[to]) for (area, source), to in moves]).T
    table[0] = np.diff(table[0], prepend=0)
    # Like bytes side by side compress far better than whole numbers do.
    planes = table.astype("<u4").reshape(3, -1, 1).view(np.uint8).transpose(0, 2, 1).tobytes()
    head = "\x1f".join([_stamp(homes), *schools[1:]]).encode()
    return base64.urlsafe_b64encode(zlib.compress(head + b"\0" + planes, 9)).decode().rstrip("=")


@lru_cache(maxsize=32)
def unpacked(text: str) -> tuple[str, list[tuple[Piece, str]]]:
    """The stamp of the homes that the text was made on, and each piece with its new school."""
    if not text:
        return "", []
    try:
        reader = zlib.decompressobj()
        data = reader.decompress(base64.urlsafe_b64decode(f"{text}=="), _LARGEST_UNPACKED)
        head, _, planes = data.partition(b"\0")
        stamp, *schools = head.decode().split("\x1f")
        table = np.frombuffer(planes, np.uint8).reshape(3, 4, -1).transpose(0, 2, 1).copy()
        steps, sources, targets = table.view("<u4")[..., 0].astype(int)
        names = np.array(["", *schools], dtype=object)
        pieces = zip(steps.cumsum().tolist(), names[sources], strict=True)
        if reader.eof and targets.all():
            return stamp, list(zip(pieces, names[targets], strict=True))
    except (binascii.Error, zlib.error, ValueError, IndexError):
        pass
    raise ScenarioError(
        "The redrawn zones in this link cannot be read, perhaps because the link was cut short. "
        "Copy the whole link again, or open the plan’s file."
    )


def check_homes(text: str, homes: Homes | None) -> None:
    if homes is None:
        raise ScenarioError(
            "Zones can be redrawn only in data that have homes. Add a file of blocks or other "
            "small areas, with their children by race."
        )
    stamp, moves = unpacked(text)
    if moves and (stamp != _stamp(homes) or moves[-1][0][0] >= len(homes.units)):
        raise ScenarioError(
            "These zones were drawn on other areas than the data now have. Open the plan on the "
            "data that it was made with, or draw the zones again."
        )


def with_pieces(
    text: str, catchment: Catchment, roster: Roster, pieces: Indices, schools: Indices
) -> str:
    """The text, with these `pieces` moved to those `schools` of the `roster`.

    A piece that is given back to today's school is no longer listed.
    """
    ids, areas, today = roster.units.ids, catchment.pieces.areas.tolist(), catchment.schools
    levels = dict(zip(ids, roster.levels, strict=True))
    of_area: dict[tuple[int, str], list[int]] = {}
    for at, key in enumerate(zip(areas, catchment.levels, strict=True)):
        of_area.setdefault(key, []).append(at)
    moves, chosen = [], dict[int, str]()
    for (area, source), to in unpacked(text)[1]:
        if not (own := of_area.get((area, levels.get(to, "?")))):
            moves.append(((area, source), to))
        chosen |= {at: to for at in own or () if source in ("", ids[today[at]])}
    chosen |= {at: ids[to] for at, to in zip(pieces.tolist(), schools.tolist(), strict=True)}
    for at, to in chosen.items():
        is_alone = len(of_area[areas[at], catchment.levels[at]]) == 1
        if to != ids[today[at]]:
            moves.append(((areas[at], "" if is_alone else ids[today[at]]), to))
    return packed(list(set(moves)), catchment.homes)


def with_areas(
    text: str, catchment: Catchment | None, roster: Roster, school: str, areas: Iterable[str]
) -> str:
    """The text, with areas moved to a school by their ids. "AREA@ID" is that school's part."""
    at, known = roster.units.positions[school], dict[str, list[int]]()
    if catchment:
        for piece in np.flatnonzero(catchment.levels == roster.levels[at]).tolist():
            area, today = catchment.ids[piece], roster.units.ids[catchment.schools[piece]]
            for name in (area, f"{area}@{today}"):
                known.setdefault(name, []).append(piece)
    for area in (each for each in areas if each not in known):
        raise ScenarioError(
            f'No area with the id "{area[:40]}" lies among this district’s homes at the level of '
            f"{roster.name(school)}. Check the id against the file of homes."
        )
    assert catchment is not None
    pieces = np.array([piece for area in areas for piece in known[area]])
    return with_pieces(text, catchment, roster, pieces, np.full(len(pieces), at))
