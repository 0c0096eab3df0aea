"""Checks the years of all the tables together, for a total that jumps."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from segdash.readers.options import ReadOptions
from segdash.readers.report import SHOWN_ROWS, Answer, Doubt
from segdash.readers.rows.uncounted_units import unit_names
from segdash.readers.rows.unit_table import UnitTable

_FEWEST_UNITS = 5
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
        for before, after in pairwise(sorted(totals)):
            small, large = sorted((before, after), key=totals.__getitem__)
            limit = (_JUMP + _YEARLY_GROWTH * (after - before - 1)) * totals[small]
            table, key = tables[holder[large]], f"jump:{after}"
            if (
                totals[large] <= limit
                or table.report.units < _FEWEST_UNITS
                or key in options.accept
            ):
                continue
            rows = table.frame[table.frame["year"] == large].nlargest(SHOWN_ROWS, "total")
            named = zip(rows["row"], unit_names(rows, table.ids), rows["total"], strict=True)
            doubt = Doubt(
                check="jump",
                question=f"The total goes from {totals[before]:,.0f} in {before} to "
                f"{totals[after]:,.0f} in {after}. Does one of these years count some people "
                f"twice, or lack some {kind}?",
                answers=(Answer(label="Both years are right", option="accept", value=key),),
                headings=(f"Largest {kind}", f"Total in {large}"),
                rows={row: (name, f"{total:,.0f}") for row, name, total in named},
            )
            said = {"notes": (doubt.warning, *table.report.notes)}
            update = said | {"doubts": (*table.report.doubts, doubt)}
            tables[holder[large]] = replace(table, report=table.report.model_copy(update=update))
    return tables
