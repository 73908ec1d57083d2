"""A chart's bars, lines, areas and dots."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import plotly.graph_objects as go

from ....study.laws import Array
from ...charts.figures import PALETTE
from ...diagrams import svg
from .scales import Scale

SAMPLE_WIDTH = 26
"""The room that a series takes in the legend, before its name."""
_DASHES = {"dash": (4.5, 3), "dot": (1, 1.5)}
_PLOTLY_BAR_GAP, _PLOTLY_LINE_WIDTH, _PLOTLY_DOT_SIZE, _PLOTLY_MOST_DOTTED = 0.2, 2, 6, 19


@dataclass(frozen=True)
class Bars:
    """Each row of `x` has a bar's two ends, and each row of `y` its two edges."""

    trace: go.Bar
    colour: str
    x: Array
    y: Array

    def drawn(self, across: Scale, up: Scale) -> str:
        corners = zip(np.sort(across.places(self.x)), np.sort(up.places(self.y)), strict=True)
        return "".join(
            svg.shape("rect", x=left, y=top, width=right - left, height=bottom - top, fill=self.colour)
            for (left, right), (top, bottom) in corners
            if right > left
        )

    def sample(self, x: float, y: float) -> str:
        return svg.shape("rect", x=x + 8, y=y - 6, width=12, height=12, fill=self.colour)


@dataclass(frozen=True)
class Curve:
    """A line, its dots or both. With a `floor`, the area from the line down to that is filled."""

    trace: go.Scatter
    colour: str
    x: Array
    y: Array
    floor: tuple[Array, Array] | None

    def drawn(self, across: Scale, up: Scale) -> str:
        x, y, body = across.places(self.x), up.places(self.y), ""
        if self.floor:
            around_x = np.append(x, across.places(self.floor[0])[::-1])
            around_y = np.append(y, up.places(self.floor[1])[::-1])
            body += self._area(_path(around_x, around_y))
        if "lines" in self._mode:
            in_steps = self.trace.line.shape == "hv"
            body += self._line(_path(x.repeat(2)[1:], y.repeat(2)[:-1]) if in_steps else _path(x, y))
        if "markers" in self._mode:
            body += "".join(self._dot(*point) for point in zip(x, y, strict=True) if np.isfinite(point).all())
        return body

    def sample(self, x: float, y: float) -> str:
        body = self._area(f"M{x:.1f} {y - 6:.1f}h20v12h-20z") if self.floor else ""
        if "lines" in self._mode:
            body += self._line(f"M{x:.1f} {y:.1f}h20")
        return body + self._dot(x + 10, y) if "markers" in self._mode else body

    @property
    def _mode(self) -> str:
        return self.trace.mode or ("lines" if len(self.x) > _PLOTLY_MOST_DOTTED else "lines+markers")

    def _area(self, path: str) -> str:
        own = self.trace.fillcolor
        return svg.shape("path", d=path, fill=own or self.colour, fill_opacity=1 if own else 0.5)

    def _line(self, path: str) -> str:
        return stroke(path, self.trace.line, self.colour)

    def _dot(self, x: float, y: float) -> str:
        marker = self.trace.marker
        radius, colour = (marker.size or _PLOTLY_DOT_SIZE) / 2, marker.color or self.colour
        if marker.symbol == "line-ns-open":
            return svg.line((x, y - radius), (x, y + radius), colour=colour)
        rim = {"stroke": marker.line.color or "none", "stroke_width": marker.line.width or 0}
        return svg.shape("circle", cx=x, cy=y, r=radius, fill=colour, **rim)


def stroke(path: str, line: Any, colour: str) -> str:
    """Draw a path with the width and the dashes of a Plotly line."""
    width = _PLOTLY_LINE_WIDTH if line.width is None else line.width
    dashes = " ".join(f"{max(width, 2) * length:g}" for length in _DASHES.get(line.dash, ())) or "none"
    style = {"stroke_width": width, "stroke_dasharray": dashes, "stroke_linejoin": "round"}
    return svg.shape("path", d=path, fill="none", stroke=colour, **style) if width else ""


def _path(x: Array, y: Array) -> str:
    """The pen is lifted at each gap in the values."""
    steps, is_down = [], False
    for across, up in zip(x.tolist(), y.tolist(), strict=True):
        is_point = bool(np.isfinite(across + up))
        if is_point:
            steps.append(f"{'L' if is_down else 'M'}{across:.1f} {up:.1f}")
        is_down = is_point
    return "".join(steps)


def series_of(chart: go.Figure) -> list[Bars | Curve]:
    """Give every trace but the contours. One that cannot be drawn in full raises, so that none is left out unseen."""
    found: list[Bars | Curve] = []
    for position, trace in enumerate(chart.data):
        colour = PALETTE[position % len(PALETTE)]
        if trace.type == "contour":
            continue
        if trace.type == "bar" and trace.orientation == "h" and trace.error_x.array is None:
            earlier = [series for series in found if isinstance(series, Bars)]
            found.append(_bars(trace, trace.marker.color or colour, chart.layout, earlier))
        elif trace.type == "scatter" and "text" not in (trace.mode or ""):
            found.append(_curve(trace, trace.line.color or trace.marker.color or colour, found))
        else:
            raise NotImplementedError(f"This {trace.type} trace has something that cannot be drawn without Plotly.")
    return found


def _bars(trace: go.Bar, colour: str, layout: Any, earlier: list[Bars]) -> Bars:
    lengths, rows = np.array(trace.x, float), np.array(trace.y, float)
    starts = np.full(len(rows), float(trace.base or 0))
    if layout.barmode == "relative":
        # Gains stack to the right of zero, and losses to the left.
        for below in (np.array(bars.trace.x, float) for bars in earlier):
            starts += np.where((below < 0) == (lengths < 0), below, 0)
    elif earlier and trace.width is None:
        raise NotImplementedError("Bars that stand side by side need their own widths and offsets.")
    usual_width = 1 - (_PLOTLY_BAR_GAP if layout.bargap is None else layout.bargap)
    widths = np.array(usual_width if trace.width is None else trace.width, float)
    edges = rows + (-widths / 2 if trace.offset is None else trace.offset)
    return Bars(trace, colour, np.column_stack([starts, starts + lengths]), np.column_stack([edges, edges + widths]))


def _curve(trace: go.Scatter, colour: str, earlier: list[Bars | Curve]) -> Curve:
    x, y = np.array(trace.x, float), np.array(trace.y, float)
    floor = None
    if trace.fill == "tonexty":
        floor = earlier[-1].x, earlier[-1].y
    elif trace.fill == "tozeroy":
        floor = x[[0, -1]], np.zeros(2)
    return Curve(trace, colour, x, y, floor)
