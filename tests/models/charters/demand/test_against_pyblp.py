import pytest

from benchmarks.charters_peer import CommonCase
from tests.support.markets import small_market

pyblp = pytest.importorskip("pyblp")
pytestmark = pytest.mark.filterwarnings("ignore")


def assert_agree(ours, theirs):
    assert ours.mean_utilities == pytest.approx(theirs.mean_utilities, abs=1e-4)
    assert (ours.values - theirs.values) / theirs.errors == pytest.approx(0, abs=1e-4)
    assert ours.errors == pytest.approx(theirs.errors, rel=1e-3)


def test_pyblp_finds_the_same_utilities_and_errors_and_nothing_better_nearby():
    case = CommonCase(small_market())
    ours = case.ours()
    search = pyblp.Optimization("bfgs", {"gtol": 1e-4})
    assert_agree(ours, case.pyblps(ours.values, optimization=search, check_optimality="gradient"))


@pytest.mark.slow
def test_pyblp_reaches_the_same_estimates_from_afar():
    case = CommonCase(small_market())
    assert_agree(case.ours(), case.pyblps())
