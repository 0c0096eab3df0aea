"""Charter entry and school choice: Ferreyra and Kosenok (2015).

That is World Bank Policy Research Working Paper 7383. Equation numbers are its 2011 draft's.

`build_market` turns panels into a `Market` (`inputs/`), and `fit_market` estimates its `demand/`,
achievement and `supply/`. `open_school` and `project` then answer what `Levers` would change
(`counterfactuals/`).
"""

from segdash.models.charters.counterfactuals.levers import Levers
from segdash.models.charters.counterfactuals.new_school import Opened, open_school
from segdash.models.charters.counterfactuals.projection import Projection, project
from segdash.models.charters.fit import Fit, fit_market
from segdash.models.charters.inputs.assembly import build_market
from segdash.models.charters.inputs.assumptions import Assumptions
from segdash.models.charters.inputs.market import Market

__all__ = [
    "Assumptions",
    "Fit",
    "Levers",
    "Market",
    "Opened",
    "Projection",
    "build_market",
    "fit_market",
    "open_school",
    "project",
]
