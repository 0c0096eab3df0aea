"""The demo city's attendance zones and its families' moves, drawn from the conditional logit."""

from dataclasses import replace

import numpy as np
from scipy.special import expit, logit, softmax

from segdash.arrays import Floats, Indices
from segdash.demo import geography
from segdash.models.moves.zone_classes import ATTRIBUTES, CLASSES, choice_set
from segdash.panels import Moves, Provenance, Zones

YEARS = tuple(range(2013, 2025))
POLICY_YEAR = 2018
"""The last year before the made-up end of the demo's busing plan."""
TERMS = {
    "white": {
        "less_white": -0.35,
        "less_white:post": -0.4,
        "less_white:post:year": -0.06,
        "less_white:achievement": -0.1,
        "hi_ach": 0.3,
        "hi_ach:achievement": 0.15,
        "stay": 5.1,
    },
    "minority": {"less_white": 0.75, "hi_ach": 0.25, "less_white:hi_ach": -0.1, "stay": 5.3},
}
"""The true terms. Any other is zero."""

# Zones, and families with a child at that level.
_LEVELS = {"elementary": (48, 15_000), "middle": (24, 8_000), "high": (16, 9_000)}
_SIMULATED = Provenance(sources=("Simulated by segdash",), simulated=True)


def demo_moves(seed: int) -> tuple[Moves, Zones]:
    """Zones' counts are those of the families themselves, so each year's moves make the next's."""
    rng = np.random.default_rng([seed, 2002])
    sizes, families = np.array(list(_LEVELS.values())).T
    zone_level, level = (np.repeat(np.arange(len(_LEVELS)), each) for each in (sizes, families))
    places = geography.scatter(len(zone_level), rng)
    share = expit(
        0.8 * logit(geography.minority_share(places)) + rng.normal(-0.4, 0.3, len(places.T))
    )
    scores = -1.2 * (share - share.mean()) + rng.normal(0, 0.45, len(share))
    scores = (scores + rng.normal(0, 0.1, (len(YEARS), len(share)))).round(3)
    origin = (np.cumsum(sizes) - sizes)[level] + rng.integers(sizes[level])
    group = (rng.random(len(origin)) < share[origin]).astype(np.intp)
    achievement = rng.normal(size=len(origin)).round(1)

    names = list(_LEVELS)
    ids = tuple(f"{names[at][0].upper()}{zone:02d}" for zone, at in enumerate(zone_level, 1))
    counts = np.zeros((len(YEARS), 2, len(ids)))
    zones = Zones(ids, zone_level, tuple(names), YEARS, counts.copy(), scores, _SIMULATED)
    homes = [origin]
    for period, year in enumerate(YEARS):
        np.add.at(counts[period], (group, homes[-1]), 1)
        zones = replace(zones, counts=counts.copy())
        tastes = _tastes(group, achievement, year)
        homes.append(_choose(zones, period, homes[-1], tastes, rng))

    def every_year(values: Indices) -> Indices:
        return np.tile(values, len(YEARS))

    moves = Moves(
        family=every_year(np.arange(len(origin))),
        year=np.repeat(YEARS, len(origin)),
        group=every_year(group),
        level=every_year(level),
        origin=np.concatenate(homes[:-1]),
        destination=np.concatenate(homes[1:]),
        achievement=np.tile(achievement, len(YEARS)),
        groups=tuple(TERMS),
        levels=zones.levels,
        zones=ids,
        provenance=_SIMULATED,
    )
    return moves, zones


def _tastes(group: Indices, achievement: Floats, year: int) -> Floats:
    """Each family's weight on each attribute of a zone, [family, attribute]."""
    post = float(year > POLICY_YEAR)
    traits = {"": 1.0, ":post": post, ":post:year": post * (year - POLICY_YEAR)}

    def weights(trait: str) -> Floats:
        return np.array([[own.get(key + trait, 0) for key in ATTRIBUTES] for own in TERMS.values()])

    shared = np.sum([value * weights(trait) for trait, value in traits.items()], axis=0)
    return np.asarray(shared[group] + weights(":achievement")[group] * achievement[:, None])


def _choose(
    zones: Zones, period: int, homes: Indices, tastes: Floats, rng: np.random.Generator
) -> Indices:
    """Each family draws a class of zones, and then one of its zones evenly."""
    chosen = homes.copy()
    weights = softmax(CLASSES @ tastes.T, axis=0)
    for level in range(len(zones.levels)):
        members, classes = choice_set(zones, period, level)
        families = np.flatnonzero(zones.level[homes] == level)
        origin = np.searchsorted(members, homes[families])
        sizes = np.array([(classes == kind).sum(axis=1) for kind in range(len(CLASSES))])
        cumulative = np.cumsum(weights[:, families] * sizes[:, origin], axis=0)
        kind = (cumulative < rng.random(len(families)) * cumulative[-1]).sum(axis=0)
        rank = (np.cumsum(sizes, axis=0) - sizes)[kind, origin] + rng.integers(sizes[kind, origin])
        chosen[families] = members[np.argsort(classes, axis=1, kind="stable")[origin, rank]]
    return chosen
