"""What the School and Neighborhood pages share: one finding, live, at rest and year by year."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from dash import Dash, html
from dash.development.base_component import Component
from flask import Response, request

from segdash.figures.curves import CurveWords, PapersCurve, curve_figure
from segdash.figures.trajectory import Goal as ShadedGoal
from segdash.figures.trajectory import index_figure, path_figure
from segdash.json_text import encode
from segdash.panels.panel import RACE_GROUPS
from segdash.scenarios.links import Linked, parse_query
from segdash.scenarios.look_ahead import LookAhead, SchoolAhead
from segdash.scenarios.precedents import Precedents, precedents
from segdash.scenarios.schools.goals import GOAL_KEYS, Goal
from segdash.web.components import answer_card, content, levers
from segdash.web.components.counts_chart import counts_chart
from segdash.web.heavy.waiting import patient
from segdash.web.pages import PageRequest, Updates, all_pages
from segdash.web.site import Site
from segdash.web.summary import Change, Chart, Summary, Tile
from segdash.wording.look_ahead import changes, charts, sureness
from segdash.wording.look_ahead import headline as says
from segdash.wording.look_ahead.presets import presets
from segdash.wording.look_ahead.terms import terms
from segdash.wording.names import INDEX_NAMES, capital, group_names, past_word

_YEARS_OFFERED = {"schools": range(1, 41), "tracts": range(5, 51, 5)}


@dataclass(frozen=True, eq=False)
class Ahead:
    """The page at `path`, of one school or tract."""

    path: str
    request: PageRequest[Any]
    view: LookAhead[Any]

    def layout(self, controls: Sequence[Component | None], *below: Component) -> Component:
        curve = content.chart("curve", caption="", shape="square")
        curve.children.insert(2, html.P(id="curve-reason", className="caption reason"))
        three = {
            "Curve": curve,
            capital(terms(self.view).unit): content.chart("path"),
            "Segregation": content.chart("trajectory", caption=""),
        }
        play = html.Button("Play", id="play", className="button")
        tools = [self.years_menu(), play]
        below = (*below, content.chart("counts", caption="", shape="headcounts"))
        return answer_card.screen(answer_card.panel(self._chips), tools, three, controls, below)

    def years_menu(self) -> Component:
        years = self.view.path.years
        return levers.look_ahead_menu(
            years[0], len(years) - 1, _YEARS_OFFERED[self.view.panel.kind]
        )

    def live(self) -> Updates:
        return self._show(self._quick_tiles, self._charts(at_rest=False, on_the_page=True))

    def readings(self) -> list[float]:
        """Each number that `live` may put in words, before rounding."""
        view = self.view
        indices = [each.scenario[-1] for each in (view.outcome.segregation, view.district) if each]
        on_curve = (
            [view.curve.share, *(p.share for p in view.curve.equilibria)] if view.curve else []
        )
        return [view.path.scenario[-1], *indices, *on_curve, *changes.chip_readings(view)]

    def settled(self) -> Updates:
        found = self._finding
        backtest = self.request.link(f"{self.path}/backtest", self.request.scenario.unchanged())
        test = [html.A("Test the model on these data", href=backtest)]
        if all_pages()[f"{self.path}/backtest"].lacks(self.request.dataset):
            test = []
        notes = {
            "How far to trust it": [*found.doubts, *test],
            "What it rests on": found.assumptions,
        }
        return (
            self._show(found.tiles, self._charts(at_rest=True, on_the_page=True))
            | answer_card.show_ranges(found.tiles)
            | self._show_counts()
            | content.show_text("origins", content.badges(self.request))
            | content.show_text("precedents", self._precedents_part())
            | content.show_text("verdict-change", says.detail(self.view))
            | content.show_text("cautions", found.caution)
            | content.show_text("notes", answer_card.sureness_parts(notes))
        )

    def summary(self, about: str, *more: Chart) -> Summary:
        """Away from the page no control names the model, so a paper's counts among the changes."""
        curve, path, index = self._charts(at_rest=True, on_the_page=False)
        curve = replace(
            curve, caption=f"{curve.caption} {charts.why_the_path_strays(self.view)}".strip()
        )
        found = self._finding
        # A slide has no room for the detail. It must still say how a paper's model has fared, and
        # one caution, which may be that the change would part the district.
        said = list(says.about_the_change(self.view))
        gravest = found.caution or content.cautions_among(said)
        caution = " ".join([*says.which_model(self.view), gravest]).strip()
        told = (each for each in said if each != gravest)
        changed, doubts = list(found.changes), list(found.doubts)
        if self._largest_draw:
            doubts.insert(0, changes.precedent_words(self.view, self._precedents))
        if not self.view.model:
            changed.append(Change(f"The {terms(self.view).paper}’s model", ("responses",)))
        return replace(
            found,
            about=about,
            detail=" ".join(filter(None, [self._goal_words, *told])),
            caution=caution,
            changes=changed,
            doubts=doubts,
            charts=[path, curve, index, *more],
        )

    def years_in_turn(self) -> list[dict[str, Any]]:
        """The frames of Play: each year's curve, with the unit marked."""
        view, frames = self.view, []
        if len(view.path.years) == 1:
            return []
        for ahead, year in enumerate(view.path.years):
            usual, own = view.usual.curve_at(ahead), view.curve_at(ahead)
            assert usual
            words = CurveWords(
                *charts.curve_axes(view), f"{year}:" if own else f"{year}, no change:"
            )
            frames.append(
                {
                    "year": year,
                    "title": charts.curve_title(own, usual, year if ahead else None),
                    "data": curve_figure(usual, own, words, moving=True)["data"],
                }
            )
        return frames

    def link(self, path: str = "", **settings: Any) -> str:
        """A link to the same place, model and goal, with these changes and no others."""
        scenario: Linked = self.request.scenario
        goal = {key: value for key, value in scenario.query().items() if key in GOAL_KEYS}
        asked = self.request.scenario.unchanged().updated(**settings)
        return self.request.link(path or self.path, asked, **goal)

    def footer(self, *folded: Component) -> Component:
        reset = content.following("actions", html.A("Reset", href=self.link(), id="reset"))
        return html.Div([reset, *folded], className="folded")

    def preset_links(self, path: str = "") -> Component:
        ready = presets(self.view).items()
        return content.bullets(html.A(title, href=self.link(path, **each)) for title, each in ready)

    @cached_property
    def _finding(self) -> Summary:
        view, tiles = self.view, self._quick_tiles
        return Summary(
            headline=says.headline(view),
            caution=next(iter(sureness.cautions(view)), ""),
            changes=self.changes,
            tiles=[
                tile._replace(note=says.range_words(view, view.band)) if tile.yours else tile
                for tile in tiles
            ],
            origins=content.origin_labels(self.request, sureness.origins(view)),
            doubts=sureness.doubts(view),
            assumptions=sureness.assumptions(view),
        )

    @property
    def changes(self) -> list[Change]:
        return [chip for chip in self._chips if chip.words]

    def _show(self, tiles: Sequence[Tile], three: Sequence[Chart]) -> Updates:
        view = self.view
        updates = answer_card.show_answer(says.headline(view), self._chips, tiles, self._goal_words)
        for chart in three:
            updates |= content.show_chart(chart.name, chart.title, chart.figure)
            if chart.caption:
                updates |= content.show_text(f"{chart.name}-caption", chart.caption)
        return updates | content.show_text("curve-reason", charts.why_the_path_strays(view))

    def _show_counts(self) -> Updates:
        panel, asked = self.view.panel, self.view.outcome.scenario
        chart = counts_chart(panel, np.array([panel.position(asked.unit)]), asked.year)
        caption = content.show_text("counts-caption", chart.caption)
        return content.show_chart(chart.name, chart.title, chart.figure) | caption

    @property
    def _quick_tiles(self) -> list[Tile]:
        """The tiles without the range of the user's changes, which is slow to work out."""
        view = self.view
        tiles = [Tile(*says.start_tile(view))]
        if len(view.path.years) > 1:
            tiles.append(Tile(*says.usual_tile(view)))
            if view.outcome.changed:
                tiles.append(Tile(*says.your_tile(view), yours=True))
        return tiles

    @cached_property
    def _chips(self) -> list[Change]:
        chips = changes.chips(self.view)
        if isinstance(self.view, SchoolAhead):
            chips.append(changes.goal_chip(self.view, self.request.scenario))
        return [Change(chip.words, chip.keys) for chip in chips]

    @property
    def _goal(self) -> tuple[SchoolAhead, Goal] | None:
        scenario = self.request.scenario
        if isinstance(self.view, SchoolAhead) and scenario.is_set:
            return self.view, scenario
        return None

    @property
    def _goal_words(self) -> str:
        return says.goal_words(*self._goal) if self._goal else ""

    def _charts(self, *, at_rest: bool, on_the_page: bool) -> tuple[Chart, Chart, Chart]:
        """Bands come only `at_rest`, and the paper's faint curve only `on_the_page`."""
        view, past = self.view, past_word(self.view.panel)
        paper = goal = None
        # Blair's curve is fitted to these tracts; the 2012 paper's is of white and minority.
        suits = view.panel.kind == "tracts" or view.panel.groups == RACE_GROUPS
        if on_the_page and view.model and suits:
            paper = PapersCurve(terms(view).paper, view.usual.outcome.papers_outlook.curve)
        if self._goal and (shares := says.goal_shares(*self._goal)):
            goal = ShadedGoal(*shares, view.path.years[0] + self._goal[1].within)
        curve = curve_figure(
            view.usual_curve,
            view.curve,
            CurveWords(*charts.curve_axes(view), charts.start_name(view)),
            band=view.curve_uncertainty.band if at_rest and view.curve_uncertainty else None,
            paper=paper,
        )
        share = f"{capital(group_names(view.panel)[1])} share"
        band, room = (view.band, None) if at_rest else (None, view.usual.band)
        path = path_figure(view.path, share, past, band=band, room=room, goal=goal)
        index = index_figure(
            view.outcome.segregation,
            INDEX_NAMES[view.outcome.scenario.index],
            past,
            band=view.index_band if at_rest else None,
            district=view.district,
            market=terms(view).city,
        )
        return (
            Chart(
                "curve",
                charts.curve_title(view.curve, view.usual_curve, view.curve_year),
                curve,
                charts.curve_caption(view),
            ),
            Chart("path", charts.path_title(view), path),
            Chart("trajectory", charts.index_title(view), index, charts.index_caption(view)),
        )

    @property
    def _largest_draw(self) -> tuple[int, float] | None:
        scenario = self.view.outcome.scenario
        draws = enumerate((scenario.draw_white, scenario.draw_minority))
        return max((each for each in draws if each[1]), key=lambda each: abs(each[1]), default=None)

    @cached_property
    def _precedents(self) -> Precedents | None:
        if self._largest_draw is None:
            return None
        scenario = self.view.outcome.scenario
        return precedents(self.view.city_panel, scenario.year, scenario.unit, *self._largest_draw)

    def _precedents_part(self) -> Any:
        """The sentence on precedents, which unfolds to show three of the places counted."""
        if self._largest_draw is None:
            return ""
        found = self._precedents
        sentence = changes.precedent_words(self.view, found)
        if not (found and found.examples):
            return html.Span(sentence)
        links = [
            [
                html.A(each.name, href=self.link(unit=each.id)),
                f" went {changes.example_words(self.view, self._largest_draw[0], each)}.",
            ]
            for each in found.examples
        ]
        heading = html.P(changes.examples_heading(self.view, found))
        items = html.Div([heading, content.bullets(links)], className="items")
        return html.Details([html.Summary(sentence), items], className="dropdown aside")


def play_route(
    path: str, page_of: Callable[[PageRequest[Any]], Ahead]
) -> Callable[[Dash, Site], None]:
    """Adds the route that `assets/play.js` asks for the page at `path`."""

    def add(app: Dash, site: Site) -> None:
        def years_in_turn() -> Response:
            query = parse_query(request.query_string.decode(errors="replace"))
            frames = page_of(all_pages()[path].visit(site, query)).years_in_turn()
            return Response(encode(frames), mimetype="application/json")

        route = f"{site.settings.prefix}_update/play{path}"
        app.server.add_url_rule(route, f"play{path}", patient(years_in_turn))

    return add
