"""The answer to a slider, worked out or recalled: the pieces of a page, and its link's keys."""

from typing import Any

from plotly.io.json import to_json_plotly

from segdash.json_text import decode, encode
from segdash.scenarios.links import parse_query
from segdash.web.heavy.waiting import heavy_work
from segdash.web.hosting.recent_answers import RecentAnswers
from segdash.web.hosting.traffic import Traffic
from segdash.web.pages import Page, all_pages
from segdash.web.pieces import pieces
from segdash.web.renderer import page_at, render, settled_updates
from segdash.web.site import Site

_MOST_RECALLED = 2**24


class Answers:
    def __init__(self, site: Site, traffic: Traffic) -> None:
        self._site, self._traffic = site, traffic
        self._recent = RecentAnswers(_MOST_RECALLED)

    def live(self, page: Page[Any], query_text: str) -> dict[str, Any]:
        query = parse_query(query_text)
        question = self._question(page, query)
        if recalled := self._recent.get(question):
            return dict(decode(recalled))
        with self._traffic.stepping():
            request = page.visit(self._site, query)
            updates = page.live(request) if page.live else {}
        answer = {"pieces": pieces(updates, set()), "query": request.scenario.query()}
        # A page that has nothing to show is waiting for a job, and will have later.
        if updates:
            self._recent.keep(question, encode(answer))
        return answer

    def settled(self, page: Page[Any], query_text: str) -> dict[str, Any]:
        if not page.heavy:
            return _settled(self._site, page, query_text)
        asked = in_order(query_text)
        return dict(decode(heavy_work().in_helper(_encoded_settled, page.path, asked)))

    def whole(self, path: str, query_text: str) -> tuple[Any, dict[str, Any]]:
        """What `render` gives."""
        page = page_at(self._site, path)
        if not (page and page.heavy):
            return render(self._site, path, query_text)
        body, shown = decode(heavy_work().in_helper(_encoded_whole, path, in_order(query_text)))
        return body, shown

    def _question(self, page: Page[Any], query: dict[str, str]) -> str:
        """A key of all that an answer depends on. Opening the dataset refuses a private one."""
        site = self._site
        dataset = site.open(query.get("dataset"))
        data = (dataset.name, dataset.fingerprint, site.revision(dataset.name))
        return repr((site.link(page.path), site.may_write, data, sorted(query.items())))


def in_order(query_text: str) -> str:
    """The query sorted by key, so equal questions look alike. A repeated key keeps its order."""
    pairs = query_text.removeprefix("?").split("&")
    return "&".join(sorted(pairs, key=lambda pair: pair.partition("=")[0]))


def _settled(site: Site, page: Page[Any], query_text: str) -> dict[str, Any]:
    request = page.answered(page.visit(site, parse_query(query_text)))
    return {
        "pieces": pieces(settled_updates(page, request), set()),
        "query": request.scenario.query(),
    }


def _encoded_settled(site: Site, path: str, query_text: str) -> bytes:
    return encode(_settled(site, all_pages()[path], query_text))


def _encoded_whole(site: Site, path: str, query_text: str) -> bytes:
    return str(to_json_plotly(render(site, path, query_text))).encode()
