"""The sheets of an Excel workbook as grids."""

import datetime
import re
import warnings
from io import BytesIO
from itertools import islice
from typing import Any
from zipfile import ZipFile

from ...study.errors import BowknotError
from ..numbers import editable_number
from .grid import Grid, tidy

LARGEST_UNPACKED = 400_000_000
MOST_CELLS = 20_000_000
_LAST_ROW = 2**20
_MERGED = re.compile(rb"<(?:\w+:)?mergeCell\s[^>]*?ref=[\"']([A-Z]+\d+:[A-Z]+\d+)")
_HIDDEN_ROW = re.compile(rb"<(?:\w+:)?row\b(?=[^>]*\shidden=.(?:1|true))[^>]*?\sr=.(\d{1,9})")
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/]")
_TOO_LARGE = "it is too large to read", "Save the table on its own, as CSV."


def read_sheets(name: str, content: bytes) -> list[Grid]:
    # openpyxl takes a while to import, which reading a CSV file need not pay.
    from openpyxl import load_workbook

    try:
        if sum(entry.file_size for entry in ZipFile(BytesIO(content)).infolist()) > LARGEST_UNPACKED:
            raise BowknotError(name, *_TOO_LARGE)
        with warnings.catch_warnings(action="ignore"):
            results, formulas = (
                load_workbook(BytesIO(content), read_only=True, data_only=only, keep_links=False).worksheets
                for only in (True, False)
            )
            return [_grid(name, *sheet) for sheet in zip(results, formulas, strict=True)]
    except BowknotError:
        raise
    except Exception:
        # A damaged workbook fails in the zip, XML and openpyxl layers with errors of many unrelated types.
        raise BowknotError(
            name, "it is damaged, or is not an Excel workbook", "Open it in a spreadsheet and save it as .xlsx or CSV."
        ) from None


def _cells(name: str, sheet: Any) -> dict[int, tuple[Any, ...]]:
    # Some programs record a sheet's size wrongly, which would cut rows off.
    sheet.reset_dimensions()
    rows, count = {}, 0
    for line, row in enumerate(islice(sheet.iter_rows(), _LAST_ROW), 1):
        if (count := count + len(row)) > MOST_CELLS:
            raise BowknotError(name, *_TOO_LARGE)
        if row:
            rows[line] = row
    return rows


def _grid(name: str, sheet: Any, formula_sheet: Any) -> Grid:
    # The streaming reader has no public way to the merged ranges, and the other reader can be made to hang by them.
    with sheet._get_source() as source:
        markup = source.read()
    cells = _cells(name, sheet)
    values = {line: [cell.value for cell in row] for line, row in cells.items()}
    if _FORMULA.search(markup):
        for line, row in _cells(name, formula_sheet).items():
            for column, (result, cell) in enumerate(zip(cells[line], row, strict=True)):
                # A formula that was never calculated must not pass for a blank. One that gave "" has the type "str".
                if cell.data_type == "f" and result.value is None and result.data_type != "str":
                    values[line][column] = cell.value if isinstance(cell.value, str) else "=…"
    values = {line: row for line, row in values.items() if any(map(_text, row))}
    _fill_merged(values, markup)
    hidden = [f'{name}: the sheet "{sheet.title}" is hidden in Excel.'] if sheet.sheet_state != "visible" else []
    if folded := [line for line in map(int, _HIDDEN_ROW.findall(markup)) if line in values]:
        hidden.append(
            f'{name}, sheet "{sheet.title}": rows that are hidden in Excel are read too, such as {folded[0]}.'
        )
    return Grid(
        [[_text(value) for value in row] for row in values.values()],
        list(values),
        sheet.title,
        stored=frozenset(
            (line, column) for line, row in values.items() for column, v in enumerate(row) if isinstance(v, float)
        ),
        warnings=tuple(hidden),
    )


def _fill_merged(values: dict[int, list[Any]], markup: bytes) -> None:
    """A cell merged downwards holds for each of its rows. Rows with nothing of their own are not made into copies."""
    from openpyxl.utils import range_boundaries

    last = max(values, default=0)
    for merged in _MERGED.findall(markup):
        left, top, _, bottom = range_boundaries(merged.decode())
        if left <= len(values.get(top, ())):
            for line in range(top + 1, min(bottom, last) + 1):
                if row := values.get(line):
                    row += [None] * (left - len(row))
                    row[left - 1] = values[top][left - 1]


def _text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        return editable_number(value)
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return tidy(str(value).replace("_x000D_", "")).strip()
