"""A few ready changes to try on any school."""

from segdash.models.schools.published_values import headline_fit
from segdash.scenarios.schools.history_outcome import HistoryOutcome
from segdash.scenarios.schools.outcome import Outcome
from segdash.scenarios.schools.scenario import Scenario
from segdash.wording.names import group_names

_GAP_WITHOUT_TIPPING = 3.5


def presets(outcome: Outcome) -> dict[str, Scenario]:
    first, second = group_names(outcome.panel)
    start = outcome.scenario.unchanged()
    white, minority = outcome.basis.averages.tolist()
    milder = _GAP_WITHOUT_TIPPING / max(abs(minority - white), _GAP_WITHOUT_TIPPING)
    responses = {
        "Responses too mild for tipping": start.updated(
            response_white=round(white * milder, 2), response_minority=round(minority * milder, 2)
        )
    }
    if isinstance(outcome, HistoryOutcome) and milder == 1:
        papers = headline_fit()
        responses = {
            "Responses as far apart as the paper’s": start.updated(
                response_white=papers["white"].beta, response_minority=papers["minority"].beta
            )
        }
    return {
        f"A magnet program draws 30% more {first} families": start.updated(draw_white=0.3),
        f"A magnet program draws 30% more {second} families": start.updated(draw_minority=0.3),
        "Two more teachers per 100 students": start.updated(amenity={"teachers": 0.02}),
        "An admissions band keeps entrants between 40% and 60%": start.updated(band=(0.4, 0.6)),
        "The school closes": start.updated(close=True),
        **responses,
        "Families stop responding to the mix": start.updated(
            response_white=0, response_minority=0, meaning="change"
        ),
    }
