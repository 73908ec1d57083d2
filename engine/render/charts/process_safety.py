"""Figures for LOPA scenarios and safety functions."""

import numpy as np
import plotly.graph_objects as go

from ...models.lopa import CompiledScenario
from ...models.safety_function import CompiledSafetyFunction
from ...study.laws import Values
from ..diagrams.svg import MUTED
from .figures import BLUE, GREY, LIMIT, PALE_BLUE, PALETTE, label, named_rows, new_figure, writer
from .marks import upright

_MOST_CAUSES = 4


def _sil_limit(figure: go.Figure, sil: int) -> None:
    """Its name stands in the margin, where no curve runs, and just under the line, where that SIL is met."""
    line = {"color": GREY, "dash": "dash", "width": 1.5}
    figure.add_shape(type="line", x0=0, x1=1, xref="paper", y0=10.0**-sil, y1=10.0**-sil, line=line)
    place = {"x": 1, "xref": "paper", "xanchor": "left", "y": -sil, "yanchor": "top"}
    figure.add_annotation(text=f"SIL {sil}", showarrow=False, font_color=MUTED, **place)
    figure.layout.margin.r = 60


def build_staircase(model: CompiledScenario, values: Values) -> go.Figure:
    """A row for each step, so that any number of layers has room. Thin bars are the causes that end highest."""
    names, steps = model.staircase(values)
    total, target = steps.sum(axis=0), float(values[model.model.tolerable][0])
    # A logarithmic axis has no 0, so the bars start from a power of ten below all that is shown.
    levels = np.append(total, target)
    base = 10.0 ** np.floor(np.log10(min((*steps[steps > 0], target)) / 2))
    figure = new_figure("Frequency left after each step (per year)", "").update_xaxes(type="log")
    facts = list(map(writer(levels), levels))
    rows = named_rows(figure, [*names, "Tolerable"], facts, np.maximum(levels, base).tolist(), [len(names)])

    def bar(reach: list[float], name: str, colour: str, **place: float | bool) -> None:
        lengths = np.maximum(np.array(reach) - base, 0)
        style = {"orientation": "h", "marker_color": colour, "hoverinfo": "name"}
        figure.add_bar(y=rows, x=lengths, base=base, name=label(name, 45), **style, **place)

    causes = sorted(range(len(steps)), key=lambda cause: -steps[cause, -1])[: _MOST_CAUSES if len(steps) > 1 else 0]
    bar([*total, 0], "All causes", PALE_BLUE if causes else BLUE, width=0.76, offset=-0.38, showlegend=bool(causes))
    for at, cause in enumerate(causes):
        offset = 0.17 * (at - len(causes) / 2) + 0.02
        bar([*steps[cause], 0], model.causes[cause].title, PALETTE[at], width=0.13, offset=offset)
    bar([0] * len(names) + [target], "Tolerable", LIMIT, width=0.5, offset=-0.25, showlegend=False)
    upright(figure, target, "dash", LIMIT)
    figure.layout.height += 20 * len(causes)
    return figure.update_xaxes(range=[np.log10(base), None], autorange="max")


def build_interval(model: CompiledSafetyFunction, values: Values) -> go.Figure:
    hours, pfds = model.against_interval(values)
    figure = new_figure("Proof test interval of all groups (months)", "PFDavg")
    total, months = pfds.sum(axis=0), hours / 730
    figure.add_scatter(x=months, y=total, mode="lines", line={"color": BLUE, "width": 4}, name="Whole function")
    for group, row in zip(model.groups, pfds, strict=True):
        figure.add_scatter(x=months, y=row, mode="lines", line={"dash": "dot"}, name=label(group.title))
    for level in range(1, 5):
        if total[0] / 10 < 10.0**-level < total[-1] * 10:
            _sil_limit(figure, level)
    return figure.update_xaxes(type="log", tickvals=[1, 3, 6, 12, 24, 60, 120]).update_yaxes(type="log", dtick=1)
