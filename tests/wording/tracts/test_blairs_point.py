from segdash import TractScenario, evaluate_tract, load, tracts
from segdash.demo import demo_city
from segdash.wording.tracts.blairs_point import card_text, card_title


def test_a_small_tract_is_said_to_only_look_past_its_point():
    table = tracts(demo_city()).query("year == 2020 and share > inverse")
    looks, really = (
        table[(table["share"] <= table["inverse_adjusted"]) == side] for side in (1, 0)
    )

    def card(rows, **settings):
        asked = TractScenario(unit=rows["id"].iloc[0], **settings)
        return card_text(evaluate_tract(demo_city(), asked))

    typical = looks["inverse_adjusted"].iloc[0]
    assert f"because it is small: at a typical size the point is {typical:.0%}" in card(looks)
    assert "small" not in card(really) + card(looks, size="adjusted")


def test_the_card_says_when_white_residents_are_moving_in(real_file):
    metros = load(real_file("history/metro_tracts_2000_2020.csv.gz"))
    outcome = evaluate_tract(metros, TractScenario(unit="17031221300"))
    assert all(share in card_text(outcome) for share in ("81%", "43%"))
    assert outcome.share < outcome.tipping_point or "moved in" in card_title(outcome)
