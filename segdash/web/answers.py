"""The answer to a slider, worked out or recalled: the pieces of a page, and its link's keys."""

from typing import Any

import orjson

from segdash.scenarios.deck import Deck
from segdash.scenarios.links import parse_query
from segdash.web.hosting.recent_answers import RecentAnswers
from segdash.web.hosting.redis_cache import SharedReplies
from segdash.web.pages import Page
from segdash.web.pieces import encode, pieces
from segdash.web.renderer import settled_updates
from segdash.web.site import Site

_MOST_RECALLED = 2**24


class Answers:
    def __init__(self, site: Site) -> None:
        self._site = site
        self._recent = RecentAnswers(_MOST_RECALLED)
        self._shared = SharedReplies(url) if (url := site.settings.redis_url) else None

    def live(self, page: Page[Any], query_text: str) -> dict[str, Any]:
        query = parse_query(query_text)
        question = self._question(page, query)
        if recalled := self._recent.get(question):
            return dict(orjson.loads(recalled))
        visit = page.visit(self._site, query)
        updates = page.live(visit) if page.live else {}
        answer = {"pieces": pieces(updates, set()), "query": visit.scenario.query()}
        # A page that has nothing to show is waiting for a job, and will have later.
        if updates:
            self._recent.keep(question, encode(answer))
        return answer

    def settled(self, page: Page[Any], query_text: str) -> dict[str, Any]:
        query = parse_query(query_text)

        def work_out() -> dict[str, Any]:
            visit = page.visit(self._site, query)
            updates = settled_updates(page, visit)
            return {"pieces": pieces(updates, set()), "query": visit.scenario.query()}

        # The operator's pages may name private datasets, and a deck's may since have become so.
        if self._shared is None or self._site.may_write or issubclass(page.scenario, Deck):
            return work_out()
        return dict(self._shared.get(self._question(page, query), work_out))

    def _question(self, page: Page[Any], query: dict[str, str]) -> str:
        """All that an answer depends on. Opening the dataset refuses one that is private."""
        site = self._site
        dataset = site.open(query.get("dataset"))
        data = (dataset.name, dataset.fingerprint, site.revision(dataset.name))
        return repr((site.link(page.path), site.may_write, data, sorted(query.items())))
