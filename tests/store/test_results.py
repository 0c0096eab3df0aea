import numpy as np
import pytest

from segdash import store
from segdash.panels.fit_record import Record
from tests.support.made_up_town import town

RESULT = Record(
    {"distance": {"beta": -0.5, "se": float("nan")}, "assumed": ["tuition"]},
    {"utilities": np.arange(6.0).reshape(2, 3), "header": np.array(["a", "é"])},
)


def test_a_result_comes_back_for_the_same_data_and_key_only():
    store.save_result(town(), "demand", RESULT)
    found = store.read_result(town(), "demand")
    np.testing.assert_equal([found.values, found.arrays], [RESULT.values, RESULT.arrays])
    assert store.read_result(town(), "supply") is None
    assert store.read_result(town(scale=2), "demand") is None


@pytest.mark.parametrize(
    "change", [lambda: store.delete("town"), lambda: store.save(town(), replace=True)]
)
def test_results_go_with_their_dataset(home, change):
    store.save(town())
    store.save_result(town(), "demand", RESULT)
    change()
    assert list((home / "results").iterdir()) == []


@pytest.mark.parametrize("kept", [0, 3, 400])
def test_a_damaged_result_counts_as_none(home, kept):
    store.save_result(town("../Town"), "../demand", RESULT)
    (path,) = (home / "results" / "town").iterdir()
    path.write_bytes(path.read_bytes()[:kept])
    assert store.read_result(town("../Town"), "../demand") is None
