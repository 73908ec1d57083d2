"""Records beside the distributions and rates that were fitted to them."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
import plotly.graph_objects as go
from scipy import special

from ...fitting.empirical import Curve
from ...fitting.fit import Fit
from ...fitting.rates import Rate
from ...fitting.records import Stage
from ...formats.numbers import format_whole
from ...study.laws import Array
from ..diagrams.svg import INK
from ..text.fitting import capital
from .figures import BLUE, GREY, ORANGE, PALE_BLUE, PALETTE, axis, label, named_rows, new_figure, without_scale, writer

MOST_RATES = 40
_TICKS = np.array([1e-8, 1e-6, 1e-4, 1e-3, 0.01, 0.05, 0.2, 0.5, 0.8, 0.95, 0.999, 0.99999])
_SHARE = "Share at or below"


def _lines(figure: go.Figure, fits: Sequence[Fit], x: Array, height: Callable[[Fit], Array]) -> None:
    for fit, colour, dash in zip(fits, (BLUE, ORANGE), ("solid", "dash"), strict=False):
        with np.errstate(all="ignore"):
            y = height(fit)
        style = {"color": colour, "dash": dash, "width": 3}
        name = capital(fit.method.partition(" on ")[0] if len(fits) > 1 else f"{fit.family.title} fit")
        figure.add_scatter(
            x=x, y=np.where(np.isfinite(y), y, np.nan), mode="lines", line=style, name=name, hoverinfo="skip"
        )


def _paper(fit: Fit) -> tuple[Callable[[Array], Array], bool]:
    """The scale of shares on which the fit is a straight line, and whether the values go on a log axis."""
    match fit.family.name:
        case "weibull" | "exponential":
            return lambda shares: np.log(-np.log1p(-shares)), True
        case "gamma":
            return lambda shares: np.log(np.maximum(fit.law.ppf(shares), 1e-300)), True
    return special.ndtri, fit.family.positive


def _spaced_shares(scale: Callable[[Array], Array], shares: Array) -> Array:
    """The ticks that have room for their labels."""
    heights, room = scale(_TICKS), np.ptp(scale(shares)) / 11 if len(shares) else 0
    kept = [0]
    for index, height in enumerate(heights):
        if height - heights[kept[-1]] > room:
            kept.append(index)
    return _TICKS[kept]


def build_probability_plot(curve: Curve, fits: Sequence[Fit], name: str, unit: str) -> go.Figure:
    scale, logarithmic = _paper(fits[0])
    values, shares = curve.plotting_positions()
    figure = new_figure(axis(name, unit), _SHARE)
    hover = [f"{100 * share:.3g} %" for share in shares]
    marker = {"color": INK, "size": 6, "opacity": 0.6}
    figure.add_scatter(
        x=values, y=scale(shares), mode="markers", marker=marker, name="Records", text=hover, hoverinfo="x+text"
    )
    span = values if len(values) > 1 else curve.values[curve.values > 0 if logarithmic else slice(None)]
    x = (np.geomspace if logarithmic else np.linspace)(span[0], span[-1], 100)
    _lines(figure, fits, x, lambda fit: scale(fit.law.cdf(x)))
    ticks = _spaced_shares(scale, shares)
    figure.update_yaxes(tickvals=scale(ticks), ticktext=[f"{100 * tick:.10g} %" for tick in ticks], zeroline=False)
    if logarithmic:
        figure.update_xaxes(type="log")
    return figure


def build_density(curve: Curve, fits: Sequence[Fit], name: str, unit: str) -> go.Figure:
    edges, densities = curve.histogram(fits[0].sample)
    figure = new_figure(axis(name, unit), "Probability density")
    bars = {"color": PALE_BLUE, "line": {"color": GREY, "width": 1}}
    figure.add_bar(
        x=edges[:-1], y=densities, width=np.diff(edges), offset=0, marker=bars, name="Records", hoverinfo="y"
    )
    x = np.linspace(edges[0], edges[-1], 400)
    _lines(figure, fits, x, lambda fit: fit.law.pdf(x))
    # A density that is infinite at zero would flatten the bars.
    top = max(densities.max(initial=0), *(fit.law.pdf(x[20:]).max() for fit in fits))
    return figure.update_yaxes(range=(0, 1.15 * top))


def build_cumulative(curve: Curve, fits: Sequence[Fit], name: str, unit: str) -> go.Figure:
    values, shares = curve.corners()
    figure = new_figure(axis(name, unit), _SHARE)
    style = {"color": INK, "width": 2, "shape": "hv" if curve.exact else "linear"}
    figure.add_scatter(x=values, y=shares, mode="lines", line=style, name="Records", hoverinfo="x+y")
    x = np.linspace(0 if len(curve.values) == 1 else values[0], values[-1], 400)
    _lines(figure, fits, x, lambda fit: fit.law.cdf(x))
    return figure.update_yaxes(tickformat=".3~%", rangemode="tozero")


def build_groups(fits: Mapping[str, Fit], name: str, unit: str) -> go.Figure:
    figure = new_figure(axis(name, unit), _SHARE)
    ends = np.concatenate([fit.sample.ends for fit in fits.values()])
    x = np.linspace(min(0, ends.min()), ends.max(), 300)
    for position, (group, fit) in enumerate(fits.items()):
        style = {"color": PALETTE[position % len(PALETTE)], "dash": "solid" if position < len(PALETTE) else "dash"}
        figure.add_scatter(x=x, y=fit.law.cdf(x), mode="lines", line=style | {"width": 3}, name=label(group))
    return figure.update_yaxes(tickformat=".3~%", rangemode="tozero")


def build_funnel(funnel: Sequence[Stage]) -> go.Figure:
    figure = new_figure("Rows", "")
    facts = [
        f"{format_whole(stage.left)} kept" + f", {format_whole(stage.removed)} left out" * bool(stage.removed)
        for stage in funnel
    ]
    rows = named_rows(figure, [stage.name for stage in funnel], facts, [stage.left + stage.removed for stage in funnel])
    for name, colour, counts in (
        ("Kept", BLUE, [stage.left for stage in funnel]),
        ("Left out", ORANGE, [stage.removed for stage in funnel]),
    ):
        figure.add_bar(y=rows, x=counts, orientation="h", name=name, marker_color=colour, hoverinfo="skip")
    return without_scale(figure).update_layout(barmode="stack", bargap=0.35)


def build_rates(rates: Sequence[Rate], unit: str) -> go.Figure:
    shown = rates[:MOST_RATES]
    figure = new_figure(axis("Rate and 95 % interval", unit), "")
    values, (lows, highs) = np.array([rate.value for rate in shown]), np.array([rate.interval for rate in shown]).T
    written = writer([*values, *lows, *highs])
    facts = [f"{written(rate.value)}, from {' to '.join(map(written, rate.interval))}" for rate in shown]
    figure.add_scatter(
        x=values,
        y=named_rows(figure, [rate.name for rate in shown], facts),
        error_x={"array": highs - values, "arrayminus": values - lows, "thickness": 2, "width": 6},
        mode="markers",
        marker={"size": 11, "symbol": ["circle" if rate.events else "circle-open" for rate in shown]},
        text=facts,
        hoverinfo="text",
        cliponaxis=False,
    )
    wide = lows.min() > 0 and values.max() > 50 * values.min()
    figure.update_xaxes({"type": "log"} if wide else {"range": (0, 1.05 * highs.max())})
    return figure
