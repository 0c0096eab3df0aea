"""What a search for zones found, in words."""

from segdash.models.plans.zone_search import Answer
from segdash.scenarios.plans import PlanOutcome
from segdash.scenarios.plans.best import means_little
from segdash.scenarios.plans.best_zones import BestZones
from segdash.wording.names import group_names, pair_people
from segdash.wording.numbers import counted, percent
from segdash.wording.plans.scorecard import hundredths
from segdash.wording.plans.verdict import schools_of


def zones_finding(
    place: str, best: BestZones, answer: Answer, found: PlanOutcome
) -> tuple[str, str]:
    """A headline, and then the gain under the other assumption and how much more there can be."""
    start, where = best.start, schools_of(place, best.start)
    if not answer.made.any():
        return (
            f"We found no change of zones within these limits that lowers segregation in {where}.",
            "Allow longer trips, a larger change in size or more students moved.",
        )
    old, new = (hundredths(each.first_day.dissimilarity) for each in (start, found))
    part = best.program.moved(answer.made)
    moved = f"{counted(round(part * start.roster.enrollment.sum()), 'student')} ({percent(part)})"
    effect = f"New zones would take segregation from {old} to {new}"
    mirrored = (hundredths(each.mirrored_day.dissimilarity) for each in (start, found))
    detail = (
        "That assumes that students live where the children of their group do. If every area’s "
        "students had their school’s mix, it would go from {} to {}.".format(*mirrored)
    )
    if means_little(start):
        panel, totals = start.roster.panel, start.roster.counts.sum(axis=1)
        return (
            f"In {where}, {percent(totals.max() / totals.sum())} of {pair_people(panel)} are "
            f"{group_names(panel)[totals.argmax()]}, so the gain from new zones means little.",
            f"{effect}, by moving {moved}. {detail}",
        )
    least = f"No zones within these limits can go below {hundredths(best.bound(answer))}."
    return f"{effect} in {where}, by moving {moved}.", f"{detail} {least}"
