import numpy as np
import pandas as pd
from hypothesis import given
from hypothesis import strategies as st

from segdash.downloads.reallocation import reallocated, shares
from segdash.downloads.tract_counts import GROUPS

AMOUNTS = st.sampled_from([0, 0, 1, 7, 333, 5000])
PIECES = st.dictionaries(
    st.tuples(st.sampled_from("abcd"), st.sampled_from("vwxyz")),
    st.tuples(AMOUNTS, AMOUNTS),
    min_size=1,
)


def links(pieces):
    rows = [(*tracts, *map(float, amounts)) for tracts, amounts in pieces.items()]
    return shares(pd.DataFrame(rows, columns=["old", "new", "land", "people"]))


@given(PIECES, st.lists(st.integers(0, 9) | AMOUNTS, min_size=20, max_size=20))
def test_every_group_is_conserved_in_whole_people(pieces, people):
    counts = pd.DataFrame(np.reshape(people, (4, 5)), list("abcd"), GROUPS, float)
    counts = counts.assign(total=counts.sum(axis=1)).loc[sorted({old for old, _ in pieces})]
    moved = reallocated(counts, links(pieces))
    assert moved.sum().tolist() == counts.sum().tolist()
    assert ((moved >= 0) & (moved % 1 == 0)).all(axis=None)
    assert (moved[GROUPS[1:]].sum(axis=1) <= moved["total"]).all()


def test_a_tract_that_has_emptied_is_divided_by_land():
    assert links({("a", "x"): (1, 0), ("a", "y"): (3, 0)})["share"].tolist() == [0.25, 0.75]


def test_a_withheld_count_stays_unknown():
    counts = pd.DataFrame([[10, 4, np.nan, 0, 2], [6, 2, 2, 0, 0]], ["a", "b"], GROUPS)
    moved = reallocated(counts, links({("a", "x"): (1, 1), ("b", "x"): (1, 1)}))
    np.testing.assert_equal(moved.loc["x"].tolist(), [16, 6, np.nan, 0, 2])
