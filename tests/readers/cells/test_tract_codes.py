"""Tracts keep one code however it is written, and incomes keep the ends of their scale."""

import pytest


@pytest.mark.parametrize(
    ("header", "old", "new", "code"),
    [
        ("state,county,tract", "29,510,0021", "29,510,002100", "29510002100"),
        ("GEOID", "295100021", "29510002100", "29510002100"),
        ("GEOID", "09003700100", "09110700100", "09110700100"),
        ("GEOID", "46113940500", "46102940500", "46102940500"),
    ],
)
def test_a_tract_is_one_unit_under_an_old_code_and_a_new(read, header, old, new, code):
    text = f"{header},year,total,white\n{old},2000,90,9\n{new},2022,80,8"
    tracts = read(text, kind="tracts").dataset.tracts
    assert (tracts.units.ids, tracts.totals.tolist()) == ((code,), [[90], [80]])


def test_an_id_that_some_rows_lack_is_still_the_id(read):
    rows = [
        f"{'NA' if at < 4 else f'2951070{at}000'},Place {at},2016,{90 + at},9" for at in range(7)
    ]
    reading = read("\n".join(["GEOID,NAME,year,total,white", *rows]))
    assert {"29510706000", "Place 0"} <= set(reading.dataset.tracts.units.ids)
    assert any("rows 2, 3, 4, 5." in note for note in reading.reports[0].notes)


def test_an_income_at_an_end_of_the_scale_is_that_end(read):
    text = 'GEOID,total,white,income\n29510700100,90,9,"250,000+"\n29510700200,80,8,"2,500-"'
    tracts = read(text, "2016.csv").dataset.tracts
    assert tracts.amenities["income"].tolist() == [[250_000, 2_500]]
    assert any('"250,000+" is 250,000' in note for note in tracts.provenance.notes)
