"""`segdash inspect`: what a dataset holds."""

import numpy as np

from segdash.cli.data_options import takes_dataset
from segdash.cli.output import AsJson, print_json, print_table
from segdash.datasets import Dataset


@takes_dataset
def command(dataset: Dataset, as_json: AsJson = False) -> None:
    """Say what the data hold: units, years and totals."""
    panel = dataset.panels[0]
    sums = np.nansum(panel.counts, axis=-1)
    totals = {
        year: {"total": float(counts.sum()), panel.groups[0]: float(counts[0])}
        for year, counts in zip(panel.years, sums, strict=True)
    }
    notes = panel.provenance.notes
    if as_json:
        summary = {"kind": panel.kind, "units": len(panel.units), "years": panel.years}
        print_json({**summary, "totals": totals, "notes": notes})
        return
    print_table(
        f"{dataset.title}: {len(panel.units):,} {panel.kind}",
        ["year", "total", panel.groups[0]],
        [[str(year), *(f"{count:,.0f}" for count in row.values())] for year, row in totals.items()],
    )
