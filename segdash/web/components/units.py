"""The options of a search box for schools or tracts."""

from collections import Counter

from segdash.panels import Units
from segdash.scenarios.search import search
from segdash.wording.names import level_words

_SHOWN = 60


def unit_choices(units: Units, typed: str, *chosen: str | None) -> list[dict[str, str]]:
    """The best matches for `typed`, and the chosen units, without which the box would empty."""
    found = search(units, typed, _SHOWN)
    districts, levels = units.label("district"), units.label("level")
    uses = Counter((units.names[at], districts[at]) for at in found)

    def option(position: int, found_by: str) -> dict[str, str]:
        known_by = units.names[position], districts[position]
        level = level_words(levels[position]) if uses[known_by] > 1 and levels[position] else ""
        label = " · ".join(filter(None, (*known_by, level)))
        # The box filters again by itself, less forgivingly: `search` makes it agree.
        return {"value": units.ids[position], "label": label, "search": found_by}

    options = [option(at, typed) for at in found if typed or units.ids[at] not in chosen]
    # At rest the box has room for a name alone.
    own = [
        {"value": unit, "label": units.names[units.positions[unit]], "search": ""}
        for unit in chosen
        if unit and unit in units.positions and all(each["value"] != unit for each in options)
    ]
    return [*options, *own] if typed else [*own, *options]
