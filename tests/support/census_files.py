"""Made-up censuses, and the files in which the Census Bureau would publish them.

Each layout is spelled out field by field, by name, so that it shares no position with the readers:
those of 2020 and segment 1 after the R package PL94171, the widths of 2010 after wireservice/ffs,
and the relationship files after ireapps/census. 2000 has the order of PL94171's names.
"""

import io
import re
import zipfile
from collections import Counter
from dataclasses import dataclass, field

import shapefile

STATES = {"06": ("California", "ca"), "09": ("Connecticut", "ct"), "46": ("South_Dakota", "sd")}

_START = "FILEID 6 STUSAB 2 SUMLEV 3 GEOCOMP 2 CHARITER 3 CIFSN 2 LOGRECNO 7 REGION 1 DIVISION 1"
_WIDTHS = {
    2000: f"""{_START} STATECE 2 STATE 2 COUNTY 3 COUNTYSC 2 COUSUB 5 COUSUBCC 2 COUSUBSC 2 PLACE 5
        PLACECC 2 PLACEDC 1 PLACESC 2 TRACT 6 BLKGRP 1 BLOCK 4 OTHER_AREAS 134 NAME 90 FUNCSTAT 1
        GCUNI 1 POP100 9 RES 9 INTPTLAT 9 INTPTLON 10 REST 71""",
    2010: f"""{_START} STATE 2 COUNTY 3 COUNTYCC 2 COUNTYSC 2 COUSUB 5 COUSUBCC 2 COUSUBSC 2 PLACE 5
        PLACECC 2 PLACESC 2 TRACT 6 BLKGRP 1 BLOCK 4 OTHER_AREAS 161 NAME 90 FUNCSTAT 1 GCUNI 1
        POP100 9 HU100 9 INTPTLAT 11 INTPTLON 12 REST 141""",
}
_GEOGRAPHY_2020 = """FILEID STUSAB SUMLEV GEOVAR GEOCOMP CHARITER CIFSN LOGRECNO GEOID GEOCODE
    REGION DIVISION STATE STATENS COUNTY COUNTYCC COUNTYNS COUSUB COUSUBCC COUSUBNS SUBMCD SUBMCDCC
    SUBMCDNS ESTATE ESTATECC ESTATENS CONCIT CONCITCC CONCITNS PLACE PLACECC PLACENS TRACT BLKGRP
    BLOCK AIANHH AIHHTLI AIANHHFP AIANHHCC AIANHHNS AITS AITSFP AITSCC AITSNS TTRACT TBLKGRP ANRC
    ANRCCC ANRCNS CBSA MEMI CSA METDIV NECTA NMEMI CNECTA NECTADIV CBSAPCI NECTAPCI UA UATYPE UR
    CD116 CD118 CD119 CD120 CD121 SLDU18 SLDU22 SLDU24 SLDU26 SLDU28 SLDL18 SLDL22 SLDL24 SLDL26
    SLDL28 VTD VTDI ZCTA SDELM SDSEC SDUNI PUMA AREALAND AREAWATR BASENAME NAME FUNCSTAT GCUNI
    POP100 HU100 INTPTLAT INTPTLON LSADC PARTFLAG UGA"""
_SEGMENT = [
    *("FILEID", "STUSAB", "CHARITER", "CIFSN", "LOGRECNO"),
    *(f"P001{cell:04}" for cell in range(1, 72)),
    *(f"P002{cell:04}" for cell in range(1, 74)),
]
_CELLS = ["P0020001", "P0020005", "P0020006", "P0020008", "P0020002"]
_ADULT_SEGMENT = [
    *_SEGMENT[:5],
    *(f"P003{cell:04}" for cell in range(1, 72)),
    *(f"P004{cell:04}" for cell in range(1, 74)),
    *(f"H001{cell:04}" for cell in range(1, 4)),
]
_ADULT_CELLS = ["P0040001", "P0040005", "P0040006", "P0040008", "P0040002"]
_RELATIONSHIP_2010 = """STATE00 COUNTY00 TRACT00 GEOID00 POP00 HU00 PART00 AREA00 AREALAND00 STATE10
    COUNTY10 TRACT10 GEOID10 POP10 HU10 PART10 AREA10 AREALAND10 AREAPT AREALANDPT AREAPCT00PT
    AREALANDPCT00PT AREAPCT10PT AREALANDPCT10PT POP10PT POPPCT00 POPPCT10 HU10PT HUPCT00 HUPCT10"""
