import json

import pytest

from segdash.errors import InputError

COUNTS = {"id": "a", "year": 2015, "total": 130, "white": 31}
RING = [[-88.0, 41.0], [-87.0, 41.0], [-87.0, 42.0], [-88.0, 42.0], [-88.0, 41.0]]


def collection(geometry, **more):
    features = [{"type": "Feature", "properties": COUNTS, "geometry": geometry}]
    return json.dumps({"type": "FeatureCollection", "features": features, **more})


@pytest.mark.parametrize(
    "geometry",
    [
        {"type": "Point", "coordinates": ["-87.5", "41.5"]},
        {"type": "Point", "coordinates": [-87.5, " 41.5"]},
        {"type": "Point", "coordinates": ["−87,5", "41,5"]},
        {"type": "Point", "coordinates": "-87.5, 41.5"},
        {"type": "Point", "coordinates": "[-87.5, 41.5]"},
        '{"type": "Point", "coordinates": [-87.5, 41.5]}',
    ],
)
def test_a_point_written_as_text_keeps_its_place(read, geometry):
    units = read(collection(geometry), "a.geojson").dataset.schools.units
    assert (units.lon[0], units.lat[0]) == (-87.5, 41.5)


def test_a_boundary_written_as_text_is_kept_as_numbers(read):
    polygon = {"type": "Polygon", "coordinates": [[list(map(str, corner)) for corner in RING]]}
    units = read(collection(polygon), "a.geojson").dataset.schools.units
    assert units.boundaries["a"]["coordinates"] == [RING]


def test_words_for_coordinates_are_reported(read):
    (report,) = read(collection({"type": "Point", "coordinates": ["1 W", "N"]}), "a.json").reports
    assert any("left off the map: 1" in note for note in report.notes)


@pytest.mark.parametrize(("place", "lon_lat"), [([500_000, 0], (-87, 0)), ([-87, 41], (-87, 41))])
def test_a_named_projection_is_undone_unless_the_file_is_in_degrees(read, place, lon_lat):
    # UTM zone 16 has its false origin where 87° W meets the equator.
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32616"}}
    text = collection({"type": "Point", "coordinates": place}, crs=crs)
    units = read(text, "a.geojson").dataset.schools.units
    assert (units.lon[0], units.lat[0]) == pytest.approx(lon_lat, abs=1e-6)


def test_comments_and_last_commas_are_passed_over_but_not_in_text(read):
    text = r"""
        // Exported "by hand"
        [ /* the first,
             and only */
          {"id": "a", "name": "A // B /* C */ \", #1,]", "year": 2015, // fall
           "total": 130, "white": 31, /* end */ },
        ]
        """
    reading = read(text, "a.json")
    assert reading.dataset.schools.units.names == ('A // B /* C */ ", #1,]',)
    assert reading.reports[0].totals == {2015: {"total": 130, "white": 31}}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('/* one\ntwo */\n[{"id": "a" "total": 1}]', "line 3, column 13: this is not valid JSON"),
        ('[{"id": "a",\n"tot', "cut short at line 2"),
    ],
)
def test_faulty_json_is_refused_with_its_place(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text, "a.json")
