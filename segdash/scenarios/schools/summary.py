"""The schools' means and spreads, year by year (the paper's Table 1)."""

import numpy as np
import pandas as pd

from segdash.panels import Panel


def summary_table(panel: Panel) -> pd.DataFrame:
    """`mean`, `std` and `count` by variable and year, over open schools, each counted once."""
    variables = {"share": panel.shares, **panel.amenities}
    values = {
        name: pd.DataFrame(np.where(panel.present, each, np.nan).T, columns=list(panel.years))
        for name, each in variables.items()
    }
    return pd.concat(
        {name: table.agg(["mean", "std", "count"]).T for name, table in values.items()}
    )
