"""Figures for fuzzy numbers, evidence and rule bases."""

from collections.abc import Mapping, Sequence

import numpy as np
import plotly.graph_objects as go

from ...analysis.fuzzy import ALPHAS, FuzzyNumber
from ...analysis.side_by_side import Span
from ...models.base import Measure
from ...models.rule_base import CompiledRuleBase
from ...study.laws import Array, Values
from ...study.opinions import Term
from ...study.rule_bases import Linguistic
from ..diagrams.svg import INK
from .figures import BLUE, ORANGE, axis, label, named_rows, new_figure, writer
from .marks import mark

_SHADES = [(0, "#fff8ef"), (1, "#f08a3c")]
"""Light enough throughout for dark numbers on them."""


def build_membership(numbers: Mapping[str, FuzzyNumber], x_title: str, alpha: float | None = None) -> go.Figure:
    figure = new_figure(x_title, "Plausible, from 0 to 1", 330)
    for name, number in numbers.items():
        x, y = np.concatenate([number.low, number.high[::-1]]), np.concatenate([ALPHAS, ALPHAS[::-1]])
        figure.add_scatter(x=x, y=y, mode="lines", fill="tozeroy", line_width=3, name=label(name), hoverinfo="x+y")
    lowest, highest = min(n.low[0] for n in numbers.values()), max(n.high[0] for n in numbers.values())
    figure.update_xaxes(type="log" if 0 < 100 * lowest < highest else "linear")
    for low, high in [number.cut(alpha) for number in numbers.values()] if alpha is not None else ():
        line = {"color": ORANGE, "width": 4}
        figure.add_scatter(x=(low, high), y=(alpha, alpha), line=line, cliponaxis=False, showlegend=False)
        for name, end in {"From": low, "To": high}.items() if low < high else [("At", low)]:
            mark(figure, end, name, "dot", written=writer((low, high)))
    return figure.update_layout(showlegend=len(numbers) > 1).update_yaxes(range=(0, 1.08))


def build_terms(terms: Sequence[Term], name: str, log: bool) -> go.Figure:
    figure = new_figure(label(name), "Fit of the word", 260)
    for term in terms:
        figure.add_scatter(x=term.corners, y=(0, 1, 1, 0), mode="lines", line_width=3, name=label(term.name))
    return figure.update_xaxes(type="log" if log else "linear")


def build_spans(spans: Sequence[Span], measure: Measure) -> go.Figure:
    figure = new_figure(axis(measure.name, measure.unit), "")
    lowest, highest = min(span.low for span in spans), max(span.high for span in spans)
    figure.update_xaxes(type="log" if 0 < 50 * lowest < highest else "linear")
    written = writer((end for span in spans for end in (span.low, span.high)), measure.unit)
    facts = [" to ".join(dict.fromkeys(map(written, (span.low, span.high)))) for span in spans]
    rows = named_rows(figure, [span.method for span in spans], facts, [span.high for span in spans])
    for row, span in zip(rows, spans, strict=True):
        line = {"color": BLUE, "width": 12}
        figure.add_scatter(x=(span.low, span.high), y=(row, row), mode="lines", line=line, hoverinfo="x")
        marker = {"color": "white", "size": 14, "line": {"color": INK, "width": 3}}
        figure.add_scatter(x=[span.middle], y=[row], mode="markers", marker=marker, hoverinfo="x")
    # A value may stand right beside its dot.
    return figure.update_annotations(xshift=12).update_layout(showlegend=False)


def _across(quantity: Linguistic) -> Array:
    ends = min(term.lowest for term in quantity.terms), max(term.highest for term in quantity.terms)
    return (np.geomspace if quantity.log else np.linspace)(*ends, 61)


def build_surface(compiled: CompiledRuleBase, values: Values) -> go.Figure:
    """Seen from above, which needs no 3D graphics and prints. It is blank where no rule fires."""
    model = compiled.model
    x, y = _across(model.columns), _across(model.rows)
    heights = compiled.infer(y.repeat(len(x)), np.tile(x, len(y))).reshape(len(y), len(x))
    figure = new_figure(label(model.columns.name), label(model.rows.name), 400)
    scale = {"title": {"text": label(model.output.name), "side": "right"}}
    figure.add_contour(x=x, y=y, z=heights, colorscale=_SHADES, colorbar=scale, contours={"showlabels": True})
    marker = {"color": "white", "size": 16, "line": {"color": INK, "width": 3}}
    figure.add_scatter(
        x=values[model.column_input], y=values[model.row_input], mode="markers", marker=marker, name="Now"
    )
    figure.update_xaxes(type="log" if model.columns.log else "linear")
    return figure.update_yaxes(type="log" if model.rows.log else "linear")
