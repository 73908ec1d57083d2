"""A Plotly figure as a chart that PowerPoint and LibreOffice can edit, with its numbers inside."""

import math
import re
from html import unescape
from typing import Any

import numpy as np
import plotly.graph_objects as go
from pptx.chart.data import CategoryChartData, XyChartData
from pptx.enum.chart import XL_CHART_TYPE, XL_LEGEND_POSITION, XL_MARKER_STYLE, XL_TICK_LABEL_POSITION
from pptx.enum.dml import MSO_LINE, MSO_THEME_COLOR
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls
from pptx.util import Pt

from ...formats.text import printable
from ..charts.axes import even_ticks, extent
from ..charts.figures import PALETTE, row_captions
from ..diagrams.svg import INK, MUTED
from .slide_text import Line, Pen, colour, height_of, shortened, width_of
from .template import Box

_MOST_POINTS, _SIZE, _LONGEST_NAME = 150, 14, 84
_AROUND_THE_BARS, _BELOW_THE_BARS, _LEAST_ROW = 85, 54, 17
"""Points, for the legend and the axis, for the axis alone, and for each bar."""
_IN_THE_THEME = dict.fromkeys((INK, MUTED), MSO_THEME_COLOR.TEXT_1) | {
    code: getattr(MSO_THEME_COLOR, f"ACCENT_{at}") for at, code in enumerate(PALETTE[:5], start=1)
}
"""Red and grey carry a meaning, so they stay as they are."""


def _paint(ink: Any, code: str) -> None:
    if code in _IN_THE_THEME:
        ink.theme_color = _IN_THE_THEME[code]
    else:
        ink.rgb = colour(code)


def _words(label: str | None) -> str:
    """Names also go into the chart's own workbook, where a leading sign would start a formula or a link."""
    text = printable(unescape(re.sub("</?b>|[\u2066-\u2069]", "", label or "").replace("<br>", " "))).strip()
    return "\u200b" + text if re.match(r"[=+\-@{]|\w+:\S", text) else text


def _row_name(label: str) -> str:
    """A long name would leave the bars no room. A figure after it stays."""
    name, colon, figure = _words(label).rpartition(": ")
    if not colon or len(figure) > _LONGEST_NAME / 3:
        return shortened(_words(label), _LONGEST_NAME)
    return f"{shortened(name, _LONGEST_NAME - len(figure))}: {figure}"


def least_chart_height(figure: go.Figure) -> float:
    rows = len(figure.layout.yaxis.ticktext or ()) if any(trace.type == "bar" for trace in figure.data) else 0
    return max(190, _AROUND_THE_BARS + _LEAST_ROW * rows)


def add_chart(slide: Any, figure: go.Figure, pen: Pen, box: Box) -> None:
    if any(trace.type == "bar" for trace in figure.data):
        chart = _bars(slide, figure, pen, box)
    else:
        chart = _lines(slide, figure, pen, box)
    chart.font.size, chart.has_title = pen.size(_SIZE), False
    _paint(chart.font.color, INK)
    chart.has_legend = len(chart.series) > 1 and figure.layout.showlegend is not False
    if chart.has_legend:
        chart.legend.position, chart.legend.include_in_layout = XL_LEGEND_POSITION.TOP, False
    pen.recolour(chart._chartSpace)


def _number_axis(axis: Any, figure: go.Figure, side: str, pen: Pen) -> None:
    source, (low, high) = figure.layout[f"{side}axis"], extent(figure, side) or (0, 1)
    axis.visible = source.visible is not False
    axis.has_major_gridlines = axis.visible
    if axis.visible:
        _paint(axis.major_gridlines.format.line.color, INK)
        faint = parse_xml(f'<a:alpha {nsdecls("a")} val="15000"/>')
        axis._element.xpath("c:majorGridlines//a:schemeClr")[0].append(faint)
    if title := _words(source.title.text):
        axis.axis_title.text_frame.text = title
        font = axis.axis_title.text_frame.paragraphs[0].runs[0].font
        font.size, font.bold = pen.size(_SIZE), False
        _paint(font.color, INK)
    is_log = source.type == "log"
    if is_log:
        axis._element.scaling.insert(0, parse_xml(f'<c:logBase {nsdecls("c")} val="10"/>'))
        low, high = 10.0 ** math.floor(math.log10(low)), 10.0 ** math.ceil(math.log10(high))
    elif axis.visible and (low or high):
        ticks = even_ticks(low, high)
        low, high = ticks[0], ticks[-1]
        axis.major_unit = ticks[1] - low if ticks[1:] else None
    if low < high:
        axis.minimum_scale, axis.maximum_scale = low, high
    size = low if is_log else max(abs(low), abs(high))
    axis.tick_labels.number_format = _number_format(size, is_log, source.tickformat or "")
    axis.tick_labels.number_format_is_linked = False
    axis.tick_label_position = XL_TICK_LABEL_POSITION.LOW


