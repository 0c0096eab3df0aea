"""Up to three plans for one district, and the clicks that change the one in hand."""

from contextlib import suppress
from typing import Annotated, Literal, Self, TypeAlias
from urllib.parse import parse_qsl, urlencode

from pydantic import Field

from segdash.errors import ScenarioError
from segdash.panels import Dataset, Panel
from segdash.scenarios.districts import DistrictScenario
from segdash.scenarios.districts.directory import levels_of
from segdash.scenarios.market_split import WHOLE
from segdash.scenarios.plans.checks import check_members, known_id
from segdash.scenarios.plans.entries import (
    MOVING,
    Entry,
    entries_of,
    fields_of,
    read_entry,
    replaced,
)
from segdash.scenarios.plans.hand_moves import can_redraw, redrawn
from segdash.scenarios.plans.long_links import LARGEST_FILE, unshelved
from segdash.scenarios.plans.outcome import evaluate_plan
from segdash.scenarios.plans.scenario import ACTIONS, Plan
from segdash.scenarios.plans.zone_text import packed, unpacked

Letter: TypeAlias = Literal["A", "B", "C"]
LETTERS: tuple[Letter, ...] = ("A", "B", "C")
EVERY_ACTION = "all"


class Workbench(Plan):
    """The editor's state: the plan that it is `editing`, and the others, `kept` as links.

    `school` is the one whose card is open, and `form` is the key of the entry whose form is.
    `resolved` carries out the clicks: `plan` takes another plan in hand, `entry` holds a form's
    boxes, and `remove` is an entry's key. Older links have `undo` and `pick`. A pick does what
    `mode` says; for a pair or a merger, the first is `held` until the second.

    `redraw` is the school whose zone is being redrawn, and an `area` or a `lasso` is a click that
    adds to it. `by_file` shortens the link as if the plan were too large, to make room for words.
    """

    plan: Letter = "A"
    editing: Letter = "A"
    kept: dict[Letter, Annotated[str, Field(max_length=LARGEST_FILE)]] = Field(default_factory=dict)
    school: str | None = None
    form: str | None = None
    entry: dict[str, str] = Field(default_factory=dict)
    remove: str | None = None
    mode: Literal["close", "pair", "merge"] = "close"
    pick: str | None = None
    held: str | None = None
    undo: str | None = None
    redraw: str | None = None
    area: str | None = None
    lasso: str | None = None
    by_file: bool = False
    question: str = ""
    recommendation: str = ""

    def plans(self) -> dict[Letter, Self]:
        """The plan being edited and each other plan that has an action, by letter."""
        others = {
            letter: self.updated(**_actions(Plan.from_query(dict(parse_qsl(link)))))
            for letter, link in self.kept.items()
        }
        return dict(sorted((others | {self.editing: self}).items()))

    def scored(self, dataset: Dataset) -> Plan:
        """Here the level is only a view: what is done at another is kept, and set aside."""
        file, whole = dataset.require("schools"), self.at_all_levels().plain().resolved(dataset)
        seen = [
            each
            for each in entries_of(whole, file)
            if self.level == WHOLE or _level(whole, file, each) in (self.level, WHOLE)
        ]
        return whole.updated(level=self.level, **fields_of(seen)).scored(dataset)

    def resolved(self, dataset: Dataset) -> Self:
        bench = self._in_hand()._as_a_whole(dataset)
        file = dataset.require("schools")
        named = {
            key: known_id(file, school)
            for key in ("pick", "held", "undo")
            if (school := getattr(bench, key))
        }
        check_members(named.values(), bench.roster(file))
        if bench.entry or bench.remove or named:
            clicked = bench.updated(**named)._clicked(file)
            bench = clicked._following_new_schools(bench, dataset)._as_a_whole(dataset)
        if bench.redraw or bench.area or bench.lasso:
            bench = bench._redrawn(dataset)
        return bench.updated(school=bench._school_in_view(file)) if bench.school else bench

    def _redrawn(self, dataset: Dataset) -> Self:
        """The workbench after redrawing, which ends if the school is closed or out of view."""
        outcome, school, done = (
            evaluate_plan(dataset, self),
            self.redraw or "",
            {"area": None, "lasso": None},
        )
        if not can_redraw(outcome, school):
            return self.updated(redraw=None, **done)
        if not (self.area or self.lasso):
            return self
        zoning = redrawn(outcome, school, self.area, self.lasso)
        return self.updated(zoning=zoning, rezone_from=self.rezone_from if zoning else None, **done)

    def _following_new_schools(self, before: Self, dataset: Dataset) -> Self:
        """A new school keeps its areas when it is renamed, and gives them back when it goes."""
        old, new = {*before.new_schools}, {*self.new_schools}
        if not (self.zoning and old - new and dataset.homes):
            return self
        names = dict.fromkeys(old - new, next(iter(new - old), ""))
        moves = [(piece, names.get(to, to)) for piece, to in unpacked(self.zoning)[1]]
        return self.updated(zoning=packed([each for each in moves if each[1]], dataset.homes))

    def _school_in_view(self, file: Panel) -> str | None:
        """Another year, level or plan may lack it, which closes its card and is no fault."""
        if (school := self.school or "") in self.new_schools:
            return school if self.level in (WHOLE, self.open_level.get(school)) else None
        with suppress(ScenarioError):
            school = known_id(file, school)
        return school if school in self.roster(file).units.positions else None

    def at_all_levels(self) -> Self:
        """The workbench viewing all levels. Actions that took the view's level now name it."""
        levels = dict.fromkeys(self.open.keys() - self.replace.keys(), self.level)
        return self.updated(
            level=WHOLE,
            reserve_level=self.reserve_level or self.level,
            open_level=self.open_level if self.level == WHOLE else levels | self.open_level,
        )

    def _as_a_whole(self, dataset: Dataset) -> Self:
        """Checked at all levels. Students who are sent across levels can only be counted there."""
        file = dataset.require("schools")
        whole = super(Workbench, self.at_all_levels()).resolved(dataset)
        plans: list[Plan] = [whole, *whole._checked_kept(dataset)]
        sent = (
            {_level(plan, file, Entry(each.kind, one)) for one in (each.school, *each.others)}
            for plan in plans
            for each in entries_of(plan, file)
            if each.others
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

    def _checked_kept(self, dataset: Dataset) -> list[Plan]:
        checked = []
        for letter, plan in self.plans().items():
            try:
                if letter != self.editing:
                    checked.append(plan.plain().resolved(dataset))
            except ScenarioError as error:
                raise ScenarioError(f"In plan {letter}: {error}") from None
        return checked

    def _in_hand(self) -> Self:
        if self.plan == self.editing:
            return self
        plans = self.plans()
        taken = plans.pop(self.plan, Plan())
        kept = {letter: _link(each) for letter, each in plans.items() if not each.is_empty}
        return self.updated(
            **_actions(taken), kept=kept, editing=self.plan, held=None, form=None, redraw=None
        )

    def _clicked(self, file: Panel) -> Self:
        entries, held = entries_of(self, file), None if self.mode == "close" else self.held
        redraw = self.redraw
        form = None if self.remove in (self.form, EVERY_ACTION) else self.form
        if self.remove == EVERY_ACTION:
            entries = [each for each in entries if each.kind == "capacity"]
        elif self.remove:
            entries = replaced(entries, self.remove, None)
        if self.entry:
            new = read_entry(self.entry, (self.year or 0) + 1)
            if new.kind == "rezone":
                redraw, new = (
                    new.school or redraw,
                    Entry("rezone", year=new.year, zoning=self.zoning),
                )
            entries, held, form = replaced(entries, self.entry.get("was", ""), new), None, None
        if undo := self.undo:
            undone = [each for each in entries if each.moves(undo) or each.school == undo]
            entries = [each for each in entries if each not in undone or each.kind == "capacity"]
        if self.pick:
            entries, held = self._picked(self.pick, entries)
        done = dict.fromkeys(("remove", "undo", "pick"))
        return self.updated(
            **fields_of(entries), **done, entry={}, held=held, form=form, redraw=redraw
        )

    def _picked(self, school: str, entries: list[Entry]) -> tuple[list[Entry], str | None]:
        """The entries, and the school that is then held. A second pick undoes the first."""
        rest = [each for each in entries if not (each.kind in MOVING and each.moves(school))]
        if rest != entries:
            return rest, self.held
        if self.mode == "close":
            return [*entries, Entry("close", school)], None
        if self.held is None or self.held == school:
            return entries, None if self.held else school
        return [*entries, Entry(self.mode, school, (self.held,))], None


def _level(plan: Plan, file: Panel, entry: Entry) -> str | None:
    if entry.school in file.units.positions:
        return str(levels_of(file)[file.position(entry.school)])
    return entry.level or plan.open_level.get(entry.school)


def _actions(plan: Plan) -> dict[str, object]:
    return {name: getattr(plan, name) for name in ACTIONS}


def _link(plan: Plan) -> str:
    return urlencode(unshelved(Plan(**_actions(plan)).query()), safe=",").partition("&")[2]
