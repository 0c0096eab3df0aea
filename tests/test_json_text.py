import json
from types import MappingProxyType

import numpy as np
import pytest
from dash import html

from segdash.json_text import decode, encode
from segdash.wording.urgency import Caution


def test_numbers_mappings_and_components_are_written_as_the_standard_library_reads_them():
    value = {
        2015: np.array([[0.1, np.nan], [np.inf, 3]]).T,
        "one": [np.float64(0.25), np.int64(7), np.True_, np.str_("é"), Caution("Mind"), np.nan],
        "shape": MappingProxyType({"ring": (1, 2)}),
        "part": html.P("Text"),
    }
    assert json.loads(encode(value)) == {
        "2015": [[0.1, None], [None, 3]],
        "one": [0.25, 7, True, "é", "Mind", None],
        "shape": {"ring": [1, 2]},
        "part": html.P("Text").to_plotly_json(),
    }


@pytest.mark.parametrize("text", [b"", b"{", b'"\xff"', b"NaN", b"[" * 100_000], ids=range(5))
def test_any_faulty_text_is_a_value_error(text):
    with pytest.raises(ValueError, match=r"."):
        decode(text)
