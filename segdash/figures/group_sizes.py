"""People by group over time, in counts."""

from collections.abc import Sequence

from segdash.figures import marks, theme
from segdash.figures.mixes import group_colors
from segdash.figures.theme import Figure
from segdash.scenarios.group_sizes import Headcounts
from segdash.wording.names import capital, group_name

_LETTER = 6.6


def headcounts_figure(found: Headcounts, who: str) -> Figure:
    """A line for each group, named at its end. `who` is "students" or "residents"."""
    first, last = found.years[0], found.years[-1]
    top = 1.06 * max(counts.max() for counts in found.groups.values())
    # White keeps the color that it has in a bar of mixes, where it comes last.
    groups = sorted(found.groups, key=lambda group: group == "white")
    lines = []
    ends: list[marks.Label] = []
    for group, color in zip(groups, group_colors(groups), strict=True):
        name, counts = capital(group_name(group)), found.groups[group].round()
        lines.append(
            marks.line(name, found.years, counts, color, mode="lines+markers", cliponaxis=False)
            | {"marker": {"size": 5}}
        )
        ends.append((last, counts[-1], f"{counts[-1]:,.0f} {name}", "middle right", color))
    longest, ends = 4 + max(len(text) for _, _, text, *_ in ends), _stacked(ends, top / 10)
    # The lighter colors cannot be read as text, so each label has a swatch.
    swatches = [(x, y, "  ■", side, color) for x, y, _, side, color in ends]
    names = [(x, y, f"      {text}", side, theme.INK) for x, y, text, side, _ in ends]
    return theme.figure(
        [*lines, marks.labels([*swatches, *names])],
        xaxis=theme.year_axis(first, last, most=4, tick0=last, range=[first - 0.2, last + 0.02]),
        yaxis=theme.axis(range=[0, top], nticks=5, tickformat=",.0f", hoverformat=",.0f"),
        margin={"l": 16 + _LETTER * len(f"{top:,.0f}"), "r": _LETTER * longest, "t": 10, "b": 24},
        meta={"measure": capital(who)},
    )


def _stacked(ends: Sequence[marks.Label], gap: float) -> list[marks.Label]:
    """Small groups crowd the foot of the chart, so their labels make room upward."""
    spread = marks.spread_apart(ends, gap)[::-1]
    return [(each[0], max(each[1], at * gap), *each[2:]) for at, each in enumerate(spread)]
