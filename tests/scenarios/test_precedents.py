import numpy as np
import pytest

from segdash.scenarios.precedents import precedents
from tests.support.panels import dataset_of

# White and minority students in 2001 and in 2006. The giant holds the market's totals still.
SCHOOLS = {
    "chosen": ((100, 100), (200, 200)),
    "giant": ((1e7, 1e5), (1e7, 1e5)),
    "drew 40%": ((100, 100), (140, 100)),
    "drew 100%": ((100, 100), (200, 100)),
    "drew 20%": ((100, 100), (120, 100)),
    "added a grade": ((100, 100), (150, 150)),
    "lost the others": ((100, 100), (100, 50)),
    "lost half": ((100, 100), (50, 100)),
    "still": ((120, 80), (120, 80)),
    "another mix": ((40, 160), (120, 160)),
    "tiny": ((30, 30), (90, 30)),
    "closed": ((100, 100), (0, 0)),
}


def found(group, draw, schools=SCHOOLS, year=2006, **by_school):
    before, after = np.moveaxis(np.array(list(schools.values()), dtype=float), 0, -1)
    counts = np.array([after, *[before] * 5, after])
    panel = dataset_of(counts[:, 0], counts[:, 1], name=list(schools), **by_school).schools
    return precedents(panel, year, "S000", group, draw)


@pytest.mark.parametrize(
    ("group", "draw", "names"),
    [
        (0, 0.1, ["drew 20%", "drew 40%", "drew 100%"]),
        (0, 0.3, ["drew 40%", "drew 100%"]),
        (0, -0.3, ["lost half"]),
        (1, -0.3, ["lost the others"]),
    ],
)
def test_only_like_schools_that_drew_the_one_group_count(group, draw, names):
    result = found(group, draw)
    assert result[:4] == (2001, 2006, 7, len(names))
    assert [each.name for each in result.examples] == names
    assert [each[2:] for each in result.examples] == [
        tuple(year[group] for year in SCHOOLS[name]) for name in names
    ]


def test_where_none_saw_as_much_the_nearest_are_shown():
    result = found(0, 1.5)
    assert result.seen == 0
    assert [each.name for each in result.examples] == ["drew 100%", "drew 40%", "drew 20%"]


def test_growth_that_the_whole_market_shared_is_no_draw():
    assert found(0, 0.3, SCHOOLS | {"giant": ((1e7, 1e5), (1.2e7, 1e5))}).seen == 1


@pytest.mark.parametrize(("peers", "similar"), [(49, 56), (50, 50)])
def test_fifty_like_schools_of_its_level_are_enough_to_stand_alone(peers, similar):
    schools = SCHOOLS | {f"peer {n}": SCHOOLS["still"] for n in range(peers)}
    levels = ["high", *["elementary"] * (len(SCHOOLS) - 1), *["high"] * peers]
    assert found(0, 0.3, schools, level=levels).similar == similar


def test_no_past_or_too_few_like_schools_give_no_scale():
    assert found(0, 0.3, year=2000) is None
    assert found(0, 0.3, dict(list(SCHOOLS.items())[:6])) is None
