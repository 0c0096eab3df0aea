"""Charter entry and school choice: Ferreyra and Kosenok (2011), whose equation numbers are used.

`build_market` turns panels into a `Market`, and `fit_market` estimates it. `open_school` and
`project` then answer what `Levers` would change.
"""

from segdash.models.charters.assumptions import Assumptions
from segdash.models.charters.fit import Fit, fit_market
from segdash.models.charters.inputs import build_market
from segdash.models.charters.levers import Levers
from segdash.models.charters.market import Market
from segdash.models.charters.opening import Opened, open_school
from segdash.models.charters.projection import Projection, project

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
