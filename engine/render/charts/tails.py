"""How often each size of consequence comes."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from ...analysis.tails import Tails
from ...study.criteria import Criterion
from .figures import BLUE, RED, axis, band, label, new_figure
from .losses import build_curve


def build_frequency_against_size(tails: Tails, criteria: Sequence[Criterion]) -> go.Figure:
    measure, sizes = tails.measure, tails.sizes
    figure = new_figure(axis("Size of one event", measure.amount_unit), "Times a year at least that large")
    # A point on either side of each size draws the steps upright.
    points = np.unique([*np.geomspace(sizes[0] / 2, 2 * tails.largest, 200), *sizes, *(sizes * (1 + 1e-6))])
    curve = tails.at_least(points)
    limits = [one.constant / sizes[[0, -1]] ** one.slope for one in criteria]
    shown = np.concatenate([curve.best, *(curve.band or ()), *limits])
    lowest, highest = shown[shown > 0].min() / 5, shown.max() * 3
    # A logarithmic axis has no 0, so what never happens drops out of the picture.
    never = lowest / 1000
    if curve.band:
        band(figure, points, np.maximum(curve.band[0], never), np.maximum(curve.band[1], never), "5 to 95 % range")
    line = {"color": BLUE, "width": 3}
    figure.add_scatter(x=points, y=np.maximum(curve.best, never), name="Best estimate", line=line, hoverinfo="skip")
    for criterion in criteria:
        ends, name = points[[0, -1]], label(criterion.name or "Criterion")
        limit = criterion.constant / ends**criterion.slope
        figure.add_scatter(x=ends, y=limit, mode="lines", line={"color": RED, "dash": "dash"}, name=name)
    figure.update_yaxes(type="log", range=np.log10([lowest, highest]).tolist())
    return figure.update_xaxes(type="log").update_layout(showlegend=True)


def build_year(tails: Tails, title: str) -> go.Figure:
    curve = tails.year_exceedance()
    figure = build_curve(curve, title, "Chance of a worse year")
    return figure.update_xaxes(type="log") if curve.points[0] else figure
