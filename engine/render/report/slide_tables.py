"""Rows of text as a table that PowerPoint and LibreOffice can edit."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from pptx.enum.text import MSO_ANCHOR, PP_ALIGN
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls

from ..text.lead import Status
from ..text.result_table import Rows
from ..text.tables import filled_columns, in_one_notation
from .slide_text import TONES, Line, Pen, colour, height_of, width_of, wrapped
from .template import Box

Cells = list[str | Status]
_INSET, _PADDING, _MOST_SLACK, _LEAST_SIZE, _MOST_LINES = 9, 8, 30, 10, 8
_RULE = "C5CED9"
_NO_STYLE = "{2D5ABB26-0587-4C30-8999-92F81FD0307C}"
_NUMBER = re.compile(r"[-−<>× ]*[$£€¥]?\d")


class SlideTable:
    """Measured for one width. Columns with blank names have no headings."""

    def __init__(self, rows: Rows, width: float, size: float, ends_in_total: bool = False) -> None:
        self.columns, self.size, self._ends_in_total = filled_columns(rows), size, ends_in_total
        self._header: Cells = list(self.columns) if "".join(self.columns).strip() else []
        whole = [[row.get(name, "") for name in self.columns] for row in in_one_notation(rows)]
        texts = [[name, *(str(cells[at]) for cells in whole)] for at, name in enumerate(self.columns)]
        while self.size > _LEAST_SIZE and sum(map(self._least_width, texts)) > width:
            self.size -= 1
        self._widths = self._shared_out(width, texts)
        self._is_numeric = [at > 0 and _are_numbers(column[1:]) for at, column in enumerate(texts)]
        self.rows = [part for cells in whole for part in self._in_parts(cells)]
        self.heights = [self._height(cells) for cells in self.rows]
        self.header_height = self._height(self._header) if self._header else 0

    def _least_width(self, column: Sequence[str]) -> float:
        words = [word for text in column for word in text.split()] or [""]
        return min(150, 2 * _INSET + max(width_of(word, self.size, is_bold=True) for word in words))

    def _shared_out(self, width: float, texts: Sequence[Sequence[str]]) -> list[float]:
        """Each column has room for its longest word. Then short texts get one line, and long ones the rest."""
        widths = list(map(self._least_width, texts))
        wanted = [
            2 * _INSET
            + 1
            + max(0.62 * width_of(heading, self.size, True), *(width_of(text, self.size) for text in cells))
            for heading, *cells in texts
        ]
        for at in sorted(range(len(texts)), key=wanted.__getitem__):
            if wanted[at] < width / 4.5:
                widths[at] += max(0, min(wanted[at] - widths[at], (width - sum(widths)) / 2))
        lacking = [max(20, min(width, full) - own) for full, own in zip(wanted, widths, strict=True)]
        spare = max(0, width - sum(widths))
        widths = [own + spare * lack / sum(lacking) for own, lack in zip(widths, lacking, strict=True)]
        return [own * width / sum(widths) for own in widths]

    def _in_parts(self, cells: Cells) -> Iterator[Cells]:
        """A row cannot run over a slide's end, so a very long one becomes several."""
        lines = [
            wrapped(Line(str(cell), self.size), width - 2 * _INSET)
            for cell, width in zip(cells, self._widths, strict=True)
        ]
        if (most := max(map(len, lines))) <= _MOST_LINES:
            yield cells
            return
        for start in range(0, most, _MOST_LINES):
            yield [" ".join(own[start : start + _MOST_LINES]) for own in lines]

    def _line(self, cell: str | Status, is_bold: bool) -> Line:
        if isinstance(cell, Status):
            return Line(str(cell), self.size, True, cell.tone)
        return Line(cell, self.size, is_bold)

    def _is_bold(self, cells: Cells) -> bool:
        return cells is self._header or (self._ends_in_total and cells is self.rows[-1])

    def _height(self, cells: Cells) -> float:
        lines = (self._line(cell, self._is_bold(cells)) for cell in cells)
        return _PADDING + max(
            height_of([line], own - 2 * _INSET) for line, own in zip(lines, self._widths, strict=True)
        )

    def height(self, start: int = 0, end: int | None = None) -> float:
        """The least that these rows take, with the headings."""
        return self.header_height + sum(self.heights[start:end])

    def slack(self, count: int) -> float:
        """How much taller so many rows may be drawn, to fill their room."""
        return _MOST_SLACK * (count + bool(self._header))

    def draw(self, pen: Pen, slide: Any, box: Box, start: int = 0, end: int | None = None) -> None:
        """The rows share what the box has to spare."""
        lines, heights = self.rows[start:end], self.heights[start:end]
        if self._header:
            lines, heights = [self._header, *lines], [self.header_height, *heights]
        spare = max(0, box.height - sum(heights)) / len(lines)
        table = slide.shapes.add_table(len(lines), len(self.columns), *pen.frame(box)).table
        table.first_row, table.horz_banding = bool(self._header), False
        table._tbl.xpath("a:tblPr/a:tableStyleId")[0].text = _NO_STYLE
        for column, width in zip(table.columns, self._widths, strict=True):
            column.width = pen.length(width)
        for row, cells, height in zip(table.rows, lines, heights, strict=True):
            row.height = pen.length(height + spare)
            for cell, content, is_numeric in zip(row.cells, cells, self._is_numeric, strict=True):
                align = PP_ALIGN.RIGHT if is_numeric else PP_ALIGN.LEFT
                pen.write(cell, [self._line(content, self._is_bold(cells))], align)
                cell.margin_left = cell.margin_right = pen.length(_INSET)
                cell.margin_top = cell.margin_bottom = pen.length(3)
                cell.vertical_anchor = MSO_ANCHOR.MIDDLE
                if isinstance(content, Status):
                    cell.fill.solid()
                    cell.fill.fore_color.rgb = colour(TONES[content.tone][1])
                _underline(cell, is_strong=cells is self._header)


def _are_numbers(texts: Sequence[str]) -> bool:
    filled = [text for text in texts if text]
    return 2 * sum(bool(_NUMBER.match(text)) and "→" not in text and len(text) < 30 for text in filled) > len(filled)


def _underline(cell: Any, is_strong: bool) -> None:
    """python-pptx has no call for a cell's borders."""
    width, ink = (19050, '<a:schemeClr val="accent1"/>') if is_strong else (6350, f'<a:srgbClr val="{_RULE}"/>')
    ink = f"<a:solidFill>{ink}</a:solidFill>"
    cell._tc.get_or_add_tcPr().insert(0, parse_xml(f'<a:lnB {nsdecls("a")} w="{width}">{ink}</a:lnB>'))
