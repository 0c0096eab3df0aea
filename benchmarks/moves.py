"""The logit of zone choice against xlogit, and its memory on a million family-years."""

import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

from segdash.arrays import Floats
from segdash.models.moves import MoveFit, estimate_moves, link
from segdash.panels import moves_from_table, zones_from_table

ZONES, YEARS, POLICY_YEAR = 75, np.arange(1998, 2008), 2002


def made_up_district(rows: int, years_each: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    """White families' moves, each family seen in `years_each` years, and the zones."""
    rng = np.random.default_rng(0)
    white = rng.integers(50, 950, ZONES)
    score = white / 500 + rng.normal(0, 0.7, ZONES)
    zones = pd.DataFrame({"id": range(ZONES), "total": 1000, "white": white, "achievement": score})
    year, origin = np.resize(YEARS, rows), rng.integers(ZONES, size=rows)
    destination = origin.copy()
    for zone, post in np.ndindex(ZONES, 2):
        utility = (-0.4 - 0.5 * post) * (white < white[zone]) + 0.4 * (score > score[zone])
        utility[zone] = 5
        here = (origin == zone) & ((year > POLICY_YEAR) == post)
        destination[here] = rng.choice(ZONES, here.sum(), p=np.exp(utility) / np.exp(utility).sum())
    moves = pd.DataFrame({"family": np.arange(rows) // years_each, "year": year, "group": "white"})
    moves = moves.assign(origin=origin, destination=destination, achievement=rng.normal(size=rows))
    return moves, zones.merge(pd.DataFrame({"year": YEARS}), how="cross")


def ours(moves: pd.DataFrame, zones: pd.DataFrame, achievement: bool) -> MoveFit:
    """From the tables, with their validation, to errors clustered by family."""
    sample = link(moves_from_table(moves), zones_from_table(zones))
    return estimate_moves(sample, POLICY_YEAR, achievement=achievement)["white"]


def long_form(moves: pd.DataFrame, zones: pd.DataFrame, terms: tuple[str, ...]) -> Floats:
    """A row per family and zone, as xlogit takes it."""
    white, score = zones.groupby("id")[["white", "achievement"]].first().to_numpy().T
    origin, year = (moves[[column]].to_numpy() for column in ("origin", "year"))
    factors = {
        "less_white": white < white[origin],
        "hi_ach": score > score[origin],
        "stay": np.arange(ZONES) == origin,
        "year": year - POLICY_YEAR,
        "post": year > POLICY_YEAR,
        "achievement": moves[["achievement"]].to_numpy(),
    }
    values = np.ones((len(moves), ZONES, len(terms)))
    for position, term in enumerate(terms):
        for name in term.split(":"):
            values[..., position] *= factors[name]
    return values.reshape(-1, len(terms))


def against_xlogit(achievement: bool, families: int = 20_000) -> None:
    """xlogit is spared the making of its table and its numerical Hessian."""
    from xlogit import MultinomialLogit

    moves, zones = made_up_district(families, years_each=1)
    terms = ours(moves, zones, achievement).terms
    values = long_form(moves, zones, terms)
    ids, options = np.indices((families, ZONES)).reshape(2, -1)
    chosen = options == moves["destination"].to_numpy()[ids]
    turns = []
    for _ in range(3):
        start = time.process_time()
        fit = ours(moves, zones, achievement)
        middle = time.process_time()
        peer = MultinomialLogit()
        peer.fit(values, chosen, list(terms), options, ids, verbose=0, num_hess=False)
        turns.append((middle - start, time.process_time() - middle))
    own, other = np.median(turns, axis=0)
    print(f"{families:,} families by {ZONES} zones, {len(terms)} terms: {own:.3f} s")
    print(f"  xlogit: {other:.1f} s, {other / own:.0f} x as long (target: at least 20)")
    print(f"  Largest difference in a term: {np.abs(peer.coeff_ - fit.beta).max():.1e}")


def a_million_family_years() -> None:
    """The whole command, from CSV files, in a process of its own."""
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder) / name for name in ("moves.csv", "zones.csv")]
        for table, path in zip(made_up_district(1_000_000, len(YEARS)), paths, strict=True):
            table.round(4).to_csv(path, index=False)
        command = [sys.executable, "-m", "segdash", "moves", *map(str, paths), "--json"]
        subprocess.run([*command, f"--policy-year={POLICY_YEAR}"], check=True, capture_output=True)
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    megabytes = used.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    print(f"A million family-years with achievement: {used.ru_utime + used.ru_stime:.1f} s")
    print(f"  Peak memory: {megabytes:.0f} MB (target: under 1,000)")


def main() -> None:
    a_million_family_years()
    against_xlogit(achievement=False)
    against_xlogit(achievement=True)


if __name__ == "__main__":
    main()
