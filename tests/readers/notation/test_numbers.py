import numpy as np
import pyarrow as pa
import pytest

from segdash.readers.notation.numbers import read_numbers


@pytest.mark.parametrize(("last", "value"), [("", np.nan), ("1,250", 1250), ("7.5", 7.5)])
def test_a_long_column_is_read_to_its_last_cell(last, value):
    column = pa.chunked_array([list(map(str, range(100_000))), ["3", last]])
    np.testing.assert_array_equal(read_numbers(column, ".").values, [*range(100_000), 3, value])
