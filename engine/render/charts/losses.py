"""Figures for equipment losses."""

from itertools import cycle

import plotly.graph_objects as go

from ...analysis.losses import Curve
from ..diagrams.svg import INK
from .figures import BLUE, LIMIT, band, new_figure
from .marks import mark


def build_curve(curve: Curve, x_title: str, y_title: str, marks: dict[str, float | None] | None = None) -> go.Figure:
    figure = new_figure(x_title, y_title)
    if curve.band:
        band(figure, curve.points, *curve.band, "5 to 95 % over the uncertain inputs")
    line = {"color": BLUE, "width": 3}
    figure.add_scatter(x=curve.points, y=curve.best, mode="lines", line=line, name="Chance, at the best estimates")
    for (name, value), colour in zip((marks or {}).items(), cycle((INK, LIMIT)), strict=False):
        if value is not None:
            mark(figure, value, name, "dot", colour)
    return figure.update_yaxes(tickformat="~%", rangemode="tozero")
