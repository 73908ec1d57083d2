"""Figures of one result at its best estimates."""

from collections.abc import Mapping, Sequence

import numpy as np
import plotly.graph_objects as go

from ...formats.numbers import format_number
from ...models.base import Measure
from ...models.compiled import CompiledStudy
from ..text.speech import one_in, spoken
from .axes import decades
from .figures import BLUE, GREY, RED, axis, build_bars, label, new_figure

TODAY, TOLERABLE = "Today", "Tolerable"


def build_ladder(measure: Measure, levels: Mapping[str, float]) -> go.Figure:
    """Frequencies or probabilities, all above zero, on a scale of "1 in ..."."""
    figure = new_figure(axis(measure.name, measure.unit), "", 150 + 90 * len(levels))
    low, high = min(levels.values()) / 30, max(levels.values()) * 30
    high = min(high, 1) if measure.unit == "probability" else high
    for row, (name, value) in enumerate(levels.items()):
        colour, symbol = {TODAY: (RED, "diamond"), TOLERABLE: (GREY, "square")}.get(name, (BLUE, "circle"))
        words = label(f"{name}: {one_in(value, measure.unit) or spoken(value, measure.unit, 3)}", 60)
        marker = {"size": 34, "color": colour, "symbol": symbol}
        figure.add_scatter(
            x=[value],
            y=[-row],
            mode="markers+text",
            marker=marker,
            name=words,
            text=f"<b>{words}</b>",
            cliponaxis=False,
        )
    ticks = decades(low, high)
    texts = [label(one_in(tick, measure.unit) or format_number(tick), 12) for tick in ticks]
    figure.update_xaxes(type="log", range=np.log10([low, high]), tickvals=ticks, ticktext=texts, tickangle=0)
    figure.update_yaxes(visible=False, range=(0.5 - len(levels), 0.6))
    return figure.update_traces(textposition="top center", hoverinfo="x").update_layout(showlegend=False)


def build_parts(compiled: CompiledStudy, parts: Sequence[tuple[str, Measure]], x_title: str, most: int) -> go.Figure:
    """The largest of these named measures, and the sum of the rest."""
    values = compiled.values(*(part.id for _, part in parts))
    bars = sorted(((name, values[part.id]) for name, part in parts), key=lambda bar: -abs(bar[1]))
    bars = [bar for bar in bars if bar[1]] or bars
    if len(bars) > most:
        bars[most - 1 :] = [(f"{len(bars) - most + 1} others", sum(value for _, value in bars[most - 1 :]))]
    return build_bars(
        [name for name, _ in bars], [value for _, value in bars], x_title, parts[0][1].unit if parts else ""
    )
