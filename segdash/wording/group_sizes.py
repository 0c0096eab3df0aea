"""People by group over time, in words."""

from segdash.scenarios.group_sizes import Headcounts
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
        _change(group, change, who)
        for group, change in sorted(changes.items(), key=lambda each: -abs(each[1]))[:2]
        if change
    ]
    if not said:
        return "No group’s number has changed."
    return f"The largest change{'s' if len(said) > 1 else ''}: {', and '.join(said)}."


def _change(group: str, change: int, who: str) -> str:
    noun = who if abs(change) > 1 else who[:-1]
    whom = f"{noun} of other groups" if group == "other" else f"{group_name(group)} {noun}"
    return f"{abs(change):,} {'more' if change > 0 else 'fewer'} {whom}"
