"""Figures for a pipeline."""

import numpy as np
import plotly.graph_objects as go

from ...formats.numbers import format_number, format_quantity
from ...models.pipe_damage import Weibull
from ...models.pipeline import PER_LENGTH, CompiledPipeline
from ...study.laws import Array, Values
from ..diagrams.svg import INK
from .figures import RED, axis, new_figure
from .marks import mark

_DESIGN_FACTORS = (0.3, 0.5, 0.72, 0.8)


def _damage_figure(
    x_title: str, across: Weibull, y_title: str, up: Weibull, widest: float, tallest: float
) -> tuple[go.Figure, Array]:
    """Log axes, shaded by how much of the damage falls there."""
    x, y = np.geomspace(widest / 3000, widest, 120), np.geomspace(tallest / 300, tallest, 120)
    density = np.outer(up.hazard(y) * up.above(y), across.hazard(x) * across.above(x))
    figure = new_figure(x_title, y_title, 400)
    shades = [(0, "white"), (1, "#5a9fd0")]
    figure.add_contour(x=x, y=y, z=density, colorscale=shades, showscale=False, line_width=0, hoverinfo="skip")
    figure.update_xaxes(type="log", dtick=1).update_yaxes(type="log", dtick=1, range=np.log10([y[0], y[-1]]))
    return figure.update_layout(showlegend=True), x


def build_boundaries(model: CompiledPipeline, values: Values) -> tuple[go.Figure, go.Figure]:
    pipe, damage, wall = model.pipe(values), model.damage(values), float(values[model.model.wall][0])
    line = {"mode": "lines", "line": {"color": RED, "width": 4}, "name": "Fails above this line"}
    longest = max(float(damage.length.size_at(np.array(7.0))[0]), 2 * float(pipe.rupture_length[0]))
    gouge, lengths = _damage_figure(
        "Gouge length (mm)", damage.length, "Gouge depth (mm)", damage.depth, longest, 2 * wall
    )
    gouge.add_scatter(x=lengths, y=pipe.critical_depth(lengths), **line)
    mark(gouge, float(pipe.rupture_length[0]), "Ruptures from", "dot", written=lambda mm: format_quantity(mm, "mm", 3))
    deepest = float(damage.dent.size_at(np.array(12.0))[0])
    dent, depths = _damage_figure("Gouge depth (mm)", damage.depth, "Dent depth (mm)", damage.dent, wall, deepest)
    dent.add_scatter(x=depths, y=np.maximum(pipe.critical_dent(depths), deepest / 1e4), **line)
    return gouge, dent


def build_design_curves(model: CompiledPipeline, values: Values) -> tuple[go.Figure, go.Figure]:
    """Leak, then rupture."""
    pipe = model.pipe(values)
    walls = np.linspace(pipe.wall[0] / 2, min(2 * pipe.wall[0], pipe.diameter[0] / 10), 40)
    figures = [new_figure("Wall (mm)", axis(name, PER_LENGTH, 36), 400) for name in ("Leaks", "Ruptures")]
    for factor in _DESIGN_FACTORS:
        for figure, curve in zip(figures, model.design_curves(values, factor, walls), strict=True):
            figure.add_scatter(
                x=walls, y=curve, mode="lines", line_width=3, name=f"Design factor {format_number(factor)}"
            )
    own = model.design_curves(values, float(pipe.hoop_stress[0] / pipe.strength[0]), pipe.wall)
    for figure, value in zip(figures, own, strict=True):
        figure.add_scatter(x=pipe.wall, y=value, mode="markers", marker={"color": INK, "size": 13}, name="This pipe")
        figure.update_yaxes(type="log")
    return figures[0], figures[1]
