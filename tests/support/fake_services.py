"""A server on loopback that stands in for the Urban Institute, the Census API and TIGERweb.

Its made-up schools and tracts lie in Los Angeles County (06037) and Orange County (06059).
"""

import json
import re
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

KEY = "made-up-key-0123"
PAGE = 10
VARIABLES = {
    "2000/dec/sf1": ["P004001", "P004005", "P004006", "P004008", "P004002"],
    "2010/dec/sf1": ["P005001", "P005003", "P005004", "P005006", "P005010"],
    "2020/dec/pl": ["P2_001N", "P2_005N", "P2_006N", "P2_008N", "P2_002N"],
}
# Total, white, Black, Asian, Hispanic.
TRACTS = {
    "2000": {"0101": [900, 600, 100, 50, 140], "020102": [500, 100, 300, 20, 70]},
    "2010": {"010100": [950, 550, 120, 60, 200], "020102": [520, 90, 310, 25, 80]},
    "2020": {
        "010100": [1000, 500, 150, 80, 250],
        "020103": [300, 40, 200, 10, 45],
        "020104": [260, 30, 150, 20, 55],
        "990100": [0, 0, 0, 0, 0],
    },
}


def school_id(number):
    return f"060000{1 + number // 5}{number:05}"


def school(number, year):
    """Schools 0 to 4 make up a district in Los Angeles County, and 5 to 6 one in Orange County."""
    races = {1: 40 * (number + 1) - year % 100 % 30, 2: 30, 3: 100 + number, 4: 15, 5: 5}
    return {
        "ncessch": school_id(number),
        "school_name": f"Made-up School {number}",
        "leaid": school_id(number)[:7],
        "lea_name": f"Made-up District {1 + number // 5}",
        "county_code": 6037 if number < 5 else 6059,
        "school_level": 1 + number % 3,
        "charter": int(number == 4),
        "latitude": 34 + number / 100,
        "longitude": -118 - number / 100,
        "lowest_grade_offered": -1,
        "highest_grade_offered": 8,
        "enrollment": sum(races.values()),
        "teachers_fte": 10.5,
        "free_or_reduced_price_lunch": 90,
        "races": {**races, 99: sum(races.values())},
    }


class FakeServices(ThreadingHTTPServer):
    """`schools` may be edited, by year. Each of `faults` answers one request that it matches."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.schools = {year: [school(at, year) for at in range(7)] for year in range(1995, 2025)}
        self.faults = []
        self.requests = []

    def fail(self, pattern, fault, times=1):
        self.faults += [(pattern, fault)] * times

    def handle_error(self, *_):
        """A canceled download hangs up in mid-reply."""


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        url = urlsplit(self.path)
        self.route, self.query = url.path, dict(parse_qsl(url.query))
        for fault in self.server.faults:
            if re.search(fault[0], self.path):
                self.server.faults.remove(fault)
                return fault[1](self)
        return self.answer()

    def answer(self):
        getattr(self, self.route.split("/")[1])()

    def send(self, body, status=200, headers=(), cut=None):
        content = body.encode() if isinstance(body, str) else json.dumps(body).encode()
        self.send_response(status)
        for header in {"Content-Length": len(content), **dict(headers)}.items():
            self.send_header(*header)
        self.end_headers()
        self.wfile.write(content[:cut])

    def urban(self):
        self.send(self.urban_page())

    def urban_page(self):
        pattern = r"/urban/schools/ccd/(?:directory/(\d+)|enrollment/(\d+)/grade-99/race)/"
        listing, counting = re.fullmatch(pattern, self.route).groups()
        schools = self.server.schools.get(int(listing or counting), [])
        schools = schools if self.query["fips"] == "6" else []
        if listing:
            rows = [{key: at[key] for key in at if key != "races"} for at in schools]
        else:
            rows = [
                {"ncessch": at["ncessch"], "race": race, "sex": 99, "enrollment": count}
                for at in schools
                for race, count in at["races"].items()
            ]
        page = int(self.query.get("page", 1))
        following = f"{self.server.url}{self.route}?{urlencode({**self.query, 'page': page + 1})}"
        return {
            "count": len(rows),
            "next": following if page * PAGE < len(rows) else None,
            "results": rows[(page - 1) * PAGE : page * PAGE],
        }

    def census(self):
        table = self.route.removeprefix("/census/")
        if table.endswith(".html"):
            return self.send("<html><title>Invalid Key</title></html>")
        if self.query.get("key") != KEY:
            return self.send("", 302, {"Location": "/census/invalid_key.html"})
        if (self.query["for"], self.query["in"]) != ("tract:*", "state:06 county:037"):
            return self.send("", 204)
        asked = self.query["get"].split(",")
        rows = [
            [*(str(counts[VARIABLES[table].index(name)]) for name in asked), "06", "037", tract]
            for tract, counts in TRACTS[table[:4]].items()
        ]
        return self.send([[*asked, "state", "county", "tract"], *rows])

    def tigerweb(self):
        if self.route.endswith("MapServer"):
            names = ["Tribal Census Tracts", "Census Tracts Labels", "Census Tracts"]
            return self.send({"layers": [{"id": at, "name": names[at]} for at in range(3)]})
        if not self.route.endswith("/2/query") or self.query["f"] != "geojson":
            return self.send({"error": {"code": 400}})
        year = re.search(r"tigerWMS_Census(\d+)", self.route)[1]
        features = [
            {"properties": {"GEOID": f"06037{tract:0<6}"}, "geometry": square(at)}
            for at, tract in enumerate(TRACTS[year])
        ]
        start = int(self.query["resultOffset"])
        more = start + 2 < len(features)
        return self.send({"features": features[start : start + 2], "exceededTransferLimit": more})

    def log_message(self, *_):
        pass


def square(place):
    west = -118 + place
    ring = [[west, 34], [west + 1, 34], [west + 1, 35], [west, 35], [west, 34]]
    return {"type": "Polygon", "coordinates": [ring]}


@contextmanager
def running():
    with FakeServices() as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


def settings(server):
    """The environment that sends every download to `server`, past any proxy."""
    services = ("urban", "census", "tigerweb")
    urls = {f"SEGDASH_{name.upper()}_URL": f"{server.url}/{name}" for name in services}
    return {**urls, "CENSUS_API_KEY": KEY, "NO_PROXY": "127.0.0.1", "no_proxy": "127.0.0.1"}
