"""The controls that every page about schools shares: which school, year and responses."""

from typing import Any, Literal

from dash.development.base_component import Component

from segdash.models.schools import FormName
from segdash.panels import Panel
from segdash.scenarios.schools import Scenario
from segdash.scenarios.schools.base_scenario import Setting
from segdash.scenarios.schools.baselines import open_units
from segdash.web.components import controls
from segdash.web.components.units import unit_choices
from segdash.web.pages import Visit

RESPONSE_KEYS = ("response-white", "response-minority")


class Overview(Scenario):
    """The whole city. The school's scenario rides along, for the way back to it."""

    groups: Literal["two", "three"] = "two"

    @property
    def fitted_form(self) -> FormName:
        return "three-groups" if self.groups == "three" else self.form


def school_choices(visit: Visit[Any], key: str, typed: str) -> list[dict[str, str]]:
    """Any school can be looked at, but a partner has to be open this year."""
    panel = visit.dataset.require("schools")
    units = open_units(panel, visit.scenario.year) if key == "partner" else panel.units
    return unit_choices(units, typed, visit.scenario.query().get(key))


def school_picker(visit: Visit[Any]) -> Component:
    choices = school_choices(visit, "unit", "")
    return controls.search_box(
        "unit", "School", visit.scenario.unit, choices, name="picker", clears=["partner"]
    )


def year_menu(panel: Panel, year: int) -> Component:
    years = {each: f"{each}–{(each + 1) % 100:02d}" for each in reversed(panel.years)}
    dated = [f"{lever}-years" for lever in ("draw", "seats", "band", "partner", "close")]
    return controls.menu("year", "School year", year, years, clears=["partner", *dated])


def responses_choice(setting: Setting) -> Component:
    sources = {"estimated": "Estimated here", "published": "Published"}
    sources.setdefault(setting.responses, "Assumed")
    return controls.choice(
        "responses", "Responses", setting.responses, sources, clears=RESPONSE_KEYS, rebuilds=True
    )


def form_choice(setting: Setting) -> Component:
    forms = {"linear": "One response", "spline": "Spline"}
    return controls.choice("form", "Form", setting.form, forms, clears=RESPONSE_KEYS)


def groups_choice(panel: Panel, groups: str) -> list[Component]:
    """Offered only where the data count Black and Hispanic students."""
    if not {"black", "hispanic"} <= panel.extras.keys():
        return []
    return [
        controls.choice("groups", "Groups", groups, {"two": "Two", "three": "Three"}, rebuilds=True)
    ]
