import io

import pandas as pd
import pytest

from segdash import InputError, equilibria, prevalence, three_group_equilibria
from tests.support.panels import drifting_city

KINDS = ["tipping", "white_equilibrium", "minority_equilibrium"]
CITY = drifting_city(7, schools=60, years=3)
YEAR = CITY.schools.years[-1]
pytestmark = pytest.mark.filterwarnings("ignore:.*published")


def counted_slowly(points, kept, most):
    """A school at a time, from the table of all crossings."""
    schools = []
    for _, own in points.assign(kept=kept).groupby("id"):
        stable = own[own["kind"] == "stable"]
        left = stable[stable["kept"]]["equilibrium"]
        parts_two = len(left) > 1 or len(left) == len(stable)
        tips = parts_two and (own["kept"] & (own["kind"] == "tipping")).any()
        schools.append([tips, (left <= 1 - most).any(), (left >= most).any()])
    return pd.DataFrame(schools).mean().tolist()


@pytest.mark.parametrize("form", ["linear", "three-groups"])
def test_each_way_of_counting_is_what_it_says(form):
    if form == "linear":
        points, most = equilibria(CITY, responses="published", year=YEAR), 0.8
        others = points[["equilibrium"]]
    else:
        points, most = three_group_equilibria(CITY, responses="published", year=YEAR), 0.5
        others = points[["black", "hispanic"]]
    white = 1 - points["equilibrium"]
    ways = {
        "all": white >= 0,
        "some-white": white >= 0.05,
        "inside-grid": (white >= 0.01) & (others >= 0.01).all(axis=1),
    }
    table = prevalence(CITY, responses="published", form=form).set_index(["counting", "year"])
    expected = [counted_slowly(points, kept, most) for kept in ways.values()]
    assert [table.loc[(way, YEAR), KINDS].tolist() for way in ways] == list(
        map(pytest.approx, expected)
    )
    assert expected[0] != expected[1] != expected[2] != expected[0]


def test_leaving_out_few_white_students_does_not_explain_table_7(cli, real_file):
    path = real_file("schools/la_county_secondary_2003_2016.csv")
    asked = ("--prevalence", "--responses", "published", "--form", "three-groups", "--year", 2006)
    table = pd.read_csv(io.StringIO(cli("equilibria", path, *asked).out), index_col="counting")
    every, some = table.loc["all"], table.loc["some-white"]
    # The paper has 0.44 and 0.94: the first must fall, and the second must not.
    assert some["white_equilibrium"] == every["white_equilibrium"] > 0.7
    assert some["minority_equilibrium"] < 0.6 < 0.9 < every["minority_equilibrium"]


def test_the_history_model_has_no_such_count():
    with pytest.raises(InputError, match="estimated, published or two numbers"):
        prevalence(CITY, responses="history")
