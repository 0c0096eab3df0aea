"""A goal and a slider's step among 100,000 made-up schools, beside one of their counties alone."""

import time
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import expit

from segdash import Dataset, create_app
from segdash.panels import from_table
from segdash.web import Settings

_COUNTIES, _SCHOOLS, _LAST_YEAR = 100, 1000, 2020
_LEVELS = ("elementary", "elementary", "elementary", "middle", "high")


def made_up(counties: int, years: int = 10, *, named: bool = True) -> Dataset:
    """Each county's schools are the same in a file of any size.

    Unless its county and district are `named` on each school, the file is one market.
    """
    parts = []
    for county in range(counties):
        random = np.random.default_rng(county)
        odds = random.normal(0, 1.5, _SCHOOLS) + random.normal(0.03, 0.1, (years, _SCHOOLS)).cumsum(
            axis=0
        )
        total = random.integers(100, 1000, _SCHOOLS)
        schools = {
            "id": [f"c{county}s{at}" for at in range(_SCHOOLS)],
            "name": [f"Made-up Community School {county}.{at}" for at in range(_SCHOOLS)],
            "level": np.resize(_LEVELS, _SCHOOLS),
            "lat": 33 + county // 10 + random.uniform(0, 0.5, _SCHOOLS),
            "lon": -100 + county % 10 + random.uniform(0, 0.5, _SCHOOLS),
            "total": total,
        }
        if named:
            districts = [f"District {county}.{at // 25}" for at in range(_SCHOOLS)]
            schools |= {"metro": f"County {county}", "district": districts}
        for year, each in enumerate(odds, _LAST_YEAR - years + 1):
            white = random.binomial(total, expit(-each))
            black = (total - white) * (1 + np.arange(_SCHOOLS) % 7) // 9
            counts = {"white": white, "black": black, "hispanic": (total - white - black) * 4 // 5}
            parts.append(pd.DataFrame(schools | {"year": year} | counts))
    return Dataset("made-up", "Made up", from_table(pd.concat(parts, ignore_index=True), "schools"))


def seconds(client: Any, route: str, schools: range) -> float:
    taken = []
    for school in schools:
        start = time.process_time()
        reply = client.get(f"/_update/{route}&unit=c0s{school}")
        assert reply.status_code == 200, reply.text
        taken.append(time.process_time() - start)
    return float(np.median(taken))


if __name__ == "__main__":
    whole, county = (
        create_app(made_up(count), Settings()).server.test_client() for count in (_COUNTIES, 1)
    )
    for name, route, schools in [
        ("The first goal", "settled/schools/goals?target=0.2,0.3", range(1)),
        ("A later goal", "settled/schools/goals?target=0.2,0.3", range(1, 8)),
        ("A slider's step", "live/schools?draw-white=0.2", range(15)),
        ("A slider at rest", "settled/schools?draw-white=0.2", range(7)),
    ]:
        ours, alone = (seconds(client, route, schools) for client in (whole, county))
        print(f"{name}: {1000 * ours:,.0f} ms, or {ours / alone:.1f} x that in the county alone")
