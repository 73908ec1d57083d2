"""One notation along each axis, and the same as in the tables."""

import math

import numpy as np
import plotly.graph_objects as go

from ...formats.numbers import notation_for
from ...study.laws import Array

_MOST_TICKS = 7


def extent(figure: go.Figure, side: str) -> tuple[float, float] | None:
    """The least and the greatest value drawn along "x" or "y". None where that axis holds no numbers."""
    axis, drawn = figure.layout[f"{side}axis"], list[Array]()
    if axis.range and None not in axis.range:
        low, high = sorted(10.0**end if axis.type == "log" else end for end in axis.range)
        return low, high
    stacked = np.zeros(1)
    for trace in (trace for trace in figure.data if trace[side] is not None):
        values = np.array(trace[side], float)
        if trace.type == "bar" and figure.layout.barmode == "relative":
            values = stacked = stacked + values
        drawn += [values + (trace.base or 0), np.array([trace.base or 0])] if trace.type == "bar" else [values]
    drawn += [np.array([one[f"{side}0"]]) for one in figure.layout.shapes if one[f"{side}ref"] != "paper"]
    values = np.concatenate([np.zeros(int(axis.rangemode == "tozero")), *drawn])
    values = values[np.isfinite(values) & ((values > 0) | (axis.type != "log"))]
    return (float(values.min()), float(values.max())) if len(values) else None


def even_ticks(low: float, high: float) -> list[float]:
    least = ((high - low) or abs(high)) / (_MOST_TICKS - 1)
    decade = 10.0 ** math.floor(math.log10(least))
    step = next(decade * multiple for multiple in (1, 2, 5, 10) if decade * multiple >= least)
    return [step * count for count in range(math.floor(low / step), math.ceil(high / step) + 1)]


def decades(low: float, high: float) -> list[float]:
    first, last = math.floor(math.log10(low)), math.ceil(math.log10(high))
    return [10.0**power for power in range(first, last + 1, math.ceil((last - first) / _MOST_TICKS) or 1)]


def _log_ticks(low: float, high: float) -> list[float]:
    if high > 100 * low:
        return decades(low, high)
    if high < 4 * low:
        return even_ticks(low, high)
    return [decade * multiple for decade in decades(low, high) for multiple in (1, 2, 5)]


def with_plain_axes(figure: go.Figure) -> go.Figure:
    """Plotly's own ticks stay where they are plain already, as they follow a zoom."""
    for side in "xy":
        axis = figure.layout[f"{side}axis"]
        axis.hoverformat = axis.tickformat or ",.4~r"
        if axis.tickvals is not None or axis.tickformat or not (ends := extent(figure, side)):
            continue
        size = max(map(abs, ends))
        if not size:
            continue
        is_log = axis.type == "log"
        ticks = _log_ticks(*ends) if is_log else even_ticks(*ends)
        # Values that are written in the figure have their say in the notation too.
        stated = [note.x for note in figure.layout.annotations if side == "x" and not is_log and note.xref != "paper"]
        texts = list(map(notation_for([*ticks, *stated], 6), ticks))
        if is_log or size < 1e-3 or any("e" in text for text in texts):
            axis.update(tickmode="array", tickvals=ticks, ticktext=texts)
    return figure
