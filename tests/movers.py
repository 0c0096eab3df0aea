"""Made-up flows and family moves, drawn zone by zone from the papers' equations as written."""

import numpy as np
import pandas as pd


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


def move_table(zones, truth, families=1500, policy_year=2003, seed=0, habit=0.0):
    """`truth` is {group: {term: beta}}; `habit` spreads families' lasting wish to stay."""
    rng = np.random.default_rng(seed)
    ids = zones["id"].unique()
    tables = []
    for group, terms in truth.items():
        origin = rng.integers(len(ids), size=families)
        achievement, rooted = rng.normal(size=(2, families))
        for year in zones["year"].unique():
            utility = rng.gumbel(size=(families, len(ids)))
            utility[np.arange(families), origin] += habit * rooted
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
