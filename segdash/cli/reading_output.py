"""Tells, on standard error, what a reading understood of each file."""

from collections.abc import Sequence
from itertools import groupby

from segdash.cli.output import note
from segdash.readers import FileReport

KIND_NOUNS = {"homes": "areas of homes", "attendance": "attendance zones"}
_SHOWN_HEADINGS = 3


def print_reports(reports: Sequence[FileReport]) -> None:
    """The columns used, the rows left out, and the totals before any cut."""
    for report in reports:
        noun = KIND_NOUNS.get(report.kind, report.kind)
        note(f"{report.where}: {report.units:,} {noun} in {report.rows:,} rows")
        by_role = sorted(report.columns, key=lambda use: _first_place(report, use.role))
        for role, uses in groupby(by_role, key=lambda use: use.role):
            headings = [f'"{use.heading}"' for use in uses]
            more = len(headings) - _SHOWN_HEADINGS
            shown = ", ".join(headings[:_SHOWN_HEADINGS])
            shown += f" and {more} more" if more > 0 else ""
            note(f"  {role:<18} {shown}")
        for year, counts in report.totals.items():
            note(f"  {year:<18} " + ", ".join(f"{key} {n:,.0f}" for key, n in counts.items()))
        note(*(f"  {remark}" for remark in report.remarks))


def _first_place(report: FileReport, role: str) -> int:
    return [use.role for use in report.columns].index(role)
