"""Made-up flows and family moves, drawn zone by zone from the papers' equations as written."""

from dataclasses import replace

import numpy as np
import pandas as pd

from segdash.panels import Flows, Units


def small_flows():
    """Two neighborhoods and two groups over three months."""
    rows = [
        (unit, period, group, count, 10, count - 10)
        for period in ("2003-11", "2003-12", "2004-01")
        for unit, counts in (("07", (300, 100)), ("12", (50, 250)))
        for group, count in zip(("white", "black"), counts, strict=True)
    ]
    rows += [("outside", period, group, None, 4, None) for _, period, group, *_ in rows[2::4]]
    rows += [("outside", period, "black", None, 3, None) for _, period, *_ in rows[-3:]]
    return pd.DataFrame(rows, columns=["id", "period", "group", "count", "inflow", "stayers"])


def zone_table(zones=12, years=range(2000, 2008), seed=0):
    rng = np.random.default_rng(seed)
    share = rng.uniform(0.1, 0.9, zones) + rng.normal(0, 0.03, (len(years), zones))
    total = rng.integers(400, 900, share.shape)
    return pd.DataFrame(
        {
            "id": np.tile([f"Z{zone:02d}" for zone in range(zones)], len(years)),
            "year": np.repeat(years, zones),
            "total": total.ravel(),
            "white": np.round(total * share.clip(0.02, 0.98)).ravel(),
            "achievement": (share + rng.normal(0, 0.4, share.shape)).ravel(),
        }
    )


def term_values(term, zones, origins, year, policy_year, achievement=None):
    """One term of the Charlotte model for every family and zone: [family, zone]."""
    today = zones[zones["year"] == year]
    share, score = (1 - today["white"] / today["total"]).to_numpy(), today["achievement"].to_numpy()
    factors = {
        "less_white": share > share[origins, None],
        "hi_ach": score > score[origins, None],
        "stay": np.arange(len(today)) == origins[:, None],
        "year": year - policy_year,
        "post": year > policy_year,
        "achievement": None if achievement is None else achievement[:, None],
    }
    values = np.ones((len(origins), len(today)))
    for name in term.split(":"):
        values = values * (year == int(name) if name.isdigit() else factors[name])
    return values


def move_table(zones, truth, families=1500, policy_year=2003, seed=0):
    """`truth` is {group: {term: beta}}."""
    rng = np.random.default_rng([seed, 1])  # A stream apart from the zones' own.
    ids = zones["id"].unique()
    tables = []
    for group, terms in truth.items():
        origin = rng.integers(len(ids), size=families)
        achievement = rng.normal(size=families)
        for year in zones["year"].unique():
            utility = rng.gumbel(size=(families, len(ids)))
            for term, beta in terms.items():
                utility += beta * term_values(term, zones, origin, year, policy_year, achievement)
            destination = utility.argmax(axis=1)
            columns = {
                "family": [f"PRIVATE-{group}-{number}" for number in range(families)],
                "year": year,
                "group": group,
                "origin": ids[origin],
                "destination": ids[destination],
                "achievement": achievement,
            }
            tables.append(pd.DataFrame(columns))
            origin = destination
    return pd.concat(tables, ignore_index=True)


TASTES = {
    "white": {"stay": 2.5, "less_white": -0.5, "hi_ach": 0.4, "less_white:post": -0.6},
    "minority": {"stay": 2.2, "less_white": 0.3, "hi_ach": 0.2},
}


RACES = ("white", "black", "hispanic")
RESPONSES = np.array([[-1.0, -0.6], [1.2, 0.0], [-0.3, 0.9]])
COSTS = np.array([7.0, 6.6, 6.8])
"""The moving costs with 60 neighborhoods. With more they rise, so that as many families stay."""


def sorting_flows(units=60, months=48, seed=0, amenity_persistence=None, inertia=1):
    """Flows by eq. 9 and 14, in expected numbers but for the stayers, who are drawn.

    Half of each valuation persists; or with `amenity_persistence`, an unobserved amenity does.
    """
    rng = np.random.default_rng(seed)
    counts = 1000 * rng.lognormal(0, 0.6, (3, units))
    carried = np.zeros_like(counts)
    history = []
    for _ in range(months):
        unseen = carried + rng.normal(0, 0.25, counts.shape)
        luck, after = rng.normal(size=counts.shape), counts
        for _ in range(5):
            values = RESPONSES @ (after / after.sum(axis=0))[1:] + unseen
            pull = np.exp(values) / np.exp(values).sum(axis=1, keepdims=True)
            stay = 0.8 * pull / (0.8 * pull + np.exp(-COSTS)[:, None] * 60 / units / inertia)
            stayers = (counts * stay + luck * np.sqrt(counts * stay * (1 - stay))).clip(0, counts)
            movers = (counts - stayers).sum(axis=1)
            after = stayers + pull * movers[:, None]
        counts = after
        carried = 0.5 * values if amenity_persistence is None else amenity_persistence * unseen
        history.append((counts, counts - stayers, stayers, movers / 4))
    ids = tuple(f"N{unit:04d}" for unit in range(units))
    periods = tuple(f"{2000 + month // 12}-{month % 12 + 1:02d}" for month in range(months))
    places = Units(ids, ids, *np.full((2, units), np.nan))
    return Flows(places, periods, RACES, *map(np.array, zip(*history, strict=True)))


def split_by_chance(flows, seed=0):
    """The last group as two, split afresh each month: the past moves only their shares' sum."""
    rng = np.random.default_rng(seed)

    def split(values):
        part = rng.uniform(0.4, 0.6, values[:, 2:].shape)
        return np.concatenate([values[:, :2], values[:, 2:] * part, values[:, 2:] * (1 - part)], 1)

    tables = {
        name: split(getattr(flows, name)) for name in ("counts", "inflows", "stayers", "outside")
    }
    return replace(flows, groups=(*RACES, "asian"), **tables)
