import numpy as np
import pytest
import shapely
from shapely.geometry import shape

from segdash.demo import SEED, demo_city
from segdash.demo.tracts import demo_tracts


@pytest.fixture(scope="module")
def tracts():
    return demo_city().tracts


@pytest.fixture(scope="module")
def shapes(tracts):
    return np.array([shape(tracts.units.boundaries[unit]) for unit in tracts.units.ids])


def test_the_same_seed_gives_the_same_simulated_tracts(tracts):
    assert demo_tracts(SEED).fingerprint == tracts.fingerprint
    assert tracts.provenance.simulated


def test_shapes_hold_their_centers_and_do_not_overlap(tracts, shapes):
    assert shapely.is_valid(shapes).all()
    assert shapely.contains_xy(shapes, tracts.units.lon, tracts.units.lat).all()
    assert shapely.union_all(shapes).area == pytest.approx(shapely.area(shapes).sum(), rel=1e-4)


def test_the_parts_of_a_tract_add_up(tracts):
    white, minority = tracts.counts.swapaxes(0, 1)
    extras = tracts.extras
    assert (sum(extras[f"white_income_{n}"] for n in (1, 2, 3)) == white).all()
    assert (extras["black"] + extras["hispanic"] + extras["asian"] == minority).all()
    assert (extras["owners"] <= extras["households"]).all()


def test_schools_stand_in_tracts_of_a_like_mix(tracts, shapes):
    schools = demo_city().schools
    points = shapely.points(schools.units.lon, schools.units.lat)
    school, tract = shapely.STRtree(shapes).query(points, predicate="within")
    assert len(school) > 0.97 * len(points)
    pairs = np.stack([schools.shares[-1, school], tracts.shares[-1, tract]])
    assert np.corrcoef(pairs[:, np.isfinite(pairs[0])])[0, 1] > 0.6
    students = np.nansum(schools.totals[-1])
    assert tracts.extras["children"][-1].sum() == pytest.approx(students, rel=0.15)
