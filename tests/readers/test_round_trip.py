"""Whatever form a panel is written in, the same panel is read."""

import numpy as np
import pandas as pd
from hypothesis import given, settings
from hypothesis import strategies as st

from segdash.demo import demo_city
from segdash.export import inert
from segdash.panels import from_table, to_table
from segdash.readers import read_dataset
from tests.readers import file_writer

NAMES = ["Peñasco High", "Total Learning Academy", 'St. Mary’s, "North"', "White Oak", "P.S. 7"]


@st.composite
def panels(draw):
    first = draw(st.integers(1998, 2021))
    schools = []
    for unit, name in enumerate(NAMES[: draw(st.integers(2, 5))]):
        for year in range(first, first + (3 if unit == 0 else draw(st.integers(1, 3)))):
            total = draw(st.integers(40, 3_000))
            # The first school always reports, and is far enough from 1% to show the scale.
            white = st.integers(0, total) | st.none() if unit else st.integers(total // 5, total)
            school = {"id": f"06{unit + 1:010d}", "name": name, "year": year}
            schools.append({**school, "total": total, "white": draw(white)})
    return schools


any_form = st.builds(
    file_writer.Form,
    shape=st.sampled_from(file_writer.SHAPES),
    format=st.sampled_from(file_writer.FORMATS),
    years=st.sampled_from(list(file_writer.YEARS)),
    encoding=st.sampled_from(file_writer.ENCODINGS),
    mark=st.sampled_from(file_writer.MARKS),
    **dict.fromkeys(("titles", "totals", "thousands", "lost_zeros", "zipped"), st.booleans()),
)


@settings(max_examples=70)
@given(panels(), any_form)
def test_every_form_gives_the_same_panel(tmp_path_factory, schools, form):
    expected = from_table(pd.DataFrame(schools))
    found = read_dataset(file_writer.write(schools, form, tmp_path_factory.mktemp("form"))).schools
    assert found.units.ids == expected.units.ids
    assert found.units.names == expected.units.names
    assert found.years == expected.years
    np.testing.assert_array_equal(found.counts, expected.counts)


def test_an_exported_panel_reads_back_the_same(tmp_path):
    for panel in demo_city().panels:
        inert(to_table(panel)).to_csv(path := tmp_path / f"{panel.kind}.csv", index=False)
        found = read_dataset([path]).require(panel.kind)
        assert found.fingerprint == panel.fingerprint
        assert found.units.names == panel.units.names
        assert found.units.labels == panel.units.labels
        np.testing.assert_allclose(found.units.lat, panel.units.lat)
        for key, values in panel.extras.items():
            np.testing.assert_allclose(found.extras[key], values, err_msg=key)
