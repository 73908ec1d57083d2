"""A report as one HTML file that opens offline and prints. The template escapes all text."""

from pathlib import Path

import plotly.graph_objects as go
from jinja2 import Environment, StrictUndefined
from plotly.io import to_json
from plotly.offline import get_plotlyjs

from ...formats.text import printable
from ..diagrams.svg import Drawing
from .blocks import Report

_CHART_WIDTH, _CHART_FONT_SIZE = 700, 13
_HERE = Path(__file__).parent


def write_html(report: Report) -> str:
    source, script = ((_HERE / name).read_text(encoding="utf-8") for name in ("report.html", "report.js"))
    environment = Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=StrictUndefined)
    environment.filters |= {"printable": printable, "kind": lambda block: type(block).__name__, "as_json": _as_json}
    has_charts = any(not isinstance(figure.picture, Drawing) for figure in report.figures)
    plotly = get_plotlyjs() if has_charts else ""
    return environment.from_string(source).render(report=report, plotly=plotly, script=script)


def _as_json(chart: go.Figure) -> str:
    """Size a copy of the chart for the page, as the report may be written in another format too."""
    copy = chart.to_dict()
    copy["layout"]["width"], copy["layout"]["font"]["size"] = _CHART_WIDTH, _CHART_FONT_SIZE
    return to_json(copy, validate=False)
