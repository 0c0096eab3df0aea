import pickle

import numpy as np
import pytest
import shapely
from shapely.geometry import shape

from segdash.demo import demo_city


def test_the_demo_blocks_tile_the_city_and_hold_its_tracts_children():
    city = demo_city()
    homes = city.homes
    assert homes.provenance.simulated
    assert homes not in city.tables
    assert {(len(block), block[:2]) for block in homes.units.ids} == {(15, "99")}
    assert 6000 < len(set(homes.units.ids)) == len(homes.units) < 8000
    assert shapely.coverage_is_valid([shape(each) for each in homes.units.boundaries.values()])
    children = city.tracts.extras["children"][-1].sum()
    assert homes.counts["total"].sum() == pytest.approx(children, rel=0.01)


def test_nearly_every_demo_school_stands_in_a_whole_zone_that_it_resembles():
    city = demo_city()
    homes, schools = city.homes, city.schools
    zones = [shape(each) for each in city.attendance.shapes]
    zoned = [schools.position(each) for each in city.attendance.schools]
    assert schools.present[-1, zoned].all()
    assert 0.9 < len(set(zoned)) / schools.present[-1].sum() < 1
    assert {zone.geom_type for zone in zones} == {"Polygon"}
    assert shapely.contains_xy(zones, schools.units.lon[zoned], schools.units.lat[zoned]).all()
    points = shapely.points(homes.units.lon, homes.units.lat)
    zone, block = shapely.STRtree(points).query(zones, "contains")
    assert set(np.bincount(block, minlength=len(points))) == {3}
    white, total = (np.bincount(zone, homes.counts[key][block]) for key in ("white", "total"))
    assert 0.03 < np.abs(1 - white / total - schools.shares[-1, zoned]).mean() < 0.1


def test_the_function_that_makes_a_table_on_demand_can_be_sent_to_a_job():
    for kind in ("homes", "attendance"):
        assert pickle.loads(pickle.dumps(vars(demo_city())[kind]))() is getattr(demo_city(), kind)
