"""Laying out slides: a sentence over a picture or a table."""

import io
import re
from collections.abc import Mapping, Sequence
from typing import Any

from pptx import Presentation
from pptx.enum.text import MSO_ANCHOR, MSO_AUTO_SIZE, PP_ALIGN
from pptx.util import Inches, Pt

from ...formats.text import printable
from ..diagrams import svg
from ..pictures import Picture
from ..text.tables import filled_columns
from .raster import png
from .slide_charts import FONT, Frame, add_chart, colour

_WIDTH, _HEIGHT, _MARGIN = 13.333, 7.5, 0.5
_INNER = _WIDTH - 2 * _MARGIN
_TITLE_ONLY, _WARNING, _MOST_LINES = 5, "#8a4b00", 5
_BOLD = 0.94
"""Bold type gets this share of the letters into a line."""


def _height(words: str, width: float, size: float) -> float:
    """In inches, generously."""
    return sum(len(svg.wrap(line, 72 * width - 14, size, 200)) for line in words.split("\n")) * size * 1.2 / 72


def _frame(*inches: float) -> Frame:
    left, top, width, height = map(Inches, inches)
    return left, top, width, height


def _write(holder: Any, lines: Sequence[tuple[str, str]], size: int, bold: bool = False) -> None:
    """Each line with its colour."""
    frame = holder.text_frame
    frame.word_wrap, frame.auto_size = True, MSO_AUTO_SIZE.NONE
    for at, (words, ink) in enumerate(lines):
        paragraph = frame.add_paragraph() if at else frame.paragraphs[0]
        paragraph.text, paragraph.alignment = re.sub(r"\r\n?", "\n", printable(words)), PP_ALIGN.LEFT
        for font in (paragraph.font, *(run.font for run in paragraph.runs)):
            font.name, font.size, font.bold, font.color.rgb = FONT, Pt(size), bold, colour(ink)


class Deck:
    def __init__(self, footer: str) -> None:
        self._file, self._footer = Presentation(), footer
        self._file.slide_width, self._file.slide_height = Inches(_WIDTH), Inches(_HEIGHT)
        self.drawings: list[svg.Drawing] = []

    def _slide(self, topic: str, words: str, size: int = 24) -> tuple[Any, float]:
        """And how far down its title reaches."""
        slide = self._file.slides.add_slide(self._file.slide_layouts[_TITLE_ONLY])
        _write(slide.shapes.add_textbox(*_frame(_MARGIN, 0.2, _INNER, 0.35)), [(topic, svg.BLUE)], 16, bold=True)
        size = size if _height(words, _BOLD * _INNER, size) < 1.4 else 20
        title, height = slide.shapes.title, _height(words, _BOLD * _INNER, size) + 0.15
        title.left, title.top, title.width, title.height = _frame(_MARGIN, 0.55, _INNER, height)
        title.text_frame.vertical_anchor = MSO_ANCHOR.TOP
        _write(title, [(words, svg.INK)], size, bold=True)
        footer = f"{len(self._file.slides)}  ·  {self._footer}"
        _write(slide.shapes.add_textbox(*_frame(_MARGIN, _HEIGHT - 0.38, _INNER, 0.3)), [(footer, svg.MUTED)], 11)
        return slide, 0.6 + height

    def cover(self, title: str, lines: Sequence[str]) -> None:
        slide, top = self._slide("Risk review", title, 40)
        box = slide.shapes.add_textbox(*_frame(_MARGIN, top + 0.4, _INNER, _HEIGHT - top - 1))
        _write(box, [(line, svg.INK) for line in lines], 22)

    def statement(
        self, topic: str, words: str, picture: Picture | None, points: Sequence[str] = (), warnings: Sequence[str] = ()
    ) -> None:
        """What finds no room under the picture goes on slides of its own, straight after."""
        slide, top = self._slide(topic, words)
        lines = [*((text, svg.INK) for text in points), *((f"Warning: {text}", _WARNING) for text in warnings)]
        shown = list(lines)
        while shown and sum(_height(text, _INNER, 14) for text, _ in shown) > _MOST_LINES * 14 * 1.2 / 72 + 0.01:
            shown.pop()
        if rest := lines[len(shown) :]:
            shown.append(("More to know is on the next slide.", _WARNING))
        height = sum(_height(text, _INNER, 14) for text, _ in shown)
        bottom = top + 0.3 if picture is None else _HEIGHT - 0.5 - height
        if shown:
            _write(slide.shapes.add_textbox(*_frame(_MARGIN, bottom, _INNER, height)), shown, 14)
        if isinstance(picture, svg.Drawing):
            scale = min(_INNER / picture.width, (bottom - top - 0.1) / picture.height, 0.022)
            width, tall = picture.width * scale, picture.height * scale
            place = _frame((_WIDTH - width) / 2, (top + bottom - tall) / 2, width, tall)
            slide.shapes.add_picture(io.BytesIO(png(picture)), *place)
            self.drawings.append(picture)
        elif picture is not None:
            add_chart(slide, picture, _frame(_MARGIN, top, _INNER, bottom - top))
        self.table(topic, "More to know", [{"": text} for text, _ in rest])

    def table(self, topic: str, words: str, rows: Sequence[Mapping[str, str]]) -> None:
        """Over as many slides as it takes."""
        columns = filled_columns(rows)
        widths, waiting = _column_widths(columns, rows), [[row.get(name, "") for name in columns] for row in rows]

        def height(cells: Sequence[str]) -> float:
            return max(_height(text, width, 14) for text, width in zip(cells, widths, strict=True)) + 0.12

        while waiting:
            slide, top = self._slide(topic, words)
            lines = [columns, waiting.pop(0)]
            while waiting and top + sum(map(height, (*lines, waiting[0]))) < _HEIGHT - 0.6:
                lines.append(waiting.pop(0))
            table = slide.shapes.add_table(len(lines), len(columns), *_frame(_MARGIN, top + 0.1, _INNER, 0.1)).table
            for column, width in zip(table.columns, widths, strict=True):
                column.width = Inches(width)
            for at, (row, cells) in enumerate(zip(table.rows, lines, strict=True)):
                row.height = Inches(height(cells))
                for cell, text in zip(row.cells, cells, strict=True):
                    _write(cell, [(text, svg.INK if at else "#ffffff")], 14, bold=not at)

    def saved(self, title: str, author: str) -> bytes:
        about, file = self._file.core_properties, io.BytesIO()
        about.title, about.author = (" ".join(printable(text).split())[:255] for text in (title, author))
        about.last_modified_by, about.comments = about.author, ""
        self._file.save(file)
        return file.getvalue()


def _column_widths(columns: Sequence[str], rows: Sequence[Mapping[str, str]]) -> list[float]:
    """Each has room for its longest word. What is left goes mostly to those with long texts."""
    texts = [[name, *(row.get(name, "") for row in rows)] for name in columns]
    words = [[word for text in column for word in text.split()] or [""] for column in texts]
    least = [min(2, 0.3 + max(svg.text_width(word, 14) for word in own) / 72) for own in words]
    weights = [min(90, max(map(len, column))) for column in texts]
    spare = max(0, _INNER - sum(least))
    widths = [own + spare * weight / sum(weights) for own, weight in zip(least, weights, strict=True)]
    return [width * _INNER / sum(widths) for width in widths]
