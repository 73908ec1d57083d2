"""Tables in Word's XML, with columns that are fitted to their text."""

from collections.abc import Sequence
from dataclasses import replace
from html import escape
from typing import NamedTuple

from ....formats.text import printable
from ...diagrams.svg import text_width
from ..blocks import Cell, Column, Row, Table
from .paper import twips
from .text import KEEP_WITH_NEXT, paragraph, runs

_TYPE_SIZE, _PADDING = 8.5, 12
"""In points, as the styles have them."""
_PLAIN_WIDTH, _BOLD_WIDTH = 1.04, 1.1
"""Arial's digits and its bold letters run wider than the estimate by these factors."""
_LONGEST_UNBROKEN_WORD, _LEAST_PROSE_WIDTH, _SMALL_LACK, _STEP = 110, 90, 40, 1
_MOST_ROWS_KEPT_TOGETHER, _MOST_LETTERS_KEPT_TOGETHER = 12, 500
_LONGEST_TITLE = 255
_WHOLE_WIDTH = 5000
"""Word counts shares of the page's width in fiftieths of a per cent."""


def _width(words: str, is_bold: bool) -> float:
    return text_width(words, _TYPE_SIZE) * (_BOLD_WIDTH if is_bold else _PLAIN_WIDTH) + _PADDING


class _Need(NamedTuple):
    """What a column asks for, in points."""

    least: float
    """At this width no number is broken, and no word unless it is very long."""
    full: float
    """At this width no line is broken."""
    wrapped: float
    """The length of all the lines that the least width would break."""
    breaks_a_word: bool


def _needs(table: Table) -> list[_Need]:
    needs = []
    for position, column in enumerate(table.columns):
        cells = [(row.cells[position], row.is_total) for row in table.rows]
        lines = [(line, is_total or cell.is_heading) for cell, is_total in cells for line in cell.words.split("\n")]
        words = {(word, is_bold) for line, is_bold in lines for word in line.split(" ")}
        words |= {(word, True) for word in column.name.split()}
        longest_word, lengths = max(_width(*word) for word in words), [_width(*line) for line in lines]
        least = max(min(longest_word, _LONGEST_UNBROKEN_WORD), min(max(lengths) / 2, _LEAST_PROSE_WIDTH))
        # A heading may take two lines.
        lengths.append(0.6 * _width(column.name, True))
        wrapped = sum(length for length in lengths if length > least)
        needs.append(_Need(least, max(least, *lengths), wrapped, breaks_a_word=longest_word > least))
    return needs


def fits(table: Table, room: float) -> bool:
    return sum(need.least for need in _needs(table)) <= room


def _column_widths(needs: Sequence[_Need], room: float) -> list[float]:
    """Give each column its least width, and the rest step by step to the one in which it saves most lines."""
    widths = [need.least for need in needs]
    spare = room - sum(widths)
    # A value with its unit reads badly on two lines, and takes little more on one.
    for lack, position in sorted((need.full - need.least, position) for position, need in enumerate(needs)):
        if lack <= min(_SMALL_LACK, spare / 2):
            widths[position], spare = needs[position].full, spare - lack
    while spare > 0 and (short := [position for position, need in enumerate(needs) if widths[position] < need.full]):
        # A column's count of lines is about its text over its width, so a step saves this many.
        neediest = max(short, key=lambda position: needs[position].wrapped / widths[position] ** 2)
        widths[neediest] += _STEP
        spare -= _STEP
    return [width * room / sum(widths) for width in widths]


def table_xml(table: Table, room: float) -> str:
    """Columns that find no room go on in a further table, which repeats the first, so that no number is broken."""
    least = [need.least for need in _needs(table)]
    parts = [[0]]
    for position in range(1, len(least)):
        if sum(least[taken] for taken in parts[-1]) + least[position] > room:
            parts.append([0])
        parts[-1].append(position)
    between = paragraph("TableNote", runs(f"Table {table.number}, further columns"), KEEP_WITH_NEXT)
    return between.join(_one_table(_with_columns(table, positions), room) for positions in parts)


