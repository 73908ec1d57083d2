"""What all Plotly figures share: one palette, one number format, and labels that stay text."""

from collections.abc import Callable, Sequence
from html import escape
from textwrap import wrap

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from ...formats.numbers import current_style, format_number, notation_for
from ...formats.text import printable
from ..diagrams.svg import INK

# Okabe and Ito's colours, which colour-blind viewers can tell apart.
PALETTE = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#7a7a7a", "#f0e442")
BLUE, ORANGE, _, _, SKY, RED, GREY, _ = PALETTE
PALE_BLUE = "#cfe3f3"


def label(words: str, width: int = 34) -> str:
    """Plotly reads tags and entities in labels, and MathJax dollars."""
    return "<br>".join(
        escape(row, quote=False).replace("$", "&#36;") for row in wrap(printable(words), width, break_on_hyphens=False)
    )


def axis(name: str, unit: str) -> str:
    return label(f"{name} ({unit})" if unit else name, 70)


def new_figure(x_title: str, y_title: str, height: int = 370) -> go.Figure:
    style = {"exponentformat": "none", "gridcolor": "#e3e8ef", "zerolinecolor": "#c5ced9", "automargin": True}
    style |= {"separatethousands": True}
    return go.Figure(
        layout={
            "template": "none",
            "separators": ", " if current_style() == "comma" else ".,",
            "height": height,
            "paper_bgcolor": "white",
            "plot_bgcolor": "white",
            "font": {"family": "Source Sans, Arial, sans-serif", "size": 16, "color": INK},
            "margin": {"l": 20, "r": 20, "t": 50, "b": 20},
            "colorway": PALETTE,
            "legend": {"orientation": "h", "y": 1.02, "yanchor": "bottom", "traceorder": "normal"},
            "xaxis": style | {"title": {"text": x_title, "standoff": 10}},
            "yaxis": style | {"title": {"text": y_title, "standoff": 10}},
        }
    )


def named_rows(figure: go.Figure, names: Sequence[str], width: int = 34) -> list[int]:
    """Rows go by position, so that two equal names stay two rows."""
    positions = list(range(len(names)))
    labels = [label(name, width) + " " for name in names]
    figure.update_yaxes(tickvals=positions, ticktext=labels, autorange="reversed", showgrid=False, zeroline=False)
    return positions


def mark(
    figure: go.Figure,
    x: float,
    name: str,
    dash: str = "solid",
    lift: int = 0,
    written: Callable[[float], str] = format_number,
) -> None:
    figure.add_shape(type="line", x0=x, x1=x, y0=0, y1=1, yref="paper", line={"color": INK, "dash": dash, "width": 2})
    place = float(np.log10(x)) if figure.layout.xaxis.type == "log" else x
    words = f"{name} {written(x)}"
    figure.add_annotation(x=place, y=1, yref="paper", yanchor="bottom", yshift=lift, text=words, showarrow=False)


def band(figure: go.Figure, x: ArrayLike, low: ArrayLike, high: ArrayLike, name: str) -> None:
    edge = {"mode": "lines", "line_width": 0, "hoverinfo": "skip"}
    figure.add_scatter(x=x, y=low, showlegend=False, **edge)
    figure.add_scatter(x=x, y=high, fill="tonexty", fillcolor=PALE_BLUE, name=name, **edge)


def build_bars(names: Sequence[str], values: Sequence[float], x_title: str) -> go.Figure:
    figure = new_figure(x_title, "", 100 + 40 * len(names))
    texts = list(map(notation_for(values, 3), values))
    figure.add_bar(
        y=named_rows(figure, names), x=values, orientation="h", text=texts, cliponaxis=False, hoverinfo="skip"
    )
    return figure.update_traces(textposition="outside").update_layout(margin={"t": 10, "r": 70})
