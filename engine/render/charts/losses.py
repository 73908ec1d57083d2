"""Figures for equipment losses."""

import plotly.graph_objects as go

from ...analysis.losses import Curve
from .figures import BLUE, band, mark, new_figure


def build_curve(curve: Curve, x_title: str, y_title: str, marks: dict[str, float | None] | None = None) -> go.Figure:
    figure = new_figure(x_title, y_title)
    if curve.band:
        band(figure, curve.points, *curve.band, "5 to 95 % over the uncertain inputs")
    line = {"color": BLUE, "width": 3}
    figure.add_scatter(x=curve.points, y=curve.best, mode="lines", line=line, name="Chance, at the best estimates")
    for position, (name, value) in enumerate((marks or {}).items()):
        if value is not None:
            mark(figure, value, name, "dot", lift=22 * position)
    figure.update_layout(legend={"y": -0.25, "yanchor": "top"})
    return figure.update_yaxes(tickformat="~%", rangemode="tozero")
