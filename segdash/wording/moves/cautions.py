"""What the reader of a verdict on moves should know before repeating it."""

from segdash.scenarios.moves.outcome import MovesOutcome
from segdash.scenarios.moves.scenario import is_demo
from segdash.wording.urgency import Caution


def cautions(outcome: MovesOutcome) -> list[str]:
    guessed = outcome.scenario.policy_year is None and not is_demo(outcome.dataset)
    hidden = any(None in outcome.yearly_log_odds(group).values() for group in outcome.estimates)
    told = {
        Caution("The policy year is only the middle of these years: choose the real one."): guessed,
        "Years with too few moves are hidden, to protect families.": hidden,
        "This compares before with after: whatever else changed then is in it too.": True,
        "Minority means everyone who is not white.": "minority" in outcome.estimates,
        "Errors are clustered by family. No family’s record leaves the server.": True,
    }
    test = next(iter(outcome.estimates.values())).finding(higher_scoring=outcome.higher_scoring)
    return [
        *outcome.estimates.notes,
        *filter(None, [test]),
        *(note for note, applies in told.items() if applies),
    ]