_OF_A_TRACT = ("OID", "GEOID", "NAMELSAD", "AREALAND", "AREAWATER", "MTFCC", "FUNCSTAT")
_OF_A_PART = ["AREALAND_PART", "AREAWATER_PART"]


def _tracts():
    """Total, white, Black, Asian, Hispanic."""
    orange = {"06059000100": [4000, 2000, 100, 900, 800]}
    hartford = {"09003400100": [700, 300, 200, 50, 100], "09003400200": [600, 500, 20, 30, 40]}
    connecticut = {**hartford, "09013528100": [400, 350, 10, 10, 20]}
    return {
        2000: {
            "06037010100": [900, 600, 100, 50, 140],
            "06037020102": [500, 100, 300, 20, 70],
            **orange,
            **connecticut,
            "46113940500": [300, 20, 1, 2, 7],
        },
        2010: {
            "06037010100": [950, 550, 120, 60, 200],
            "06037020102": [520, 90, 310, 25, 80],
            **orange,
            **connecticut,
            "46113940500": [320, 21, 1, 2, 8],
        },
        2020: {
            "06037010100": [1000, 500, 150, 80, 250],
            "06037020103": [300, 40, 200, 10, 45],
            "06037020104": [260, 30, 150, 20, 55],
            "06037990100": [0, 0, 0, 0, 0],
            **orange,
            **connecticut,
            "09007990100": [0, 0, 0, 0, 0],
            "09011990100": [0, 0, 0, 0, 0],
            "46102940500": [340, 22, 1, 2, 9],
        },
    }


def _blocks():
    """Of 2020: the districts, and then everyone and the adults, in the order of `_tracts`."""
    nobody = [0] * 5
    return {
        "060370101001000": ({"SDUNI": "00001"}, [100, 50, 20, 10, 15], [70, 40, 12, 8, 7]),
        "060370101001001": ({"SDUNI": "00001"}, [60, 5, 30, 5, 20], [40, 5, 20, 4, 11]),
        "060370101001002": ({"SDUNI": "00001"}, nobody, nobody),
        "060379901000001": ({"SDUNI": "00001"}, nobody, nobody),
        "060370201032000": ({"SDELM": "00002", "SDSEC": "00003"}, [9, 9, 0, 0, 0], [5, 5, 0, 0, 0]),
        "060590001001000": ({"SDELM": "00002", "SDSEC": "00004"}, [8, 0, 0, 0, 8], [2, 0, 0, 0, 2]),
        # Another of its codes happens to be the first district's.
        "060590001001001": ({"SDUNI": "00009", "PLACE": "00001"}, [7, 7, 0, 0, 0], nobody),
    }


def _pieces():
    """The old tract, the new one, their common land and, for 2010, its people."""
    same = ["06037010100", "06059000100", "09003400100", "09003400200", "09013528100"]
    return {
        2010: [(tract, tract, 9000, 500) for tract in (*same, "06037020102", "46113940500")],
        2020: [
            *((tract, tract, 9000) for tract in same),
            ("06037020102", "06037020103", 1000),
            ("06037020102", "06037020104", 8000),
            ("06037020102", "06037990100", 0),
            # Slivers across the county's line, one each way.
            ("06037010100", "06059000100", 3),
            ("06059000100", "06037010100", 5),
            ("46113940500", "46102940500", 9000),
        ],
    }


