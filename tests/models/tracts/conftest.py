import pytest

from segdash.catalog import load
from segdash.models.tracts import TractEstimates


@pytest.fixture(scope="session")
def six_metros(real_file):
    return TractEstimates(load(real_file("tracts/metro_tracts_1990_2000.csv")).tracts)
