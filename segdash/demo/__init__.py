"""A simulated city, generated from a seed by the models themselves."""

from functools import cache

from segdash.datasets import Dataset
from segdash.demo.schools import demo_schools

DEMO_NAME = "demo"
SEED = 2012


@cache
def demo_city() -> Dataset:
    """About 600 made-up schools over 12 years, with amenities and places."""
    return Dataset(name=DEMO_NAME, title="Demo city (simulated)", schools=demo_schools(SEED))
