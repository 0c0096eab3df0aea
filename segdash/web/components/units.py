"""The options of a search box for schools or tracts."""

from collections import Counter
from collections.abc import Container

from segdash.panels import Units
from segdash.scenarios.search import search
from segdash.wording.names import level_words

_SHOWN = 60


def unit_choices(
    units: Units, typed: str, chosen: str | None, among: Container[int] | None = None
) -> list[dict[str, str]]:
    """The best matches for `typed`, and the chosen unit, without which the box would empty."""
    found = [at for at in search(units, typed) if among is None or at in among][:_SHOWN]
    districts, levels = units.label("district"), units.label("level")
    uses = Counter((units.names[at], districts[at]) for at in found)

    def option(position: int, found_by: str) -> dict[str, str]:
        known_by = units.names[position], districts[position]
        level = level_words(levels[position]) if uses[known_by] > 1 and levels[position] else ""
        label = " · ".join(filter(None, (*known_by, level)))
        # The box filters again by itself, less forgivingly: `search` makes it agree.
        return {"value": units.ids[position], "label": label, "search": found_by}

    options = [option(position, typed) for position in found]
    if chosen and chosen in units.positions and units.positions[chosen] not in found:
        options.insert(len(options) if typed else 0, option(units.positions[chosen], ""))
    return options
