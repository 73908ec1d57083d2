"""What all Plotly figures share: one palette, one number format, and labels that stay text."""

import math
from collections.abc import Callable, Iterable, Sequence
from html import escape
from textwrap import wrap

import plotly.graph_objects as go
from numpy.typing import ArrayLike

from ...formats.numbers import current_style, format_quantity, notation_for
from ...formats.text import printable
from ..diagrams.scripts import is_wide, isolated
from ..diagrams.svg import INK

# Okabe and Ito's colours, which colour-blind viewers can tell apart.
PALETTE = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#7a7a7a", "#f0e442")
BLUE, ORANGE, _, PINK, SKY, RED, GREY, _ = PALETTE
PALE_BLUE = "#cfe3f3"
LIMIT = "#b52a17"
"""A red that is dark enough for text."""
FONT_SIZE = 14
_NAME_WIDTH, _MOST_LINES = 28, 4
_AROUND_THE_ROWS, _LEAST_ROW, _USUAL_ROW, _SMALLEST_FONT = 110, 24, 42, 12
_SECOND_HALF = "\0"
"""Stands after a wide character while lines are broken, so that it counts as two."""


def label(words: str, width: int = 34, most_lines: int | None = None) -> str:
    """Plotly reads tags and entities in labels, and MathJax dollars."""
    padded = "".join(letter + _SECOND_HALF * is_wide(letter) for letter in printable(words))
    rows = wrap(padded, width, break_on_hyphens=False, max_lines=most_lines, placeholder="…")
    return "<br>".join(
        escape(isolated(shown), quote=False).replace("$", "&#36;")
        for row in rows
        if (shown := row.replace(_SECOND_HALF, ""))
    )


def axis(name: str, unit: str, width: int = 40) -> str:
    """A title is centred under the plot, which long row names can leave only half of a narrow chart."""
    return label(f"{name} ({unit})" if unit else name, width)


def writer(values: Iterable[float], unit: str = "", digits: int = 3) -> Callable[[float], str]:
    """One way to write these values: with so many digits, or as many more as tell the least from the greatest.

    Money gets its sign. Other units are too long to repeat, and stand in the axis's title.
    """
    finite = [value for value in values if math.isfinite(value)] or [0]
    spread = (max(finite) - min(finite)) / (max(map(abs, finite)) or 1)
    if spread > 1e-9:
        digits = min(6, max(digits, 1 - math.floor(math.log10(spread))))
    sign = unit.partition(" ")[0]
    if sign and format_quantity(0, sign) == f"{sign}0":
        return lambda value: format_quantity(value, sign, digits)
    return notation_for(finite, digits)


def new_figure(x_title: str, y_title: str, height: int = 370) -> go.Figure:
    style = {"exponentformat": "none", "gridcolor": "#e3e8ef", "zerolinecolor": "#c5ced9", "automargin": True}
    style |= {"separatethousands": True, "ticklabelstandoff": 6}
    return go.Figure(
        layout={
            "template": "none",
            "separators": ", " if current_style() == "comma" else ".,",
            "height": height,
            "paper_bgcolor": "white",
            "plot_bgcolor": "white",
            "font": {"family": "Source Sans, Arial, sans-serif", "size": FONT_SIZE, "color": INK},
            "margin": {"l": 16, "r": 28, "t": 16, "b": 16},
            "colorway": PALETTE,
            "legend": {"orientation": "h", "y": 1.02, "yanchor": "bottom", "traceorder": "normal"},
            "xaxis": style | {"title": {"text": x_title, "standoff": 10}},
            "yaxis": style | {"title": {"text": y_title, "standoff": 10}},
        }
    )


def band(figure: go.Figure, x: ArrayLike, low: ArrayLike, high: ArrayLike, name: str) -> None:
    edge = {"mode": "lines", "line_width": 0, "hoverinfo": "skip"}
    figure.add_scatter(x=x, y=low, showlegend=False, **edge)
    figure.add_scatter(x=x, y=high, fill="tonexty", fillcolor=PALE_BLUE, name=name, **edge)


def named_rows(
    figure: go.Figure, names: Sequence[str], facts: Sequence[str], ends: Sequence[float] = (), bold: Sequence[int] = ()
) -> list[int]:
    """Give the figure its rows and its height. Each row's fact is written after its end, if `ends` are given.

    Rows go by position, so that two equal names stay two rows.
    """
    rows = list(range(len(names)))
    labels = [label(name, _NAME_WIDTH, _MOST_LINES) for name in names]
    labels = [f"<b>{words}</b>" if row in bold else words for row, words in enumerate(labels)]
    figure.update_yaxes(tickvals=rows, ticktext=labels, range=(len(rows) - 0.5, -0.5), showgrid=False, zeroline=False)
    figure.layout.meta = {"rows": [label(f"{name}: {fact}", 200) for name, fact in zip(names, facts, strict=True)]}
    figure.layout.height = max(_AROUND_THE_ROWS + _USUAL_ROW * len(rows), _least_height(figure, FONT_SIZE))
    for row, end in enumerate(ends):
        write_beside(figure, row, end, facts[row])
    return rows


def write_beside(figure: go.Figure, row: int, x: float, words: str, before: bool = False) -> None:
    """Plotly widens the axis to make room for an annotation, at any width. For a bar's own text it does not."""
    figure.add_annotation(
        x=math.log10(x) if figure.layout.xaxis.type == "log" else x,
        y=row,
        text=f"<b>{label(words, 60)}</b>",
        xanchor="right" if before else "left",
        xshift=-4 if before else 4,
        bgcolor="white",
        borderpad=0,
        showarrow=False,
    )


def without_scale(figure: go.Figure) -> go.Figure:
    """Where every bar has its value beside it, ticks would only say the same in another notation."""
    return figure.update_xaxes(showticklabels=False, showgrid=False)


def row_captions(figure: go.Figure) -> list[str]:
    """Each row's name with its fact, as labels. There are none if the figure has no rows."""
    return list((figure.layout.meta or {}).get("rows", ()))


def _least_height(figure: go.Figure, size: float) -> float:
    lines = [name.count("<br>") + 1 for name in figure.layout.yaxis.ticktext]
    # Names are centred on their rows, so it is two neighbours that must fit.
    most = max((sum(lines[at : at + 2]) / 2 for at in range(len(lines))), default=1)
    return _AROUND_THE_ROWS + len(lines) * max(_LEAST_ROW, 1.3 * size * most + 4)


def fit_rows(figure: go.Figure) -> None:
    """Keep names apart at the height that the figure was given: in smaller type, or else by making it taller."""
    if row_captions(figure):
        sizes = range(int(figure.layout.font.size), _SMALLEST_FONT, -1)
        size = next((size for size in sizes if _least_height(figure, size) <= figure.layout.height), _SMALLEST_FONT)
        figure.update_yaxes(tickfont_size=size).update_annotations(font_size=size, selector={"borderpad": 0})
        figure.layout.height = max(figure.layout.height, _least_height(figure, size))


def build_bars(names: Sequence[str], values: Sequence[float], x_title: str, unit: str = "") -> go.Figure:
    figure = new_figure(x_title, "")
    texts = list(map(writer(values, unit), values))
    rows = named_rows(figure, names, texts, [max(0, value) for value in values])
    figure.add_bar(y=rows, x=values, orientation="h", text=texts, textposition="none", hoverinfo="skip")
    return without_scale(figure).update_layout(bargap=0.35)
