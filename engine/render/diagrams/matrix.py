"""The risk matrix as an HTML table, with events in their cells."""

from collections.abc import Mapping, Sequence
from html import escape

from ...decisions.risk_matrix import Placement
from ...formats.numbers import format_number
from ...study.criteria import Band, RiskCategory, RiskMatrix
from .svg import INK

# From the worst category to the mildest, darkest first, so that the order needs no colour vision.
_SHADES = ("#ee8a6a", "#f7b977", "#fbe3a1", "#e6f2e0")
_CELL = f"padding:4px 10px;border:2px solid white;color:{INK};vertical-align:top;text-align:left"


def shade(matrix: RiskMatrix, category: RiskCategory | None) -> str:
    if category is None:
        return "white"
    return _SHADES[round(matrix.categories.index(category) * (len(_SHADES) - 1) / max(1, len(matrix.categories) - 1))]


def _heading(band: Band, unit: str) -> str:
    start = f"<br><small>from {format_number(band.starts_at)} {escape(unit)}</small>" if band.starts_at else ""
    return f'<th style="{_CELL};background:#f0f4f9;line-height:1.15">{escape(band.name)}{start}</th>'


def draw_matrix(matrix: RiskMatrix, placements: Mapping[str, Placement] | None = None) -> str:
    """`placements` are by alternative. With several, each event names its own."""
    contents: dict[tuple[int, int], dict[str, list[str]]] = {}
    for alternative, placement in (placements or {}).items():
        for event in placement.events:
            contents.setdefault(event.cell, {}).setdefault(event.name, []).append(alternative)

    def entry(name: str, under: Sequence[str]) -> str:
        remark = f" <small>({escape(', '.join(under))})</small>" if len(under) < len(placements or ()) else ""
        return f"<div>● <strong><bdi>{escape(name)}</bdi></strong>{remark}</div>"

    rows = ["<td></td>" + "".join(_heading(band, matrix.unit) for band in matrix.severities)]
    for row, frequency in reversed(list(enumerate(matrix.frequencies))):
        rows.append(_heading(frequency, "a year"))
        for column, severity in enumerate(matrix.severities):
            style = f"{_CELL};background:{shade(matrix, matrix.category(frequency.name, severity.name))}"
            events = "".join(entry(*item) for item in contents.get((row, column), {}).items())
            rows[-1] += f'<td style="{style}">{escape(matrix.cells[row][column])}{events}</td>'
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    table = f'<table class="matrix" style="border-collapse:collapse;width:100%;table-layout:fixed">{body}</table>'
    return table + _key(matrix)


def _key(matrix: RiskMatrix) -> str:
    entries = (
        f'<div><span style="padding:0 8px;color:{INK};background:{shade(matrix, category)}">'
        f"{escape(category.name)}</span> {escape(category.action)}</div>"
        for category in matrix.categories
    )
    return f'<div style="margin-top:6px">{"".join(entries)}<small>{escape(matrix.notes)}</small></div>'
