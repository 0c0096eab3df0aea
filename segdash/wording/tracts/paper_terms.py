"""What the paper's tables and figures call their rows."""

from segdash.models.tracts.sample import WHOLE_FILE
from segdash.panels.panel import Panel
from segdash.wording.names import group_names

TERMS = {
    "minority_hhi": "Minority clustering",
    "white_hhi": "White clustering",
    "preference": "Relative response",
    "marginal_below": "Marginal tracts, below",
    "marginal_above": "Marginal tracts, above",
    "constant": "Constant",
}

WEIGHTS = {"residents": "By residents", "equal": "Equal weights"}

_DIFFERENCE = (
    "Card, Mas and Rothstein’s fixed point is another estimate of where a metro’s tracts tip. "
    "This is how far it lies above the {} Blair’s point. Marginal tracts lie within five points "
    "of their own Blair’s point."
)
CAPTIONS = {
    "figure-1": "Figure 1, of tracts within a metro. A metro’s average can hide a wide spread.",
    "figure-2": (
        "Figure 2, of responses across metros. The white response to the minority share less the "
        "minority one, in percent of demand for each point of share, from its 5th to its 95th "
        "percentile. It does not show cause."
    ),
    "figure-3": "Figure 3, of all metros’ tracts. Small metros count only if none is large.",
    "figure-4": "Figure 4, of metros’ points. Each is the mean over a metro’s tracts.",
    "figure-5": f"Figure 5, of fixed points and means. {_DIFFERENCE.format('mean')}",
    "figure-6": f"Figure 6, of fixed points and medians. {_DIFFERENCE.format('median')}",
    "figure-7": (
        "Figure 7, of what sets metros apart. Effects on a metro’s mean point, with 95% intervals; "
        "a dashed line is the paper’s. Clustering stands for outside options, and falls with size."
    ),
    "weights": (
        "The two readings of equation 13. As printed, it makes a tract a likelier place to move to "
        "the more white residents it has. With equal weights, all tracts are equally likely."
    ),
}
"""Each starts with a sentence that names the figure."""


def leaving_fastest(panel: Panel, year: int, share: str, metro: str = WHOLE_FILE) -> str:
    """What the median Blair's point means, in a sentence that lacks its full stop."""
    first, second = group_names(panel)
    where = "" if metro == WHOLE_FILE else f" in {short_name(metro)}"
    return (
        f"In {year}, by Blair’s model, {first} residents would leave a typical neighborhood{where} "
        f"fastest when it was {share} {second}"
    )


def papers_groups(panel: Panel) -> str:
    """A further sentence, where the panel's groups are not the paper's."""
    first, second = group_names(panel)
    return (
        f" Where the paper has white residents this has {first} ones, and in place of minority "
        f"residents, {second} ones."
    )


def short_name(metro: str) -> str:
    """Its first city."""
    return metro.split("-")[0].split(",")[0].split("/")[0][:30]
