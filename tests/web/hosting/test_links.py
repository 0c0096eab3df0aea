"""Links that have been shared must keep working, and no link may ask for unbounded work."""

import re
from pathlib import Path

import pytest

from segdash import load
from segdash.errors import SegdashError
from segdash.json_text import encode
from segdash.scenarios.links import parse_query
from segdash.web import Settings
from segdash.web.hosting import workload
from segdash.web.pages import all_pages
from segdash.web.renderer import render
from segdash.web.site import Site

LINKS = Path(__file__).with_name("links.txt").read_text().split()


def test_every_page_has_a_kept_link():
    assert {link.partition("?")[0] for link in LINKS} == set(all_pages())


@pytest.mark.parametrize("link", LINKS, ids=lambda link: link[:40])
def test_a_kept_link_opens_its_own_scenario_with_no_notice_but_of_its_age(link):
    path, _, query = link.partition("?")
    page, shown = render(Site(load(), Settings()), path, query)
    assert len(page["notices"].children) == ("v=1&" in link)
    assert ("v=1&" in link) == (b"Use the new model" in encode(page))
    assert not re.search(b"needs other data|cannot be shown", encode(page))
    assert shown["path"] == path
    assert parse_query(query).items() <= shown["query"].items()


def number_keys(schema, key=""):
    """Each key of a link that takes numbers, with how many it takes."""
    for name, field in schema.get("properties", {}).items():
        yield from number_keys(field, name.replace("_", "-"))
    for option in schema.get("anyOf", []):
        yield from number_keys(option, key)
    if schema.get("type") in ("number", "integer"):
        yield key, 1
    elif (parts := schema.get("prefixItems")) and parts[0].get("type") != "string":
        yield key, len(parts)
    elif schema.get("items", {}).get("type") in ("number", "integer"):
        yield key, 1
    elif isinstance(values := schema.get("additionalProperties"), dict):
        yield from number_keys(values, f"{key}-{ENTRIES.get(key, 'white-black')}")


ENTRIES = {"amenity": "teachers", "assume": "catchment", "authorizer": "core"}


@pytest.mark.parametrize("path", all_pages())
def test_every_number_of_every_page_is_bounded(path):
    page, site = all_pages()[path], Site(load(), Settings())
    keys = set(number_keys(page.scenario.model_json_schema()))
    for key, count in keys:
        for number in ("1000000000", "-1000000000", "nan", "inf"):
            with pytest.raises(SegdashError):
                page.layout(page.visit(site, {key: ",".join([number] * count)}))


def test_only_the_operator_may_run_a_large_city_for_centuries(client, monkeypatch):
    monkeypatch.setattr(workload, "MOST_UNIT_YEARS", 60 * len(load().schools.units.ids))
    visitor, address = client(), "/_update/live/schools?dataset=demo&years="
    assert visitor.get(f"{address}60").status_code == 200
    assert "at most 60 years" in visitor.get(f"{address}61").json["problem"]
    assert client(writable=True).get(f"{address}200").status_code == 200
