"""The pieces that diagrams are drawn from. All text passes through `text`, which escapes it."""

import math
import re
import unicodedata
from dataclasses import dataclass
from functools import cache
from html import escape

from ...formats.text import printable
from ...study.keys import Selection
from .scripts import is_right_to_left, is_wide, isolated

INK, LINE, MUTED, BLUE = "#14202e", "#34465a", "#4d5f73", "#0b5cad"
GATE_FILL, EVENT_FILL, MISSING_FILL = "#d9e8fb", "#fdf0c4", "#fde3dc"
LINE_HEIGHT = 19
_BEFORE_A_WORD_IS_CUT = 1.1
"""Widths are overestimated by about this much."""
# Each is drawn in a square of 36 around the origin, with its output at the top.
_OR = "M-17 17Q-17-9 0-18Q17-9 17 17Q0 6-17 17Z"
_SYMBOLS = {
    "and": "M-17 17V-1A17 17 0 0 1 17-1V17Z",
    "or": _OR,
    "at_least": _OR,
    "xor": "M-17 12Q-17-10 0-18Q17-10 17 12Q0 2-17 12ZM-17 18Q0 8 17 18Q0 8-17 18",
    "not": "M-15 17L0-9L15 17ZM0-9A4.5 4.5 0 1 1 0.01-9Z",
    "inhibit": "M0-18L16-9V9L0 18L-16 9V-9Z",
    "basic": "M0-18A16 16 0 1 0 0.01-18Z",
    "undeveloped": "M0-18L22-2L0 14L-22-2Z",
    "conditioning": "M0-18A23 14 0 1 0 0.01-18Z",
    "house": "M0-18L16-5V15H-16V-5Z",
    "transfer": "M0-18L18 14H-18Z",
}


@dataclass(frozen=True)
class Vertex:
    """A box or branch of a drawing, for other tools to lay out."""

    name: str
    lines: tuple[str, ...]
    parent: str | None
    node: str | None = None


@dataclass(frozen=True)
class Drawing:
    body: str
    width: float
    height: float
    graph: tuple[Vertex, ...] = ()

    @property
    def dot(self) -> str:
        statements = []
        for vertex in self.graph:
            lines = (" ".join(line.split()).replace("\\", "\\\\").replace('"', '\\"') for line in vertex.lines)
            label = printable("\\n".join(lines)).replace("&", "&amp;")
            statements.append(f'  {vertex.name} [label="{label}"];')
            if vertex.parent:
                statements.append(f"  {vertex.parent} -> {vertex.name};")
        return "\n".join(["digraph {", "  node [shape=box]; edge [dir=none]; ordering=out;", *statements, "}", ""])

    @property
    def svg(self) -> str:
        width, height = math.ceil(self.width) + 2, math.ceil(self.height) + 2
        size = f'width="{width}" height="{height}" viewBox="-1 -1 {width} {height}"'
        font = 'font-family="Source Sans, Source Sans Pro, Arial, sans-serif"'
        return f'<svg xmlns="http://www.w3.org/2000/svg" {size} {font}>{self.body}</svg>'


def _safe(words: str) -> str:
    return escape(printable(words))


def text_width(words: str, size: float) -> float:
    """A generous estimate, as the viewer's font is not known."""
    return size * sum(map(_ems, words))


@cache
def _ems(character: str) -> float:
    if unicodedata.category(character) in ("Mn", "Me", "Cf"):
        return 0
    if is_wide(character):
        # These are a full square in every font, so they too get the margin that `wrap` counts on.
        return _BEFORE_A_WORD_IS_CUT
    if character in "WM@%":
        return 1
    if is_right_to_left(character):
        return 0.66
    if character in " iljtfr.,:;'()!|":
        return 0.3
    return 0.8 if character in "mw" else 0.68 if character.isupper() else 0.54


def wrap(words: str, width: float, size: float, most_lines: int = 5) -> list[str]:
    lines = [""]
    # Imported names have no spaces, so a line may also break after a hyphen, an underscore or a dot in a name.
    for word in re.findall(r" ?(?:[^ ]*?[^\W\d][-_.](?=[^\W\d])|[^ ]+)", " ".join(words.split())):
        if lines[-1] and text_width(lines[-1] + word, size) > width:
            lines.append("")
        for character in word if lines[-1] else word.lstrip():
            if text_width(lines[-1] + character, size) > width * _BEFORE_A_WORD_IS_CUT:
                lines.append("")
            lines[-1] += character
        if len(lines) > most_lines:
            return [*lines[: most_lines - 1], lines[most_lines - 1][:-2] + "…"]
    return lines


