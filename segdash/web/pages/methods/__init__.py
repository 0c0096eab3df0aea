"""How this works: each method in plain words, then its equations and limits, and a glossary."""

import re
import tomllib
from functools import cache
from pathlib import Path
from typing import Any, Literal

from dash import html
from dash.development.base_component import Component

from segdash.scenarios.links import Linked
from segdash.web.components import content, controls
from segdash.web.pages import Page, PageRequest
from segdash.wording.credits import METHODS


class Reading(Linked):
    topic: Literal[
        "districts", "plans", "schools", "neighborhoods", "sorting", "charters", "moves"
    ] = "schools"


@cache
def _text() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("text.toml").read_text(encoding="utf-8"))


def layout(request: PageRequest[Reading]) -> Component:
    topics, chosen = _text()["topics"], request.scenario.topic
    topic, titles = topics[chosen], {key: each["title"] for key, each in topics.items()}
    equations = [
        html.Div([html.P(_formula(formula), className="formula"), html.P(_formula(meaning))])
        for formula, meaning in topic["equations"]
    ]
    method = [
        html.Div([html.H1("How this works"), html.P(topic["question"])], className="lede"),
        content.card(
            "In plain words",
            *map(html.P, topic["plain"]),
            html.A(
                f"Try it: {topic['title']}", href=request.link(topic["path"]), className="button"
            ),
        ),
        content.card("The equations", *equations, content.caption(f"After {METHODS[chosen]}.")),
        content.card("Limits", content.bullets([*topic["limits"], *_text()["limits"]])),
    ]
    terms = [
        html.Div([html.Dt(term), html.Dd(meaning)]) for term, meaning in _text()["glossary"].items()
    ]
    return html.Div(
        [
            controls.toolbar(controls.choice("topic", "Method", chosen, titles)),
            content.following("method", method, "stack"),
            content.card("Glossary", html.Dl(terms)),
        ],
        className="article how",
    )


def _formula(text: str) -> list[Any]:
    """`_{…}` is a subscript, and `^{…}` a superscript."""
    scripts = {"_{": html.Sub, "^{": html.Sup}
    return [
        scripts[part[:2]](part[2:-1]) if part[:2] in scripts else part
        for part in re.split(r"([_^]\{[^}]*\})", text)
    ]


PAGE = Page(path="/how", title="How this works", order=-1, scenario=Reading, layout=layout)
