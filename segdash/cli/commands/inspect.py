"""`segdash inspect`: what a dataset holds, and how its files were understood."""

from typing import Any

import numpy as np

from segdash import catalog
from segdash.cli import data_options
from segdash.cli.data_options import Data, takes_options, tell
from segdash.cli.output import AsJson, note, print_json, print_table
from segdash.cli.reading_output import KIND_NOUNS, print_reports
from segdash.panels.flows import Flows
from segdash.panels.homes import Attendance, Homes
from segdash.panels.moves import Moves
from segdash.panels.panel import Panel
from segdash.panels.zones import Zones
from segdash.readers import ReadOptions
from segdash.readers.report import WARNING


@takes_options
def command(
    options: ReadOptions,
    data: Data = None,
    homes: data_options.Homes = None,
    zones: data_options.Zones = None,
    as_json: AsJson = False,
) -> None:
    """Say what the data hold: the columns used, the rows left out, and totals by year."""
    reading = catalog.read(data or (), options, homes, zones)
    dataset, reports = reading.dataset, reading.reports
    summaries = [_summary(table) for table in dataset.tables]
    if as_json:
        files = [report.model_dump() for report in reports]
        print_json({**summaries[0], "others": summaries[1:], "files": files})
        return
    if reports:
        print_reports(reports)
        told = tuple(each.removeprefix(WARNING) for report in reports for each in report.remarks)
        note(*(line for each in summaries for line in each["notes"] if not line.endswith(told)))
    else:
        tell(dataset)
    for summary in summaries:
        totals, noun = summary["totals"], KIND_NOUNS.get(summary["kind"], summary["kind"])
        print_table(
            f"{dataset.title}: {summary['units']:,} {noun}",
            ["year", *next(iter(totals.values()))],
            [[str(year), *map(_shown, counts.values())] for year, counts in totals.items()],
        )


def _summary(table: Panel | Flows | Moves | Zones | Homes | Attendance) -> dict[str, Any]:
    if isinstance(table, Homes | Attendance):
        return _of_homes(table) | {"kind": table.kind, "notes": table.provenance.notes}
    return {
        "kind": table.kind,
        "units": len(table.units) if isinstance(table, Panel | Flows) else _count(table),
        "years": table.years,
        "totals": _totals(table) if isinstance(table, Panel) else table.totals(),
        "notes": table.provenance.notes,
    }


def _of_homes(table: Homes | Attendance) -> dict[str, Any]:
    if isinstance(table, Homes):
        sums = {key: _plain(float(values.sum())) for key, values in table.counts.items()}
        own: dict[str, Any] = {"units": len(table.units), "counted": table.counted}
    else:
        sums = {"schools": len(set(table.schools) - {""}), "unmatched": len(table.unmatched)}
        own = {"units": len(table.shapes), "unmatched": table.unmatched}
    years = [table.year] if table.year else []
    return own | {"years": years, "totals": {table.year or "unknown": sums}}


def _count(table: Moves | Zones) -> int:
    return len(table.ids) if isinstance(table, Zones) else table.families


def _totals(panel: Panel) -> dict[int, dict[str, float]]:
    totals = {}
    for year, sums in zip(panel.years, np.nansum(panel.counts, axis=-1).tolist(), strict=True):
        counts = {"total": sum(sums), **dict(zip(panel.groups, sums, strict=True))}
        totals[year] = {key: _plain(count) for key, count in counts.items() if key != "minority"}
    return totals


def _plain(count: float) -> float:
    return int(count) if count.is_integer() else round(count, 6)


def _shown(count: float | None) -> str:
    return "hidden" if count is None else f"{count:,.0f}"
