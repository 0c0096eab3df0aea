"""The options of a search box for schools or tracts."""

from collections.abc import Container

from segdash.panels import Units
from segdash.scenarios.search import search

_SHOWN = 60


def unit_choices(
    units: Units, typed: str, chosen: str | None, among: Container[int] | None = None
) -> list[dict[str, str]]:
    """The best matches for `typed`, and the chosen unit, without which the box would empty."""
    found = [at for at in search(units, typed) if among is None or at in among][:_SHOWN]
    districts = units.label("district")

    def option(position: int, found_by: str) -> dict[str, str]:
        label = " · ".join(filter(None, (units.names[position], districts[position])))
        # The box filters again by itself, less forgivingly: `search` makes it agree.
        return {"value": units.ids[position], "label": label, "search": found_by}

    options = [option(position, typed) for position in found]
    if chosen and chosen in units.positions and units.positions[chosen] not in found:
        options.insert(len(options) if typed else 0, option(units.positions[chosen], ""))
    return options
