"""What a result of the history model rests on, in notes for a command or a page."""

from collections.abc import Iterator, Sequence

from segdash.scenarios.history_basis import borrowing_note
from segdash.scenarios.market_model import MarketModel
from segdash.scenarios.market_split import WHOLE, open_markets
from segdash.scenarios.schools import Outcome
from segdash.scenarios.schools.history_outcome import HistoryOutcome
from segdash.wording.names import group_names, pair_name, people, periods

_WHOLE_HINT = f"--market NAME picks one, and --market {WHOLE} keeps the file whole."


def trend_note(model: MarketModel) -> str:
    """Why the baseline is not the market's own trend, if it is not."""
    panel = model.market.panel
    if model.trend == "tiny group":
        return scarcity_note(model)
    return {
        "own": "",
        "file": f"This market has too few {panel.kind} for a trend of its own, so it follows the "
        "whole file’s.",
        "one year": f"With {periods(1, panel.kind)}, nothing shows which way a {panel.noun} is "
        "moving, so the baseline is flat.",
    }[model.trend]


def untested_note(model: MarketModel) -> str:
    """Whose constants stand in, for a pair of groups that has none of its own."""
    if model.constants.tested:
        return ""
    return (
        "The projection has not been tested elsewhere for these two groups. How fast its trends "
        "fade and how wide its ranges are is borrowed from the nearest pair that has been tested: "
        f"{pair_name(model.constants.pair)} {people(model.market.panel.kind)}."
    )


def scarcity_note(model: MarketModel) -> str:
    panel, totals = model.market.panel, model.today.sum(axis=1)
    group, fewer = group_names(panel)[int(totals.argmin())], totals.min()
    if not fewer:
        return no_index(group, people(panel.kind))
    return (
        f"All the {panel.kind} here together have {fewer:,.0f} {group} {people(panel.kind)}: too "
        "few to show a trend, so the baseline is flat, and the indices are mostly chance."
    )


def no_index(absent: str, who: str) -> str:
    return f"There are no {absent} {who} here, so there is no segregation to measure or to change."


def model_notes(models: Sequence[MarketModel]) -> list[str]:
    """What a table of one market, or of every market, rests on."""
    notes = _about_many(models) if len(models) > 1 else _about_one(models)
    return list(filter(None, [*notes, *map(untested_note, models[:1])]))


def _about_one(models: Sequence[MarketModel]) -> Iterator[str]:
    for model in models:
        if market := model.market.name:
            count = len(open_markets(model.market.file, model.year))
            yield f"This is the {market} market, one of {count:,} in the file. {_WHOLE_HINT}"
        yield borrowing_note(model.gap, model.market.panel.kind)
        yield trend_note(model)


def _about_many(models: Sequence[MarketModel]) -> Iterator[str]:
    kind = models[0].market.panel.kind
    yield f"The file holds {len(models):,} markets, each run by itself. {_WHOLE_HINT}"
    reasons = {
        "file": f"have too few {kind} for a trend of their own, and follow the whole file’s",
        "one year": f"have {periods(1, kind)}, so their baseline is flat",
        "tiny group": "have too few of one group to show a trend, so their baseline is flat. An "
        "index is blank where a group is absent",
    }
    if borrowed := sum(model.gap.borrowed for model in models):
        yield f"The gap between the groups’ responses is borrowed in {borrowed:,} of them."
    for trend, reason in reasons.items():
        if count := sum(model.trend == trend for model in models):
            yield f"{count:,} of them {reason}."


def market_notes(outcomes: Sequence[Outcome]) -> list[str]:
    """`model_notes`, for schools under any responses."""
    if models := [each.model for each in outcomes if isinstance(each, HistoryOutcome)]:
        return model_notes(models)
    return [*outcomes[0].basis.notes, *missing_group(outcomes[0])]


def missing_group(outcome: Outcome) -> list[str]:
    """Why an index is blank, if it is, under the paper's responses."""
    today, later = outcome.city.counts.sum(axis=1), outcome.counts.sum(axis=2).min(axis=0)
    group = group_names(outcome.panel)[int(later.argmin())]
    if not today.min():
        return [no_index(group, "students")]
    gone = f"The few {group} students are projected to none, and from then on there is no index."
    return [] if later.min() else [gone]
