"""Plotly's labels, with their tags and entities, as SVG text."""

import re
from html import unescape

from ...diagrams import svg

SIZE, LINE = 13, 16
_BOLD_WIDTH, _SPARE_FONT_WIDTH = 1.05, 1.2
_NEEDS_THE_SPARE_FONT = re.compile("[\u2190-\u2bff]")
"""One sign such as a star puts its whole line into DejaVu Sans."""


def lines_of(label: str | None) -> list[str]:
    return [unescape(line) for line in re.sub("</?b>", "", label).split("<br>")] if label else []


def in_one_line(label: str | None) -> str:
    return " ".join(lines_of(label))


def width_of(label: str | None) -> float:
    widest = max((svg.text_width(line, SIZE) for line in lines_of(label)), default=0)
    if _NEEDS_THE_SPARE_FONT.search(label or ""):
        widest *= _SPARE_FONT_WIDTH
    return widest * _BOLD_WIDTH if _is_bold(label) else widest


def height_of(label: str | None) -> float:
    return LINE * len(lines_of(label))


def written(x: float, middle: float, label: str | None, anchor: str = "middle", colour: str = svg.INK) -> str:
    """Write the label's lines so that they are centred on the height `middle`."""
    first = middle - (height_of(label) - LINE) / 2 + SIZE / 3
    return "".join(
        svg.text(x, first + row * LINE, line, SIZE, anchor, _is_bold(label), colour)
        for row, line in enumerate(lines_of(label))
    )


def written_upwards(x: float, middle: float, label: str | None) -> str:
    return f'<g transform="translate({x:.1f} {middle:.1f}) rotate(-90)">{written(0, 0, label)}</g>'


def _is_bold(label: str | None) -> bool:
    return "<b>" in (label or "")
