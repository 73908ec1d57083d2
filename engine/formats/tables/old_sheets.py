"""The sheets of an Excel 97-2003 workbook (.xls) as grids."""

from io import StringIO
from itertools import pairwise
from typing import Any

import xlrd

from ...study.errors import BowknotError
from .grid import Grid
from .sheet_cells import RAISE, Merged, as_formatted, sheet_grid, with_struck_out

_SUPERSCRIPT = 1


def read_old_sheets(name: str, content: bytes) -> list[Grid]:
    try:
        book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=StringIO())
        return [_grid(name, book, sheet) for sheet in book.sheets()]
    except Exception:
        # A damaged workbook fails inside xlrd with errors of many unrelated types.
        raise BowknotError(
            name,
            "it is damaged, has a password, or is not an Excel workbook",
            "Save it as .xlsx or .xls with no password, or as CSV.",
        ) from None


def _grid(name: str, book: Any, sheet: Any) -> Grid:
    cells = {
        row + 1: [_value(book, sheet, row, column) for column in range(sheet.row_len(row))]
        for row in range(sheet.nrows)
    }
    merges = [Merged(left, top + 1, right - 1, bottom) for top, bottom, left, right in sheet.merged_cells]
    folded = [row + 1 for row, about in sheet.rowinfo_map.items() if about.hidden]
    struck = (
        row + 1
        for row in range(sheet.nrows)
        for cell in sheet.row(row)
        if cell.value != "" and book.font_list[book.xf_list[cell.xf_index].font_index].struck_out
    )
    return with_struck_out(sheet_grid(name, sheet.name, cells, merges, bool(sheet.visibility), folded), name, struck)


def _value(book: Any, sheet: Any, row: int, column: int) -> Any:
    cell = sheet.cell(row, column)
    match cell.ctype:
        case xlrd.XL_CELL_NUMBER:
            style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
            return as_formatted(cell.value, style.format_str if style else "")
        case xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        case xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        case xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
    text = cell.value
    for (start, font), (end, _) in pairwise([*sheet.rich_text_runlist_map.get((row, column), ()), (len(text), 0)]):
        if book.font_list[font].escapement == _SUPERSCRIPT:
            text = text[:start] + text[start:end].translate(RAISE) + text[end:]
    return text
