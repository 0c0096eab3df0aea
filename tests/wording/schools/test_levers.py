from dataclasses import replace

from segdash.demo import demo_city
from segdash.models.schools.published_values import published_cautions
from segdash.scenarios.schools.amenities import amenity_levers
from segdash.wording.schools.levers import amenity_caution


def test_only_a_borrowed_effect_carries_the_papers_caution():
    levers = amenity_levers(demo_city().schools, False)
    doubted = {key: text for key, lever in levers.items() if (text := amenity_caution(lever))}
    assert doubted == published_cautions() != {}
    assert not any(amenity_caution(replace(levers[key], origin="estimated")) for key in doubted)
