"""A few ready changes to try on any school or tract: each one's title, and its settings."""

from typing import Any

from segdash.dynamics.demand import TIPPING_GAP
from segdash.models.schools.published_values import headline_fit
from segdash.panels.panel import RACE_GROUPS
from segdash.scenarios.look_ahead import LookAhead, SchoolAhead
from segdash.scenarios.schools.neighbors import like_its_district
from segdash.wording.look_ahead.terms import terms
from segdash.wording.names import capital, group_names

_GAP_WITHOUT_TIPPING = 3.5


def presets(view: LookAhead[Any]) -> dict[str, dict[str, Any]]:
    side = scarcer_group(view)
    draw = {("draw_white", "draw_minority")[side]: 0.3}
    groups = group_names(view.panel)
    if isinstance(view, SchoolAhead):
        own: dict[str, dict[str, Any]] = {
            f"A magnet program draws 30% more {groups[side]} families": draw,
            "Two more teachers per 100 students": {"amenity": {"teachers": 0.02}},
            "Admissions keep new students within ten points of the district’s mix": {
                "band": like_its_district(view.outcome)
            },
            "The school closes": {"close": True},
        }
    else:
        own = {
            f"New amenities draw 30% more {groups[side]} residents": draw,
            f"100 {groups[1]} households move in": {"households": 100},
            "The rest of the metro is half as segregated": {"integration": 0.5},
            "The rest of the metro is evenly mixed": {"integration": 1},
        }
    return own | {
        title: {"response_white": white, "response_minority": minority, "meaning": "change"}
        for title, (white, minority) in _responses(view).items()
    }


def scarcer_group(view: LookAhead[Any]) -> int:
    """The group that is the smaller in the unit, so that a draw of it makes the unit more mixed."""
    return int(view.path.baseline[0] < 0.5)


def _responses(view: LookAhead[Any]) -> dict[str, tuple[float, float]]:
    white, minority = view.outcome.usual_responses.tolist()
    none = {f"{capital(terms(view).choosers)} stop responding to the mix": (0.0, 0.0)}
    if minority - white > TIPPING_GAP:
        milder = _GAP_WITHOUT_TIPPING / (minority - white)
        return {
            "Responses too mild for tipping": (
                round(white * milder, 2),
                round(minority * milder, 2),
            )
        } | none
    if view.panel.groups != RACE_GROUPS:
        return {"Responses far enough apart for tipping": (-TIPPING_GAP, TIPPING_GAP)} | none
    if isinstance(view, SchoolAhead):
        papers = (headline_fit()["white"].beta, headline_fit()["minority"].beta)
    else:
        half = round(view.outcome.fit.preference / 2, 2)
        papers = (half, -half)
    return {"Responses as far apart as the paper’s": papers} | none