@dataclass
class Censuses:
    """All may be edited. `miscounts` are added to a county's own row, by year and county."""

    tracts: dict = field(default_factory=_tracts)
    blocks: dict = field(default_factory=_blocks)
    pieces: dict = field(default_factory=_pieces)
    miscounts: dict = field(default_factory=dict)
    regions: tuple = ("09110400100", "09140400200", "09110528100", "09130990100", "09180990100")

    def of(self, year, area):
        return {code: row for code, row in self.tracts[year].items() if code.startswith(area)}

    def county_total(self, year, county):
        rows = [*self.of(year, county).values(), self.miscounts.get((year, county), [0] * 5)]
        return [sum(column) for column in zip(*rows, strict=True)]

    def file(self, path):
        """What the file server has at this path, if anything."""
        for state, (name, letters) in STATES.items():
            for pattern, make in {
                f"census_2000/datasets/redistricting_file--pl_94-171/{name}/{letters}"
                r"(geo|00001)\.upl\.zip": self._archive_2000,
                f"census_(2010)/01-Redistricting_File--PL_94-171/{name}/{letters}"
                r"2010\.pl\.zip": self._archive,
                "programs-surveys/decennial/(2020)/data/01-Redistricting_File--PL_94-171/"
                rf"{name}/{letters}2020\.pl\.zip": self._archive,
                rf"geo/tiger/GENZ2020/shp/(cb_2020_{state}_tract_500k)\.zip": self._shapes,
                "geo/tiger/TIGER2020PL/LAYER/TABBLOCK/2020/"
                rf"(tl_2020_{state}\d{{3}}_tabblock20)\.zip": self._block_shapes,
            }.items():
                if found := re.fullmatch(pattern, path):
                    return make(state, found[1])
        make = {
            "rel/trf_txt/us2010trf.txt": self._relationship_2010,
            "rel2020/tract/tab20_tract20_tract10_natl.txt": self._relationship_2020,
            "rel2022/acs22_cousub22_tract22_st09.txt": self._regions,
        }.get(path.removeprefix("geo/docs/maps-data/data/"))
        return make and make().encode()

    def _archive_2000(self, state, part):
        return zipped({f"{STATES[state][1]}{part}.upl": self._texts(state, 2000)[part]})

    def _archive(self, state, year):
        texts = {"00003": b"", **self._texts(state, int(year))}
        return zipped({f"{STATES[state][1]}{part}{year}.pl": texts[part] for part in texts})

    def _texts(self, state, year):
        tracts = self.of(year, state)
        counties = Counter(tract[:5] for tract in tracts)
        areas = [("040", state, [1] * 5)]
        areas += [("050", county, self.county_total(year, county)) for county in counties]
        # A block has its tract's code too, and is not to be counted again.
        areas += [(at, code, row) for code, row in tracts.items() for at in ("750", "140")]
        blocks = {at: row for at, row in self.blocks.items() if (year, state) == (2020, at[:2])}
        areas += [("750", code, row[1]) for code, row in blocks.items()]
        geography, segment, adults = [], [], []
        for record, (level, code, counts) in enumerate(areas, 1):
            number = str(record) if year == 2020 else f"{record:07}"
            more, _, grown = blocks.get(code, ({}, counts, counts))
            if code in blocks:
                lon, lat = strip(at := list(self.blocks).index(code), at)["coordinates"][0][0]
                more = more | {"INTPTLAT": f"{lat + 0.005:+.7f}", "INTPTLON": f"{lon + 0.005:.7f}"}
            geography.append(_geography(year, level, code, number, more))
            keys, bar = {"FILEID": "PLST", "LOGRECNO": number}, "|" if year == 2020 else ","
            segment.append(
                bar.join(_row(_SEGMENT, keys | dict(zip(_CELLS, counts, strict=True)), 7))
            )
            cells = dict(zip(_ADULT_CELLS, grown, strict=True))
            adults.append(bar.join(_row(_ADULT_SEGMENT, keys | cells, 3)))
        ending = "\n" if year == 2020 else "\r\n"
        texts = {"geo": geography, "00001": segment[::-1], "00002": adults}
        return {part: (ending.join(texts[part]) + ending).encode("latin-1") for part in texts}

    def _shapes(self, state, stem):
        shapes = {tract: square(at) for at, tract in enumerate(self.of(2020, state))}
        return _shapefile(stem, ("STATEFP", "GEOID", "NAME"), shapes)

    def _block_shapes(self, _, stem):
        shapes = {code: strip(at, at) for at, code in enumerate(self.blocks) if code[:5] in stem}
        return _shapefile(stem, ("STATEFP20", "GEOID20", "NAME20"), shapes)

    def _relationship_2010(self):
        keys = ("GEOID00", "GEOID10", "AREALANDPT", "POP10PT")
        rows = [dict(zip(keys, piece, strict=True)) for piece in self.pieces[2010]]
        return "".join(",".join(_row(_RELATIONSHIP_2010.split(), row, 7)) + "\n" for row in rows)

    def _relationship_2020(self):
        names = [f"{name}_TRACT_{year}" for year in (20, 10) for name in _OF_A_TRACT] + _OF_A_PART
        keys = ("GEOID_TRACT_10", "GEOID_TRACT_20", "AREALAND_PART")
        return _barred(names, [dict(zip(keys, at, strict=True)) for at in self.pieces[2020]])

    def _regions(self):
        names = [f"{name}_{kind}_22" for kind in ("COUSUB", "TRACT") for name in _OF_A_TRACT]
        return _barred(names + _OF_A_PART, [{"GEOID_TRACT_22": at} for at in self.regions * 2])