def _number_format(size: float, is_log: bool, plotly_format: str) -> str:
    if "%" in plotly_format:
        return "0%"
    if 0 < size < 1e-3:
        return "0E-0" if is_log else "0.0E-0;-0.0E-0;0"
    return "#,##0" if size >= 1000 else "General"


def _bars(slide: Any, figure: go.Figure, pen: Pen, box: Box) -> Any:
    bars = [trace for trace in figure.data if trace.type == "bar"]
    rows = row_captions(figure) or figure.layout.yaxis.ticktext
    data, base = CategoryChartData(), bars[0].base
    data.categories = names = [_row_name(row) for row in rows]
    for bar in bars:
        data.add_series(_words(bar.name or figure.layout.xaxis.title.text), [(base or 0) + float(x) for x in bar.x])
    is_stacked = figure.layout.barmode == "relative"
    kind = XL_CHART_TYPE.BAR_STACKED if is_stacked else XL_CHART_TYPE.BAR_CLUSTERED
    chart = slide.shapes.add_chart(kind, *pen.frame(box), data).chart
    chart.plots[0].gap_width, chart.plots[0].vary_by_categories = 50, False
    # Bars share their row's line, as a tornado's halves do, unless one would then hide another.
    signs = np.sign([bar.x for bar in bars])
    if max((signs == side).sum(axis=0).max() for side in (-1, 1)) <= 1:
        chart.plots[0].overlap = 100
    chart.category_axis.reverse_order = True
    chart.category_axis.tick_labels.font.size = pen.size(_make_room_for(names, chart, box, len(bars) > 1))
    _paint(chart.category_axis.tick_labels.font.color, INK)
    chart.category_axis.tick_label_position = XL_TICK_LABEL_POSITION.LOW
    _number_axis(chart.value_axis, figure, "x", pen)
    chart.value_axis.tick_label_position = XL_TICK_LABEL_POSITION.HIGH
    if base:
        chart.value_axis.crosses_at = base
    for at, (series, bar) in enumerate(zip(chart.series, bars, strict=True)):
        series.invert_if_negative = False
        series.format.fill.solid()
        _paint(series.format.fill.fore_color, bar.marker.color or PALETTE[at % len(PALETTE)])
        if bar.text and bar.textposition != "none":
            series.data_labels.show_value, series.data_labels.number_format_is_linked = True, False
            series.data_labels.number_format = _three_figures([value for one in chart.series for value in one.values])
    for spans in (trace for trace in figure.data if trace.type == "scatter"):
        _error_bars(chart.series[len(bars) - 1], np.sum([bar.x for bar in bars], axis=0), spans)
        chart.value_axis.axis_title.text_frame.paragraphs[0].runs[0].text += f". Lines: {_words(spans.name)}"
    return chart


def _make_room_for(names: list[str], chart: Any, box: Box, has_legend: bool) -> float:
    """Give the rows' names their width, and tell the type size at which none runs into the next.

    Left to itself a viewer breaks long names, and then skips every other one. python-pptx has no call for this.
    """
    legend = sum(40 + width_of(series.name, _SIZE) for series in chart.series) if has_legend else 0
    top = 8 + 22 * math.ceil(legend / box.width)
    height, size = max(box.height / 3, box.height - top - _BELOW_THE_BARS), _SIZE
    width = min(0.45 * box.width, 6 + max(width_of(name, _SIZE) for name in names))
    while size > 8 and max(height_of([Line(name, size)], width) for name in names) > height / len(names):
        size -= 1
    shares = (width + 12) / box.width, top / box.height, 1 - (width + 52) / box.width, height / box.height
    place = "".join(f'<c:{name} val="{share:.4f}"/>' for name, share in zip("xywh", shares, strict=True))
    (area,) = chart._chartSpace.xpath("c:chart/c:plotArea")
    for layout in area.xpath("c:layout"):
        area.remove(layout)
    modes = '<c:layoutTarget val="inner"/><c:xMode val="edge"/><c:yMode val="edge"/>'
    area.insert(0, parse_xml(f"<c:layout {nsdecls('c')}><c:manualLayout>{modes}{place}</c:manualLayout></c:layout>"))
    axis = chart.value_axis
    if axis.major_unit:
        tick = 8 + width_of(f"{max(abs(axis.minimum_scale), abs(axis.maximum_scale)):,.0f}".ljust(6, "0"), _SIZE)
        ticks = (axis.maximum_scale - axis.minimum_scale) / axis.major_unit
        axis.major_unit *= math.ceil(ticks * tick / (shares[2] * box.width))
    area.xpath("c:catAx/c:noMultiLvlLbl")[0].addprevious(parse_xml(f'<c:tickLblSkip {nsdecls("c")} val="1"/>'))
    return size


