"""The sheets of an Excel workbook (.xlsx) as grids."""

import re
import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from io import BytesIO
from itertools import islice
from typing import Any
from zipfile import ZipFile

from ...study.errors import BowknotError
from .grid import ROWS_OF_A_GLIMPSE, Grid
from .sheet_cells import RAISE, Merged, as_formatted, sheet_grid, with_struck_out

LARGEST_UNPACKED = 400_000_000
MOST_CELLS = 20_000_000
WORKING = "The working of a Bowknot study"
"""The category of a workbook with live formulas, whose sheets must not be taken for tables."""
_LAST_ROW = 2**20
_MERGED = re.compile(rb"<(?:\w+:)?mergeCell\s[^>]*?ref=[\"']([A-Z]+\d+:[A-Z]+\d+)")
_HIDDEN_ROW = re.compile(rb"<(?:\w+:)?row\b(?=[^>]*\shidden=.(?:1|true))[^>]*?\sr=.(\d{1,9})")
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/]")
_ROW_END = re.compile(rb"</(?:\w+:)?c>(?:<(?:\w+:)?c\s[^>]*/>|\s)*</(?:\w+:)?row>")
_RAISED_RUN = re.compile(rb"(vertAlign\s+val=.superscript.(?:[^<]*<[^>]*>){1,16}?(?<=[t\"]>))([^<]+)(?=</(?:\w+:)?t>)")
_TOO_LARGE = "it is too large to read", "Save the table on its own, as CSV."


def _refuse_a_working(name: str, archive: ZipFile) -> None:
    if any(WORKING.encode() in archive.read(part) for part in archive.namelist() if part == "docProps/core.xml"):
        cure = "Open the study itself, and type there what was changed here."
        raise BowknotError(name, "it is a study's working, from which the study cannot be read back", cure)


def read_sheets(name: str, content: bytes, most_rows: int | None) -> list[Grid]:
    # openpyxl takes a while to import, which reading a CSV file need not pay.
    from openpyxl import load_workbook

    @cache
    def sheets(data_only: bool) -> Any:
        return load_workbook(BytesIO(content), read_only=True, data_only=data_only, keep_links=False).worksheets

    try:
        archive = ZipFile(BytesIO(content))
        if sum(entry.file_size for entry in archive.infolist()) > LARGEST_UNPACKED:
            raise BowknotError(name, *_TOO_LARGE)
        _refuse_a_working(name, archive)
        if most_rows and _is_one_long_sheet(archive, most_rows):
            # Even opening it would take many seconds.
            return [Grid([], [], too_long=True)]
        content = _with_raised_digits(archive) or content
        has_struck_fonts = any(b"strike" in archive.read(part) for part in archive.namelist() if "styles" in part)
        with warnings.catch_warnings(action="ignore"):
            return [_grid(name, sheets, position, most_rows, has_struck_fonts) for position in range(len(sheets(True)))]
    except BowknotError:
        raise
    except Exception:
        # A damaged workbook fails in the zip, XML and openpyxl layers with errors of many unrelated types.
        raise BowknotError(
            name, "it is damaged, or is not an Excel workbook", "Open it in a spreadsheet and save it as .xlsx or CSV."
        ) from None


def _is_longer(markup: bytes, most_rows: int) -> bool:
    return any(islice(_ROW_END.finditer(markup), most_rows, None))


def _is_one_long_sheet(archive: ZipFile, most_rows: int) -> bool:
    parts = [part for part in archive.namelist() if re.search(r"worksheets/[^/]*\.xml$", part)]
    return len(parts) == 1 and _is_longer(archive.read(parts[0]), most_rows)


def _with_raised_digits(archive: ZipFile) -> bytes | None:
    """The streaming reader drops a text's formatting, which would turn a 10 with a raised 6 into 106."""

    def raised(run: re.Match[bytes]) -> bytes:
        return run[1] + run[2].replace(b"&#8722;", b"-").decode().translate(RAISE).encode()

    parts = [part for part in archive.namelist() if re.search(r"(sharedStrings|worksheets/[^/]*)\.xml$", part)]
    marked = {part for part in parts if b"superscript" in archive.read(part)}
    if not marked:
        return None
    file = BytesIO()
    with ZipFile(file, "w") as copy:
        for part in archive.namelist():
            copy.writestr(part, _RAISED_RUN.sub(raised, archive.read(part)) if part in marked else archive.read(part))
    return file.getvalue()


def _cells(name: str, sheet: Any, last_row: int) -> dict[int, tuple[Any, ...]]:
    # Some programs record a sheet's size wrongly, which would cut rows off.
    sheet.reset_dimensions()
    rows, count = {}, 0
    for line, row in enumerate(islice(sheet.iter_rows(), last_row), 1):
        if (count := count + len(row)) > MOST_CELLS:
            raise BowknotError(name, *_TOO_LARGE)
        if row:
            rows[line] = row
    return rows


def _value(cell: Any) -> Any:
    return as_formatted(cell.value, cell.number_format or "") if cell.value is not None else None


def _grid(
    name: str, sheets: Callable[[bool], Any], position: int, most_rows: int | None, has_struck_fonts: bool
) -> Grid:
    from openpyxl.utils import range_boundaries

    sheet = sheets(True)[position]
    # The streaming reader has no public way to the merged ranges, and the other reader can be made to hang by them.
    with sheet._get_source() as source:
        markup = source.read()
    too_long = most_rows is not None and _is_longer(markup, most_rows)
    last_row = ROWS_OF_A_GLIMPSE if too_long else _LAST_ROW
    cells = _cells(name, sheet, last_row)
    values = {line: list(map(_value, row)) for line, row in cells.items()}
    if too_long:
        return replace(sheet_grid(name, sheet.title, values, (), False, ()), too_long=True)
    if _FORMULA.search(markup):
        for line, row in _cells(name, sheets(False)[position], last_row).items():
            for column, (result, cell) in enumerate(zip(cells[line], row, strict=True)):
                # A formula that was never calculated must not pass for a blank. One that gave "" has the type "str".
                if cell.data_type == "f" and result.value is None and result.data_type != "str":
                    values[line][column] = cell.value if isinstance(cell.value, str) else "=…"
    corners = (range_boundaries(merged.decode()) for merged in _MERGED.findall(markup))
    merges = (Merged(left - 1, top, right - 1, bottom) for left, top, right, bottom in corners)
    folded = map(int, _HIDDEN_ROW.findall(markup))
    grid = sheet_grid(name, sheet.title, values, merges, sheet.sheet_state != "visible", folded)
    searched = cells.items() if has_struck_fonts else ()
    struck = (line for line, row in searched if any(cell.value is not None and cell.font.strike for cell in row))
    return with_struck_out(grid, name, struck)
