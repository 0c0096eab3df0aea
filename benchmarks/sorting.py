"""How the sorting model's time grows with the number of neighborhoods, and its repaint."""

import time
from collections.abc import Callable
from functools import partial

import numpy as np

from benchmarks.repaint import against_bare_page
from segdash.demo import SEED
from segdash.demo.flows import demo_flows
from segdash.models.sorting import estimate_sorting, estimated_city, simulate_sorting
from segdash.panels import Flows


def estimate(flows: Flows) -> tuple[str, ...]:
    """The notes call for the first stages too."""
    return estimate_sorting(flows).notes


def compare(label: str, once: Callable[[], object], tenfold: Callable[[], object]) -> None:
    turns = np.zeros((7, 2))
    for turn, size in np.ndindex(turns.shape):
        start = time.process_time()
        (once, tenfold)[size]()
        turns[turn, size] = time.process_time() - start
    small, large = np.median(turns, axis=0) * 1000
    print(f"{label}: {small:.0f} ms, and {large:.0f} ms with ten times the neighborhoods")
    print(f"  That is {large / small:.1f} x the time (target: at most 12)")


def main() -> None:
    cities = [demo_flows(SEED, count) for count in (224, 2_240, 22_400)]
    starts = [estimated_city(flows, estimate_sorting(cities[0]).iv) for flows in cities]
    for at in (0, 1):
        size = f"{len(cities[at].units):,} neighborhoods"
        fits = (partial(estimate, flows) for flows in cities[at : at + 2])
        compare(f"Estimating {size} over 180 months", *fits)
        runs = (partial(simulate_sorting, city) for city in starts[at : at + 2])
        compare(f"Simulating {size} for 240 months", *runs)
    against_bare_page("/city/sorting", "cost", ["trajectory", "flux"], target=2)


if __name__ == "__main__":
    main()
