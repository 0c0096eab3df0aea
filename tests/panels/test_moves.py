import pandas as pd
import pytest

from segdash import store
from segdash.errors import InputError
from segdash.panels import Dataset, moves_from_table, zones_from_table
from tests.support.movers import TASTES, move_table, zone_table

ZONES = zone_table(zones=4, years=[2000, 2001])
MOVES = move_table(ZONES, TASTES, families=20)


def changed(table, row, **cells):
    table = table.astype(object)
    for column, value in cells.items():
        table.loc[row, column] = value
    return table


def test_moves_keep_the_choices_and_drop_the_ids():
    moves = moves_from_table(MOVES)
    assert (moves.families, moves.years, moves.groups) == (40, (2000, 2001), tuple(TASTES))
    kept = moves.to_table()
    assert kept["destination"].tolist() == MOVES["destination"].tolist()
    assert "PRIVATE" not in kept.to_csv() + str(vars(moves))
    assert repr(moves) == "<Moves of 40 families, 2000 to 2001>"


def test_small_totals_are_hidden_and_cannot_be_had_by_subtraction():
    few = MOVES.query("not (year == 2001 and group == 'minority' and index < 77)")
    totals = moves_from_table(few).totals()
    assert totals == {2000: {"total": 40, "white": 20}, 2001: {"total": 23, "white": None}}


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (changed(MOVES, 2, year="last"), "Row 3 .* year is not a number"),
        (changed(MOVES, 2, destination=None), "Row 3 .* destination is missing"),
        (changed(MOVES, 2, achievement="good"), "Row 3 .* achievement is not a number"),
        (changed(MOVES, 22, year=2000), "Row 23 .* family and year appear twice"),
        (MOVES.assign(group=MOVES["family"]), "group has 40 different values"),
    ],
)
def test_faulty_moves_are_refused_without_naming_a_family(table, message):
    with pytest.raises(InputError, match=message) as refused:
        moves_from_table(table)
    assert "PRIVATE" not in str(refused.value)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (changed(ZONES, 1, white=5000), "Row 2 .* white exceeds the total"),
        (changed(ZONES, 1, achievement=None), "Row 2 .* achievement is missing"),
        (changed(ZONES, 1, id="Z00"), "Row 2 .* zone and year appear twice"),
    ],
)
def test_faulty_zones_are_refused(table, message):
    with pytest.raises(InputError, match=message):
        zones_from_table(table)


def test_a_zone_id_may_recur_at_another_level():
    zones = zones_from_table(
        pd.concat([ZONES.assign(level="HS"), ZONES.assign(level="Elementary")])
    )
    assert zones.levels == ("elementary", "high")
    assert zones.ids == ("Z00", "Z01", "Z02", "Z03") * 2


def test_moves_and_zones_come_back_whole_from_the_store():
    moves, zones = moves_from_table(MOVES.assign(level="high")), zones_from_table(ZONES)
    saved = Dataset("move-town", "Move Town", moves=moves, zones=zones)
    store.save(saved)
    found = store.read("move-town")
    store.delete("move-town")
    assert found.fingerprint == saved.fingerprint
