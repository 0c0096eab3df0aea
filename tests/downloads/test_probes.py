"""`segdash fetch check`, against the local stand-in."""

import json

import pytest

import segdash
from segdash import store
from segdash.downloads import client
from tests.support.fake_services import KEY, school


def differences(**options):
    return [each["difference"] for each in segdash.check_services(**options) if each["difference"]]


def rows_with(change):
    def answer(reply):
        page = reply.urban_page()
        reply.send(page | {"results": [change(row) for row in page["results"]]})

    return answer


@pytest.fixture(autouse=True)
def _whole_pages(services):
    services.page = 10_000
    for each in services.schools[2024]:
        each["cbsa"] = 20940


def test_services_that_behave_pass_and_nothing_is_kept(cli, services):
    run = cli("fetch", "check")
    assert (run.code, run.out.count("as expected."), "differs" in run.out) == (0, 11, False)
    asked = [request.split("/")[1] for request in services.requests]
    assert (set(asked), len(asked)) == ({"urban", "files", "census", "tigerweb", "nces"}, 15)
    assert not store.home().exists()


@pytest.mark.parametrize(
    ("pattern", "fault", "difference"),
    [
        ("directory", lambda reply: reply.send("", 522), "Data API answered 522"),
        ("directory", lambda reply: reply.send({"data": []}), "layout that segdash does not"),
        (
            "directory",
            rows_with(lambda row: {key: row[key] for key in row if key != "county_code"}),
            "sent schools without county_code.",
        ),
        ("enrollment", rows_with(lambda row: row | {"race": row["race"] + 1}), "numbers the races"),
        ("enrollment", rows_with(lambda row: row | {"leaid": "0600001"}), "just the districts"),
        ("ca00001", lambda reply: reply.send("", 404), "file server answered 404"),
        ("cb_2020", lambda reply: reply.send("Moved"), "no zip archive"),
        ("tab20", lambda reply: reply.send("TRACT|AREA\n1|2\n"), "layout that segdash does not"),
        ("/dec/", lambda reply: reply.send("", 204), "Census API sent no tracts"),
        ("query", lambda reply: reply.send("<html>Rejected"), "TIGERweb sent a web page"),
        ("query", lambda reply: reply.send({"features": []}), "TIGERweb sent no shape"),
        ("tabblock20", lambda reply: reply.send("", 404), "file server answered 404"),
        ("nces", lambda reply: reply.send("", 500), "Education Statistics answered 500"),
        ("nces", lambda reply: reply.send({"features": []}), "sent no zone"),
    ],
)
def test_a_difference_is_named_after_one_try(services, waits, pattern, fault, difference):
    services.fail(pattern, fault)
    (found,) = differences(census_key=KEY)
    assert (difference in found, waits) == (True, [])


def test_an_ignored_filter_is_named_and_a_whole_state_is_never_read(services, monkeypatch):
    services.filters = {"fips"}
    services.schools[2024] += [school(at, 2024) for at in range(7, 1000)]
    sizes, ranges, sample = [], [], client.Client.sample
    monkeypatch.setattr(
        client.Client, "sample", lambda *at: sizes.append(len(start := sample(*at))) or start
    )
    services.fail(
        "/files/", lambda reply: ranges.append(reply.headers["Range"]) or reply.files(), 8
    )
    (found,) = differences()
    assert "did not send the counts of just the districts" in found
    assert (max(sizes), ranges) == (256_000, ["bytes=0-255999"] * 8)


def test_a_metro_area_that_is_not_listed_is_no_difference(services):
    for each in services.schools[2024]:
        del each["cbsa"]
    assert differences() == []


@pytest.mark.parametrize(("key", "code"), [(KEY, 0), ("another-key-9876", 1)])
def test_json_and_the_exit_code_say_whether_the_key_works_and_never_show_it(
    cli, services, monkeypatch, key, code
):
    monkeypatch.setenv("CENSUS_API_KEY", key)
    run = cli("fetch", "check", "--json")
    result = json.loads(run.out)
    assert (run.code, result["ok"]) == (code, code == 0)
    assert result["checks"] == segdash.check_services()
    assert ("did not accept the key" in run.out) == (code == 1)
    assert key not in run.out + run.err
    assert all(request.startswith("/census/") for request in services.requests if key in request)