def text(
    x: float, y: float, words: str, size: int = 16, anchor: str = "middle", bold: bool = False, fill: str = INK
) -> str:
    if not words:
        return ""
    weight = ' font-weight="700"' if bold else ""
    style = f'font-size="{size}" text-anchor="{anchor}" fill="{fill}"{weight}'
    # The space keeps a screen reader from running one line into the next.
    return f'<text x="{x:.1f}" y="{y:.1f}" {style}>{_safe(isolated(words))}</text> '


def paragraph(x: float, middle: float, lines: list[str], anchor: str = "middle", bold: bool = False) -> str:
    top = middle - (len(lines) - 1) * LINE_HEIGHT / 2 + 5.5
    return "".join(text(x, top + row * LINE_HEIGHT, line, 16, anchor, bold) for row, line in enumerate(lines))


def box(x: float, y: float, width: float, height: float, fill: str = "white", stroke: str = LINE) -> str:
    place = f'x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}"'
    style = f'fill="{fill}" stroke="{stroke}" stroke-width="{1.3 if stroke == LINE else 3}"'
    return f'<rect class="frame" {place} rx="4" {style}/>'


def line(*points: tuple[float, float], width: float = 1.5, colour: str = LINE) -> str:
    listed = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return f'<polyline points="{listed}" fill="none" stroke="{colour}" stroke-width="{width:.1f}"/>'


def symbol(name: str, x: float, y: float, fill: str, size: float = 1) -> str:
    place = f"translate({x:.1f} {y:.1f}) scale({size})"
    return shape("path", d=_SYMBOLS[name], transform=place, fill=fill, stroke=LINE, stroke_width=round(1.3 / size, 1))


def shape(tag: str, **attributes: str | float) -> str:
    listed = (
        f'{name.strip("_").replace("_", "-")}="{_safe(value) if isinstance(value, str) else round(value, 1)}"'
        for name, value in attributes.items()
    )
    return f"<{tag} {' '.join(listed)}/>"


def _label(title: str, body: str) -> str:
    """Its title and all the words that it shows, so that a screen reader gives its numbers too. Both are escaped."""
    shown = " ".join(re.findall(r">([^<]*)</text>", body))
    return title if shown in title else shown if shown.startswith(title) else f"{title}: {shown}"


def _group(title: str, body: str, **data: str) -> str:
    listed = "".join(f' data-{name}="{_safe(value)}"' for name, value in data.items())
    return f'<g{listed} role="button" aria-label="{_label(_safe(title), body)}"><title>{_safe(title)}</title>{body}</g>'


def selectable(key: Selection, title: str, *parts: str, **about: str) -> str:
    """`about` tells the page more of it: what it `is`, its `parent`, or the `row` that edits it."""
    return _group(title, "".join(parts), key=str(key), **about)


def while_editing(body: str) -> str:
    """Hidden, except on a page that edits."""
    return f'<g class="while-editing" display="none">{body}</g>'


def plus(x: float, y: float, kind: str, place: Selection, title: str, label: str = "") -> str:
    circle = shape("circle", cx=x, cy=y, r=8, fill="white", stroke=BLUE)
    cross = line((x - 4, y), (x + 4, y), colour=BLUE) + line((x, y - 4), (x, y + 4), colour=BLUE)
    words = text(x + 12, y + 4, label, 12, "start", fill=BLUE)
    reach = shape("rect", x=x - 9, y=y - 9, width=21 + text_width(label, 12), height=18, fill="transparent")
    return while_editing(_group(title, reach + circle + cross + words, add=kind, at=str(place)))


def more(x: float, y: float, words: str, key: Selection) -> str:
    """What is folded away. A click unfolds it."""
    width = text_width(words, 12) + 12
    return _group(
        f"Show {words}", box(x, y, width, 20, GATE_FILL) + text(x + width / 2, y + 14, words, 12), fold=str(key)
    )


def scaled(factor: float, body: str) -> str:
    return f'<g transform="scale({factor})">{body}</g>'


def moved(x: float, y: float, body: str) -> str:
    return f'<g transform="translate({x:.1f} {y:.1f})">{body}</g>'
