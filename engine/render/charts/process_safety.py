"""Figures for LOPA scenarios and safety functions."""

import numpy as np
import plotly.graph_objects as go

from ...formats.numbers import format_number
from ...models.lopa import CompiledScenario
from ...models.safety_function import CompiledSafetyFunction
from ...study.laws import Values
from ..diagrams.svg import INK
from .figures import BLUE, GREY, RED, label, new_figure


def _limit(figure: go.Figure, level: float, words: str, colour: str) -> None:
    line = {"color": colour, "dash": "dash", "width": 2}
    figure.add_shape(type="line", x0=0, x1=1, xref="paper", y0=level, y1=level, line=line)
    place = {"x": 0, "xref": "paper", "xanchor": "left", "y": np.log10(level), "yanchor": "top"}
    figure.add_annotation(text=words, showarrow=False, font_color=colour, **place)


def build_staircase(model: CompiledScenario, values: Values) -> go.Figure:
    names, steps = model.staircase(values)
    figure = new_figure("", "Frequency (per year)", 400)
    at, total, target = np.arange(len(names)), steps.sum(axis=0), float(values[model.model.tolerable][0])
    edges = np.column_stack([at - 0.5, at + 0.5]).ravel()
    for cause, row in zip(model.causes, steps, strict=True) if len(steps) > 1 else ():
        line = {"width": 2, "dash": "dot"}
        figure.add_scatter(x=edges, y=row.repeat(2), mode="lines", line=line, name=label(cause.title, 45))
    figure.add_scatter(x=edges, y=total.repeat(2), mode="lines", line={"color": INK, "width": 4}, name="All causes")
    _limit(figure, target, f"Tolerable: {format_number(target)}", RED)
    reach = np.log10([target, *steps[steps > 0], *total[total > 0]])
    figure.update_yaxes(type="log", range=(reach.min() - 0.8, reach.max() + 0.8), dtick=1)
    return figure.update_xaxes(
        tickvals=at,
        ticktext=[f"<b>{format_number(v, 3)}</b><br>{label(name, 14)}" for name, v in zip(names, total, strict=True)],
        showgrid=False,
        tickangle=0,
        zeroline=False,
    )


def build_interval(model: CompiledSafetyFunction, values: Values) -> go.Figure:
    hours, pfds = model.against_interval(values)
    figure = new_figure("Proof test interval of all groups (months)", "PFDavg")
    total, months = pfds.sum(axis=0), hours / 730
    figure.add_scatter(x=months, y=total, mode="lines", line={"color": BLUE, "width": 4}, name="Whole function")
    for group, row in zip(model.groups, pfds, strict=True):
        figure.add_scatter(x=months, y=row, mode="lines", line={"dash": "dot"}, name=label(group.title))
    for level in range(1, 5):
        if total[0] / 10 < 10.0**-level < total[-1] * 10:
            _limit(figure, 10.0**-level, f"SIL {level}", GREY)
    return figure.update_xaxes(type="log", tickvals=[1, 3, 6, 12, 24, 60, 120]).update_yaxes(type="log", dtick=1)
