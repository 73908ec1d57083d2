"""Figures for uncertainty: simulations, tornadoes, Sobol indices and an input's distribution."""

import numpy as np
import plotly.graph_objects as go

from ...analysis.monte_carlo import Simulation
from ...analysis.sobol import Sobol
from ...analysis.tornado import Tornado
from ...formats.numbers import format_percent, format_quantity
from ...sampling.sampler import Marginal
from ..diagrams.svg import MUTED
from .figures import BLUE, ORANGE, axis, band, label, named_rows, new_figure, without_scale, write_beside, writer
from .marks import mark

MOST_SWINGS = 15
_THICK, _THIN = 0.6, 0.26


def _outcome_figure(run: Simulation, best: float, y_title: str) -> go.Figure:
    """On a log axis if the results span orders of magnitude."""
    figure = new_figure(axis(run.measure.name, run.measure.unit), y_title)
    if run.samples.min() > 0 and best > 0 and run.p95 > 30 * run.p05:
        figure.update_xaxes(type="log")
    return figure


def _with_landmarks(figure: go.Figure, run: Simulation, best: float) -> go.Figure:
    written = writer((best, run.p05, run.p95), run.measure.unit)
    for value, name in ((run.p05, "5 %:"), (run.p95, "95 %:")):
        mark(figure, value, name, "dot", MUTED, written)
    mark(figure, best, "Best estimate", written=written)
    return figure


def build_histogram(run: Simulation, best: float) -> go.Figure:
    """Of all but the outermost thousandth at each end."""
    figure = _outcome_figure(run, best, "Share of trials")
    spacing = np.geomspace if figure.layout.xaxis.type == "log" else np.linspace
    # A few far trials would squeeze all the others into one bar.
    low, high = np.quantile(run.samples, [0.001, 0.999])
    low, high = (low, high) if low < high else (run.samples.min(), run.samples.max())
    counts, edges = np.histogram(run.samples, spacing(low, high, 51))
    heights = np.concatenate([[0], (counts / len(run.samples)).repeat(2), [0]])
    figure.add_scatter(x=edges.repeat(2), y=heights, fill="tozeroy", mode="lines", line_color=BLUE, hoverinfo="x+y")
    return _with_landmarks(figure, run, best).update_yaxes(tickformat=".1~%")


def build_exceedance(run: Simulation, best: float) -> go.Figure:
    figure = _outcome_figure(run, best, "Chance of a higher value")
    values, shares = run.exceedance()
    figure.add_scatter(x=values, y=shares, mode="lines", line={"width": 3, "shape": "hv"}, hoverinfo="x+y")
    return _with_landmarks(figure, run, best).update_yaxes(tickformat=".0%", range=(0, 1.02))


def build_convergence(run: Simulation) -> go.Figure:
    trials, means, margins = run.convergence()
    figure = new_figure("Trials", axis("Mean", run.measure.unit))
    band(figure, trials, means - margins, means + margins, "95 % interval under plain sampling")
    figure.add_scatter(x=trials, y=means, mode="lines", line={"color": BLUE, "width": 3}, name="Mean so far")
    return figure.update_xaxes(type="log")


def build_tornado(tornado: Tornado, most: int = MOST_SWINGS) -> go.Figure:
    """One bar for each input that moves the result. Its halves start from the best estimate, a colour for each end."""
    best, unit = tornado.best, tornado.measure.unit
    swings = [swing for swing in tornado.swings if not swing.low == best == swing.high][:most]
    figure = new_figure(axis(tornado.measure.name, unit), "")
    written = writer([best, *(end for swing in swings for end in (swing.low, swing.high))], unit)
    reaches = [sorted((swing.low, swing.high)) for swing in swings]
    facts = [" to ".join(dict.fromkeys(map(written, reach))) for reach in reaches]
    rows = named_rows(figure, [swing.parameter.title for swing in swings], facts)
    for row, (least, greatest) in zip(rows, reaches, strict=True):
        if least < best < greatest:
            write_beside(figure, row, least, written(least), before=True)
            write_beside(figure, row, greatest, written(greatest))
        else:
            write_beside(figure, row, least if least < best else greatest, facts[row], before=least < best)
    # The high end's half is drawn last. Where both point the same way it is thinner, so that it hides nothing.
    widths = [_THICK] * len(swings), [_THIN if (s.low - best) * (s.high - best) > 0 else _THICK for s in swings]
    for end, (name, colour) in enumerate((("Input at its low end", BLUE), ("Input at its high end", ORANGE))):
        results = [(swing.low, swing.high)[end] for swing in swings]
        figure.add_bar(
            y=rows,
            x=[result - best for result in results],
            base=best,
            width=widths[end],
            orientation="h",
            name=name,
            marker_color=colour,
            text=list(map(written, results)),
            textposition="none",
            hovertext=[label(f"At {format_quantity(one.ends[end], one.parameter.unit)}") for one in swings],
            hoverinfo="text",
        )
    figure.layout.height += 20
    mark(figure, best, "Best estimate", written=written)
    return without_scale(figure).update_xaxes(zeroline=False).update_layout(barmode="overlay")


def build_sobol(result: Sobol) -> go.Figure:
    """Indices that cannot be told from zero are left out."""
    indices = [index for index in result.indices if index.total.detected][:MOST_SWINGS]
    figure = new_figure("Share of the result's uncertainty (its variance)", "")
    facts = [format_percent(index.total.value) for index in indices]
    rows = named_rows(figure, [index.parameter.title for index in indices], facts)
    for name, shares in (
        ("On its own (first order)", [index.first_order for index in indices]),
        ("With interactions (total)", [index.total for index in indices]),
    ):
        values = [share.value if share.detected else None for share in shares]
        margins = {"array": [share.margin for share in shares]}
        figure.add_bar(y=rows, x=values, error_x=margins, orientation="h", name=name, hoverinfo="x")
    return figure.update_xaxes(tickformat=".0%")


def build_distribution(distribution: Marginal) -> go.Figure:
    parameter = distribution.parameter
    figure = new_figure(axis("Value", parameter.unit), "Relative likelihood", 260)
    values = distribution.quantile(np.linspace(0.001, 0.999, 400))
    figure.add_scatter(x=values, y=distribution.density(values), fill="tozeroy", mode="lines", hoverinfo="x")
    mark(figure, parameter.value or 0.0, "Best estimate")
    return figure.update_yaxes(showticklabels=False, showgrid=False)