def _with_columns(table: Table, positions: Sequence[int]) -> Table:
    rows = tuple(row._replace(cells=tuple(row.cells[position] for position in positions)) for row in table.rows)
    return replace(table, columns=tuple(table.columns[position] for position in positions), rows=rows)


def _one_table(table: Table, room: float) -> str:
    """Its header row is repeated on each page. A short table is kept on one page, and a total with the row above."""
    needs = _needs(table)
    widths = [room / len(needs)] * len(needs) if table.has_even_columns else _column_widths(needs, room)
    # Word may widen a column if a company's font calls for that, but not for one endless word at the others' cost.
    layout = "fixed" if table.has_even_columns or any(need.breaks_a_word for need in needs) else "autofit"
    header = Row(tuple(Cell(column.name, is_heading=True) for column in table.columns))
    body = _row(header, table.columns, widths, stays_with_next=True, is_header=True)
    is_short = len(table.rows) <= _MOST_ROWS_KEPT_TOGETHER and not any(map(_is_long, table.rows))
    for row, following in zip(table.rows, (*table.rows[1:], None), strict=True):
        stays_with_next = (is_short or following.is_total) if following else bool(table.notes)
        body += _row(row, table.columns, widths, stays_with_next)
    grid = "".join(f'<w:gridCol w:w="{twips(width)}"/>' for width in widths)
    style = "ReportGrid" if table.has_even_columns else "ReportTable"
    ends_in_total = int(table.rows[-1].is_total)
    title = f'<w:tblCaption w:val="{escape(printable(table.caption)[:_LONGEST_TITLE])}"/>' if table.caption else ""
    return (
        f'<w:tbl><w:tblPr><w:tblStyle w:val="{style}"/><w:tblW w:w="{_WHOLE_WIDTH}" w:type="pct"/>'
        f'<w:tblLayout w:type="{layout}"/><w:tblLook w:val="{0x620 + 0x40 * ends_in_total:04X}" w:firstRow="1" '
        f'w:lastRow="{ends_in_total}" w:firstColumn="0" w:lastColumn="0" w:noHBand="1" w:noVBand="1"/>{title}'
        f"</w:tblPr><w:tblGrid>{grid}</w:tblGrid>{body}</w:tbl>"
    )


def _is_long(row: Row) -> bool:
    """Whether it may be taller than a page, where Word would cut off a row that must not be split."""
    return any(len(cell.words) + 20 * cell.words.count("\n") > _MOST_LETTERS_KEPT_TOGETHER for cell in row.cells)


def _row(
    row: Row, columns: Sequence[Column], widths: Sequence[float], stays_with_next: bool, is_header: bool = False
) -> str:
    properties = ("" if _is_long(row) else "<w:cantSplit/>") + ("<w:tblHeader/>" if is_header else "")
    keep, body = KEEP_WITH_NEXT if stays_with_next else "", ""
    for cell, column, width in zip(row.cells, columns, widths, strict=True):
        kind = "Heading" if cell.is_heading else "Total" if row.is_total else "Text"
        style = f"Table{kind}Right" if column.holds_numbers else f"Table{kind}"
        shade = f'<w:shd w:val="clear" w:color="auto" w:fill="{cell.shade[1:].upper()}"/>' if cell.shade else ""
        lines = "".join(
            paragraph(style, runs(line, keeps_numbers_whole=_width(line, True) > width), keep)
            for line in cell.words.replace("\r\n", "\n").split("\n")
        )
        body += f'<w:tc><w:tcPr><w:tcW w:w="{twips(width)}" w:type="dxa"/>{shade}</w:tcPr>{lines}</w:tc>'
    return f"<w:tr><w:trPr>{properties}</w:trPr>{body}</w:tr>"
