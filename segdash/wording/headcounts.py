"""People by group over time, in words."""

from segdash.scenarios.headcounts import Headcounts
from segdash.wording.names import group_name
from segdash.wording.numbers import counted


def total_finding(found: Headcounts, who: str) -> str:
    """`who` is "students" or "residents"."""
    then, today = (round(found.totals[at]) for at in (0, -1))
    now = f"{counted(today, who[:-1])} in {found.years[-1]}"
    if len(found.years) == 1:
        return f"{now}, by group"
    if then == today:
        return f"{now}, as in {found.years[0]}"
    return f"{now}, {'up' if today > then else 'down'} from {then:,} in {found.years[0]}"


def largest_changes(found: Headcounts, who: str) -> str:
    """Of the two groups whose numbers changed most."""
    if len(found.years) == 1:
        return "The data have no earlier count to compare with."
    changes = {group: round(each[-1]) - round(each[0]) for group, each in found.groups.items()}
    said = [
        f"{abs(change):,} {'more' if change > 0 else 'fewer'} {group_name(group)} "
        f"{who if abs(change) > 1 else who[:-1]}"
        for group, change in sorted(changes.items(), key=lambda each: -abs(each[1]))[:2]
        if change
    ]
    return f"That includes {', and '.join(said)}." if said else "No group’s number has changed."
