"""Tables as files for a spreadsheet program, in which text is never run as a formula."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from ..numbers import Rounded, in_point_style
from ..text import UNPRINTABLE, printable

Rows = Sequence[Sequence[object]]
_SHOWN_NUMBER = re.compile(r"-?(0|[1-9]\d{0,2}(,\d{3})+|[1-9]\d{0,14})(\.\d+)?(e-?\d{1,2})?")
_UNSTORABLE = re.compile(UNPRINTABLE.pattern + r"|\r|_(?=x[0-9A-Fa-f]{4}_)")


def _as_number(value: object) -> object:
    """Results are shown as text, but should arrive as numbers."""
    if isinstance(value, Rounded):
        return int(value.value) if value.value.is_integer() and abs(value.value) < 1e15 else value.value
    if isinstance(value, str) and _SHOWN_NUMBER.fullmatch(shown := in_point_style(value)):
        number = float(shown.replace(",", ""))
        return int(number) if number.is_integer() and abs(number) < 1e15 else number
    return value


def result_rows(rows: Sequence[Mapping[str, object]]) -> Rows:
    columns = list(dict.fromkeys(column for row in rows for column in row))
    return [columns, *([_as_number(row.get(column, "")) for column in columns] for row in rows)]


def write_csv(rows: Rows) -> bytes:
    """With a byte-order mark, by which Excel knows UTF-8."""
    file = io.StringIO()
    csv.writer(file).writerows(
        [f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(tuple("=+-@")) else cell for cell in row]
        for row in rows
    )
    return printable(file.getvalue()).encode("utf-8-sig")


def write_xlsx(sheets: Mapping[str, Rows]) -> bytes:
    """Each sheet's first row is its header."""
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for line, row in enumerate(rows, start=1):
            for column, value in enumerate(row, start=1):
                if value is not None and value != "":
                    _store(sheet.cell(line, column), value)
        for column, name in enumerate(rows[0], start=1):
            sheet.cell(1, column).font = Font(bold=True)
            longest = max(len(str(row[column - 1] or name)) for row in rows[:200] if len(row) >= column)
            sheet.column_dimensions[get_column_letter(column)].width = min(60, longest + 3)
        sheet.freeze_panes = "A2"
    return _packed(book)


def _packed(book: Any) -> bytes:
    """Save it all in memory. openpyxl's own way passes each sheet through a temporary file, which needs room."""
    from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
    from openpyxl.worksheet._writer import WorksheetWriter
    from openpyxl.writer.excel import ExcelWriter

    class MemoryWriter(ExcelWriter):
        def write_worksheet(self, sheet: Any) -> None:
            writer = WorksheetWriter(sheet, io.BytesIO())
            writer.write()
            sheet._drawing, sheet._rels = SpreadsheetDrawing(), writer._rels
            archive.writestr(sheet.path.removeprefix("/"), writer.read())
            self.manifest.append(sheet)

    file = io.BytesIO()
    with ZipFile(file, "w", ZIP_DEFLATED) as archive:
        MemoryWriter(book, archive).save()
    return file.getvalue()


def _store(cell: Any, value: object) -> None:
    if isinstance(value, str):
        # Excel's own escape, for characters that XML cannot hold.
        cell.value = _UNSTORABLE.sub(lambda found: f"_x{ord(found.group()):04X}_", value)
        cell.data_type, cell.quotePrefix = "s", value.startswith(tuple("=+-@"))
    elif isinstance(value, float):
        # openpyxl would round to 16 digits, one short of what a float needs.
        cell.value, cell.data_type = repr(value), "n"
    else:
        cell.value = value
