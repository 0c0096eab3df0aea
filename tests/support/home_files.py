"""Made-up files of a town of 6 by 4 square blocks, with a school in each half."""

import json

WEST, SOUTH, SIDE = -90.0, 40.0, 0.01
SCHOOLS = (
    "id,name,year,level,lat,lon,total,white,black\n"
    "007,Oak Hill Elementary School,2020,elementary,40.02,-89.985,60,40,15\n"
    "12,Lincoln Elem,2020,elementary,40.02,-89.955,50,10,35\n"
    "30,Central High,2020,high,40.02,-89.97,20,10,8\n"
)


def box(column, row, wide=1, high=1):
    corners = [(0, 0), (wide, 0), (wide, high), (0, high), (0, 0)]
    ring = [[WEST + (column + x) * SIDE, SOUTH + (row + y) * SIDE] for x, y in corners]
    return {"type": "Polygon", "coordinates": [ring]}


def blocks():
    """Each block's properties and shape. Block n has n people, half of them white."""
    return [
        (
            {"id": f"0100100010010{n:02d}", "total": n, "white": n / 2}
            | {"lat": SOUTH + (n // 6 + 0.5) * SIDE, "lon": WEST + (n % 6 + 0.5) * SIDE},
            box(n % 6, n // 6),
        )
        for n in range(24)
    ]


def halves(west, east):
    return [(west, box(0, 0, 3, 4)), (east, box(3, 0, 3, 4))]


def geojson(features, **members):
    listed = [{"type": "Feature", "properties": own, "geometry": shape} for own, shape in features]
    return json.dumps({"type": "FeatureCollection", **members, "features": listed})


def town_files():
    """The text of each file, by name. The second zone matches no school."""
    zones = halves({"school_id": "7", "name": "Oak"}, {"school_id": "99", "name": "East"})
    return {"fall.csv": SCHOOLS, "a.geojson": geojson(blocks()), "b.geojson": geojson(zones)}
