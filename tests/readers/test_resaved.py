"""A clean file gives the same counts with another separator, encoding or letter case."""

import csv
import inspect
import io

import pytest

from tests.readers.headings.test_layouts import counts_in_2018
from tests.readers.layouts import SCHOOLS, TRACTS

TEXTS = {name: text for name, text in (SCHOOLS | TRACTS).items() if not name.endswith("json")}


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize(
    ("separator", "encoding", "case"), [("\t", "utf-16", str.upper), (";", "cp1252", str.lower)]
)
def test_a_resaved_layout_keeps_its_counts(read, name, separator, encoding, case):
    text = case(inspect.cleandoc(TEXTS[name]))
    rows = csv.reader(io.StringIO(text), delimiter=max(",;|", key=text.count))
    csv.writer(saved := io.StringIO(), delimiter=separator).writerows(rows)
    (panel,) = read(saved.getvalue().encode(encoding), name).dataset.panels
    assert counts_in_2018(panel) == [(400, 100), (1250, 750)]
