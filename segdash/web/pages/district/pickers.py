"""The choice of district and level, which the District and Plans pages share."""

from collections.abc import Sequence

from dash.development.base_component import Component

from segdash.scenarios.districts import DistrictOutcome
from segdash.scenarios.districts.directory import districts_of
from segdash.scenarios.market_split import WHOLE
from segdash.scenarios.search import search_districts
from segdash.web.components import controls

_OFFERED = 60
_LEVELS = ("elementary", "middle", "high", "other")


def pickers(
    outcome: DistrictOutcome,
    whole: str = "",
    of_level: Sequence[str] = (),
    of_district: Sequence[str] = (),
    compact: bool = False,
) -> list[Component]:
    """The menus of district and level, where there is a choice. `whole` labels the whole market.

    A change of level clears the keys `of_level`, and one of district those `of_district` too.
    """
    asked, offered = outcome.scenario, district_options(outcome, "", whole)
    district = controls.search_box(
        "district",
        "District",
        asked.district,
        offered,
        name="picker",
        clears=["level", *of_level, *of_district],
        rebuilds=True,
    )
    levels = {level: level.capitalize() for level in _LEVELS if level in outcome.levels}
    control, every = (controls.menu, "All levels") if compact else (controls.choice, "All")
    level = control(
        "level", "Level", asked.level, {WHOLE: every} | levels, clears=of_level, rebuilds=True
    )
    return [
        *([district] if districts_of(outcome.market.file) else []),
        *([level] if len(levels) > 1 or asked.level != WHOLE else []),
    ]


def district_options(outcome: DistrictOutcome, typed: str, whole: str = "") -> list[dict[str, str]]:
    """The best matches, and the chosen district, without which the box would empty."""
    found = [each.name for each in search_districts(outcome.market.file, typed)[:_OFFERED]]
    # The box filters again by itself, less forgivingly: `search` makes it agree.
    options = [{"value": name, "label": name, "search": typed} for name in found]
    kept = {WHOLE: whole} if whole else {}
    kept |= {outcome.name: outcome.name} if outcome.name and outcome.name not in found else {}
    always = [{"value": value, "label": label, "search": ""} for value, label in kept.items()]
    return [*options, *always] if typed else [*always, *options]
