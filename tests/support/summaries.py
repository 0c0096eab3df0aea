"""Each page's finding in the demo city, under a link that changes something."""

from functools import cache

import segdash
from segdash.scenarios.links import parse_query
from segdash.web import Settings
from segdash.web.pages import all_pages
from segdash.web.site import Site

QUERIES = {
    "/plans": "close=S0003&pair=S0012:S0044&kept-B=close%3DS0057",
    "/plans/closures": "level=high&under-students=5000",
    "/plans/zones": "level=high&max-travel=1.2",
    "/schools": "draw-white=0.3&band=0.3,0.7&amenity-teachers=0.01",
    "/schools/effects": "draw-white=0.3",
    "/schools/goals": "within=3&target=0.1,0.3",
    "/schools/three-groups": "response-white-to-black=-2",
    "/city": "groups=three",
    "/estimates": "controls=none&sample=unbalanced",
    "/neighborhoods": "integration=0.5&households=100",
    "/city/sorting": "blind=white&cost=0.5&years=3",
    "/charters": "funding=1000&years=2",
    "/charters/tables": "funding=1000&years=2",
}


@cache
def demo_site():
    return Site(segdash.load("demo"), Settings())


def summary_at(path, query=""):
    page = all_pages()[path]
    return page.summary(page.visit(demo_site(), parse_query(query)))
