"""For each page with a finding: the question that it answers, its method and its Python."""

from collections.abc import Sequence
from dataclasses import dataclass
from textwrap import shorten
from typing import Any

from segdash.errors import ScenarioError
from segdash.panels import Dataset
from segdash.scenarios.area import AreaScenario, evaluate_area
from segdash.scenarios.districts import DistrictScenario
from segdash.scenarios.schools.base_scenario import Setting
from segdash.scenarios.tracts.places import named_units
from segdash.text import undirected
from segdash.web.pages import Page, PageRequest
from segdash.web.summary import Change, Summary, listed
from segdash.wording.names import capital, pair_name, people
from segdash.wording.places import market_name, place_name

LONGEST_NAME, LONGEST_RECOMMENDATION = 200, 1000


@dataclass(frozen=True)
class View:
    """`question` may name the `{place}` or the `{unit}`. `method` is a key of `credits.METHODS`.

    `code` follows lines that define `data` and, if `scenario` names a public class, `scenario`.
    It may use that scenario's fields, as in `{s.holdout!r}`, and its `{market!r}`.
    `topic` tells a saved scenario from those of other pages about the same place.
    """

    question: str
    method: str
    scenario: str | None
    code: str
    sheets: int = 2
    topic: str = ""

    def asks(self, request: PageRequest[Any]) -> str:
        subject, own = self._subject(request), getattr(request.scenario, "question", "")
        own = undirected(own).strip()[:LONGEST_NAME]
        return own or self.question.format(unit=subject, place=subject) + _groups(request)

    def place(self, request: PageRequest[Any]) -> str:
        subject = self._subject(request)
        # A school's or a tract's name stays as its data spell it.
        subject = subject if "{unit}" in self.question else capital(subject)
        return (f"{subject} ({self.topic})" if self.topic else subject) + _groups(request)

    def names(self, request: PageRequest[Any], changes: Sequence[Change]) -> str:
        """What to save a scenario as, such as "Santa Monica High: 30% more white families"."""
        if not changes and (self.topic or "{unit}" not in self.question):
            return self.asks(request)[:LONGEST_NAME]
        name = f"{self.place(request)}: {listed(changes) or 'no change'}"
        return shorten(name, LONGEST_NAME, placeholder="…")

    def _subject(self, request: PageRequest[Any]) -> str:
        if "{unit}" not in self.question:
            return _place(request)
        tracts = self.method == "neighborhoods"
        panel = request.dataset.require("tracts" if tracts else "schools")
        units = named_units(panel)
        return units.names[units.positions[request.scenario.unit]]


def summary_of(page: Page[Any], request: PageRequest[Any]) -> Summary:
    """Every page in `VIEWS` has one."""
    assert page.summary
    return page.summary(request)


def _groups(request: PageRequest[Any]) -> str:
    """Away from its page, nothing else says which pair of groups was chosen."""
    kind = request.scenario.compared_kind(request.dataset)
    if not (kind and request.dataset.require(kind).groups == request.dataset.compare):
        return ""
    return f" ({pair_name(request.dataset.compare)} {people(kind)})"


def _place(request: PageRequest[Any]) -> str:
    """The place that the page shows, which may be a part of what the data cover."""
    dataset, scenario = request.dataset, request.scenario
    if isinstance(scenario, AreaScenario):
        return evaluate_area(dataset, scenario).name
    if isinstance(scenario, DistrictScenario):
        return scenario.view[0] or market_name(
            dataset, scenario.market_in(dataset.require("schools"))
        )
    if isinstance(scenario, Setting) and getattr(scenario, "groups", "two") == "two":
        return market_name(dataset, scenario.market_in(dataset.require("schools")))
    metro = getattr(scenario, "metro", None)
    return f"the {metro} area" if metro in _metros(dataset) else place_name(dataset)


def _metros(dataset: Dataset) -> set[str]:
    labels = {label for panel in dataset.panels for label in panel.units.label("metro")}
    return labels if len(labels) > 1 else set()


_CHARTERS = "outcome = segdash.evaluate_charters(data, scenario)\nprint(outcome.table())"

