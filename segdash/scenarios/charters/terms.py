"""The charter model's terms, in words."""

from segdash.models.charters import Assumptions
from segdash.models.charters.inputs.households import LEVELS, LOW_INCOME
from segdash.scenarios.charters.verdict import capital, group_name

_PHRASES = {
    "distance": "Distance, per mile",
    "budget": "Log of income left after tuition",
    "fixed_cost:income": "Fixed cost, per log of neighborhood income",
    "fixed_cost:year": "Fixed cost, rise per year",
    "entrant_quality:nearby": "New charters’ quality, per unit of their neighbors’",
}
_GROUPS = ("black", "hispanic", "other", "minority", LOW_INCOME)


def describe(term: str) -> str:
    first, _, second = term.partition(":")
    if term in _PHRASES:
        return _PHRASES[term]
    if first == "score":
        return f"Score: {describe_score(second)}"
    if first in Assumptions.model_fields:
        title = str(Assumptions.model_fields[first].title)
        return f"{title}, {second}" + " (extra)" * (first == "entry_cost") if second else title
    if not second:
        return capital(_feature(term))
    return f"{capital(group_name(first))} families: {_feature(second)}"


def describe_score(term: str) -> str:
    first, _, second = term.partition(":")
    if second:
        return f"{capital(first)} × {group_name(second)} share"
    if term == "any":
        return "Constant"
    return capital(f"{group_name(term)} share" if term in _GROUPS else _feature(term))


def unit_of(term: str) -> str:
    family = term.partition(":")[0]
    if family in Assumptions.model_fields:
        return str(Assumptions.model_fields[family].description)
    return "score" if family == "score" else "log odds"


def _feature(name: str) -> str:
    if name.startswith("peers_"):
        return f"{group_name(name.removeprefix('peers_'))} share of pupils"
    return f"{name} school" if name in (*LEVELS, "any", "charter", "private") else f"{name} focus"
