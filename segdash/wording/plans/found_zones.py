"""What a search for zones found, in words."""

from segdash.models.plans.zone_search import Answer
from segdash.scenarios.actions.roster import EVERYONE
from segdash.scenarios.actions.zone_assignment import Zoning
from segdash.scenarios.plans import PlanOutcome
from segdash.scenarios.plans.best import means_little
from segdash.scenarios.plans.best_zones import BestZones, ZoneLimits
from segdash.scenarios.plans.found_zones import Found
from segdash.wording.numbers import counted, percent
from segdash.wording.plans.scorecard import hundredths, miles
from segdash.wording.plans.verdict import largest_group, schools_of

METHOD = (
    "The search splits no zone, keeps any areas that the plan has already redrawn, and moves "
    "students only where the gain is worth it. Its limits count from any plan that it adds to. "
    "It knows nothing of roads, programs or siblings."
)
PROVED = "These zones are proved to be the best balance of segregation against students moved."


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
    noun = "more student" if start.first_day.moves().sum() >= 0.5 else "student"
    count, catchment = round(part * start.roster.enrollment.sum()), best.zoning.catchment
    moved = f"moving {counted(count, noun)} ({percent(part, 1)})"
    if not count:
        moved = "changing only where the displaced students go"
    effect = f"New zones would take segregation from {old} to {new}"
    if catchment.is_estimate:
        effect = f"If every child attends the nearest school today, n{effect[1:]}"
    fall, alike = (
        hundredths(getattr(start, day).dissimilarity - getattr(found, day).dissimilarity)
        for day in ("first_day", "mirrored_day")
    )
    detail = (
        f"That fall of {fall} assumes that a school’s students live where the "
        f"{catchment.homes.counted} of their group do. If both groups of students were spread "
        f"alike over each zone, the fall would be {alike}."
    )
    if means_little(start):
        return (
            f"In {where}, {largest_group(start)}, so the gain from new zones means little.",
            f"{effect}, by {moved}. {detail}",
        )
    least = f"No zones within these limits can go below {hundredths(best.bound(answer))}."
    return f"{effect} in {where}, by {moved}.", f"{detail} {least}"


def standing(found: Found, seconds: int) -> str:
    """What came of improving the quick answer for so many `seconds`."""
    index = found.best.program.index(found.answer.made)
    quick, now = hundredths(found.quick), hundredths(index)
    if found.answer.optimal:
        # A proof would read as advice where the gain means little.
        proved = "The search is complete." if means_little(found.best.start) else PROVED
        return proved if quick == now else f"{proved} The quick answer was {quick}."
    if not seconds:
        return "This is the quick answer."
    if index == found.quick:
        came = "the quick answer stands"
    elif index > found.quick:
        came = f"these zones move fewer students than the quick answer of {quick}"
    else:
        came = "the quick answer has improved "
        came += "by less than 0.1" if quick == now else f"from {quick} to {now}"
    return f"After {counted(seconds, 'second')} of further search, {came}. It is not proved best."


def moved_miles(found: PlanOutcome) -> str:
    travel = found.travel[EVERYONE]
    return (
        f"All those moved would live {miles(travel.moved_miles_after, 2)} miles from school on "
        f"average, in a straight line, against {miles(travel.moved_miles_before, 2)} today."
    )


def moved_finding(points: list[tuple[float, float]]) -> str:
    """From the part moved and the index: the fewest students who give half of the gain."""
    (none, first), (_, last) = points[0], points[-1]
    if none > 0 or first <= last:
        return "Segregation against the part of students moved"
    part, index = next(each for each in points if first - each[1] >= (first - last) / 2)
    gain = (first - index) / (first - last)
    return f"Moving {part:.1%} of students gives {percent(gain) if gain < 1 else 'all'} of the gain"


def limit_words(limits: ZoneLimits) -> list[str]:
    longest = f", and at most {in_miles(limits.max_miles)}" if limits.max_miles else ""
    said = [
        f"At most {percent(limits.max_moved)} of students moved",
        f"New trips at most {limits.max_travel:g} times as far{longest}",
        f"Each school within {percent(limits.max_size_change)} of its size",
    ]
    if limits.within_capacity:
        said.append("Every school with a zone within its capacity")
    if limits.leave_areas:
        said.append(f"{counted(len(limits.leave_areas), 'area')} left alone")
    return said


def in_miles(distance: float) -> str:
    return "1 mile" if distance == 1 else f"{distance:g} miles"


def area_labels(zoning: Zoning) -> dict[str, str]:
    """By id. An area that is in several zones is named for one of them."""
    names, pieces = (
        zoning.roster.units.names,
        zip(zoning.catchment.ids, zoning.schools, strict=True),
    )
    return {area: f"{area} ({names[school]})" for area, school in pieces}
