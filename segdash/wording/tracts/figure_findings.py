"""What each of Blair's figures shows in these data, or why they cannot draw it."""

from collections.abc import Callable

import pandas as pd

from segdash.models.tracts.distribution import FEWEST_VALUES, Distribution
from segdash.models.tracts.metro_regressions import fewest_to_split
from segdash.models.tracts.sample import LARGE_METRO, WHOLE_FILE
from segdash.scenarios.tracts.paper_results import ByCensus, PaperResults
from segdash.wording.numbers import counted, percent, signed
from segdash.wording.tracts.paper_terms import TERMS, leaving_fastest, short_name

Spelling = Callable[[float], str]
_PULLED = 0.2
_WEIGHED = {"residents": "weighing by residents", "equal": "with equal weights"}


def in_points(difference: float) -> str:
    return ("+" if round(100 * difference, 1) > 0 else "") + signed(100 * difference, 1)


def headline(results: PaperResults) -> str:
    """The median of the chosen metro, which Figure 1 draws first."""
    if not results.two_metros:
        return f"In {results.year} too few tracts here have a Blair’s point to draw."
    own = results.two_metros[results.year][0]
    return f"{leaving_fastest(results.outcome.panel, results.year, percent(own.median), own.name)}."


def pulled_means(results: PaperResults) -> str:
    """A further sentence, on the metro whose mean says least about its tracts."""
    metros = results.comparison.compared
    apart = (metros["mean"] - metros["median"]).abs()
    if not apart.max() > _PULLED:
        return ""
    row = metros[apart == apart.max()].iloc[0]
    return (
        f" A few points far outside 0% to 100% pull {short_name(row['metro'])}’s mean in "
        f"{row['year']} to {signed(100 * row['mean'], 0)}%; its median is {percent(row['median'])}."
    )


def two_metros(rows: ByCensus) -> str:
    [(year, metros)] = rows.items()
    names = [short_name(metro.name) for metro in metros]
    if len(metros) == 1:
        where = "" if names[0] == WHOLE_FILE else f" in {names[0]}"
        return f"In {year}, half of the tracts{where} had their point {_middle(metros[0], percent)}"
    medians = " and ".join(percent(metro.median) for metro in metros)
    widths = [round(100 * metro.middle_width) for metro in metros]
    return (
        f"{' and '.join(names)} have medians of {medians}; the middle halves of their tracts "
        f"span {widths[0]} and {counted(widths[1], 'point')}"
    )


def over_censuses(rows: ByCensus, subject: str, spell: Spelling) -> str:
    """`subject` is what is measured, such as "tract’s point"."""
    (start, [first]), (end, [last]) = ((year, rows[year]) for year in (min(rows), max(rows)))
    if start == end:
        return (
            f"In {start} the median {subject} was {spell(first.median)}, with half "
            f"{_middle(first, spell)}"
        )
    if spell(first.median) == spell(last.median):
        return f"The median {subject} was {spell(first.median)} in both {start} and {end}"
    return (
        f"The median {subject} went from {spell(first.median)} in {start} to "
        f"{spell(last.median)} in {end}"
    )


def differences(rows: ByCensus, average: str) -> str:
    year = max(rows)
    everywhere, *marginal = (_apart(each.median) for each in rows[year])
    near = f", and {marginal[0]} the marginal tracts’" if marginal else ""
    return f"In {year} the fixed point was typically {everywhere} the {average} of all tracts{near}"


def coefficients(slopes: pd.DataFrame) -> str:
    by_size = slopes.sort_values("beta", key=abs).groupby("year").tail(1).sort_values("year")
    first, last = (by_size.iloc[end] for end in (0, -1))
    opening = (
        f"In {first['year']} {TERMS[first['term']].lower()} counted most, at "
        f"{in_points(first['beta'])} points"
    )
    if len(by_size) == 1:
        return opening
    leader = (
        "it still did" if first["term"] == last["term"] else f"{TERMS[last['term']].lower()} did"
    )
    return f"{opening}; in {last['year']} {leader}, at {in_points(last['beta'])}"


def weightings(rows: ByCensus) -> str:
    [(year, both)] = rows.items()
    medians = (f"{percent(each.median)} {_WEIGHED[each.name]}" for each in both)
    return f"In {year} the median tract’s point was {', and '.join(medians)}"


def needs_tracts() -> str:
    return f"It takes {FEWEST_VALUES} differently mixed tracts with a point."


def needs_metros(results: PaperResults) -> str:
    return f"It takes {FEWEST_VALUES} distinct metros, and {_metros_held(results)}."


def needs_fixed_points(results: PaperResults) -> str:
    if len(results.outcome.panel.years) < 2:
        return "A fixed point takes two censuses on the same tracts, and these data have one."
    metros = results.comparison.compared
    found = int(metros.groupby("year")["fixed_point"].count().max())
    return f"It takes {FEWEST_VALUES} metros with a fixed point, and these data have {found}."


def needs_a_split(results: PaperResults) -> str:
    regions = max(results.comparison.compared["region"].nunique(), 1)
    return (
        f"For metros in {counted(regions, 'region')} it takes {fewest_to_split(regions)} of them, "
        f"and {_metros_held(results)}."
    )


def _metros_held(results: PaperResults) -> str:
    comparison = results.comparison
    most = int(comparison.compared.groupby("year").size().max())
    some = len(comparison.compared) < len(comparison.metros)
    return f"these data have {most}{f' with {LARGE_METRO} tracts or more' if some else ''}"


def _middle(distribution: Distribution, spell: Spelling) -> str:
    return "between {} and {}".format(*map(spell, distribution.middle_half))


def _apart(difference: float) -> str:
    points = round(100 * abs(difference))
    side = "above" if difference > 0 else "below"
    return f"{counted(points, 'point')} {side}" if points else "level with"
