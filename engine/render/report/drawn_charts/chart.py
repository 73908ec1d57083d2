"""Laying a chart out: its legend, its axes, its plot and the values that are written in it."""

from dataclasses import replace
from itertools import pairwise
from typing import Any

import plotly.graph_objects as go

from ...charts.figures import row_captions
from ...diagrams import svg
from .contours import KEY_WIDTH, Surface
from .lettering import LINE, height_of, in_one_line, width_of, written, written_upwards
from .scales import Scale, Tick, scale_for, ticks_of
from .series import SAMPLE_WIDTH, Bars, Curve, series_of, stroke

_WIDTH = 700
_BLEED = 30
"""A blank margin, for text that runs wider than was estimated. What stays blank is trimmed off the picture."""
_GAP, _LEGEND_ROW, _LEAST_PLOT_HEIGHT, _ROUNDS_OF_WIDENING = 8, 20, 150, 12
_GRID, _ZERO_LINE = "#e3e8ef", "#9aa8b8"
_ANCHORS = {"left": "start", "right": "end"}
_SHARE_BEFORE_THE_ANCHOR = {"left": 0.0, "right": 1.0}


def draw_chart(chart: go.Figure) -> svg.Drawing:
    """Draw a figure from `render/charts`, with the data, colours, labels and ticks that Plotly would show."""
    layout, series = chart.layout, series_of(chart)
    surfaces = [Surface(trace) for trace in chart.data if trace.type == "contour"]
    across, up = _scales(layout, series, surfaces)
    legend, legend_height = _legend(chart, series)
    above = max(((note.yshift or 0) + LINE for note in layout.annotations if note.yref == "paper"), default=0)
    top = legend_height + above + _GAP
    below = (0 if layout.xaxis.showticklabels is False else LINE) + height_of(layout.xaxis.title.text) + 2 * _GAP
    # A legend of several rows makes the chart taller, so that the rows' names stay apart.
    bottom = top + max(_LEAST_PLOT_HEIGHT, layout.height - below - min(top, 4 * LINE))
    up = up.between(bottom, top)
    side_ticks = ticks_of(layout.yaxis, up)
    names_width = max((width_of(tick.label) for tick in side_ticks), default=0)
    left = height_of(layout.yaxis.title.text) + names_width + 2 * _GAP
    right = _WIDTH - (KEY_WIDTH if any(surface.has_key for surface in surfaces) else layout.margin.r)
    across = _with_room_for_notes(across.between(left, right), layout.annotations)
    foot_ticks = _spaced(ticks_of(layout.xaxis, across))

    plot = "".join(surface.drawn(across, up) for surface in surfaces)
    plot += "" if surfaces else _grid(layout, across, up, foot_ticks, side_ticks)
    plot += "".join(each.drawn(across, _side_scale(each, layout, up)) for each in series)
    plot += "".join(_rule(shape, across, up) for shape in layout.shapes)
    body = f'<g class="plot">{plot}</g>{_mat(across, up, bottom + below)}{legend}'
    body += _axes(layout, across, up, foot_ticks, side_ticks)
    body += "".join(_note(note, across, up) for note in layout.annotations)
    body += "".join(surface.key(right + 2 * _GAP, top, bottom) for surface in surfaces if surface.has_key)
    return svg.Drawing(svg.moved(_BLEED, _BLEED, body), _WIDTH + 2 * _BLEED, bottom + below + 2 * _BLEED)


def _scales(layout: Any, series: list[Bars | Curve], surfaces: list[Surface]) -> tuple[Scale, Scale]:
    drawn = {
        side: [
            *(getattr(each, side) for each in series),
            *(surface.trace[side] for surface in surfaces),
            *(shape[f"{side}0"] for shape in layout.shapes if shape[f"{side}ref"] != "paper"),
        ]
        for side in "xy"
    }
    has_bars_from_zero = any(isinstance(each, Bars) and not each.trace.base for each in series)
    is_filled_from_zero = any(isinstance(each, Curve) and each.trace.fill == "tozeroy" for each in series)
    return (
        scale_for(layout.xaxis, drawn["x"], has_bars_from_zero, is_tight=bool(surfaces)),
        scale_for(layout.yaxis, drawn["y"], is_filled_from_zero, is_tight=bool(surfaces)),
    )


def _side_scale(series: Bars | Curve, layout: Any, up: Scale) -> Scale:
    """The ranges under a row's bar have a hidden axis of their own."""
    return scale_for(layout.yaxis2, [series.y]).between(up.start, up.end) if series.trace.yaxis == "y2" else up


def _mat(across: Scale, up: Scale, height: float) -> str:
    """Cover all that is drawn outside the plot. A clipping path would do so too, but more than doubles resvg's time."""
    reach = 2 * _BLEED
    outer = f"M{-reach} {-reach}H{_WIDTH + reach}V{height + reach:.0f}H{-reach}Z"
    window = f"M{across.start - 1:.1f} {up.end - 1:.1f}H{across.end + 1:.1f}V{up.start + 1:.1f}H{across.start - 1:.1f}Z"
    return svg.shape("path", d=outer + window, fill="white", fill_rule="evenodd")


