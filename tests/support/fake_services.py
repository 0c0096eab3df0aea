"""A server on loopback that stands in for the Urban Institute, the Census Bureau and NCES.

Its made-up schools lie in Los Angeles County (06037) and Orange County (06059).
"""

import json
import re
import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

from tests.support.census_files import Censuses, square, strip

KEY = "made-up-key-0123"
ALWAYS = 100
"""More times than any request is tried."""
LONGEST_ADDRESS = 2048
VARIABLES = {
    "2000/dec/sf1": ["P004001", "P004005", "P004006", "P004008", "P004002"],
    "2010/dec/sf1": ["P005001", "P005003", "P005004", "P005006", "P005010"],
    "2020/dec/pl": ["P2_001N", "P2_005N", "P2_006N", "P2_008N", "P2_002N"],
}
MAPS = {
    "Census2020/tigerWMS_Census2000": 2000,
    "TIGERweb/tigerWMS_Census2010": 2010,
    "TIGERweb/tigerWMS_Census2020": 2020,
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
        "city_location": ["ELMTON", "Elmton", "Oakby"][min(number // 2, 2)],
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


def zone(school, first, last, open_enrollment="0"):
    """It covers the made-up blocks from `first` to `last`."""
    fields = {"ncessch": school, "leaid": school[:7], "schnam": f"Zone {school[-2:]}", "level": "1"}
    fields |= {"gslo": "KG", "gshi": "05", "openEnroll": open_enrollment}
    return {"type": "Feature", "properties": fields, "geometry": strip(first, last)}


def filtered_by(school, name):
    return int(school["ncessch"][:2] if name == "fips" else school.get(name) or -1)


class FakeServices(ThreadingHTTPServer):
    """`schools`, by year, `zones` and `censuses` may be edited. A fault answers one request.

    So may `page`, which is 10,000 rows at the real service, and `filters`, which are those that
    it heeds. Like the real one, it ignores any other in silence, as it does `county_code`.
    """

    def __init__(self, tls=None):
        super().__init__(("127.0.0.1", 0), Handler)
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        self.censuses = Censuses()
        self.url = f"http{'s' * bool(tls)}://127.0.0.1:{self.server_port}"
        self.schools = {year: [school(at, year) for at in range(7)] for year in range(1995, 2025)}
        self.page, self.filters = 10, {"fips", "leaid", "ncessch", "cbsa"}
        self.zones = [zone(school_id(at), at, at) for at in range(3)] + [zone("210054000001", 0, 1)]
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
        if len(self.path) > LONGEST_ADDRESS:
            return self.send("", 414)
        for fault in self.server.faults:
            if re.search(fault[0], self.path):
                self.server.faults.remove(fault)
                return fault[1](self)
        return self.answer()

    def answer(self):
        getattr(self, self.route.split("/")[1])()

    def send(self, body, status=200, headers=(), cut=None):
        text = body if isinstance(body, str | bytes) else json.dumps(body)
        content = text if isinstance(text, bytes) else text.encode()
        self.send_response(status)
        for header in {"Content-Length": len(content), **dict(headers)}.items():
            self.send_header(*header)
        self.end_headers()
        self.wfile.write(content[:cut])

    def trickle(self, start=b"HTTP/1.0 200 OK\r\n\r\n"):
        """A space at a time after `start`, until the client hangs up or five seconds pass."""
        self.wfile.write(start)
        for _ in range(500):
            self.wfile.write(b" ")
            time.sleep(0.01)

    def urban(self):
        self.send(self.urban_page())

    def urban_page(self):
        pattern = r"/urban/schools/ccd/(?:directory/(\d+)|enrollment/(\d+)/grade-99/race)/"
        listing, counting = re.fullmatch(pattern, self.route).groups()
        schools = self.server.schools.get(int(listing or counting), [])
        # Only the directory knows a school's metro area.
        for name in self.server.filters & self.query.keys() - ({"cbsa"} if counting else set()):
            wanted = set(map(int, self.query[name].split(",")))
            schools = [at for at in schools if filtered_by(at, name) in wanted]
        if listing:
            rows = [{key: at[key] for key in at if key != "races"} for at in schools]
        else:
            rows = [
                {"ncessch": at["ncessch"], "leaid": at["leaid"], "grade": 99, "sex": 99}
                | {"race": race, "enrollment": count}
                for at in schools
                for race, count in at["races"].items()
            ]
        page, size = int(self.query.get("page", 1)), self.server.page
        following = f"{self.server.url}{self.route}?{urlencode({**self.query, 'page': page + 1})}"
        return {
            "count": len(rows),
            "next": following if page * size < len(rows) else None,
            "results": rows[(page - 1) * size : page * size],
        }

    def census(self):
        table = self.route.removeprefix("/census/")
        if table.endswith(".html"):
            return self.send("<html><title>Invalid Key</title></html>")
        if self.query.get("key") != KEY:
            fault = "invalid" if "key" in self.query else "missing"
            return self.send("", 302, {"Location": f"/census/{fault}_key.html"})
        year, censuses = int(table[:4]), self.server.censuses
        places = dict(re.findall(r"(\w+):(\S+)", f"{self.query['in']} {self.query['for']}"))
        county = places["state"] + places["county"]
        if not (found := censuses.of(year, county)):
            return self.send("", 204)
        if "tract" not in places:
            found = {county: censuses.county_total(year, county)}
        asked = self.query["get"].split(",")
        rows = []
        for code, counts in found.items():
            # In 2000 a tract's code has no suffix of zeros.
            codes = [code[:2], code[2:5], code[5:].removesuffix("00" * (year == 2000))]
            rows.append([str(counts[VARIABLES[table].index(name)]) for name in asked])
            rows[-1] += codes[: len(places)]
        return self.send([[*asked, *places], *rows])

    def files(self, cut=None):
        content = self.server.censuses.file(self.route.removeprefix("/files/"))
        if content is None:
            return self.send("<html>Not found</html>", 404)
        if not (wanted := re.fullmatch(r"bytes=(\d+)-(\d*)", self.headers.get("Range", ""))):
            return self.send(content, cut=cut)
        start, size = int(wanted[1]), len(content)
        if start >= size:
            return self.send("", 416, {"Content-Range": f"bytes */{size}"})
        last = min(int(wanted[2] or size), size - 1)
        rest = {"Content-Range": f"bytes {start}-{last}/{size}"}
        return self.send(content[start : last + 1], 206, rest, cut)

    def tigerweb(self):
        service, _, layer = self.route.removeprefix("/tigerweb/").partition("/MapServer")
        if service in MAPS and not layer:
            names = ["Tribal Census Tracts", "Census Tracts Labels", "Census Tracts"]
            return self.send({"layers": [{"id": at, "name": names[at]} for at in range(3)]})
        if service not in MAPS or layer != "/2/query" or self.query["f"] != "geojson":
            return self.send({"error": {"code": 400}})
        county = "".join(re.findall(r"\d+", self.query["where"]))
        features = [
            {"properties": {"GEOID": tract}, "geometry": square(at)}
            for at, tract in enumerate(self.server.censuses.of(MAPS[service], county))
        ]
        start = int(self.query["resultOffset"])
        end = start + min(int(self.query["resultRecordCount"]), 2)
        more = end < len(features)
        return self.send({"features": features[start:end], "exceededTransferLimit": more})

    def nces(self):
        if (self.route, self.query["outSR"], self.query["f"]) != ("/nces/query", "4326", "geojson"):
            return self.send({"error": {"code": 400}})
        (district,) = re.fullmatch(r"leaid='(\d{7})'", self.query["where"]).groups()
        zones = [at for at in self.server.zones if at["properties"]["leaid"] == district]
        rest = zones[int(self.query.get("resultOffset", 0)) :]
        return self.send({"features": rest[:2], "exceededTransferLimit": len(rest) > 2})

    def log_message(self, *_):
        pass


@contextmanager
def running(tls=None):
    with FakeServices(tls) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


def settings(server):
    """The environment that sends every download to `server`, past any proxy."""
    services = ("urban", "census", "tigerweb", "nces")
    urls = {f"SEGDASH_{name.upper()}_URL": f"{server.url}/{name}" for name in services}
    urls["SEGDASH_CENSUS_FILES_URL"] = f"{server.url}/files"
    return {**urls, "NO_PROXY": "127.0.0.1", "no_proxy": "127.0.0.1"}
