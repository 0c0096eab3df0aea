"""Up to three plans for one district, and the clicks that change the one in hand."""

from typing import Annotated, Literal, Self, TypeAlias

from pydantic import Field

from segdash.panels import Dataset, Panel
from segdash.scenarios.links import LONGEST_LINK, parse_query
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

    def plans(self) -> dict[Letter, Plan]:
        """That in hand, and each other that has an action."""
        own = self.plain()
        others = {
            letter: own.emptied().updated(**_actions(Plan.from_query(parse_query(link))))
            for letter, link in self.kept.items()
        }
        return dict(sorted((others | {self.editing: own}).items()))

    def resolved(self, dataset: Dataset) -> Self:
        file = dataset.require("schools")
        bench = super(Workbench, self._in_hand()).resolved(dataset)
        named = {
            key: known_id(file, school)
            for key in ("pick", "held", "undo", "school")
            if (school := getattr(bench, key))
        }
        check_members(named.values(), bench, bench.roster(file), file)
        bench = bench.updated(**named)
        if bench.undo:
            bench = bench._without(bench.undo, file, everything=True).updated(undo=None)
        if bench.pick:
            bench = bench._picked(bench.pick, file).updated(pick=None)
        if bench.mode == "close":
            bench = bench.updated(held=None)
        return super(Workbench, bench).resolved(dataset)

    def _in_hand(self) -> Self:
        if self.plan == self.editing:
            return self
        plans = self.plans()
        taken = plans.pop(self.plan, Plan())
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