def _legend(chart: go.Figure, series: list[Bars | Curve]) -> tuple[str, float]:
    """Give the legend and its height."""
    named = [each for each in series if each.trace.name and each.trace.showlegend is not False]
    is_wanted = len(chart.data) > 1 if chart.layout.showlegend is None else chart.layout.showlegend
    if not (is_wanted and named):
        return "", 0
    body, x, top, row_height = "", 0.0, 0.0, 0.0
    for each in named:
        name = each.trace.name
        width = SAMPLE_WIDTH + width_of(name) + _GAP
        if x and x + width > _WIDTH:
            x, top, row_height = 0, top + row_height, 0
        body += each.sample(x, top + _LEGEND_ROW / 2)
        height = height_of(name) + _LEGEND_ROW - LINE
        body += written(x + SAMPLE_WIDTH, top + height / 2, name, "start")
        x, row_height = x + width, max(row_height, height)
    return body, top + row_height + _GAP / 2


def _reach(note: Any, x: float) -> tuple[float, float]:
    """Give the left and the right edge of an annotation that is anchored at this pixel."""
    width = width_of(note.text)
    left = x + (note.xshift or 0) - width * _SHARE_BEFORE_THE_ANCHOR.get(note.xanchor, 0.5)
    return left, left + width


def _with_room_for_notes(across: Scale, notes: Any) -> Scale:
    """Widen the axis until the values beside the bars are inside the plot. That moves them, so it is repeated."""
    beside_bars = [note for note in notes if "paper" not in (note.xref, note.yref)]
    for _ in range(_ROUNDS_OF_WIDENING if beside_bars else 0):
        edges = [edge for note in beside_bars for edge in _reach(note, across.place(note.x))]
        per_pixel = (across.last - across.first) / (across.end - across.start)
        first = across.first - per_pixel * max(0, across.start - min(edges))
        across = replace(across, first=first, last=across.last + per_pixel * max(0, max(edges) - across.end))
    return across


def _spaced(ticks: list[Tick]) -> list[Tick]:
    """Leave out every other tick until no two labels touch."""
    while any(
        abs(after.place - before.place) < (width_of(before.label) + width_of(after.label)) / 2 + _GAP
        for before, after in pairwise(ticks)
    ):
        ticks = ticks[::2]
    return ticks


def _grid(layout: Any, across: Scale, up: Scale, foot_ticks: list[Tick], side_ticks: list[Tick]) -> str:
    def upright(x: float, colour: str) -> str:
        return svg.line((x, up.start), (x, up.end), width=1, colour=colour)

    def level(y: float, colour: str) -> str:
        return svg.line((across.start, y), (across.end, y), width=1, colour=colour)

    body = ""
    for axis, scale, ticks, line in (
        (layout.xaxis, across, foot_ticks, upright),
        (layout.yaxis, up, side_ticks, level),
    ):
        if axis.showgrid is not False:
            body += "".join(line(tick.place, _GRID) for tick in ticks)
        if axis.zeroline is not False and not scale.is_log and scale.shows(scale.place(0)):
            body += line(scale.place(0), _ZERO_LINE)
    return body


def _axes(layout: Any, across: Scale, up: Scale, foot_ticks: list[Tick], side_ticks: list[Tick]) -> str:
    body = "".join(written(across.start - _GAP, tick.place, tick.label, "end") for tick in side_ticks)
    side_title, foot_title, y = layout.yaxis.title.text, layout.xaxis.title.text, up.start + _GAP / 2
    body += written_upwards(height_of(side_title) / 2, (up.start + up.end) / 2, side_title)
    if layout.xaxis.showticklabels is not False:
        body += "".join(written(tick.place, y + LINE / 2, tick.label) for tick in foot_ticks)
        y += LINE
    return body + written((across.start + across.end) / 2, y + (_GAP + height_of(foot_title)) / 2, foot_title)


def _rule(shape: Any, across: Scale, up: Scale) -> str:
    """Draw a line that marks a value, from one side of the plot to the other."""
    x0, x1 = (across.start, across.end) if shape.xref == "paper" else across.places([shape.x0, shape.x1])
    y0, y1 = (up.start, up.end) if shape.yref == "paper" else up.places([shape.y0, shape.y1])
    return stroke(f"M{x0:.1f} {y0:.1f}L{x1:.1f} {y1:.1f}", shape.line, shape.line.color)


def _note(note: Any, across: Scale, up: Scale) -> str:
    """Write an annotation: beside a bar, above the plot, or in its right margin. That of a hidden line is left out."""
    x = across.end + _GAP / 2 if note.xref == "paper" else across.place(note.x)
    y = up.end if note.yref == "paper" else up.place(note.y)
    if not up.shows(y):
        return ""
    height = height_of(note.text)
    y += {"bottom": -height / 2 - 2, "top": height / 2}.get(note.yanchor, 0) - (note.yshift or 0)
    left, right = _reach(note, x)
    back_inside = max(0, -left) - max(0, right - _WIDTH)
    ground = ""
    if note.bgcolor:
        frame = {"x": left + back_inside, "y": y - height / 2 + 1, "width": right - left, "height": height - 2}
        ground = svg.shape("rect", fill=note.bgcolor, **frame)
    anchor = _ANCHORS.get(note.xanchor, "middle")
    return ground + written(x + (note.xshift or 0) + back_inside, y, note.text, anchor, note.font.color or svg.INK)


def describe_chart(chart: go.Figure) -> str:
    """Say in words what the chart shows, for a reader who cannot see it."""
    layout = chart.layout
    if rows := row_captions(chart):
        parts = [layout.xaxis.title.text, *rows]
    else:
        names = (trace.name for trace in chart.data)
        notes = (note.text for note in layout.annotations)
        parts = [f"{layout.yaxis.title.text} against {layout.xaxis.title.text}", *names, *notes]
    return " ".join(f"{in_one_line(part)}." for part in parts if part)
