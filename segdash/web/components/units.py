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

    options = [option(at, typed) for at in found if typed or units.ids[at] != chosen]
    if chosen and chosen in units.positions and all(each["value"] != chosen for each in options):
        # At rest the box has room for a name alone.
        own = {"value": chosen, "label": units.names[units.positions[chosen]], "search": ""}
        options.insert(len(options) if typed else 0, own)
    return options
