"""Three groups: the phase portrait (Figure 13), the two surfaces (Figure 12) and the path."""

from typing import Any

import numpy as np
from contourpy import contour_generator

from segdash.arrays import Floats, Shares
from segdash.dynamics.three_groups import FixedPoints, Surfaces, triangle_grid
from segdash.figures import marks, theme
from segdash.figures.theme import Figure, Trace, numbers

NAMES = ("Black", "Hispanic")
_COLORS = (theme.SERIES[2], theme.SERIES[3])
_ARROW = 0.035


def _mesh(side: int) -> Shares:
    """A square grid folded onto the triangle, [2, side, side], so that no cell lies outside it."""
    total, part = np.meshgrid(np.linspace(0, 1, side), np.linspace(0, 1, side))
    return np.array([total * part, total * (1 - part)])


def _on_mesh(surface: Surfaces, mesh: Shares) -> Shares:
    return surface(mesh.reshape(2, -1)).reshape(mesh.shape)


def portrait_figure(
    surface: Surfaces, points: FixedPoints, first: int, baseline: Shares, path: Shares
) -> Figure:
    """Where each share holds still, the direction of travel, and the school's own path."""
    mesh = _mesh(41)
    black, hispanic = (_level_line(mesh, gap) for gap in _on_mesh(surface, mesh) - mesh)
    dotted: Trace = {"dash": "dot", "width": 2}
    square = {"size": 8, "symbol": "square", "color": theme.INK}
    kinds = points.kind.tolist()
    marker = {
        "size": 11,
        "symbol": ["diamond" if kind == "oscillating" else "circle" for kind in kinds],
        "color": [theme.SCENARIO if kind == "stable" else theme.PAPER for kind in kinds],
        "line": {
            "color": [theme.TIPPING if kind == "tipping" else theme.SCENARIO for kind in kinds],
            "width": 2,
        },
    }
    hover = "%{text}: %{x} Black, %{y} Hispanic<extra></extra>"
    key: list[marks.Label] = [
        (0.98, 0.95, "— Black share holds still", "middle left", _COLORS[0]),
        (0.98, 0.85, "··· Hispanic share holds still", "middle left", _COLORS[1]),
        (0.98, 0.75, "● Stable point   ○ Tipping point", "middle left", theme.MUTED),
        (path[0, 0], path[1, 0], f"   {first}", "middle right", theme.INK),
    ]
    return theme.figure(
        [
            marks.line("", [0, 1, 0, 0], [0, 0, 1, 0], theme.FAINT, width=1),
            _arrows(surface),
            marks.line("Black share holds still", black[0], black[1], _COLORS[0], width=2),
            marks.line(
                "Hispanic share holds still", hispanic[0], hispanic[1], _COLORS[1], **dotted
            ),
            marks.baseline_line(baseline[0], baseline[1]),
            marks.scenario_line(path[0], path[1]),
            marks.points(f"In {first}", path[0, :1], path[1, :1], square),
            marks.points(
                "Equilibria",
                points.shares[0],
                points.shares[1],
                marker,
                text=kinds,
                hovertemplate=hover,
            ),
            marks.labels(key),
        ],
        xaxis=theme.share_axis("Black share", showgrid=False),
        yaxis=theme.share_axis("Hispanic share", showgrid=False),
    )


def _level_line(mesh: Shares, gap: Floats) -> Floats:
    """Where `gap` is zero, as [2, point] with NaN between its pieces."""
    pieces: Any = contour_generator(mesh[0], mesh[1], gap).lines(0)
    apart = np.full((1, 2), np.nan)
    return np.vstack([apart, *(part for piece in pieces for part in (piece, apart))]).T


