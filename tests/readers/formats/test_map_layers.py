"""Shapefiles, written by pyshp, and GeoPackages, written table by table with sqlite3."""

import io
import math
import sqlite3
import struct
import subprocess
import sys
from contextlib import closing

import numpy as np
import pytest
import shapefile
import shapely

from segdash.errors import InputError
from segdash.readers import preview, read_files
from tests.support.packing import zipped

ROWS = [("06037000100", "Peña", 400, 300), ("06037000200", "Oak", 520, 130)]
TOTALS = {2020: {"total": 920, "white": 430}}
NAD83 = (
    'GEOGCS["GCS_North_American_1983",DATUM["D_North_American_1983",SPHEROID["GRS_1980",6378137.0,'
    '298.257222101]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]'
)
# A made-up zone in feet. Its false origin is by definition at 34° N, 118° W.
ZONE = (
    f'PROJCS["Made_Up_Feet",{NAD83},PROJECTION["Lambert_Conformal_Conic"],'
    'PARAMETER["False_Easting",6000000.0],PARAMETER["False_Northing",1500000.0],'
    'PARAMETER["Central_Meridian",-118.0],PARAMETER["Standard_Parallel_1",34.0],'
    'PARAMETER["Standard_Parallel_2",35.5],PARAMETER["Latitude_Of_Origin",34.0],'
    'UNIT["Foot_US",0.3048006096012192]]'
)
IN_FEET = [(6_000_000, 1_500_000), (6_000_000, 1_536_392)]
IN_DEGREES = [(-118, 34), (-118, 34.1)]


def mercator(lon, lat):
    return 6_378_137 * math.radians(lon), 6_378_137 * math.asinh(math.tan(math.radians(lat)))


def layer(places=IN_FEET, prj=ZONE, rows=ROWS, encoding="utf-8", side=0, name="t2020", **more):
    """The files of a shapefile of points or, with a `side`, of squares around them."""
    parts = {suffix: io.BytesIO() for suffix in ("shp", "shx", "dbf")}
    with shapefile.Writer(**parts, encoding=encoding) as writer:
        for field in (("GEOID", "C", 11), ("NAME", "C", 60), ("TOTAL", "N", 8), ("WHITE", "N", 8)):
            writer.field(*field)
        for row, (x, y) in zip(rows, places, strict=True):
            writer.record(*row)
            if side:
                square = shapely.box(x - side, y - side, x + side, y + side, ccw=False)
                writer.poly([list(square.exterior.coords)])
            else:
                writer.point(x, y)
    files = {suffix: part.getvalue() for suffix, part in parts.items()}
    files |= {suffix: text.encode() for suffix, text in {"prj": prj, **more}.items() if text}
    return {f"{name}.{suffix}": data for suffix, data in files.items()}


def geopackage(path, layers, code=3857):
    with closing(sqlite3.connect(path)) as base, base:
        base.executescript(
            f"""
            PRAGMA application_id = 0x47504B47; PRAGMA user_version = 10200;
            CREATE TABLE gpkg_spatial_ref_sys (srs_name, srs_id INTEGER PRIMARY KEY, organization,
                organization_coordsys_id, definition, description);
            INSERT INTO gpkg_spatial_ref_sys VALUES ('a', {code}, 'EPSG', {code}, 'undefined', '');
            CREATE TABLE gpkg_contents (table_name, data_type, identifier, description,
                last_change, min_x, min_y, max_x, max_y, srs_id);
            CREATE TABLE gpkg_geometry_columns (table_name, column_name, geometry_type_name,
                srs_id, z, m);
            """
        )
        for name, rows in layers.items():
            base.executescript(
                f"""
                CREATE TABLE "{name}" (fid INTEGER PRIMARY KEY, geom POINT, GEOID TEXT, NAME TEXT,
                    total INTEGER, white INTEGER);
                INSERT INTO gpkg_contents (table_name, data_type, srs_id)
                    VALUES ('{name}', 'features', {code});
                INSERT INTO gpkg_geometry_columns VALUES ('{name}', 'geom', 'POINT', {code}, 0, 0);
                """
            )
            for row, place in zip(rows, IN_DEGREES, strict=True):
                point = b"GP\0\1" + struct.pack("<iBIdd", code, 1, 1, *mercator(*place))
                base.execute(f'INSERT INTO "{name}" VALUES (NULL, ?, ?, ?, ?, ?)', (point, *row))
    return path


def assert_placed(units):
    np.testing.assert_allclose(np.column_stack([units.lon, units.lat]), IN_DEGREES, atol=1e-4)


@pytest.mark.parametrize(
    ("places", "prj", "side"),
    [(IN_FEET, ZONE, 500), (IN_DEGREES, NAD83, 0.001), (IN_DEGREES, "", 0.001)],
)
def test_a_zipped_shapefile_gives_counts_and_boundaries_in_degrees(read, places, prj, side):
    reading = read(zipped(layer(places, prj, side=side, name="in/T2020")), "a.zip")
    units = reading.dataset.tracts.units
    assert reading.reports[0].totals == TOTALS
    assert units.names == ("Peña", "Oak")
    assert_placed(units)
    assert shapely.geometry.shape(units.boundaries[ROWS[0][0]]).contains(shapely.Point(-118, 34))


