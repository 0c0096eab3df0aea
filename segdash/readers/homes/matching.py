"""Finds the school of each attendance zone, by its id or name or by what the user says."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

from segdash.errors import InputError
from segdash.panels import Units
from segdash.panels.homes import Attendance
from segdash.readers.homes.shapes import some
from segdash.readers.report import WARNING
from segdash.text import plain, spelled_out

_UNMATCHED = f"{WARNING}zones that match no school"
_LEVELS = {
    "elementary": r"elem|el|es|e$",
    "middle": r"mid|ms|m$|junior high|jr high|jhs",
    "high": r"hs|senior high|sr high",
    "elementary middle": r"em|ems",
    "": r"the|school|schl?|attendance|zone|area|boundary",
}


def listed_ids(cell: str) -> list[str]:
    """A shared zone lists its schools in one cell."""
    return [part for part in re.split(r"""[\s,;|/&+\[\]'"]+""", cell) if part not in ("", "and")]


def bare_id(code: str) -> str:
    return re.sub(r"(^|-)0+(?=\w)|\.0+$", r"\1", code.strip()).casefold()


def _full_name(name: str) -> str:
    words = spelled_out(plain(name))
    for level, short in _LEVELS.items():
        words = re.sub(rf"\b({short})\b", level, words)
    return " ".join(words.split())


def _levels(name: str) -> set[str]:
    return set(_full_name(name).split()) & _LEVELS.keys()


def _bare_name(name: str) -> str:
    return " ".join(word for word in _full_name(name).split() if word not in _LEVELS)


class Directory:
    """The schools, by each spelling of their ids and names. One that two share finds neither."""

    def __init__(self, schools: Units) -> None:
        self._schools = schools
        self._ids = self._index(bare_id, schools.ids)
        self._names = {key: self._index(key, schools.names) for key in (_full_name, _bare_name)}

    def _index(self, key: Callable[[str], str], texts: Iterable[str]) -> dict[str, list[str]]:
        index = defaultdict(list)
        for school, text in zip(self._schools.ids, texts, strict=True):
            index[key(text)].append(school)
        return {spelling: found for spelling, found in index.items() if spelling and not found[1:]}

    def by_id(self, cell: str) -> list[str]:
        def find(code: str) -> list[str]:
            return [code] if code in self._schools.positions else self._ids.get(bare_id(code), [])

        return find(cell) or list(dict.fromkeys(s for code in listed_ids(cell) for s in find(code)))

    def by_name(self, name: str) -> list[str]:
        """Lincoln Middle's zone is not Lincoln Elementary's, though plain Lincoln's may be."""
        for key, index in self._names.items():
            for school in index.get(key(name), ()):
                own, theirs = (
                    _levels(name),
                    _levels(self._schools.names[self._schools.positions[school]]),
                )
                if own <= theirs or theirs <= own:
                    return [school]
        return []


def rematched(
    zones: Attendance | None, schools: Units, matches: Mapping[str, str], codes: Sequence[str] = ()
) -> Attendance:
    """With the user's `matches`, and a note on the rest. `codes` are the zones' own ids."""
    if zones is None:
        raise InputError("There are no attendance zones to match. Add them with --zones.")
    rows = list(zip(zones.schools, zones.names, zones.shapes, strict=True))
    coded = dict(zip(codes, zones.names, strict=False))
    directory = Directory(schools)
    for zone, cell in matches.items():
        alike = [name for name in zones.names if plain(name) == plain(zone)]
        if (name := zone if zone in alike else coded.get(zone, next(iter(alike), None))) is None:
            offered = zones.unmatched or zones.names
            raise InputError(f'No zone is called "{zone}". Name one of these {some(offered, 12)}.')
        if not (chosen := directory.by_id(cell) or directory.by_name(cell)) and cell.strip():
            raise InputError(
                f'No school has the id "{cell}". Give one as the schools’ file has it.'
            )
        shapes = {repr(shape): shape for _, own, shape in rows if own == name}
        rows = [row for row in rows if row[1] != name]
        rows += [(school, name, shape) for shape in shapes.values() for school in chosen or [""]]
    owners, names, drawn = zip(*rows, strict=True)
    zones = replace(zones, schools=owners, names=names, shapes=drawn)
    notes = [note for note in zones.provenance.notes if not note.startswith(_UNMATCHED)]
    if zones.unmatched:
        notes.insert(
            0,
            f"{_UNMATCHED} are kept without one: {some(zones.unmatched, 12)}. If a zone’s school "
            'is open, name it with --match "ZONE=SCHOOL_ID".',
        )
    return replace(zones, provenance=replace(zones.provenance, notes=tuple(notes)))