VIEWS = {
    "/district": View(
        "How segregated is {place}, and what is changing?",
        "districts",
        "DistrictScenario",
        "outcome = segdash.evaluate_district(data, scenario)\n"
        "print(outcome.name, outcome.dissimilarity, outcome.split)\n"
        "print(outcome.schools)",
        sheets=1,
    ),
    "/area": View(
        "Who lives near {place}, and who goes to school there?",
        "areas",
        "AreaScenario",
        "print(segdash.evaluate_area(data, scenario).table())",
    ),
    "/plans": View(
        "What should {place} do with its schools?",
        "plans",
        "Plan",
        "outcome = segdash.evaluate_plan(data, scenario)\n"
        "print(outcome.first_day.dissimilarity, outcome.segregation.scenario)\n"
        "print(outcome.schools)",
    ),
    "/plans/pairs": View(
        "Which pairs of schools would lower segregation most in {place}?",
        "plans",
        "Plan",
        "best = segdash.plan(\n"
        "    data, scenario, search=True, pairs={s.pairs}, within_miles={s.within_miles}, "
        "leave={s.leave!r},\n    max_burden={s.max_burden},\n"
        ')\nprint(best["pairs"], best["after"], best["optimal"])',
        topic="best pairs",
    ),
    "/plans/closures": View(
        "Which closures would leave the least segregation and travel in {place}?",
        "plans",
        "Plan",
        "best = segdash.plan(\n"
        "    data, scenario, search=True, closures={s.closures}, candidates={s.candidates!r},\n"
        "    under={s.under!r}, over={s.over!r}, save={s.save!r},\n"
        "    max_burden={s.max_burden}, within_capacity={s.within_capacity},\n"
        ')\nprint(best["options"], best["optimal"])',
        topic="best closures",
    ),
    "/plans/zones": View(
        "Which attendance zones would lower segregation most in {place}?",
        "plans",
        "Plan",
        "# The search runs against the clock, so it may find other zones than the page did.\n"
        "best = segdash.plan(\n"
        "    data, scenario, search=True, rezone=True, seconds={s.improved},\n"
        "    max_travel={s.max_travel}, max_miles={s.max_miles}, max_moved={s.max_moved},\n"
        "    max_size_change={s.max_size_change}, within_capacity={s.within_capacity},\n"
        "    leave={s.leave!r}, leave_areas={s.leave_areas!r},\n"
        ')\nprint(best["headline"], best["after"], best["bound"])',
        topic="best zones",
    ),
    "/schools": View(
        "Where is {unit} heading, and what would change that?",
        "schools",
        "Scenario",
        "outcome = segdash.evaluate(data, scenario)\n"
        "print(outcome.name, outcome.outlook.equilibria)\n"
        "print(segdash.simulate(data, scenario))",
    ),
    "/schools/effects": View(
        "Who else is affected by a change at {unit}?",
        "schools",
        "Scenario",
        "print(segdash.effects(data, scenario))",
        topic="who else is affected",
    ),
    "/schools/goals": View(
        "What would it take to bring {unit} to its goal?",
        "schools",
        "Goal",
        "print(segdash.solve(data, scenario).table())\nprint(segdash.rank_schools(data, scenario))",
        topic="what it would take",
    ),
    "/schools/three-groups": View(
        "Where is {unit} heading, with Black, Hispanic and all other students counted apart?",
        "schools",
        "ThreeGroups",
        "points = segdash.three_group_equilibria(data, scenario)\n"
        'print(points[points["id"] == scenario.unit])',
        topic="three groups",
    ),
    "/schools/backtest": View(
        "How well would the projection have done in {place}?",
        "schools",
        None,
        "test = segdash.backtest(data, {s.holdout!r}, {s.responses!r}, market={market!r})\n"
        "print(test.mae, test.coverage80)",
    ),
    "/city": View(
        "How many schools in {place} are near a tipping point?",
        "schools",
        "Scenario",
        "print(segdash.equilibria(data, scenario.unchanged(), responses={s.responses!r}))",
    ),
    "/estimates": View(
        "How do families in {place} respond to a school’s mix?",
        "schools",
        None,
        "estimates = segdash.estimate(\n"
        "    data,\n"
        "    amenities={s.design.amenities},\n"
        "    balanced={s.design.balanced},\n"
        "    base_year={s.base_year},\n"
        "    first_differences={s.first_differences},\n"
        "    form={s.fitted_form!r},\n"
        "    market={market!r},\n"
        ")\nprint(estimates.history)\nprint(estimates.iv.table())\nprint(estimates.first_stage_f)",
        topic="estimates",
    ),
    "/neighborhoods": View(
        "Where is {unit} heading, and what would change that?",
        "neighborhoods",
        "TractScenario",
        "outcome = segdash.evaluate_tract(data, scenario)\n"
        "print(outcome.name, outcome.share, outcome.tipping_point)\n"
        "print(outcome.outlook.equilibria)",
    ),
    "/neighborhoods/backtest": View(
        "How well would the projection of tracts have done in {place}?",
        "neighborhoods",
        None,
        "test = segdash.backtest(\n"
        '    data, {s.holdout!r}, {s.responses!r}, kind="tracts", market={market!r}\n'
        ")\nprint(test.mae, test.coverage80)",
    ),
    "/neighborhoods/metros": View(
        "Where do neighborhoods tip, metro by metro?",
        "neighborhoods",
        "TractScenario",
        'adjusted = scenario.size == "adjusted"\n'
        "found = segdash.compare_metros(\n"
        "    data, method=scenario.method, size_adjusted=adjusted, weights=scenario.weights\n"
        ")\nprint(found.metros)",
        topic="all metros",
    ),
    "/neighborhoods/figures": View(
        "How are the tracts’ tipping points spread, beside those of Blair’s paper?",
        "neighborhoods",
        "TractScenario",
        "figures = segdash.tract_figures(data, scenario, against={s.against!r})\n"
        "for name, each in figures.items():\n"
        "    print(name, each.title)\n"
        'adjusted = scenario.size == "adjusted"\n'
        "print(segdash.compare_metros(data, size_adjusted=adjusted).weights)",
        topic="Blair’s figures",
    ),
    "/city/sorting": View(
        "Where is segregation in {place} heading, when moving is costly?",
        "sorting",
        "SortingScenario",
        "outcome = segdash.simulate_sorting(data, scenario)\nprint(outcome.path.table())",
        topic="sorting",
    ),
    "/city/sorting/estimates": View(
        "What do moves in {place} show of moving costs, and of responses to neighbors?",
        "sorting",
        None,
        "estimates = segdash.estimate_sorting(data, lags={s.lags!r})\n"
        "print(estimates.moving_cost.table())\nprint(estimates.iv.table())",
        sheets=3,
        topic="estimates of sorting",
    ),
    "/charters": View(
        "How do charter schools change who goes where in {place}?",
        "charters",
        "CharterScenario",
        _CHARTERS,
        topic="charters",
    ),
    "/charters/tables": View(
        "Who gains and who loses as charter schools open in {place}?",
        "charters",
        "CharterScenario",
        _CHARTERS,
        topic="charters’ tables",
    ),
    "/charters/estimates": View(
        "What draws families and charter schools in {place}?",
        "charters",
        "CharterScenario",
        "print(segdash.estimate_charters(data, scenario.assumptions).summary())",
        topic="estimates for charters",
    ),
    "/charters/schools": View(
        "Which schools are there in {place}, and whom do they teach?",
        "charters",
        "CharterScenario",
        'print(segdash.describe_charters(data, scenario.assumptions)["sectors"])',
    ),
    "/moves": View(
        "Did families in {place} move differently after the policy changed?",
        "moves",
        "MovesScenario",
        "outcome = segdash.evaluate_moves(data, scenario)\nprint(outcome.estimates.table())",
        topic="moves",
    ),
}


def view_of(path: str) -> View:
    if path not in VIEWS:
        raise ScenarioError(
            f'"{path[:60]}" is not a page with a finding. Choose one of: {", ".join(VIEWS)}.'
        )
    return VIEWS[path]


def locate(address: str) -> tuple[str, str]:
    """A link's path, as the prefix under which its site is served and a page's own path."""
    path = "/" + address.strip("/")
    own = max((each for each in VIEWS if path.endswith(each)), key=len, default=path)
    view_of(own)
    return path.removesuffix(own) + "/", own
