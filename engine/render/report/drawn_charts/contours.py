"""A surface seen from above, as bands of colour between its contour lines."""

import base64
import io
from itertools import pairwise

import numpy as np
import plotly.graph_objects as go
from PIL import Image, ImageColor
from scipy.interpolate import RegularGridInterpolator

from ....formats.numbers import notation_for
from ....study.laws import Array
from ...charts.axes import even_ticks
from ...diagrams import svg
from . import lettering
from .scales import Scale

KEY_WIDTH = 100
_DOTS_PER_PIXEL, _BAR_WIDTH, _LINE_COLOUR = 2, 16, (110, 110, 110)


class Surface:
    """It is blank where it has no height."""

    def __init__(self, trace: go.Contour) -> None:
        self.trace, self._heights = trace, np.array(trace.z, float)
        known = self._heights[np.isfinite(self._heights)]
        low, high = (float(known.min()), float(known.max())) if len(known) else (0, 0)
        self._levels = even_ticks(low, high) if high - low > 1e-9 * abs(high) else [low, high]
        stops, codes = zip(*trace.colorscale, strict=True)
        channels = np.array([ImageColor.getrgb(code) for code in codes]).T
        shares = np.linspace(0, 1, len(self._levels) - 1)
        self._colours = np.column_stack([np.interp(shares, stops, channel) for channel in channels]).astype(np.uint8)

    @property
    def has_key(self) -> bool:
        return self.trace.showscale is not False

    def drawn(self, across: Scale, up: Scale) -> str:
        width, height = across.end - across.start, up.start - up.end
        heights = self._heights_by_dot(across, up)
        bands = np.digitize(heights, self._levels[1:-1])
        dots = self._colours[bands]
        if self.trace.line.width != 0:
            dots[:-1][np.diff(bands, axis=0) != 0] = dots[:, :-1][np.diff(bands, axis=1) != 0] = _LINE_COLOUR
        dots[np.isnan(heights)] = 255
        file = io.BytesIO()
        Image.fromarray(dots).save(file, "png")
        source = f"data:image/png;base64,{base64.b64encode(file.getvalue()).decode()}"
        frame = {"x": across.start, "y": up.end, "width": width, "height": height}
        return svg.shape("image", href=source, preserveAspectRatio="none", **frame)

    def key(self, left: float, top: float, bottom: float) -> str:
        """Draw the bands as a column, with the heights at which they meet."""
        edges = np.linspace(bottom, top, len(self._levels)).tolist()
        written, body = notation_for(self._levels, 6), ""
        for (lower, upper), colour in zip(pairwise(edges), self._colours, strict=True):
            frame = {"x": left, "y": upper, "width": _BAR_WIDTH, "height": lower - upper}
            body += svg.shape("rect", fill=f"#{bytes(colour).hex()}", stroke=svg.MUTED, stroke_width=0.5, **frame)
        for edge, level in zip(edges, self._levels, strict=True):
            body += lettering.written(left + _BAR_WIDTH + 5, edge, written(level), "start")
        return body + lettering.written_upwards(
            left + KEY_WIDTH - 30, (top + bottom) / 2, self.trace.colorbar.title.text
        )

    def _heights_by_dot(self, across: Scale, up: Scale) -> Array:
        columns = np.arange(across.start, across.end, 1 / _DOTS_PER_PIXEL)
        rows = np.arange(up.end, up.start, 1 / _DOTS_PER_PIXEL)
        grid = up.places(self.trace.y), across.places(self.trace.x)
        between = RegularGridInterpolator(grid, self._heights, bounds_error=False)
        return between(tuple(np.meshgrid(rows, columns, indexing="ij")))
