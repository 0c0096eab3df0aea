from segdash import TractScenario, evaluate_tract, tracts
from segdash.demo import demo_city
from segdash.wording.tracts.verdict import verdict


def test_a_small_tract_is_said_to_only_look_past_its_point():
    table = tracts(demo_city()).query("year == 2020 and share > inverse")
    looks, really = (
        table[(table["share"] <= table["inverse_adjusted"]) == side] for side in (1, 0)
    )

    def second(rows, **settings):
        asked = TractScenario(unit=rows["id"].iloc[0], **settings)
        return verdict(evaluate_tract(demo_city(), asked))[1]

    typical = looks["inverse_adjusted"].iloc[0]
    assert f"because it is small: at a typical size the point is {typical:.0%}" in second(looks)
    assert "small" not in second(really) + second(looks, size="adjusted")
