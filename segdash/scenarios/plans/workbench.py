"""Up to three plans for one district, and the clicks that change the one in hand."""

from itertools import chain
from typing import Annotated, Literal, Self, TypeAlias

from pydantic import Field

from segdash.errors import ScenarioError
from segdash.panels import Dataset, Panel
from segdash.scenarios.districts import DistrictScenario
from segdash.scenarios.districts.directory import levels_of
from segdash.scenarios.links import LONGEST_LINK, parse_query
from segdash.scenarios.market_split import WHOLE
from segdash.scenarios.plans.checks import check_members, known_id, two_ids
from segdash.scenarios.plans.scenario import ACTIONS, BY_SCHOOL, Plan

Letter: TypeAlias = Literal["A", "B", "C"]
LETTERS: tuple[Letter, ...] = ("A", "B", "C")


class Workbench(Plan):
    """Its own actions are those of the plan that it is `editing`; the others are `kept` as links.

    `plan`, `pick` and `undo` are clicks, which `resolved` carries out. A pick does what `mode`
    says; for a pair or a merger, the first is `held` until the second. `school` is the one whose
    details are open.
    """

    plan: Letter = "A"
    editing: Letter = "A"
    kept: dict[Letter, Annotated[str, Field(max_length=LONGEST_LINK)]] = Field(default_factory=dict)
    mode: Literal["close", "pair", "merge"] = "close"
    pick: str | None = None
    held: str | None = None
    undo: str | None = None
    school: str | None = None
    question: str = ""
    recommendation: str = ""

    def plans(self) -> dict[Letter, Self]:
        """That in hand, and each other that has an action."""
        others = {
            letter: self.emptied().updated(**_actions(Plan.from_query(parse_query(link))))
            for letter, link in self.kept.items()
        }
        return dict(sorted((others | {self.editing: self}).items()))

    def scored(self, dataset: Dataset) -> Plan:
        """Here the level is only a view: what is done at another is kept, and set aside."""
        file = dataset.require("schools")
        whole = self.plain().updated(level=WHOLE).resolved(dataset)
        seen = whole.updated(level=self.level).roster(file).units.positions
        couples = {
            name: [each for each in getattr(whole, name) if two_ids(file, each)[0] in seen]
            for name in ("pair", "merge")
        }
        close = [school for school in whole.close if school in seen]
        acting = {
            *close,
            *(school for each in chain(*couples.values()) for school in two_ids(file, each)),
        }
        by_school = {
            name: {
                school: value
                for school, value in getattr(whole, name).items()
                if school in (acting if name == "starts" else seen)
            }
            for name in BY_SCHOOL
        }
        return whole.updated(level=self.level, close=close, **couples, **by_school).scored(dataset)

    def resolved(self, dataset: Dataset) -> Self:
        file = dataset.require("schools")
        bench = self._in_hand()._as_a_whole(dataset)
        keys = [key for key in ("pick", "held", "undo", "school") if getattr(bench, key)]
        named = {key: known_id(file, getattr(bench, key)) for key in keys}
        check_members(named.values(), bench.roster(file))
        bench = bench.updated(**named)
        if bench.undo:
            bench = bench._without(bench.undo, file, everything=True).updated(undo=None)
        if bench.pick:
            bench = bench._picked(bench.pick, file).updated(pick=None)
        if bench.mode == "close":
            bench = bench.updated(held=None)
        return bench._as_a_whole(dataset)

    def _as_a_whole(self, dataset: Dataset) -> Self:
        """Checked at all levels. Students who are sent across levels can only be counted there."""
        file = dataset.require("schools")
        whole = super(Workbench, self.updated(level=WHOLE)).resolved(dataset)
        whole._check_kept(dataset)
        levels = levels_of(file)
        sent = (
            {levels[file.position(known_id(file, school))] for school in (closed, *receivers)}
            for plan in whole.plans().values()
            for closed, receivers in plan.to.items()
        )
        if any(len(each) > 1 and self.level in each for each in sent):
            return whole
        # With no district named, the largest is of those that have this level.
        district = whole.district if self.district or not self.is_empty else None
        view = DistrictScenario(**whole.given(DistrictScenario.model_fields))
        view = view.updated(level=self.level, district=district, market=self.market).resolved(
            dataset
        )
        return whole.updated(**view.given(DistrictScenario.model_fields))

    def _check_kept(self, dataset: Dataset) -> None:
        for letter, plan in self.plans().items():
            try:
                if letter != self.editing:
                    plan.plain().resolved(dataset)
            except ScenarioError as error:
                raise ScenarioError(f"In plan {letter}: {error}") from None

    def _in_hand(self) -> Self:
        if self.plan == self.editing:
            return self
        plans = self.plans()
        taken = plans.pop(self.plan, self.emptied())
        kept = {letter: _link(each) for letter, each in plans.items() if not each.is_empty}
        return self.emptied().updated(**_actions(taken), kept=kept, editing=self.plan, held=None)

    def _picked(self, school: str, file: Panel) -> Self:
        """A click on a school that already closes, pairs or merges undoes that."""
        undone = self._without(school, file)
        if undone.query() != self.query():
            return undone
        if self.mode == "close":
            return self.updated(close=(*self.close, school))
        if self.held in (None, school):
            return self.updated(held=None if self.held else school)
        couples = (*getattr(self, self.mode), f"{self.held}:{school}")
        return self.updated(held=None, **{self.mode: couples})

    def _without(self, school: str, file: Panel, *, everything: bool = False) -> Self:
        """Without that school's closure, pairing or merger; or without all that is done to it."""
        changes: dict[str, object] = {"close": tuple(each for each in self.close if each != school)}
        freed = {school} if everything or school in self.close else set()
        for name in ("pair", "merge"):
            couples = {text: two_ids(file, text) for text in getattr(self, name)}
            changes[name] = tuple(text for text, ids in couples.items() if school not in ids)
            freed.update(*(ids for ids in couples.values() if school in ids))
        for name in BY_SCHOOL[:-1] if everything else ("to", "starts"):
            dropped = freed if name == "starts" else {school}
            changes[name] = {
                key: each for key, each in getattr(self, name).items() if key not in dropped
            }
        return self.updated(**changes)


def _actions(plan: Plan) -> dict[str, object]:
    return {name: getattr(plan, name) for name in ACTIONS}


def _link(plan: Plan) -> str:
    return Plan(**_actions(plan)).query_string.partition("&")[2]