def _three_figures(values: list[float]) -> str:
    """One format, in which the smallest too has its figures."""
    least = min((abs(value) for value in values if value), default=100)
    if least >= 100:
        return "#,##0"
    return "0.0#E-0" if least < 1e-3 else "#,##0." + "0" * (2 - math.floor(math.log10(least)))


def _error_bars(series: Any, totals: np.ndarray, spans: go.Scatter) -> None:
    """From a trace that draws each row's range as two points and a gap. python-pptx has no call for these."""
    below, above = np.zeros((2, len(totals)))
    for row, first, second in zip(spans.y[::3], spans.x[::3], spans.x[1::3], strict=True):
        below[row], above[row] = totals[row] - min(first, second), max(first, second) - totals[row]

    def numbers(values: np.ndarray) -> str:
        points = "".join(f'<c:pt idx="{at}"><c:v>{value!r}</c:v></c:pt>' for at, value in enumerate(values.tolist()))
        return f'<c:numLit><c:ptCount val="{len(values)}"/>{points}</c:numLit>'

    line = '<a:ln w="19050"><a:solidFill><a:schemeClr val="tx1"/></a:solidFill></a:ln>'
    series._element.cat.addprevious(
        parse_xml(
            f'<c:errBars {nsdecls("c", "a")}><c:errBarType val="both"/><c:errValType val="cust"/>'
            f'<c:noEndCap val="0"/><c:plus>{numbers(above)}</c:plus><c:minus>{numbers(below)}</c:minus>'
            f"<c:spPr>{line}</c:spPr></c:errBars>"
        )
    )


def _marks(figure: go.Figure) -> list[go.Scatter]:
    """Each labelled line across the figure, as a trace."""
    found = []
    for shape, note in zip(figure.layout.shapes, figure.layout.annotations, strict=False):
        x = extent(figure, "x") if shape.xref == "paper" else (shape.x0, shape.x1)
        y = extent(figure, "y") if shape.yref == "paper" else (shape.y0, shape.y1)
        line = {"color": shape.line.color, "dash": shape.line.dash}
        found.append(go.Scatter(x=x, y=y, name=note.text, mode="lines", line=line))
    return found


def _style(series: Any, trace: go.Scatter, at: int, pen: Pen) -> None:
    own = trace.line.color or trace.marker.color or PALETTE[at % len(PALETTE)]
    series.smooth, series.marker.style = False, XL_MARKER_STYLE.NONE
    _paint(series.format.line.color, own)
    series.format.line.width = Pt(0.75 * (trace.line.width or 3))
    if trace.line.dash not in (None, "solid"):
        series.format.line.dash_style = MSO_LINE.DASH
    if trace.mode == "markers+text":
        series.marker.style, series.marker.size = XL_MARKER_STYLE.CIRCLE, 22
        series.marker.format.fill.solid()
        _paint(series.marker.format.fill.fore_color, own)
    if trace.text:
        series.points[0].data_label.text_frame.text = _words(trace.text)
        series.points[0].data_label.text_frame.word_wrap = False
        series.points[0].data_label.text_frame.paragraphs[0].runs[0].font.size = pen.size(16)


def _lines(slide: Any, figure: go.Figure, pen: Pen, box: Box) -> Any:
    """Shading is left out."""
    traces, data = [trace for trace in figure.data if trace.type == "scatter"] + _marks(figure), XyChartData()
    for trace in traces:
        series = data.add_series(_words(trace.name or figure.layout.yaxis.title.text))
        points = [(float(x), float(y)) for x, y in zip(trace.x, trace.y, strict=True) if math.isfinite(x + y)]
        for point in points[:: math.ceil(len(points) / _MOST_POINTS) or 1]:
            series.add_data_point(*point)
    chart = slide.shapes.add_chart(XL_CHART_TYPE.XY_SCATTER_LINES, *pen.frame(box), data).chart
    chart.plots[0].vary_by_categories = False
    _number_axis(chart.category_axis, figure, "x", pen)
    _number_axis(chart.value_axis, figure, "y", pen)
    if figure.layout.yaxis.visible is False:
        chart.value_axis.crosses_at = chart.value_axis.minimum_scale
    for at, (series, trace) in enumerate(zip(chart.series, traces, strict=True)):
        _style(series, trace, at, pen)
    return chart