def _shapefile(stem, fields, shapes):
    parts = {part: io.BytesIO() for part in ("shp", "shx", "dbf")}
    with shapefile.Writer(**parts) as writer:
        for name in fields:
            writer.field(name, "C", 15)
        for code, shape in shapes.items():
            writer.poly([shape["coordinates"][0][::-1]])
            writer.record(code[:2], code, code[5:])
    texts = {f"{stem}.{part}": file.getvalue() for part, file in parts.items()}
    return zipped({**texts, f"{stem}.shp.iso.xml": b"<about/>"})


def _geography(year, level, code, record, more):
    point = ("+34250000", "-118750000") if year == 2000 else ("+34.2500000", "-118.7500000")
    values = {
        **{"FILEID": "PLST", "SUMLEV": level, "GEOCOMP": "00", "LOGRECNO": record},
        **{"STATECE": "93", "STATE": code[:2], "COUNTY": code[2:5], "TRACT": code[5:]},
        **{"GEOID": f"{level}0000US{code}", "GEOCODE": code, "NAME": "La Cañada, made up"},
        **dict(zip(("INTPTLAT", "INTPTLON"), point, strict=True)),
        **more,
    }
    if year == 2020:
        return "|".join(_row(_GEOGRAPHY_2020.split(), values, ""))
    fields = re.findall(r"(\w+)\s+(\d+)", _WIDTHS[year])
    return "".join(values.get(name, "").ljust(int(width)) for name, width in fields)


def _row(names, values, otherwise):
    return [str(values.get(name, otherwise)) for name in names]


def _barred(names, rows):
    lines = [names, *(_row(names, row, 7) for row in rows)]
    return "\ufeff" + "".join("|".join(line) + "\n" for line in lines)


def zipped(files):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as writer:
        for name, content in files.items():
            writer.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return archive.getvalue()


def square(place):
    west = -118 + place
    ring = [[west, 34], [west + 1, 34], [west + 1, 35], [west, 35], [west, 34]]
    return {"type": "Polygon", "coordinates": [ring]}


def strip(first, last):
    """The ground of these made-up blocks, which lie in a row from east to west."""
    west, east = round(-118.005 - last / 100, 3), round(-117.995 - first / 100, 3)
    ring = [[west, 33.99], [east, 33.99], [east, 34.05], [west, 34.05], [west, 33.99]]
    return {"type": "Polygon", "coordinates": [ring]}
