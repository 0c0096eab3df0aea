"""A plan, for people to read."""

from pathlib import Path
from typing import Any

from segdash.cli.output import print_lines, print_table
from segdash.panels import Dataset
from segdash.scenarios.plans import PlanOutcome
from segdash.scenarios.plans.long_links import is_too_long, unshelved
from segdash.wording.districts.terms import district_title
from segdash.wording.homes import few_attend
from segdash.wording.numbers import percent
from segdash.wording.plans.found_zones import PROVED
from segdash.wording.plans.groups import group_label
from segdash.wording.plans.scorecard import action_words, hundredths, scorecard
from segdash.wording.plans.verdict import verdict


def print_plan(
    dataset: Dataset, outcome: PlanOutcome, answer: dict[str, Any], saved: Path | None = None
) -> None:
    opening, detail = verdict(district_title(dataset, outcome.district), "the plan", outcome)
    if answer.get("pairs") == []:
        detail = "No pair within that distance would lower segregation. Raise --within-miles."
    elif outcome.plan.is_empty:
        detail += " Name schools to --close or --pair, --reserve seats, or --search."
    print_lines(opening, detail, *(f"  {words}" for _, words in action_words(outcome)), "")
    if outcome.first_day.moves().sum() >= 0.5:
        rows = [
            [group_label(group), percent(each.enrolled), percent(each.moved)]
            for group, each in outcome.burden.items()
        ]
        print_table("Who is moved", ["", "Of those enrolled", "Of those moved"], rows)
    print_table("Scorecard", ["", "No plan", "The plan"], scorecard([outcome.baseline, outcome]))
    _print_search(outcome, answer)
    if saved:
        print_lines(f"The plan is saved as {saved}. On the dashboard, choose “Open a plan file”.")
    if not is_too_long(unshelved(outcome.plan.query())):
        print_lines(f"On the dashboard: {answer['link']}")
    elif not saved:
        print_lines("This plan is too large for a link. Save it with --plan-out plan.json.")


def _print_search(outcome: PlanOutcome, answer: dict[str, Any]) -> None:
    units = outcome.roster.units
    names = dict(zip(units.ids, units.names, strict=True))
    if options := answer.get("options"):
        print_lines("The best trades of segregation, as assigned, against miles in all:")
        for each in options:
            print_lines(
                f"  {hundredths(each['dissimilarity'])} (expected: "
                f"{hundredths(each['expected_dissimilarity'])}) and {each['miles']:,.0f}: --close "
                f"{','.join(each['close'])} ({'; '.join(map(names.__getitem__, each['close']))})"
            )
    if len(points := answer.get("by_moved", ())) > 1:
        rows = [[f"{each['moved']:.1%}", hundredths(each["dissimilarity"])] for each in points]
        print_table("The gain against the part moved", ["Students moved", "Segregation"], rows)
    if points and outcome.catchment and (warning := few_attend(outcome.catchment)):
        print_lines(warning)
    if answer.get("gain_means_little"):
        print_lines("With so few students of one group, this result is no reason to move anyone.")
    elif points:
        print_lines(
            PROVED
            if answer["optimal"]
            else "These zones are the best found, and are not proved best. To search for longer, "
            "raise --seconds."
        )
    elif "optimal" in answer and answer.get("pairs") != []:
        print_lines(
            "This is proved best."
            if answer["optimal"]
            else "This is the best found, and is not proved best."
        )
    if left_out := answer.get("left_out"):
        print_lines(
            "Left out of the search, having no place: "
            f"{'; '.join(map(names.__getitem__, left_out))}."
        )
