"""The controls that every page about schools shares: which school, year and responses."""

from typing import Any, Literal

from dash.development.base_component import Component

from segdash.models.schools import FormName
from segdash.models.schools.basis import Basis
from segdash.panels import Dataset, Panel
from segdash.scenarios.baselines import open_units
from segdash.scenarios.history_basis import HISTORY
from segdash.scenarios.market_split import WHOLE, Market, markets_of, open_markets, year_of
from segdash.scenarios.schools import Scenario
from segdash.scenarios.schools.base_scenario import Setting
from segdash.scenarios.schools.three_groups import ThreeGroups
from segdash.web.components import controls, levers
from segdash.web.components.units import unit_choices
from segdash.web.pages import PageRequest


class Overview(Scenario):
    """The whole city. The school's scenario rides along, for the way back to it."""

    groups: Literal["two", "three"] = "two"

    def regrouped(self, dataset: Dataset, *, or_own: bool = False) -> Dataset:
        return dataset if self.groups == "three" else super().regrouped(dataset, or_own=or_own)

    def unchanged(self) -> Scenario:
        plain = super().unchanged()
        return plain.updated(compare=None) if self.groups == "three" else plain

    @property
    def fitted_form(self) -> FormName:
        return "three-groups" if self.groups == "three" else self.form

    @property
    def three_group_responses(self) -> str:
        """Three groups have only the paper's model."""
        return "estimated" if self.responses in (HISTORY, "estimated") else "published"


def school_choices(request: PageRequest[Any], key: str, typed: str) -> list[dict[str, str]]:
    """Any school can be looked at, but a partner has to be open this year, in the same market."""
    panel = request.dataset.require("schools")
    units = panel.units
    if key == "partner":
        units = open_units(request.scenario.market_in(panel).panel, request.scenario.year)
    return unit_choices(units, typed, request.scenario.query().get(key))


def school_picker(request: PageRequest[Any]) -> Component:
    """The next school opens in the latest year: one that has closed must not hand on its own."""
    choices, clears = school_choices(request, "unit", ""), ["partner", "partner-years", "year"]
    return controls.search_box(
        "unit", "School", request.scenario.unit, choices, name="picker", clears=clears
    )


def year_menu(panel: Panel, year: int, *, rebuilds: bool = False) -> Component:
    years = {each: f"{each}–{(each + 1) % 100:02d}" for each in reversed(panel.years)}
    dated = [f"{lever}-years" for lever in ("draw", "seats", "band", "partner", "close")]
    return controls.menu(
        "year", "School year", year, years, clears=["partner", *dated], rebuilds=rebuilds
    )


def market_menu(market: Market, setting: Setting) -> list[Component]:
    """Offered only where the history model splits the file."""
    if setting.responses != HISTORY or not markets_of(market.file):
        return []
    names = {
        name: name for name in sorted(open_markets(market.file, year_of(market.file, setting.year)))
    }
    choices = names | {WHOLE: "The whole file as one"}
    return [
        controls.menu("market", "Market", market.name or WHOLE, choices, clears=["unit", "partner"])
    ]


def responses_choice(setting: Setting, basis: Basis, **options: Any) -> Component:
    return levers.source(setting, papers_names(setting, basis), **options)


def papers_names(setting: Setting | ThreeGroups, basis: Basis) -> dict[str, str]:
    """`basis` is what the setting came to: a refit that fails borrows the published responses."""
    failed = setting.responses == "estimated" and basis.origin == "published"
    return {
        "published": "2012 paper",
        "estimated": "No refit: borrowed" if failed else "Paper, refitted",
    }


def form_choice(setting: Setting) -> Component:
    forms = {"linear": "Same at every mix", "spline": "Varies with the mix"}
    return controls.choice("form", "Response", setting.form, forms, clears=levers.RESPONSE_KEYS)


def groups_choice(panel: Panel, groups: str) -> list[Component]:
    """Offered only where the data count Black and Hispanic students."""
    if not {"black", "hispanic"} <= panel.extras.keys():
        return []
    return [
        controls.choice("groups", "Groups", groups, {"two": "Two", "three": "Three"}, rebuilds=True)
    ]
