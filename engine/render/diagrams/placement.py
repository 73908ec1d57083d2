"""One result's events on the risk matrix, as a picture for a screen or a slide."""

from ...decisions.risk_matrix import Placement
from ...formats.numbers import notation_for
from . import svg
from .look import Room
from .matrix import shade

_SIZE, _LINE, _AXIS, _ROW_NAMES, _FOOT, _MOST_NAMED = 13, 15, 20, 150, 52, 4


def draw_placement(placement: Placement, room: Room) -> svg.Drawing:
    matrix, left = placement.matrix, _AXIS + _ROW_NAMES
    width = (room.width - left - 12) / len(matrix.severities)
    names: dict[tuple[int, int], list[str]] = {}
    for event in sorted(placement.events, key=lambda one: -one.frequency * one.severity):
        names.setdefault(event.cell, []).append(event.name)
    points = {cell: _points(listed, width - 20) for cell, listed in names.items()}
    usual, body, top = (room.height - _FOOT - 12) / len(matrix.frequencies), "", 0.0
    for row, band in reversed(list(enumerate(matrix.frequencies))):
        most = max((len(lines) for cell, lines in points.items() if cell[0] == row), default=0)
        title = svg.wrap(band.name, _ROW_NAMES - 8, _SIZE, 2)
        height = max(usual, _LINE * (most + 1) + 6, _LINE * len(title) + 4)
        for at, line in enumerate(title):
            body += svg.text(left - 6, top + height / 2 + 4 + _LINE * (at - (len(title) - 1) / 2), line, _SIZE, "end")
        for column, severity in enumerate(matrix.severities):
            x, fill = left + column * width, shade(matrix, matrix.category(band.name, severity.name))
            body += svg.shape("rect", x=x, y=top, width=width - 2, height=height - 2, fill=fill)
            body += svg.text(x + width - 6, top + 13, matrix.cells[row][column], 12, "end")
            for at, (words, is_first) in enumerate(points.get((row, column), ()), start=1):
                y = top + 12 + _LINE * at
                body += svg.shape("circle", cx=x + 9, cy=y - 4, r=4.5, fill=svg.INK) * is_first
                body += svg.text(x + 17, y, words, _SIZE, "start", bold=True)
        top += height
    return svg.Drawing(body + _axes(placement, left, width, top), room.width - 12, top + _FOOT)


def _points(names: list[str], width: float) -> list[tuple[str, bool]]:
    """Lines of text, each with whether it starts a name."""
    shown = (
        names if len(names) <= _MOST_NAMED else [*names[: _MOST_NAMED - 1], f"and {len(names) - _MOST_NAMED + 1} more"]
    )
    return [(line, not at) for name in shown for at, line in enumerate(svg.wrap(name, width, _SIZE, 2))]


def _axes(placement: Placement, left: float, width: float, bottom: float) -> str:
    matrix, body = placement.matrix, ""
    written = notation_for(band.starts_at or 0 for band in matrix.severities)
    for column, band in enumerate(matrix.severities):
        middle = left + (column + 0.5) * width
        body += svg.text(middle, bottom + 13, svg.wrap(band.name, width, _SIZE, 1)[0], _SIZE)
        body += svg.text(
            middle, bottom + 28, f"from {written(band.starts_at)}" if band.starts_at else "", 12, fill=svg.MUTED
        )
    across = f"How bad ({matrix.unit}) →" if matrix.unit else "How bad →"
    body += svg.text(left + width * len(matrix.severities) / 2, bottom + 47, across, _SIZE, bold=True)
    upward = svg.text(0, 0, "How often →", _SIZE, bold=True)
    return f'{body}<g transform="translate(13 {bottom / 2:.1f}) rotate(-90)">{upward}</g>'
