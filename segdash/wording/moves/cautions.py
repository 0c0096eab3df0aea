"""What the reader of a verdict on moves should know before repeating it."""

import math

from segdash.models.moves import Change
from segdash.scenarios.moves.outcome import MovesOutcome
from segdash.scenarios.moves.scenario import is_demo
from segdash.wording.urgency import Caution, one_caution

# With fewer, a 95% interval is over 1.4 times as wide as if the years' scatter were known.
_FEW_DEGREES = 4


def cautions(outcome: MovesOutcome) -> list[str]:
    guessed = outcome.scenario.policy_year is None and not is_demo(outcome.dataset)
    hidden = any(None in outcome.yearly_log_odds(group).values() for group in outcome.estimates)
    told = {
        Caution("We guessed the year of the policy. Please choose the real one."): guessed,
        "Years with too few moves are hidden, to protect families.": hidden,
        "This compares before with after, so it includes whatever else changed then.": True,
        "Minority means everyone who is not white.": "minority" in outcome.estimates,
        "No family’s record leaves the server.": True,
    }
    fit, higher = next(iter(outcome.estimates.values())), outcome.higher_scoring
    notes = [
        *outcome.estimates.notes,
        fit.finding(higher_scoring=higher),
        *limits_of_the_test(fit.change(higher_scoring=higher)),
        *(note for note, applies in told.items() if applies),
    ]
    return one_caution(notes)


def limits_of_the_test(change: Change | None) -> list[str]:
    """What its p-value and interval rest on."""
    if change is None or not change.tested:
        return []
    if math.isinf(change.degrees):
        return [
            Caution(
                "This range takes families as independent. If a good or bad year for moving "
                "sways them all, it is far too narrow, and finds changes where there are none."
            )
        ]
    years = int(change.degrees) + 4
    few = Caution(f"With only {years} years, the test can find only a very large change.")
    return [
        *([few] if change.degrees < _FEW_DEGREES else []),
        f"The test counts {years} years as its observations, since one year can sway all families "
        "at once. If such swings last for several years, it finds a change too often.",
    ]
