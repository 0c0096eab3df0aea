"""Each number of a scenario has its own bounds. This bounds the work that they make together."""

from segdash.errors import ScenarioError
from segdash.panels import Dataset
from segdash.scenarios.links import Linked
from segdash.scenarios.schools.base_scenario import Setting
from segdash.scenarios.schools.three_groups import ThreeGroups
from segdash.scenarios.tracts.scenario import TractScenario

MOST_UNIT_YEARS = 200_000
YEARS_ALWAYS_ALLOWED = 50
"""No control goes further."""


def check_affordable(dataset: Dataset, scenario: Linked) -> None:
    """Refuse a run of so many years, on so many schools or tracts, that others would wait."""
    if not isinstance(scenario, Setting | ThreeGroups | TractScenario):
        return
    years: int = getattr(scenario, "years", 0)
    if years <= YEARS_ALWAYS_ALLOWED:
        return
    panel = dataset.require("tracts" if isinstance(scenario, TractScenario) else "schools")
    most = max(MOST_UNIT_YEARS // len(panel.units.ids), YEARS_ALWAYS_ALLOWED)
    if years > most:
        raise ScenarioError(
            f"This server runs these data for at most {most} years. Ask for fewer, or run segdash "
            "on your own computer."
        )
