"""How the model on the screen has fared against later years."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from segdash.errors import InputError
from segdash.panels import Panel
from segdash.panels.panel import RACE_GROUPS
from segdash.scenarios.backtest import FAR, backtest_of
from segdash.scenarios.look_ahead import LookAhead
from segdash.scenarios.market_model import MarketModel
from segdash.scenarios.market_split import WHOLE, find_market
from segdash.slow_work import first_fit
from segdash.wording.history import own_record_note
from segdash.wording.history_notes import untested_note
from segdash.wording.names import pair_name, people
from segdash.wording.numbers import counted

# From the record in docs/reference/history.md, which is of white and minority.
_HISTORYS = {
    "schools": "We hid the last five years of fifteen real counties and cities. This model’s error "
    "in a school’s share was a third smaller than if we had assumed no change, and its ranges held "
    "83% of the outcomes. In Chicago and New York it was little better than assuming no change.",
    "tracts": "We hid the 2020 Census of 100 metros. This model’s error in a tract’s share was "
    "half as large as if we had assumed no change, and its ranges held 84% of the outcomes.",
}
_TESTED_YEARS = 10
_A_PATTERN = 5


class _Trial(NamedTuple):
    """From `origin`, the paper's curve `sent` so many units far, and so many `arrived` halfway."""

    origin: int
    sent: int
    arrived: int
    missed: float
    missed_by_no_change: float


def papers_track_record(view: LookAhead[Any]) -> str:
    """One plain sentence, from a test on the loaded data where they allow one."""
    trial, kind = _papers_trial(view), view.panel.kind
    if trial is None and view.panel.groups != RACE_GROUPS:
        return "It has not been tested for these two groups."
    if trial is None:
        return f"Elsewhere it has predicted much larger swings than real {kind} have had."
    if trial.sent >= _A_PATTERN and trial.arrived < trial.sent / 2:
        return f"It predicts much larger swings than {kind} here have had."
    how = "less well" if trial.missed > trial.missed_by_no_change else "better"
    return f"It has predicted {kind} here {how} than assuming no change."


def record(view: LookAhead[Any]) -> Iterator[str]:
    if view.model:
        yield from filter(None, [own_record_note(view.model), _record_elsewhere(view.model)])
    elif trial := _papers_trial(view):
        yield from _papers_record(trial, view.panel)
    else:
        yield "These data have no earlier years on which to test the paper’s model."
    if len(view.path.years) - 1 > _TESTED_YEARS:
        yield "Nothing has been tested more than ten years ahead."
    if view.outcome.changed:
        yield "The effect of your changes is a simulation, which no past data have tested."


def _record_elsewhere(model: MarketModel) -> str:
    panel, record = model.market.panel, model.constants
    if not record.tested:
        return untested_note(model)
    if record.pair == RACE_GROUPS:
        return _HISTORYS[panel.kind]
    hidden = f"the last five years of {record.scored} real counties and cities"
    if panel.kind == "tracts":
        hidden = f"the 2020 Census of {record.scored} metros"
    size = f"{abs(1 - record.error):.0%} {'smaller' if record.error < 1 else 'larger'}"
    return (
        f"For {pair_name(record.pair)} {people(panel.kind)}, we hid {hidden}. This model’s error "
        f"in a {panel.noun}’s share was {size} than if we had assumed no change, and it was "
        f"the closer of the two in {record.scored - record.lost} of those places. Its ranges held "
        f"{record.held:.0%} of the outcomes."
    )


def _papers_record(trial: _Trial, panel: Panel) -> Iterator[str]:
    yield (
        f"Run from {trial.origin} to {panel.years[-1]}, the paper’s model missed a {panel.noun}’s "
        f"share by {trial.missed * 100:.1f} points on average. Assuming no change missed by "
        f"{trial.missed_by_no_change * 100:.1f}."
    )
    if trial.sent:
        went = f"{trial.arrived or 'Not one'} of them went"
        if trial.sent == 1:
            went = f"That {panel.noun} {'went' if trial.arrived else 'did not go'}"
        yield (
            f"Its curve pointed to a change of {FAR * 100:.0f} points or more at "
            f"{counted(trial.sent, panel.noun)}. {went} even half that far."
        )


def _papers_trial(view: LookAhead[Any]) -> _Trial | None:
    scenario, market = view.outcome.scenario, None
    if view.panel.kind == "tracts":
        market = find_market(view.panel, None, scenario.unit, scenario.year).name or WHOLE
    return kept_trial(view.panel, scenario.responses, market)


@lru_cache(maxsize=16)
def kept_trial(panel: Panel, responses: str, market: str | None, /) -> _Trial | None:
    return first_fit(_trial, panel, responses, market)


def _trial(panel: Panel, responses: str, market: str | None) -> _Trial | None:
    try:
        test = backtest_of(panel, None, responses, market)
    except InputError:
        return None
    return _Trial(test.origin, *test.bold_calls, test.mae["paper"], test.mae["no_change"])
