"""What a search found, in words."""

import math

from segdash.scenarios.plans import PlanOutcome
from segdash.scenarios.plans.best import BestClosures, BestPairs
from segdash.wording.numbers import counted
from segdash.wording.plans.scorecard import hundredths
from segdash.wording.plans.verdict import burden, index_meaning, no_seats, schools_of


def _meaning(start: PlanOutcome) -> str:
    return index_meaning(start) + " It is on top of the plan in hand." * (not start.plan.is_empty)


def pairs_finding(place: str, best: BestPairs, found: PlanOutcome) -> tuple[str, str]:
    where, count = schools_of(place, best.start), len(best.pairs)
    if not count:
        return (
            f"No pair within {best.miles:g} miles would lower segregation in {where}.",
            "A pair helps only if one school is above the district’s share and the other below it. "
            "Allow a greater distance.",
        )
    old, new = (hundredths(each.first_day.dissimilarity) for each in (best.start, found))
    sure = (
        "No other choice does better."
        if best.matching.optimal
        else "Time ran out before this was proved best."
    )
    fewer = " More pairs would not help within this distance." * (count < best.most)
    return (
        f"{counted(count, 'pair')} would lower segregation from {old} to {new} in {where}.",
        f"{_meaning(best.start)} {sure}{fewer} {burden(found, 'the plan')}",
    )


def closures_finding(place: str, found: BestClosures) -> tuple[str, str]:
    frontier, start = found.frontier, found.start
    (least, far), (most, near) = (frontier.tried[frontier.best[end]] for end in (0, -1))
    every = math.comb(int(found.candidates.sum()), found.count)
    sure = (
        f"All {every:,} possible sets were tried."
        if frontier.optimal
        else (
            f"Of {every:,} possible sets, {len(frontier.tried):,} were tried, so a better one may "
            "exist. List fewer candidates to try them all."
        )
    )
    trade = (
        f" Its students move {far:,.0f} miles in all; the least travel is {near:,.0f}, with "
        f"segregation at {hundredths(most)}."
    ) * (len(frontier.best) > 1)
    seats = no_seats(found.first_day(frontier.best[0]), start, "that set")
    return (
        f"Closing {counted(found.count, 'school')} could take segregation from "
        f"{hundredths(start.first_day.dissimilarity)} to {hundredths(least)} in "
        f"{schools_of(place, start)}.",
        " ".join(filter(None, [_meaning(start), seats, trade.strip(), sure])),
    )
