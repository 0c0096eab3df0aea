"""The Python that reproduces a page, through the public API alone."""

import re
from dataclasses import replace
from typing import Any

import segdash
from segdash.demo import DEMO_NAME
from segdash.errors import ScenarioError
from segdash.scenarios.districts.impact import impact_of
from segdash.scenarios.links import Linked
from segdash.scenarios.market_split import find_market
from segdash.scenarios.plans import Plan
from segdash.web.pages import PageRequest
from segdash.web.sharing.views import VIEWS, View
from segdash.wording.credits import data_sources


def python_for(view: View, request: PageRequest[Any]) -> str:
    """Whatever comes from a user is written as a literal, so it cannot become code."""
    scenario: Any = request.scenario
    if isinstance(scenario, Plan):
        scenario = scenario.updated(**dict(scenario.scored(request.dataset)))
    if view is VIEWS["/city"] and scenario.groups == "three":
        given = f"year={scenario.year}, responses={scenario.three_group_responses!r}"
        code = f"print(segdash.three_group_equilibria(data, {given}))"
        view = replace(view, scenario=None, code=code)
    lines = ["import segdash", "", *_loading(request), ""]
    if view.scenario:
        lines += _construction(view.scenario, scenario)
    lines.append(view.code.format(s=scenario, market=_market(view, request)))
    if view is VIEWS["/district"]:
        lines += _impact(request)
    return "\n".join([*lines, ""])


def _impact(request: PageRequest[Any]) -> list[str]:
    try:
        asked = impact_of(request.dataset.require("schools"), request.scenario).scenario
    except ScenarioError:
        return []
    given = asked.model_dump(include={"district", "level", "since"})
    given |= {"years": (asked.until or 0) - given["since"] + 1, "market": asked.market}
    keywords = ", ".join(f"{key}={value!r}" for key, value in given.items() if value)
    return [f"found = segdash.impact(data, {keywords})", "print(found.effect, found.unusual)"]


def _market(view: View, request: PageRequest[Any]) -> str | None:
    """The market that the page shows, for a function that takes no unit."""
    scenario = request.scenario
    if "{market" not in view.code or scenario.market:
        return getattr(scenario, "market", None)
    panel = request.dataset.require("tracts" if view.method == "neighborhoods" else "schools")
    return find_market(panel, None, scenario.unit, scenario.year).name or None


def _loading(request: PageRequest[Any]) -> list[str]:
    dataset = request.dataset
    stored = dataset.name in (DEMO_NAME, *request.site.stored())
    files = dict.fromkeys(re.sub(r', sheet ".*', "", each) for each in data_sources(dataset))
    given = [dataset.name] if stored else list(files)
    pair = ",".join(dataset.compare or ())
    return [
        *([] if stored else ["# Give the paths of your own copies of these files."]),
        f"data = segdash.load({', '.join(map(repr, given))})",
        f"if data.fingerprint != {dataset.fingerprint!r}:",
        "    print('These data differ from those of the dashboard, so the results may too.')",
        *([f"data = segdash.regroup(data, {pair!r})"] if pair else []),
    ]


def _construction(name: str, scenario: Linked) -> list[str]:
    known = getattr(segdash, name).model_fields.keys() - {"dataset", "data"}
    given = scenario.model_dump(exclude_defaults=True)
    fields = [f"    {key}={value!r}," for key, value in given.items() if key in known]
    opening = f"scenario = segdash.{name}("
    return [opening, *fields, ")"] if fields else [f"{opening})"]
