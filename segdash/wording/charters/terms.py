"""The charter model's terms, groups and sites, in words."""

from functools import lru_cache

from segdash.models.charters import Assumptions, Fit
from segdash.models.charters.inputs.geography import nearest
from segdash.models.charters.inputs.households import LEVELS, LOW_INCOME
from segdash.wording.names import capital

_GROUP_NAMES = {"black": "Black", "hispanic": "Hispanic", "other": "Asian and other"}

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
        return f"Test score: {describe_score(second)}"
    if first in Assumptions.model_fields:
        title = str(Assumptions.model_fields[first].title)
        extra = " (extra)" if first == "entry_cost" else ""
        return f"{title}, {second}{extra}" if second else title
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
    return "points" if family == "score" else "log odds"


def _feature(name: str) -> str:
    if name.startswith("peers_"):
        return f"{group_name(name.removeprefix('peers_'))} share of students"
    return f"{name} school" if name in (*LEVELS, "any", "charter", "private") else f"{name} focus"


def group_name(group: str) -> str:
    return _GROUP_NAMES.get(group, group.replace("_", "-"))


@lru_cache(maxsize=8)
def site_names(fit: Fit) -> tuple[str, ...]:
    """Each site's number, and the school nearest to it."""
    schools = fit.today.school[nearest(fit.market.sites, fit.today.places)]
    names = fit.market.schools.names
    return tuple(f"Site {number}, near {names[each]}" for number, each in enumerate(schools, 1))
