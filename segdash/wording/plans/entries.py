"""Each entry of a plan in two short lines, for the list beside the map."""

import numpy as np

from segdash.scenarios.plans import PlanOutcome
from segdash.scenarios.plans.checks import school_name
from segdash.scenarios.plans.entries import Entry
from segdash.wording.names import capital, group_names, head_count
from segdash.wording.numbers import counted
from segdash.wording.plans.schools import listed, some
from segdash.wording.plans.scorecard import rezoning, zone_moves


def entry_lines(entry: Entry, outcome: PlanOutcome) -> tuple[str, str]:
    """What is done, and what follows from it. The entry may be at a level that is not in view."""
    file, panel = outcome.district.market.file, outcome.district.panel
    name, year = school_name(file, entry.school), entry.year or outcome.district.year + 1
    others = listed([school_name(file, each) for each in entry.others] or [""])
    seats = counted(round(entry.seats), "seat") if entry.seats else "As many seats as before"
    site = school_name(file, entry.site) if entry.site in file.units.positions else ""
    built = f"{seats}, at {f'the site of {site}' if site else entry.site.replace(',', ', ')}"
    draws = [
        f"{abs(draw):.0%} {'more' if draw > 0 else 'fewer'} {group} families"
        for group, draw in zip(group_names(panel), (entry.white, entry.minority), strict=True)
        if draw
    ]
    schools = "each school" if entry.level == "all" else f"each {entry.level} school"
    guess = f"By our estimate, to {_receivers(entry, outcome)}"
    done, follows = {
        "close": (f"Close {name} in {year}", f"To {others}" if others else guess),
        "pair": (f"Pair {name} with {others} from {year}", "One mix, two buildings"),
        "merge": (f"Merge {name} into {others} in {year}", "Its students stay together"),
        "replace": (f"Replace {others} with {name} in {year}", built),
        "open": (f"Open {name} in {year}", built),
        "reserve": (
            f"Reserve {100 * (entry.part or 0):g}% of new seats from {year}",
            f"For low-income students, at {schools}",
        ),
        "seats": (f"Limit {name} from {year}", f"To {head_count(entry.seats or 0, panel)}"),
        "draw": (f"Change the draw of {name} from {year}", capital(" and ".join(draws))),
        "rezone": (
            f"Redraw {rezoning(outcome)} from {year}",
            f"Moves {zone_moves(outcome, 1) or 'no one'}",
        ),
        "capacity": (f"Count {seats} at {name}", "Its capacity, in every plan"),
    }[entry.kind]
    level, seen = entry.level or "", entry.school in outcome.roster.units.positions
    if not (seen or outcome.plan.level in ("all", level) or level == "all"):
        follows = "At another level, and not counted here"
    return done, follows


def _receivers(entry: Entry, outcome: PlanOutcome) -> str:
    """Those that take the most of a closed school's students."""
    transfer, units = outcome.first_day.transfer, outcome.roster.units
    parts = transfer.parts[transfer.origins == units.positions.get(entry.school)].sum(axis=0)
    taking = [units.names[at] for at in np.argsort(-parts) if parts[at] > 0.005]
    return some(taking or [""])
