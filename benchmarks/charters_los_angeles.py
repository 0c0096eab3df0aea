"""The charter model on Los Angeles County: its cost, its test, and what its assumptions do."""

import resource
import time
from pathlib import Path

import numpy as np
import pandas as pd

from segdash.catalog import load
from segdash.cli.output import print_table
from segdash.models.charters import Assumptions, Levers, build_market, fit_market, project
from segdash.models.charters.backtest import hold_out, ranking
from segdash.models.charters.inputs.geography import Plane, nearest
from segdash.models.charters.inputs.market import CHARTER, Market
from segdash.models.charters.supply.potential_entrants import charters_near
from segdash.wording.charters import tables

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
FILES = ("schools/la_county_with_charters_2010_2012.csv", "tracts/us_tracts_2000.csv")


def washingtons_trips() -> None:
    """How far students really go, as a check on the distance term. Homes are at cluster centers."""
    flows = pd.read_csv(DATA / "flows" / "dc_cluster_to_school_2012.csv")
    centers = pd.read_csv(DATA / "flows" / "dc_cluster_centres.csv", index_col="id")
    flows = flows.join(centers, on="cluster").dropna(subset=["latitude", "lat_ctr"])
    lat, lon = flows[["latitude", "lat_ctr"]].to_numpy(), flows[["longitude", "lon_ctr"]].to_numpy()
    miles = np.hypot(*np.diff(Plane(lat.mean(), lon.mean()).places(lat, lon))[..., 0])
    counts = flows["count"].to_numpy()
    low, high = (np.average(miles, weights=np.where(counts < 0, few, counts)) for few in (1, 9))
    print(f"Washington's mean trip: {low:.1f} to {high:.1f} miles, as hidden counts are 1 or 9")


def earlier_openings(market: Market) -> None:
    """The founders' rule on the years that chose it. Only charters that lasted are in the file."""
    schools, sizes, scores = market.schools, market.site_sizes[0], {}
    places, charter = schools.places[-1], schools.sector == CHARTER
    site = nearest(places, market.sites)
    for year in range(2003, 2012):
        there, new = charter & (schools.opened < year), charter & (schools.opened == year)
        rules = {
            "founders": sizes * (1 + charters_near(market.sites, places[:, there])),
            "children": sizes,
            "charters": np.bincount(site[there], minlength=len(sizes)),
        }
        opened = np.bincount(site[new], minlength=len(sizes)) > 0
        scores[year] = {name: ranking(values, opened).auc for name, values in rules.items()}
    table = pd.DataFrame(scores)
    count = (charter & np.isin(schools.opened, table.columns)).sum()
    print(
        f"AUC for {count} earlier openings",
        table.assign(mean=table.mean(axis=1)).round(2),
        sep="\n",
    )


def main() -> None:
    county = load(*(DATA / name for name in FILES))
    schools, tracts = county.require("schools"), county.require("tracts")
    for same_race in (0, 1, 2, 3):
        assumptions, start = Assumptions(same_race=same_race), time.process_time()
        fit = fit_market(build_market(schools, tracts, assumptions), assumptions)
        fitted = time.process_time()
        miles = project(fit, Levers()).miles[0, 0]
        distance = fit.demand.estimates.estimated.get("distance")
        misfit = fit.demand.misfit[-1][:, fit.today.school].std()
        print(
            f"same_race {same_race}: distance {distance}, mean trip {miles:.2f} miles, misfit "
            f"{misfit:.3f}, share error {fit.demand.largest_share_error:.0e}; "
            f"{fitted - start:.0f} s to fit, {time.process_time() - fitted:.1f} s for a scenario",
            flush=True,
        )
        if not same_race:
            print(fit.summary().to_string(), *fit.notes, sep="\n")
            print_table(*tables.of_holdout(hold_out(schools, tracts, assumptions)))
            earlier_openings(fit.market)
    washingtons_trips()
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    print(f"Peak memory: {peak:.2f} GB (target: under 4)")


if __name__ == "__main__":
    main()
