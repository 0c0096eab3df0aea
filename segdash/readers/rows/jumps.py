"""Checks the years of all the tables together, for a total that jumps."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from segdash.readers.options import ReadOptions
from segdash.readers.report import SHOWN_ROWS, Answer, Doubt, FileReport
from segdash.readers.rows.uncounted_units import unit_names
from segdash.readers.rows.unit_table import UnitTable

FEWEST_UNITS = 5
_JUMP, _YEARLY_GROWTH = 1.4, 0.08


def with_jumps(tables: Sequence[UnitTable], options: ReadOptions) -> list[UnitTable]:
    """The doubt goes to a table of the larger year, and shows that year's largest units."""
    tables = list(tables)
    for kind in {table.kind for table in tables}:
        totals: dict[int, float] = {}
        holder = {}
        for at, table in enumerate(tables):
            for year, counts in table.report.totals.items() if table.kind == kind else ():
                totals[year], holder[year] = totals.get(year, 0) + counts["total"], at
        for large, doubt in jumps(totals, kind, options):
            table = tables[holder[large]]
            if table.report.units < FEWEST_UNITS:
                continue
            rows = table.frame[table.frame["year"] == large].nlargest(SHOWN_ROWS, "total")
            named = zip(rows["row"], unit_names(rows, table.ids), rows["total"], strict=True)
            shown = {
                "headings": (f"Largest {kind}", f"Total in {large}"),
                "rows": {row: (name, f"{total:,.0f}") for row, name, total in named},
            }
            report = with_doubt(table.report, doubt.model_copy(update=shown))
            tables[holder[large]] = replace(table, report=report)
    return tables


def jumps(
    totals: Mapping[int, float], kind: str, options: ReadOptions
) -> Iterator[tuple[int, Doubt]]:
    """For each jump between neighboring years, the larger year and the doubt."""
    for before, after in pairwise(sorted(totals)):
        small, large = sorted((before, after), key=totals.__getitem__)
        limit = (_JUMP + _YEARLY_GROWTH * (after - before - 1)) * totals[small]
        if totals[large] > limit and (key := f"jump:{after}") not in options.accept:
            question = (
                f"The total goes from {totals[before]:,.0f} in {before} to {totals[after]:,.0f} in "
                f"{after}. Does one of these years count some people twice, or lack some {kind}?"
            )
            right = Answer(label="Both years are right", option="accept", value=key)
            yield large, Doubt(check="jump", question=question, answers=(right,))


def with_doubt(report: FileReport, doubt: Doubt) -> FileReport:
    said = {"notes": (doubt.warning, *report.notes), "doubts": (*report.doubts, doubt)}
    return report.model_copy(update=said)
