"""Why a link may not show what its maker saw."""

from collections.abc import Iterator, Mapping
from contextlib import suppress

import numpy as np

from segdash.errors import SegdashError
from segdash.panels import Dataset
from segdash.panels.groups import uncounted
from segdash.scenarios.links import Linked
from segdash.scenarios.versions import features_of
from segdash.wording.names import pair_name, people

OLD_LINK = (
    "This link was made with an earlier version, and shows its numbers. Schools and tracts now "
    "follow a model fitted to their own history, which finds far less tipping."
)
OWN_GROUPS = "This page has groups of its own, so it does not follow the two that you chose."
_MANY = 0.02


def link_remarks(kind: type[Linked], query: Mapping[str, str], dataset: Dataset) -> list[str]:
    remarks = [] if features_of(query.get("v", "")).history else [OLD_LINK]
    if (
        query.get("dataset", dataset.name) != dataset.name
        and query.get("data") != dataset.fingerprint
    ):
        remarks.append(
            f'This link was made on the dataset "{query["dataset"][:60]}", not on this one.'
        )
    elif query.get("data", dataset.fingerprint) != dataset.fingerprint:
        remarks.append("The data have changed since this link was made, so its results may differ.")
    if unknown := kind.unknown_keys(query):
        listed = ", ".join(key[:30] for key in unknown[:5])
        remarks.append(f"Part of the link means nothing here, and is ignored: {listed}.")
    # Whoever opens a faulty link is told of the fault instead.
    with suppress(SegdashError):
        remarks += _about_the_groups(kind.from_query(query), dataset.stored or dataset)
    return remarks


def _about_the_groups(scenario: Linked, stored: Dataset) -> Iterator[str]:
    """Where the data do not count the two groups that the link compares."""
    if not (scenario.compare and (kind := scenario.compared_kind(stored))):
        return
    regrouped = scenario.regrouped(stored, or_own=True)
    panel, all_years = regrouped.require(kind), stored.require(kind).years
    groups = f"{pair_name(scenario.compare)} {people(kind)}"
    if panel.groups != scenario.compare:
        missing = uncounted(panel, scenario.compare) or "the two groups that you chose"
        yield (
            OWN_GROUPS
            if regrouped is stored
            else (
                f"The {kind} in these data have no count of {missing}, so this "
                f"compares {pair_name(panel.groups)} {people(kind)}."
            )
        )
        return
    year = getattr(scenario, "year", None) or all_years[-1]
    if year in all_years and year not in panel.years:
        yield f"The data do not count {groups} in {year}, so this starts from {panel.years[-1]}."
    period = panel.period(year if year in panel.years else panel.years[-1])
    there = panel.everyone[period] > 0
    if (lost := int(np.isnan(panel.totals[period, there]).sum())) > _MANY * there.sum():
        yield (
            f"{lost:,} of {there.sum():,} {kind} have no exact count of {groups} in "
            f"{panel.years[period]}, and are left out. If the data hide the highest or lowest "
            "counts, segregation is greater than it looks here."
        )
