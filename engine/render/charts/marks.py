"""Upright lines at values that matter. Their labels stand above the plot, in as many rows as keep them apart."""

import math
from collections.abc import Callable

import plotly.graph_objects as go

from ...formats.numbers import format_number
from ..diagrams.svg import INK, text_width
from .axes import extent
from .figures import label

_MARK = "mark"
_NARROWEST_PLOT = 24
"""In ems: that of a card half the page wide. Labels that are apart in it are further apart in a wider one."""
_AROUND_THE_PLOT = 120
"""Pixels of a figure's height that go to its axis and its legend."""


def upright(figure: go.Figure, x: float, dash: str, colour: str) -> None:
    line = {"color": colour, "dash": dash, "width": 2}
    figure.add_shape(type="line", x0=x, x1=x, y0=0, y1=1, yref="paper", line=line)


def mark(
    figure: go.Figure,
    x: float,
    name: str,
    dash: str = "solid",
    colour: str = INK,
    written: Callable[[float], str] = format_number,
) -> None:
    """Call this once the figure has its data and its kind of axis, as they decide where the label has room."""
    upright(figure, x, dash, colour)
    figure.add_annotation(
        name=_MARK,
        x=math.log10(x) if figure.layout.xaxis.type == "log" else x,
        y=1,
        yref="paper",
        yanchor="bottom",
        text=label(f"{name} {written(x)}", 60),
        font_color=colour,
        showarrow=False,
    )
    place_marks(figure)


def place_marks(figure: go.Figure) -> None:
    """Give each label the lowest row that has room for it, and lift the legend above them all."""
    layout = figure.layout
    if not (notes := [note for note in layout.annotations if note.name == _MARK]):
        return
    low, high = (math.log10(end) if layout.xaxis.type == "log" else end for end in extent(figure, "x") or (1, 1))
    size, taken = layout.font.size, list[tuple[int, float, float]]()
    for note in notes:
        at, width = _NARROWEST_PLOT * (note.x - low) / ((high - low) or 1), text_width(note.text, 1) + 0.5
        starts = {"center": at - width / 2, "left": at, "right": at - width}
        inside = {side: start for side, start in starts.items() if -1 <= start <= _NARROWEST_PLOT + 1 - width}
        row, side, start = next(
            (row, side, start)
            for row in range(len(notes))
            for side, start in (inside or {"center": starts["center"]}).items()
            if not any(row == used and start < end and first < start + width for used, first, end in taken)
        )
        taken.append((row, start, start + width))
        note.update(xanchor=side, yshift=1.45 * size * row, font_size=size)
    room = 1.45 * size * (1 + max(row for row, _, _ in taken)) + 4
    layout.margin.t = room + 8
    layout.legend.y = 1 + room / max(60, layout.height - room - _AROUND_THE_PLOT)
