import math

import pytest

from segdash import Dataset, estimate_moves, moves_from_table, zones_from_table
from tests.support.movers import TASTES, move_table, zone_table


def test_choose_the_policy_year_undo_the_change_and_see_no_family(dashboard):
    zones = zone_table()
    moves = move_table(zones, TASTES, families=5000, policy_year=2004)
    moves = moves[(moves["year"] != 2001) | moves["family"].str.endswith("000")]
    district = Dataset(
        "district", "District", moves=moves_from_table(moves), zones=zones_from_table(zones)
    )
    view = dashboard("/", district)
    replies = []
    view.page.on("response", lambda reply: "_update" in reply.url and replies.append(reply))
    assert "choose the real one" in view.notes()

    view.choose("policy-year", "2004")
    change = estimate_moves(district, 2004, achievement=False)["white"].change()
    assert view.text("#verdict").startswith("After 2004, white families who moved were more")
    assert f"{change.odds_ratio:.2f} times what the earlier trend implied" in view.text("#verdict")

    odds = view.traces("odds-white")["By year"]
    assert odds["x"] == [2000, *range(2002, 2008)]
    assert odds["y"][-1] == pytest.approx(math.exp(0.5 + 0.6), rel=0.25)
    assert all(reach > 0 for reach in odds["error_y"]["array"])
    assert "2001" + " hidden" * 6 in view.text("#counts")

    index = view.traces("index")
    assert index["Scenario"]["y"][-1] < index["Observed"]["y"][-1]
    assert "had behavior not changed" in view.text("#index-title")
    view.set("undone", 0)
    assert view.traces("index")["Scenario"]["y"] == index["Observed"]["y"]

    view.choose("achievement", "Allow for it")
    assert view.traces("odds-white")["By year"]["y"] != odds["y"]
    assert len(replies) > 3
    assert "PRIVATE" not in view.page.content() + "".join(reply.text() for reply in replies)
