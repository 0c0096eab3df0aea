"""The scenarios saved in this browser. `assets/saved.js` keeps them, and lists them here."""

from dash import html
from dash.development.base_component import Component

from segdash.scenarios.deck import MOST_COMPARED, MOST_SLIDES
from segdash.scenarios.links import LONGEST_LINK, Linked
from segdash.web.components import content
from segdash.web.pages import Page, PageRequest
from segdash.web.pages.presentation.deck_entries import SAVED


def layout(request: PageRequest[Linked]) -> Component:
    text = (
        f"Pick up to {MOST_COMPARED} to compare, or up to {MOST_SLIDES} to present. They are kept "
        "in this browser alone. A comparison or a deck has its own link, to send "
        "to anyone who can reach this dashboard."
    )
    limits = content.attributes(
        data_compare=MOST_COMPARED, data_slides=MOST_SLIDES, data_longest=LONGEST_LINK
    )
    return content.article(
        html.Div([html.H1("Your saved scenarios"), html.P(text)], className="lede"),
        html.Div(id="saved", className="card", **limits),
    )


PAGE = Page(
    path=SAVED,
    title="Saved scenarios",
    order=66,
    scenario=Linked,
    layout=layout,
    section="Present",
)
