"""Blair's Figures 1 to 7, and the two weightings of his eq. 13, as far as the data allow."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from segdash.errors import EstimationError
from segdash.figures.svg import to_svg_file
from segdash.figures.theme import Figure
from segdash.figures.tracts.densities import densities_figure
from segdash.figures.tracts.metro_comparison import slopes_figure
from segdash.models.tracts.published_values import published
from segdash.panels import Dataset
from segdash.scenarios.tracts import TractScenario, evaluate_tract
from segdash.scenarios.tracts.paper_results import PaperResults, slopes_of_the_split
from segdash.wording.names import in_its_groups
from segdash.wording.numbers import percent, signed
from segdash.wording.tracts import figure_findings as findings
from segdash.wording.tracts.blairs_point import variant_words
from segdash.wording.tracts.paper_terms import CAPTIONS, TERMS, WEIGHTS, short_name

_POINT = "Blair’s point"


@dataclass(frozen=True, eq=False)
class PaperFigure:
    """`figure` is in Plotly's form, and `title` is its finding. If the data cannot draw it, it is
    None, and `title` says what it takes."""

    caption: str
    title: str
    figure: Figure | None = field(default=None, repr=False)

    def svg(self, width: int = 640, height: int = 400) -> str:
        if self.figure is None:
            raise EstimationError(f"This figure cannot be drawn. {self.title}")
        return to_svg_file(self.figure, self.title, self.caption, width, height)


def tract_figures(
    dataset: Dataset, scenario: TractScenario | None = None, *, against: str | None = None
) -> dict[str, PaperFigure]:
    """Draw the figures of Blair's paper from these data.

    Parameters
    ----------
    dataset : Dataset
        The data, with tracts.
    scenario : TractScenario, optional
        The method, size and weights, and the metro and census of Figure 1.
    against : str, optional
        The second metro of Figure 1. By default it is one with about the same mean.

    Returns
    -------
    dict of PaperFigure
        "figure-1" to "figure-7", and "weights". Each has a `title`, a `caption`, `svg()`, and a
        Plotly `figure`, which is None if the data cannot draw it.

    Examples
    --------
    >>> list(segdash.tract_figures(segdash.load("demo")))[-2:]
    ['figure-7', 'weights']
    """
    outcome = evaluate_tract(dataset, scenario and scenario.unchanged())
    # These leave the page, which otherwise says what they rest on.
    variant = outcome.variant
    basis = ", ".join(
        filter(None, [f"{variant.method.capitalize()} method", variant_words(variant)])
    )
    origin = f"{basis}. Simulated data." if dataset.simulated else f"{basis}."
    return {
        name: replace(each, caption=f"{each.caption} {origin}")
        for name, each in paper_figures(PaperResults(outcome, against)).items()
    }


def paper_figures(results: PaperResults) -> dict[str, PaperFigure]:
    panel = results.outcome.panel
    pulled = dict.fromkeys(("figure-4", "figure-5"), findings.pulled_means(results))
    return {
        key: PaperFigure(in_its_groups(CAPTIONS[key], panel) + pulled.get(key, ""), *draw(results))
        for key, draw in _FIGURES.items()
    }


Drawn = tuple[str, Figure | None]


def _two_metros(results: PaperResults) -> Drawn:
    if not (rows := results.two_metros):
        return findings.needs_tracts(), None
    return findings.two_metros(rows), densities_figure(rows, _POINT, percent, ".0%", short_name)


def _preferences(results: PaperResults) -> Drawn:
    if not (rows := results.preferences):
        return findings.needs_metros(results), None
    figure = densities_figure(rows, TERMS["preference"], signed, ".1f")
    return findings.over_censuses(rows, "metro’s relative response", signed), figure


def _tract_points(results: PaperResults) -> Drawn:
    if not (rows := results.tract_points):
        return findings.needs_tracts(), None
    figure = densities_figure(rows, _POINT, percent, ".0%")
    return findings.over_censuses(rows, "tract’s point", percent), figure


def _metro_means(results: PaperResults) -> Drawn:
    if not (rows := results.metro_means):
        return findings.needs_metros(results), None
    figure = densities_figure(rows, f"A metro’s mean {_POINT}", percent, ".0%")
    return findings.over_censuses(rows, "metro’s point", percent), figure


def _differences(results: PaperResults, average: str) -> Drawn:
    if not (rows := results.differences(average)):
        return findings.needs_fixed_points(results), None
    title = f"Fixed point less the {average} {_POINT}"
    return findings.differences(rows, average), densities_figure(
        rows, title, findings.in_points, ".0%"
    )


def _coefficients(results: PaperResults) -> Drawn:
    if (slopes := results.coefficients).empty:
        return findings.needs_a_split(results), None
    paper = slopes_of_the_split(published("regressions", results.outcome.panel.groups))
    return findings.coefficients(slopes), slopes_figure(slopes, paper)


def _weightings(results: PaperResults) -> Drawn:
    if not (rows := results.weightings):
        return findings.needs_tracts(), None
    figure = densities_figure(rows, _POINT, percent, ".0%", WEIGHTS.__getitem__)
    return findings.weightings(rows), figure


_FIGURES: dict[str, Callable[[PaperResults], Drawn]] = {
    "figure-1": _two_metros,
    "figure-2": _preferences,
    "figure-3": _tract_points,
    "figure-4": _metro_means,
    "figure-5": lambda results: _differences(results, "mean"),
    "figure-6": lambda results: _differences(results, "median"),
    "figure-7": _coefficients,
    "weights": _weightings,
}