def _arrows(surface: Surfaces) -> Trace:
    """Strokes with heads, all in one line: a marker cannot be turned in the data's own units."""
    tails = triangle_grid(9, margin=0.6)
    move = (surface(tails) - tails).T @ [1, 1j]
    unit = _ARROW * move / np.maximum(np.abs(move), 1e-12)
    tip = tails.T @ [1, 1j] + unit / 2
    barb = unit * 0.4 * np.exp(0.5j * np.array([[1], [-1]]))
    strokes = np.array([tip - unit, tip, tip - barb[0], tip, tip - barb[1], tip * np.nan]).T.ravel()
    return marks.line("", strokes.real.round(3), strokes.imag.round(3), theme.FAINT, width=1)


def surface_figure(surface: Surfaces, which: int) -> Figure:
    """One group's share next year, over the plane on which it would not change."""
    mesh = _mesh(25)

    def sheet(heights: Floats, name: str, **style: object) -> Trace:
        grids = {
            axis: [numbers(row, 3) for row in values]
            for axis, values in zip("xyz", (*mesh, heights), strict=True)
        }
        hover = f"{name}: %{{z:.0%}}<br>from %{{x:.0%}} Black, %{{y:.0%}} Hispanic<extra></extra>"
        style |= {"showscale": False, "hovertemplate": hover}
        return {"type": "surface", "name": name, **grids, **style}

    def axis(title: str) -> dict[str, object]:
        named = {"text": title, "font": {"size": 11}}
        return {"title": named, "tickformat": ".0%", "range": [0, 1], "dtick": 0.5}

    drawn, gray = _on_mesh(surface, mesh)[which], [[0, theme.FAINT], [1, theme.FAINT]]
    return theme.figure(
        [
            sheet(drawn, f"{NAMES[which]} share drawn", colorscale=theme.SCALE, cmin=0, cmax=1),
            sheet(mesh[which], "No change", colorscale=gray, opacity=0.55),
        ],
        scene={
            "xaxis": axis("Black"),
            "yaxis": axis("Hispanic"),
            "zaxis": axis("") | {"tickvals": [0.5, 1]},
            "aspectratio": {"x": 1.15, "y": 1.15, "z": 0.75},
            "camera": {
                "eye": {"x": -1.75, "y": -2.05, "z": 0.85},
                "center": {"x": 0, "y": 0, "z": -0.18},
            },
            "dragmode": "turntable",
        },
        dragmode="turntable",
        margin={"l": 0, "r": 0, "t": 0, "b": 0},
        uirevision="surface",
    )


def shares_figure(
    seen_years: tuple[int, ...], seen: Shares, first: int, baseline: Shares, path: Shares
) -> Figure:
    """Both shares over time: `seen` is [year, 2], and the other two [2, year]."""
    years = np.arange(first, first + path.shape[1])
    traces, labels = [], []
    for group, (name, color) in enumerate(zip(NAMES, _COLORS, strict=True)):
        dots = {"mode": "lines+markers", "marker": {"size": 4}}
        traces += [
            marks.line(
                f"{name}, past", seen_years, seen[:, group], color, dash="solid", width=1, **dots
            ),
            marks.line(
                f"{name}, baseline", years, baseline[group], color, dash="5px,4px", width=1.4
            ),
            marks.line(f"{name}, scenario", years, path[group], color),
        ]
        end = float(path[group, -1])
        labels.append((float(years[-1]), end, f"  {end:.0%} {name}", "middle right", color))
    # Steps of a quarter keep the axis still under all but large changes.
    top = max(np.ceil(np.nanmax([*seen.flat, *baseline.flat, *path.flat]) * 4) / 4, 0.25)
    return theme.figure(
        [*traces, marks.labels(marks.spread_apart(labels, 0.08 * top))],
        shapes=[theme.simulated_ground(first, int(years[-1]))],
        xaxis=theme.year_axis(seen_years[0], max(seen_years[-1], int(years[-1])), most=4),
        yaxis=theme.share_axis("Share of students", range=[-0.03 * top, 1.03 * top], dtick=None),
        margin={"l": 52, "r": 88, "t": 6, "b": 26},
    )
