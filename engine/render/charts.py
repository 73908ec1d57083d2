"""Plotly figures. Each function builds one and leaves showing it to the caller."""

from collections.abc import Sequence
from html import escape
from itertools import cycle
from textwrap import wrap

import numpy as np
import plotly.graph_objects as go

from ..analysis.comparison import Comparison
from ..analysis.monte_carlo import Simulation
from ..analysis.sampling import Marginal
from ..analysis.sweep import Sweep
from ..analysis.tornado import Tornado
from ..formats.numbers import format_number
from ..models.base import Measure
from .svg import INK

# Okabe and Ito's colours, which colour-blind viewers can tell apart.
PALETTE = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#7a7a7a", "#f0e442")
BLUE, ORANGE = PALETTE[:2]
MOST_SWINGS = 15


def _label(words: str, width: int = 34) -> str:
    """Plotly reads tags and entities in labels, and MathJax dollars."""
    return "<br>".join(escape(row, quote=False).replace("$", "&#36;") for row in wrap(words, width))


def _axis(name: str, unit: str) -> str:
    return _label(f"{name} ({unit})" if unit else name, 70)


def _figure(x_title: str, y_title: str, height: int = 370) -> go.Figure:
    axis = {"exponentformat": "e", "gridcolor": "#e3e8ef", "zerolinecolor": "#c5ced9", "automargin": True}
    return go.Figure(
        layout={
            "template": "none",
            "height": height,
            "font": {"family": "Source Sans, Arial, sans-serif", "size": 16, "color": INK},
            "margin": {"l": 20, "r": 20, "t": 50, "b": 20},
            "colorway": PALETTE,
            "legend": {"orientation": "h", "y": 1.02, "yanchor": "bottom", "traceorder": "normal"},
            "xaxis": axis | {"title": {"text": x_title, "standoff": 10}},
            "yaxis": axis | {"title": {"text": y_title, "standoff": 10}},
        }
    )


def _rows(figure: go.Figure, names: Sequence[str]) -> list[int]:
    """Rows go by position, so that two equal names stay two rows."""
    positions = list(range(len(names)))
    labels = [_label(name) + " " for name in names]
    figure.update_yaxes(tickvals=positions, ticktext=labels, autorange="reversed", showgrid=False, zeroline=False)
    return positions


def _mark(figure: go.Figure, x: float, name: str, dash: str = "solid", lift: int = 0) -> None:
    figure.add_shape(type="line", x0=x, x1=x, y0=0, y1=1, yref="paper", line={"color": INK, "dash": dash, "width": 2})
    place = float(np.log10(x)) if figure.layout.xaxis.type == "log" else x
    words = f"{name} {format_number(x)}"
    figure.add_annotation(x=place, y=1, yref="paper", yanchor="bottom", yshift=lift, text=words, showarrow=False)


def _outcome_figure(run: Simulation, best: float, y_title: str) -> go.Figure:
    """On a log axis if the results span orders of magnitude."""
    figure = _figure(_axis(run.measure.name, run.measure.unit), y_title)
    if run.samples.min() > 0 and best > 0 and run.p95 > 30 * run.p05:
        figure.update_xaxes(type="log")
    _mark(figure, best, "Best estimate", lift=22)
    for value, name in ((run.p05, "5 %:"), (run.p50, "50 %:"), (run.p95, "95 %:")):
        _mark(figure, value, name, "dot")
    return figure


def build_histogram(run: Simulation, best: float) -> go.Figure:
    figure = _outcome_figure(run, best, "Share of trials")
    spacing = np.geomspace if figure.layout.xaxis.type == "log" else np.linspace
    counts, edges = np.histogram(run.samples, spacing(run.samples.min(), run.samples.max(), 51))
    heights = np.concatenate([[0], (counts / len(run.samples)).repeat(2), [0]])
    figure.add_scatter(x=edges.repeat(2), y=heights, fill="tozeroy", mode="lines", line_color=BLUE, hoverinfo="x+y")
    return figure.update_yaxes(tickformat=".0%")


def build_exceedance(run: Simulation, best: float) -> go.Figure:
    figure = _outcome_figure(run, best, "Chance of a higher value")
    values, shares = run.exceedance()
    figure.add_scatter(x=values, y=shares, mode="lines", line={"width": 3, "shape": "hv"}, hoverinfo="x+y")
    return figure.update_yaxes(tickformat=".0%", range=(0, 1.02))


