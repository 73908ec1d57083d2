"""Text on a slide: how much room it takes, and writing it in the template's fonts and colours."""

import copy
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from pptx.dml.color import RGBColor
from pptx.enum.dml import MSO_THEME_COLOR
from pptx.enum.shapes import MSO_SHAPE
from pptx.enum.text import MSO_ANCHOR, MSO_AUTO_SIZE, PP_ALIGN
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls
from pptx.util import Emu

from ...formats.text import printable
from ..diagrams import svg
from ..text.lead import Tone
from .template import Box, Template

TONES: dict[Tone, tuple[str, str]] = {
    "bad": ("#a3200f", "#fde4e1"),
    "doubt": ("#6e4700", "#fdefcb"),
    "good": ("#14602f", "#dff3e5"),
    "plain": (svg.INK, "#e6ebf2"),
}
"""Ink and ground. They carry a meaning, so they are the same in every template."""
_LEADING, _ANY_FONT, _BOLD = 1.2, 1.04, 1.08
"""A line's height over its type size, and how much wider than estimated a template's font and bold type may run."""
_NO_LIMIT = 100_000


class Line(NamedTuple):
    """A paragraph."""

    words: str
    size: float
    is_bold: bool = False
    tone: Tone | None = None
    unit: str = ""
    """It follows the words at half their size."""


def colour(code: str) -> RGBColor:
    return RGBColor.from_string(code.removeprefix("#").upper())


def width_of(words: str, size: float, is_bold: bool = False) -> float:
    return svg.text_width(words, size) * _ANY_FONT * (_BOLD if is_bold else 1)


def wrapped(line: Line, width: float) -> list[str]:
    width /= _ANY_FONT * (_BOLD if line.is_bold else 1)
    words = line.words + f" {line.unit[::2]}n" * bool(line.unit)
    return [row for part in words.splitlines() or [""] for row in svg.wrap(part, width, line.size, _NO_LIMIT)]


def height_of(lines: Sequence[Line], width: float, gap: float = 0) -> float:
    return sum(len(wrapped(line, width)) * line.size * _LEADING + gap for line in lines)


def shortened(words: str, most_letters: int) -> str:
    return words if len(words) <= most_letters else f"{words[: most_letters - 1].rstrip()}…"


def fitted(line: Line, width: float, height: float, least_size: float) -> Line:
    """In smaller type if need be. What does not fit even then ends in an ellipsis."""
    while height_of([line], width) > height and line.size > least_size:
        line = line._replace(size=max(least_size, line.size - 1))
    while height_of([line], width) > height and len(line.words) > 2:
        line = line._replace(words=shortened(line.words, int(0.95 * len(line.words))))
    return line


def tint(fill: Any, properties: Any) -> None:
    """A wash of the first accent, which suits a light slide and a dark one. python-pptx has no call for opacity."""
    fill.solid()
    fill.fore_color.theme_color = MSO_THEME_COLOR.ACCENT_1
    properties.xpath("a:solidFill/a:schemeClr")[0].append(parse_xml(f'<a:alpha {nsdecls("a")} val="9000"/>'))


class Pen:
    """It draws in our points, and writes as the template does."""

    def __init__(self, template: Template) -> None:
        self._unit, self._type_scale, self._ink = template.unit, template.type_scale, template.ink()

    def length(self, points: float) -> Emu:
        return Emu(round(points * self._unit))

    def size(self, points: float) -> Emu:
        """That of type."""
        return self.length(points * self._type_scale)

    def recolour(self, element: Any, ink: Any = None) -> None:
        """Give all that is in the theme's text colour that of the template's text, or else this `ink`."""
        if (ink := self._ink if ink is None else ink) is None or ink.get("val") == "tx1":
            return
        for old in element.xpath('.//a:schemeClr[@val="tx1"]'):
            new = copy.deepcopy(ink)
            new.extend(list(old))
            old.getparent().replace(old, new)

    def frame(self, box: Box) -> tuple[Emu, ...]:
        return tuple(map(self.length, box))

    def write(self, holder: Any, lines: Sequence[Line], align: PP_ALIGN | None = None, gap: float = 0) -> None:
        """The font comes from the template. So do the colour and alignment of a placeholder, which has no `align`."""
        frame = holder.text_frame
        frame.clear()
        for at, line in enumerate(lines):
            paragraph = frame.add_paragraph() if at else frame.paragraphs[0]
            paragraph.text = re.sub(r"\r\n?", "\n", printable(line.words))
            paragraph.alignment, paragraph.space_before = align, self.length(gap if at else 0)
            for font in (paragraph.font, *(run.font for run in paragraph.runs)):
                font.size, font.bold = self.size(line.size), line.is_bold or None
                if line.tone:
                    font.color.rgb = colour(TONES[line.tone][0])
            if not line.words:
                paragraph._p.get_or_add_endParaRPr().sz = self.size(line.size).centipoints
            if line.unit:
                unit = paragraph.add_run()
                unit.text, unit.font.size, unit.font.bold = (
                    " " + " ".join(printable(line.unit).split()),
                    self.size(line.size / 2),
                    False,
                )
            if align and not line.tone:
                for run in paragraph.runs:
                    run.font.color.theme_color = MSO_THEME_COLOR.TEXT_1

    def text(self, slide: Any, box: Box, lines: Sequence[Line], gap: float = 0) -> None:
        shape = slide.shapes.add_textbox(*self.frame(box))
        self._set_frame(shape, 0, MSO_ANCHOR.TOP)
        self.write(shape, lines, PP_ALIGN.LEFT, gap)

    def panel(self, slide: Any, box: Box, lines: Sequence[Line], inset: float, tone: Tone | None = None) -> None:
        """Text on a tinted ground, or on that of its tone."""
        shape = slide.shapes.add_shape(MSO_SHAPE.ROUNDED_RECTANGLE, *self.frame(box))
        shape.adjustments[0] = 5 / max(10, min(box.width, box.height))
        # The default style would bring a shadow, an outline and white letters.
        shape.element.remove(shape.element.xpath("p:style")[0])
        if tone:
            shape.fill.solid()
            shape.fill.fore_color.rgb = colour(TONES[tone][1])
        else:
            tint(shape.fill, shape.element.spPr)
        self._set_frame(shape, inset, MSO_ANCHOR.MIDDLE)
        self.write(shape, lines, PP_ALIGN.LEFT)

    def _set_frame(self, shape: Any, inset: float, anchor: MSO_ANCHOR) -> None:
        frame = shape.text_frame
        frame.word_wrap, frame.auto_size, frame.vertical_anchor = True, MSO_AUTO_SIZE.NONE, anchor
        frame.margin_left = frame.margin_right = self.length(inset)
        frame.margin_top = frame.margin_bottom = Emu(0)
