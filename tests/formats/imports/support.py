"""Tables as files, and what opening them gives."""

import csv
import io

import openpyxl
import pytest

from engine import BowknotError, evaluate
from engine.formats.files import open_contents
from engine.formats.imports import TableChoices
from tests.support import ROOT

FIXTURES = ROOT / "tests/fixtures/tables"


def as_csv(rows):
    file = io.StringIO()
    csv.writer(file).writerows(rows)
    return file.getvalue()


def as_xlsx(sheets, merged=(), formats=None):
    """`merged` and `formats` are for the first sheet."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    for cells in merged:
        book.worksheets[0].merge_cells(cells)
    for cell, style in (formats or {}).items():
        book.worksheets[0][cell].number_format = style
    book.save(file := io.BytesIO())
    return file.getvalue()


def opened(content, name="t.csv", **choices):
    return open_contents([(name, content.encode() if isinstance(content, str) else content)], TableChoices(**choices))


def fixture(name):
    (path,) = FIXTURES.glob(f"{name}.*")
    return opened(path.read_bytes(), f"t{path.suffix}")


def values(content, **choices):
    return evaluate(opened(content, **choices).study)


def said(result):
    return "\n".join(result.warnings)


def refusal(content, name="t.csv", **choices):
    with pytest.raises(BowknotError) as caught:
        opened(content, name, **choices)
    return str(caught.value)