def build_convergence(run: Simulation) -> go.Figure:
    trials, means, margins = run.convergence()
    figure = _figure("Trials", _axis("Mean", run.measure.unit))
    band = {"mode": "lines", "line_width": 0, "hoverinfo": "skip"}
    figure.add_scatter(x=trials, y=means - margins, showlegend=False, **band)
    name = "95 % interval under plain sampling"
    figure.add_scatter(x=trials, y=means + margins, fill="tonexty", fillcolor="#cfe3f3", name=name, **band)
    figure.add_scatter(x=trials, y=means, mode="lines", line={"color": BLUE, "width": 3}, name="Mean so far")
    return figure.update_xaxes(type="log")


def build_tornado(tornado: Tornado) -> go.Figure:
    """Colour marks the input's end. The two bars sit side by side, so both show when they point the same way."""
    swings = tornado.swings[:MOST_SWINGS]
    figure = _figure(_axis(tornado.measure.name, tornado.measure.unit), "", 130 + 50 * len(swings))
    rows = _rows(figure, [swing.parameter.title for swing in swings])
    for end, (name, colour) in enumerate((("Input at its low end", BLUE), ("Input at its high end", ORANGE))):
        results = [(swing.low, swing.high)[end] for swing in swings]
        figure.add_bar(
            y=rows,
            x=[result - tornado.best for result in results],
            base=tornado.best,
            orientation="h",
            name=name,
            marker_color=colour,
            text=[format_number(result) for result in results],
            textposition="outside",
            constraintext="none",
            cliponaxis=False,
            hovertext=[f"Input {format_number(swing.ends[end])}" for swing in swings],
            hoverinfo="text",
        )
    _mark(figure, tornado.best, "Best estimate")
    reach = [tornado.best, *(value for swing in swings for value in (swing.low, swing.high))]
    room = 0.15 * (max(reach) - min(reach))
    figure.update_xaxes(range=(min(reach) - room, max(reach) + room) if room else None)
    return figure.update_layout(barmode="group", bargap=0.15, legend={"y": 1.12}, margin={"t": 70})


def build_distribution(distribution: Marginal) -> go.Figure:
    parameter = distribution.parameter
    figure = _figure(_axis("Value", parameter.unit), "Relative likelihood", 260)
    values = distribution.quantile(np.linspace(0.001, 0.999, 400))
    figure.add_scatter(x=values, y=distribution.density(values), fill="tozeroy", mode="lines", hoverinfo="x")
    _mark(figure, parameter.value or 0.0, "Best estimate")
    return figure.update_yaxes(showticklabels=False, showgrid=False).update_layout(margin={"t": 30})


def build_comparison(comparison: Comparison) -> go.Figure:
    standings, measure = comparison.standings, comparison.measure
    figure = _figure(_axis(measure.name, measure.unit), "", 150 + 48 * len(standings))
    rows = _rows(figure, [f"{s.alternative.title}: {format_number(s.value)}" for s in standings])
    stacks: dict[str, list[float]] = {}
    for row, standing in enumerate(standings):
        for name, value in standing.parts or ((measure.name, standing.value),):
            stacks.setdefault(name, [0.0] * len(rows))[row] += value
    for name, values in stacks.items():
        if any(values):
            figure.add_bar(y=rows, x=values, orientation="h", name=_label(name), hoverinfo="x+name")
    runs = [standing.simulation for standing in standings]
    spans = [(row, run) for row, run in enumerate(runs) if run and run.p05 < run.p95]
    if spans:
        figure.add_scatter(
            x=[x for _, run in spans for x in (run.p05, run.p95, None)],
            y=[y for row, _ in spans for y in (row, row, None)],
            mode="lines+markers",
            line={"color": INK, "width": 2},
            marker={"symbol": "line-ns-open", "size": 14},
            name="5 to 95 % range",
            hoverinfo="x",
        )
    return figure.update_layout(barmode="relative", showlegend=True)


def build_sweep(sweep: Sweep, measure: Measure) -> go.Figure:
    figure = _figure(_axis(sweep.parameter.title, sweep.parameter.unit), _axis("Result", measure.unit))
    for (alternative, values), dash in zip(sweep.curves, cycle(("solid", "dash", "dot")), strict=False):
        name = _label(alternative.title)
        figure.add_scatter(x=sweep.points, y=values, mode="lines", name=name, line={"width": 3, "dash": dash})
    if sweep.points[0] > 0 and sweep.points[-1] > 100 * sweep.points[0]:
        figure.update_xaxes(type="log")
    return figure.update_layout(showlegend=True)
