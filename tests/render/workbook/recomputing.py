"""Changing a workbook's inputs as a user would, and having LibreOffice work it out again."""

import io
import os
import shutil
import subprocess

import openpyxl
import pytest


def named_cells(book):
    return {
        name: book[sheet][address]
        for name, defined in book.defined_names.items()
        for sheet, address in defined.destinations
    }


def with_inputs(content, factors):
    """With each named input multiplied by its factor. Saving drops the stored results."""
    book, changed = openpyxl.load_workbook(io.BytesIO(content)), io.BytesIO()
    cells = named_cells(book)
    for name, factor in factors.items():
        cells[name].value = factor if isinstance(factor, str) else cells[name].value * factor
    book.save(changed)
    return changed.getvalue()


def stored(content):
    return openpyxl.load_workbook(io.BytesIO(content), data_only=True)


def recomputed(contents, folder):
    """All in one run, as LibreOffice takes seconds to start."""
    if shutil.which("soffice") is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no LibreOffice on PATH")
    paths = [folder / f"{at}.xlsx" for at in range(len(contents))]
    for path, content in zip(paths, contents, strict=True):
        path.write_bytes(content)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "recomputed", *paths]
    subprocess.run(command, check=True, capture_output=True)
    return [stored((folder / "recomputed" / path.name).read_bytes()) for path in paths]


def is_marked_stale(cell):
    """On the first sheet the mark is in the last column, as the figures from trials before it go stale on their own."""
    columns = [8] if cell.parent.title == "Verdict" else range(1, 9)
    return any(cell.parent.cell(cell.row, column).value == "Stale" for column in columns)


def texts(sheet):
    return [cell.value for row in sheet.iter_rows() for cell in row if isinstance(cell.value, str)]
