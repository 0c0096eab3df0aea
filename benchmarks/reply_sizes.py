"""The largest replies of every page, on 100,000 made-up schools by 20 years, uncompressed."""

import argparse
from collections.abc import Iterator
from typing import Any
from urllib.parse import urlencode

from benchmarks.large_file import made_up
from benchmarks.visitors import page_request
from segdash import Dataset, create_app
from segdash.scenarios.deck import MOST_COMPARED
from segdash.web import Settings
from segdash.web.components.menus import keys_for
from segdash.web.pages import Page, all_pages

_WHOLE = {"market": "all", "district": "all"}
# The first version of a link lists every school on the page of effects.
_CHANGES = {"draw-white": "0.5", "v": "1", "responses": "published"}
_PLANS = {"close": "c0s1", "school": "c0s1", "kept-B": "close=c0s2", "kept-C": "close=c0s3"}


def _queries(page: Page[Any]) -> list[dict[str, str]]:
    changes = _PLANS if page.family == "plans" else _CHANGES if page.family == "schools" else {}
    whole = {"market": "all"} if page.family == "plans" else _WHOLE
    own = [keys_for(page, query) for query in ({}, whole, whole | changes)]
    return [query for at, query in enumerate(own) if query not in own[:at]]


def sizes(dataset: Dataset) -> Iterator[tuple[int, str]]:
    """The bytes of each reply, and what was asked. Tables are left out, since they are whole."""
    client = create_app(dataset, Settings(rate=0)).server.test_client()

    def ask(route: str, path: str, query: dict[str, str]) -> tuple[int, str]:
        if route:
            reply = client.get(f"{route}{path}", query_string=query)
        else:
            reply = client.post("/_dash-update-component", json=page_request(path, query))
        asked = f"{route}{path}?{urlencode(query)}"
        assert reply.status_code == 200, (asked, reply.text)
        return len(reply.data), asked

    for path, page in all_pages().items():
        for query in _queries(page):
            yield ask("", path, query)
            if page.lacks(dataset):
                break
            yield ask("/_update/settled", path, query)
            if page.summary:
                yield ask("/_brief", path, query)
                link = f"{path}?{urlencode(query)}"
                deck = {f"link-{place + 1}": link for place in range(MOST_COMPARED)}
                yield from (ask("", f"/present/{view}", deck) for view in ("compare", "slides"))


def main(counties: int) -> None:
    for title, named in (("As many markets", True), ("As one market", False)):
        found = sorted(sizes(made_up(counties, 20, named=named)), reverse=True)
        print(f"{title}, the largest of {len(found)} replies (target: under 5 MB):")
        for size, asked in found[:12]:
            print(f"{size / 1e6:6.2f} MB  {asked[:100]}", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--counties", type=int, default=100, help="of 1,000 schools each")
    main(**vars(parser.parse_args()))
