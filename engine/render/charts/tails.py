"""How often each size of consequence comes."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from ...analysis.tails import Tails
from ...study.criteria import Criterion
from .figures import BLUE, RED, axis, band, label, new_figure


def build_frequency_against_size(tails: Tails, criteria: Sequence[Criterion]) -> go.Figure:
    measure, sizes = tails.measure, tails.sizes
    figure = new_figure(axis("Size of one event", measure.amount_unit), "Times a year at least that large")
    # A point on either side of each size draws the steps upright.
    points = np.unique([*np.geomspace(sizes[0] / 2, sizes[-1] * 3, 150), *sizes, *(sizes * (1 + 1e-6))])
    curve = tails.at_least(points)
    floor = curve.best[curve.best > 0].min() / 30
    if curve.band:
        band(figure, points, np.maximum(curve.band[0], floor), np.maximum(curve.band[1], floor), "5 to 95 % range")
    figure.add_scatter(
        x=points, y=np.maximum(curve.best, floor), name="Best estimate", line={"color": BLUE, "width": 3}
    )
    for criterion in criteria:
        ends = points[[0, -1]]
        line = {"color": RED, "dash": "dash"}
        limits = criterion.constant / ends**criterion.slope
        figure.add_scatter(x=ends, y=limits, mode="lines", line=line, name=label(criterion.name or "Criterion"))
    return figure.update_xaxes(type="log").update_yaxes(type="log").update_layout(showlegend=True)
