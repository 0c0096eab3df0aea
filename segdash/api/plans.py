"""What `segdash plan` answers, as a function."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from segdash import json_text
from segdash.errors import ScenarioError
from segdash.export import write_file
from segdash.panels import Dataset
from segdash.scenarios.plans import Plan, evaluate_plan
from segdash.scenarios.plans.best import (
    USUAL_MILES,
    USUAL_PAIRS,
    BestClosures,
    BestPairs,
    means_little,
    search_closures,
    search_pairs,
    unplaced,
)
from segdash.scenarios.plans.best_zones import (
    LONGEST_SEARCH,
    USUAL_SECONDS,
    BestZones,
    ZoneLimits,
    search_zones,
)
from segdash.scenarios.plans.candidates import Candidates
from segdash.scenarios.plans.limits import Limits
from segdash.scenarios.plans.zone_shapes import zones_geojson
from segdash.wording.districts.terms import district_title
from segdash.wording.plans.found import finding, unmet
from segdash.wording.plans.found_zones import zones_finding


def plan(
    dataset: Dataset,
    scenario: Plan | None = None,
    *,
    search: bool = False,
    pairs: int | None = None,
    within_miles: float | None = None,
    leave: Sequence[str] = (),
    closures: int | None = None,
    candidates: Sequence[str] = (),
    under: Mapping[str, float | str] | None = None,
    over: Mapping[str, float | str] | None = None,
    max_burden: float | None = None,
    within_capacity: bool = False,
    save: Mapping[str, float | str] | None = None,
    rezone: bool | Mapping[str, Sequence[str]] = False,
    max_travel: float | None = None,
    max_miles: float | None = None,
    max_size_change: float | None = None,
    max_moved: float | None = None,
    leave_areas: Sequence[str] = (),
    seconds: float | None = None,
    **settings: Any,
) -> dict[str, Any]:
    """Score a plan's first day, or search for the pairs, closures or zones that would improve it.

    A search that cannot meet its limits raises `ScenarioError`, which says how near it came.

    Parameters
    ----------
    dataset : Dataset
        The data, with schools.
    scenario : Plan, optional
        The plan to score, or to start from.
    search : bool, default False
        Whether to search. The search is for pairs, unless closures or zones are asked for.
    pairs : int, optional
        The most pairs to add: by default 3.
    within_miles : float, optional
        How far apart paired schools may be: by default 2 miles.
    leave, leave_areas : list of str, optional
        The schools, and the areas, that a search for pairs or zones leaves alone.
    closures : int, optional
        How many schools to close: by default 1, if candidates or rules are given.
    candidates : list of str, optional
        The schools that may close. With no candidates and no rules, any school may.
    under, over : dict, optional
        Rules, such as `under={"full": 0.7}`. A school that meets all of them may close too.
    max_burden : float, optional
        The most that a group's part of those moved may be, as a multiple of its part of all.
    within_capacity : bool, default False
        Whether the answer must respect the schools' capacity.
    save : dict, optional
        How much of your own columns the closures must save, as in `{"upkeep": 500_000}`.
    rezone : bool or dict, default False
        True searches for attendance zones. A mapping is the `Plan` field of this name.
    max_travel, max_miles : float, optional
        The longest new trip, as a multiple of today's (by default 1.5), and in miles.
    max_size_change, max_moved : float, optional
        The part by which a school may grow or shrink (by default 0.15), and the part of all
        students who may be moved (by default 0.1).
    seconds : float, optional
        How long to improve the zones: by default 5 seconds.
    **settings
        Fields of `Plan`, which override the scenario's.

    Returns
    -------
    dict
        What `segdash plan --json` prints, such as `before`, `after` and `moved`. A search adds its
        answer, and for closures the `options` that best trade segregation against travel.

    Examples
    --------
    >>> best = segdash.plan(segdash.load("demo"), level="high", search=True, pairs=1)
    >>> print(f"{best['before']['dissimilarity']:.2f} {best['after']['dissimilarity']:.2f}")
    0.36 0.35
    """
    for_zones = {
        "max_travel": max_travel,
        "max_miles": max_miles,
        "max_size_change": max_size_change,
        "max_moved": max_moved,
        "leave_areas": _ids(leave_areas) or None,
    }
    for_zones = {key: value for key, value in for_zones.items() if value is not None}
    if isinstance(rezone, Mapping):
        settings["rezone"] = rezone
    if (for_zones or seconds is not None or rezone is True) and not (search and rezone is True):
        raise ScenarioError(
            "Limits on travel, size and students moved belong to a search for zones. Give both "
            "--search and --rezone."
        )
    if rezone is True:
        if any((pairs, within_miles, closures, candidates, under, over, max_burden, save)):
            raise ScenarioError(
                "A search for zones takes no options for pairs or closures. Run those searches "
                "first, and then find the zones on top of their plan."
            )
        asked = ZoneLimits(**for_zones, leave=_ids(leave), within_capacity=within_capacity)
        start = evaluate_plan(dataset, (scenario or Plan()).updated(**settings))
        return _zones(dataset, search_zones(start, asked), seconds)
    among = Candidates(candidates=_ids(candidates), under=under or {}, over=over or {})
    limits = Limits(max_burden=max_burden, within_capacity=within_capacity, save=save or {})
    of_pairs = pairs is not None or within_miles is not None or leave
    of_closures = closures is not None or among.has_candidates
    if (of_pairs or of_closures or limits != Limits()) and not search:
        raise ScenarioError(
            "Pairs, miles, closures, candidates and limits belong to a search. Add --search."
        )
    if of_pairs and of_closures:
        raise ScenarioError("A search is for pairs or for closures. Run one, and then the other.")
    start = evaluate_plan(dataset, (scenario or Plan()).updated(**settings))
    if not search:
        return start.summary()
    best: BestPairs | BestClosures
    if of_closures:
        best = search_closures(start, 1 if closures is None else closures, among, limits)
    else:
        most = USUAL_PAIRS if pairs is None else pairs
        miles = USUAL_MILES if within_miles is None else within_miles
        best = search_pairs(start, most, miles, _ids(leave), limits)
    if best.misses:
        raise ScenarioError(" ".join(unmet(best)))
    outcome = evaluate_plan(dataset, best.applied(start.plan))
    found = {"pairs": list(map(list, best.pairs))} if isinstance(best, BestPairs) else _sets(best)
    return found | {
        "optimal": best.optimal,
        "gain_means_little": means_little(start),
        "headline": finding(district_title(dataset, start.district), best, outcome)[0],
        "left_out": unplaced(start),
        **outcome.summary(),
    }


def _zones(dataset: Dataset, best: BestZones, seconds: float | None) -> dict[str, Any]:
    if seconds is not None and not 0 <= seconds <= LONGEST_SEARCH:
        raise ScenarioError(f"A search for zones runs for 0 to {LONGEST_SEARCH:,} seconds.")
    *_, answer = best.improved(USUAL_SECONDS if seconds is None else seconds)
    start = best.start
    outcome = evaluate_plan(dataset, best.applied(start.plan, answer))
    headline, detail = zones_finding(district_title(dataset, start.district), best, answer, outcome)
    return {
        "bound": min(best.bound(answer), outcome.first_day.dissimilarity),
        "optimal": answer.optimal,
        "gain_means_little": means_little(start),
        "headline": headline,
        "detail": detail,
        "by_moved": [{"moved": x, "dissimilarity": y} for x, y in best.by_moved(answer)],
        **outcome.summary(),
    }


def plan_zones(
    dataset: Dataset, scenario: Plan | None = None, path: str | Path | None = None
) -> dict[str, Any]:
    """Draw a plan's attendance zones as GeoJSON.

    Parameters
    ----------
    dataset : Dataset
        The data, with schools and homes.
    scenario : Plan, optional
        The plan. By default nothing changes.
    path : str or path, optional
        A file to write the zones to.

    Returns
    -------
    dict
        A collection with a feature for each school, which has its `school_id`.

    Examples
    --------
    >>> len(segdash.plan_zones(segdash.load("demo"), segdash.Plan(level="high"))["features"])
    23
    """
    zones = zones_geojson(evaluate_plan(dataset, scenario))
    if path:
        write_file(Path(path), json_text.encode(zones))
    return zones


def _sets(best: BestClosures) -> dict[str, Any]:
    options = [
        {
            "close": best.ids(each),
            "dissimilarity": best.frontier.tried[each][0],
            "expected_dissimilarity": best.first_day(each, expected=True).dissimilarity,
            "miles": best.frontier.tried[each][1],
        }
        for each in best.frontier.best
    ]
    candidates = best.ids(best.candidates.nonzero()[0])
    return {"close": options[0]["close"], "options": options, "candidates": candidates}


def _ids(schools: Sequence[str]) -> tuple[str, ...]:
    return tuple(filter(None, schools.split(",") if isinstance(schools, str) else schools))
