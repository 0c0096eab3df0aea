"""Links to the School and Neighborhood pages, drawn at random over real places and every lever."""

import random
from urllib.parse import urlencode

import numpy as np

_SCHOOL_MODELS = (
    *({}, {}, {}, {}),
    {"responses": "published", "dynamics": "curve"},
    {"responses": "estimated", "dynamics": "curve"},
    {"responses": "-2,6", "dynamics": "curve"},
    {"responses": "published"},
    {"responses": "estimated", "dynamics": "paper"},
    {"responses": "-1,1.5"},
    {"v": 1},
)
_TRACT_MODELS = (
    *({}, {}, {}, {}),
    {"responses": "published", "dynamics": "curve"},
    {"responses": "-2,6", "dynamics": "curve"},
    {"responses": "estimated", "dynamics": "paper"},
    {"responses": "estimated"},
    {"v": 1},
)
_SHARED = ("none", "draw-white", "draw-minority", "response-white", "response-minority", "turnover")
LEVERS = {
    "schools": (*_SHARED, "amenity-teachers", "amenity-lunch", "seats", "band", "partner", "close"),
    "tracts": (*_SHARED, "households", "integration"),
}
_VALUES = {
    "draw-white": (-0.9, -0.3, 0.02, 0.3, 1, 2),
    "draw-minority": (-0.5, 0.1, 0.3, 1),
    "response-white": (-9, -4.5, -1, 0, 3),
    "response-minority": (-6, 0, 2.5, 6.35, 11),
    "turnover": (0, 0.05, 0.4, 1),
    "amenity-teachers": (-0.005, 0.01),
    "amenity-lunch": (-0.2, 0.01),
    "seats": (0.5, 0.9, 1.2),
    "band": ("0.4,0.6", "0,0.7", "0.3,1"),
    "close": ("true",),
    "households": (1, 100, 500, 3000),
    "integration": (0.25, 1),
}
_INDICES = ("clotfelter", "exposure", "isolation", "theil")


def links(panel, count, seed, among=None):
    """Each takes the next lever and the next model, so that a few hundred meet most pairs."""
    chance = random.Random(seed)
    is_school = panel.kind == "schools"
    models, levers = _SCHOOL_MODELS if is_school else _TRACT_MODELS, LEVERS[panel.kind]
    among = np.ones(len(panel.units.ids), dtype=bool) if among is None else among
    places, turn = _places(panel, among, chance), chance.randrange(1000)
    for at in range(turn, turn + count):
        unit, period = chance.choice(places)
        year = panel.years[period]
        link = {"unit": panel.units.ids[unit], **models[at % len(models)]}
        if period < np.flatnonzero(panel.present[:, unit])[-1]:
            link["year"] = year
        if chance.random() < 0.5:
            link["years"] = chance.choice((0, 1, 2, 5, 5, 15, 15, 25, 40))
        if chance.random() < 0.15:
            link["index"] = chance.choice(_INDICES)
        others = [panel.units.ids[each] for each in np.flatnonzero(panel.present[period] & among)]
        others.remove(link["unit"])
        for lever in [levers[at % len(levers)], *chance.sample(levers, chance.choice((0, 0, 1)))]:
            link |= _lever(lever, chance, year, others, is_school=is_school)
        if is_school and chance.random() < 0.2:
            link |= _goal(chance)
        yield urlencode(link)


def _places(panel, among, chance):
    """A unit and a period: mostly mixed ones, with the tiny, the lopsided and the closed."""
    last = len(panel.years) - 1
    sizes, shares = panel.counts[last].sum(axis=0), np.nan_to_num(panel.shares[last], nan=0.5)
    is_open = np.flatnonzero(panel.present[last] & among).tolist()
    mixed = [unit for unit in is_open if 0.15 < shares[unit] < 0.85]
    by_share = sorted(is_open, key=shares.__getitem__)
    odd = [min(is_open, key=sizes.__getitem__), by_share[0], by_share[-1], chance.choice(is_open)]
    places = [(unit, last) for unit in [*chance.sample(mixed, min(12, len(mixed))), *odd]]
    if last:
        earlier = max(last - 3, 1) if last > 2 else last - 1
        places += [(unit, earlier) for unit in mixed if panel.present[earlier, unit]][:2]
        gone = panel.present[earlier] & ~panel.present[earlier + 1 :].any(axis=0) & among
        places += [(unit, earlier) for unit in np.flatnonzero(gone)[:2]]
    return places


def _lever(lever, chance, year, others, *, is_school):
    if lever == "none":
        return {}
    link = {lever: chance.choice(others if lever == "partner" else _VALUES[lever])}
    if lever.startswith("response-") and chance.random() < 0.8:
        link["meaning"] = chance.choice(("change", "change", "estimate"))
    if lever == "partner":
        link["partnership"] = chance.choice(("pair", "merge"))
    timed = "draw" if lever.startswith(("draw-", "amenity-")) else lever
    if is_school and timed in ("draw", "seats", "band") and chance.random() < 0.4:
        link["scope"] = chance.choice(("district-level", "district", "city"))
    if is_school and timed in ("draw", "seats", "band", "partner", "close"):
        first, last = chance.choice(((1, 3), (3, 6), (4, 60)))
        if chance.random() < 0.3:
            link[f"{timed}-years"] = f"{year + first},{year + last}"
    return link


def _goal(chance):
    if chance.random() < 0.3:
        return {"goal": chance.choice(("below-tipping", "above-tipping"))}
    return {
        "target": chance.choice(("0.4,0.6", "0,0.7", "0.5,1")),
        "within": chance.choice((5, 10)),
    }
