"""Schools' mixes, side by side."""

from collections.abc import Mapping, Sequence

import numpy as np

from segdash.arrays import Counts, evenly
from segdash.figures import marks, theme
from segdash.figures.theme import Figure, numbers, plain
from segdash.wording.names import capital, group_name

MOST_NAMED = 36
_MOST_BARS = 2_000
_LONGEST_NAME = 22
# No group has red, green, or a color of skin. Neighbors in the bar differ in lightness too.
_PARTS = {"hispanic": "#2d2a8c", "black": "#3b93b8", "asian": "#8f3d86"}
_REST, _FIRST, _SECOND = "#b9b4d6", "#f2c14e", "#2d2a8c"


def group_colors(groups: Sequence[str]) -> list[str]:
    """For the groups of `counts_by_group`, in its order. The ends are those of a map's scale."""
    parts = [_PARTS.get(group, _REST) for group in groups[:-1]]
    return [*(parts if len(parts) > 1 else [_SECOND]), _FIRST]


def mixes_figure(
    names: Sequence[str], ids: Sequence[str], counts: Mapping[str, Counts], whole: str
) -> Figure:
    """A bar for each school, and a line at the share of the `whole`.

    They are in order of their share or, if too many to name, of their largest group.
    """
    sizes = np.sum(list(counts.values()), axis=0)
    shares = np.array(list(counts.values())) / sizes
    order = np.argsort(-shares[-1], kind="stable")
    if len(order) > MOST_NAMED and len(shares) > 2:
        # Thin bars in order of one share would blur the others, and hide who is apart from whom.
        order = np.lexsort([shares.max(axis=0), -shares.argmax(axis=0)])
    order = order[evenly(len(order), _MOST_BARS)]
    shares, rows = shares[:, order], list(range(len(order)))
    labels, named = [names[at] for at in order], len(order) <= MOST_NAMED
    bars = [
        {
            "type": "bar",
            "name": (name := capital(group_name(group))),
            "orientation": "h",
            "y": rows,
            "x": numbers(part, 4),
            "base": numbers(start, 4),
            "customdata": [ids[at] for at in order],
            "hovertext": [
                f"{plain(label)}: {share:.0%}" for label, share in zip(labels, part, strict=True)
            ],
            "hovertemplate": f"%{{hovertext}} {plain(name)}<extra></extra>",
            "marker": {"color": color, "line": {"width": 0}},
        }
        for group, color, part, start in zip(
            counts, group_colors(list(counts)), shares, shares.cumsum(axis=0) - shares, strict=True
        )
    ]
    share, top = 1 - list(counts.values())[-1].sum() / sizes.sum(), len(rows) - 0.4
    line = [
        marks.line("", [share] * 2, [-0.6, top], color, width=width)
        for color, width in ((theme.PAPER, 4), (theme.INK, 1.6))
    ]
    label = (
        share,
        top,
        f"{whole} {share:.0%}",
        "top left" if share > 0.8 else "top center",
        theme.INK,
    )
    ticks = {"tickvals": rows, "ticktext": [plain(_short(each)) for each in labels]}
    some = f"{len(rows):,} of " if len(rows) < len(ids) else ""
    return theme.figure(
        [*bars, *line, marks.labels([label])],
        xaxis=theme.share_axis("Part of its students", range=[0, 1], showgrid=False),
        yaxis=theme.axis(
            "" if named else f"{some}{len(ids):,} schools",
            range=[-0.6, top],
            showgrid=False,
            automargin=True,
            **(ticks if named else {"showticklabels": False}),
        ),
        barmode="overlay",
        bargap=0.2 if named else 0,
        margin={"l": 24, "r": 18, "t": 20, "b": 40},
    )


def _short(name: str) -> str:
    """Names differ at their start, so the kind of school is what gets abbreviated."""
    for word, short in (("Elementary", "Elem."), (" School", ""), ("Intermediate", "Int.")):
        name = name.replace(word, short) if len(name) > _LONGEST_NAME else name
    return name if len(name) <= _LONGEST_NAME + 6 else f"{name[: _LONGEST_NAME + 4]}…"
