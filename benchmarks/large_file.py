"""A goal and a slider's step among 100,000 made-up schools, beside one of their counties alone."""

import time
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import expit

from segdash import Dataset, create_app
from segdash.panels import from_table
from segdash.web import Settings

_COUNTIES, _SCHOOLS, _YEARS = 100, 1000, range(2011, 2021)


def made_up(counties: int) -> Dataset:
    """Each county's schools are the same in a file of any size."""
    parts = []
    for county in range(counties):
        random = np.random.default_rng(county)
        odds = random.normal(0, 1.5, _SCHOOLS) + random.normal(
            0.03, 0.1, (len(_YEARS), _SCHOOLS)
        ).cumsum(axis=0)
        total = random.integers(100, 1000, _SCHOOLS)
        schools = {
            "id": [f"c{county}s{at}" for at in range(_SCHOOLS)],
            "metro": f"County {county}",
            "district": [f"District {county}.{at // 25}" for at in range(_SCHOOLS)],
            "lat": 33 + county // 10 + random.uniform(0, 0.5, _SCHOOLS),
            "lon": -100 + county % 10 + random.uniform(0, 0.5, _SCHOOLS),
            "total": total,
        }
        parts += [
            pd.DataFrame(schools | {"year": year, "white": random.binomial(total, expit(-each))})
            for year, each in zip(_YEARS, odds, strict=True)
        ]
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