@pytest.mark.parametrize("suffix", ["shp", "dbf", "prj"])
def test_any_part_of_a_loose_shapefile_finds_the_others(write, tmp_path, suffix):
    for name, data in layer().items():
        write(data, name.replace("shx", "SHX"))
    assert_placed(read_files([tmp_path / f"t2020.{suffix}"]).dataset.tracts.units)


@pytest.mark.parametrize("apart", [False, True])
def test_parts_given_together_are_one_layer(write, tmp_path, apart):
    paths = []
    for number, (name, data) in enumerate(layer(sbn="an index").items()):
        (tmp_path / str(number * apart)).mkdir(exist_ok=True)
        paths.append(write(data, f"{number * apart}/{name}"))
    reading = read_files(paths[::-1])
    assert len(reading.reports) == 1
    units = reading.dataset.tracts.units
    assert [units.lon[0], units.lat[0]] == pytest.approx([-118, 34], abs=1e-4)
    for path in paths:
        assert len(preview(path, given=paths)[0].rows) == len(units)


def test_a_missing_part_is_named(read):
    with pytest.raises(InputError, match=r"t2020\.shp is part of a shapefile, and its \.dbf and"):
        read(layer()["t2020.shp"], "t2020.shp")


def test_a_dbase_table_is_read_alone_and_a_blank_is_missing(read):
    table = layer(rows=[ROWS[0], (*ROWS[1][:3], None)])["t2020.dbf"]
    assert read(table, "t2020.dbf").reports[0].totals == {2020: {"total": 400, "white": 300}}


@pytest.mark.parametrize(
    ("prj", "said"), [("", ".prj file"), ('LOCAL_CS["Site",UNIT["metre",1]]', "projection")]
)
def test_an_unknown_projection_costs_the_map_and_not_the_counts(read, prj, said):
    reading = read(zipped(layer(prj=prj)), "a.zip")
    assert reading.reports[0].totals == TOTALS
    assert not reading.dataset.tracts.units.placed.any()
    assert any(said in note for note in reading.reports[0].notes)


def test_one_shape_off_the_earth_loses_only_its_own_place(read):
    reading = read(zipped(layer([(-118, 34), (6e6, 2e6)], NAD83)), "a.zip")
    assert reading.dataset.tracts.units.placed.tolist() == [True, False]
    assert any("left off the map: 1" in note for note in reading.reports[0].notes)


@pytest.mark.parametrize(
    ("name", "encoding", "cpg"),
    [
        ("Peña", "cp1252", ""),
        ("Peña", "cp1252", "UTF-8"),
        ("Łódź", "cp1250", "ANSI 1250"),
        ("Заречный район", "cp1251", ""),
    ],
)
def test_names_are_decoded_by_the_cpg_file_or_by_guess(read, name, encoding, cpg):
    files = layer(rows=[(ROWS[0][0], name, 400, 300), ROWS[1]], encoding=encoding, cpg=cpg)
    assert read(zipped(files), "a.zip").dataset.tracts.units.names == (name, "Oak")


def test_a_table_packed_in_two_formats_is_read_once(read):
    files = layer() | {"t2020.csv": "GEOID,total,white\n06037000100,920,430"}
    assert [report.totals for report in read(zipped(files), "a.zip").reports] == [TOTALS]


@pytest.mark.parametrize("part", ["t2020.dbf", "t2020.shx"])
def test_a_part_that_is_cut_short_is_refused(read, part):
    files = layer()
    with pytest.raises(InputError, match="cut short"):
        read(zipped(files | {part: files[part][:-20]}), "a.zip")


def test_no_row_is_lost_for_want_of_a_shape(read):
    files = layer(IN_FEET[:1], rows=ROWS[:1]) | {"t2020.dbf": layer()["t2020.dbf"]}
    with pytest.raises(InputError, match="1 shapes for 2 rows"):
        read(zipped(files), "a.zip")


def test_the_layers_of_a_geopackage_are_read_as_sheets(read, tmp_path):
    earlier = [(*row[:2], 100, None if row[1] == "Oak" else 60) for row in ROWS]
    path = geopackage(tmp_path / "a.gpkg", {"tracts 2010": earlier, "tracts 2020": ROWS})
    reading = read_files([path])
    assert [each.totals for each in reading.reports] == [
        {2010: {"total": 100, "white": 60}},
        TOTALS,
    ]
    assert_placed(reading.dataset.tracts.units)
    one = read(zipped({"a.gpkg": path.read_bytes()}), "a.zip", sheet="tracts 2020")
    assert one.dataset.tracts.years == (2020,)


def test_a_csv_file_loads_no_library_for_maps_or_code_pages(write):
    script = (
        "import sys, pathlib; from segdash.readers import read_files; "
        "read_files([pathlib.Path(sys.argv[1])]); "
        "assert not {'pyogrio', 'chardet', 'shapely'} & set(sys.modules)"
    )
    path = write("id,name,year,total,white\na,Peña,2015,130,31")
    subprocess.run([sys.executable, "-c", script, path], check=True, timeout=60)
