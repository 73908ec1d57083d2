"""CSV and pasted text as a grid, whatever separates the cells."""

import csv
import re
from itertools import islice

from ...study.errors import BowknotError
from ..text import decode
from .grid import ROWS_OF_A_GLIMPSE, Grid, filled, looks_numeric, tidy

_SAMPLED_ROWS = 200
_NO_DELIMITER = "\x1f"
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\s*', re.IGNORECASE)
_ONE_NUMBER = re.compile(r"[+-]?(\d+|\d{1,3}([. ]\d{3})+),\d+([eE][+-]?\d+)?\s*%?|[+-]?\d{1,3}(,\d{3})+(\.\d+)?")
_QUOTE_CURE = "Close the quotation mark, or remove it."


def read_delimited(name: str, content: bytes, most_rows: int | None) -> Grid:
    text, warnings = decode(content, name)
    # Fixed-width exports pad a cell with NUL.
    text = re.sub(r'(?<=[^\0]{2})\0+(?=[,;\t|"\r\n])', "", text) if "\0" in text else text
    text, controls = re.subn("[\x01-\x08]", "\ufffd", text)
    if "\0" in text or 10 * controls > len(text):
        raise BowknotError(name, "this is not a table", "Save it as CSV or as an Excel workbook (.xlsx).")
    if controls:
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        warnings.append(f"{name}, line {line}: a character that cannot be shown is read as \ufffd.")
    lines = [line + "\n" for line in tidy(text).rstrip("\x1a").split("\n")]
    # Text copied from a chat or a wiki comes between code fences.
    lines = ["\n" if line.startswith("```") else line for line in lines]
    if (declared := _DECLARED.fullmatch(lines[0])) and declared[1] in ",;\t|:":
        delimiter, lines[0] = declared[1], "\n"
    else:
        delimiter = _delimiter(name, lines)
    too_long = most_rows is not None and _is_longer(lines, delimiter, most_rows)
    rows, numbers, start = [], [], 0
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        # A spreadsheet shows a cell with line breaks in one row, so records are counted and not lines.
        for number, row in enumerate(islice(reader, ROWS_OF_A_GLIMPSE if too_long else None), 1):
            if reader.line_num > start + 1 or (row and row[-1].endswith("\n")):
                _check_quotes(lines[start : reader.line_num], delimiter, f"{name}, row {number}")
            start = reader.line_num
            cells = [cell.strip() for cell in row]
            if any(cells):
                rows.append(cells)
                numbers.append(number)
    except csv.Error:
        raise BowknotError(f"{name}, line {start + 1}", "a cell here does not end", _QUOTE_CURE) from None
    return Grid(rows, numbers, delimiter=delimiter, warnings=tuple(warnings), too_long=too_long)


def _is_longer(lines: list[str], delimiter: str, most_rows: int) -> bool:
    records = filter(any, csv.reader(lines, delimiter=delimiter, skipinitialspace=True))
    try:
        return len(lines) > most_rows and any(islice(records, most_rows, None))
    except csv.Error:
        # Reading the rows reports this with its place.
        return False


def _check_quotes(record: list[str], delimiter: str, place: str) -> None:
    """A stray quotation mark would otherwise swallow the rows after it."""
    unpadded = [re.sub(r'" +', '"', line) for line in record]
    try:
        list(csv.reader(unpadded, delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        raise BowknotError(place, "a quotation mark is opened and not closed", _QUOTE_CURE) from None


def _delimiter(name: str, lines: list[str]) -> str:
    """Commas come last, since they also occur in numbers and in prose."""
    sample = list(islice((line for line in lines if line.strip()), _SAMPLED_ROWS))
    by_comma = _split(sample, ",")
    for delimiter in "\t;|":
        rows = _split(sample, delimiter)
        first = next((index for index, row in enumerate(rows) if filled(row) > 1), None)
        if first is None:
            if delimiter == ";" and rows and all(len(row) > 1 for row in rows):
                return delimiter
            continue
        if 2 * sum(len(row) > 1 for row in rows[first:]) <= len(rows) - first:
            continue
        # A list such as "a;b" in a comma-separated row comes below a header with as many commas.
        if not (0 < first < len(by_comma) and 1 < len(by_comma[first]) <= len(by_comma[first - 1])):
            return delimiter
    return _NO_DELIMITER if _is_one_column(name, [line.strip() for line in sample]) else ","


def _split(lines: list[str], delimiter: str) -> list[list[str]]:
    try:
        return list(csv.reader(lines, delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return []


def _is_one_column(name: str, lines: list[str]) -> bool:
    """Whether the commas are those of a single column of numbers."""
    first = next((index for index, line in enumerate(lines) if looks_numeric(line)), len(lines))
    with_comma = [line for line in lines[first:] if "," in line]
    if first == len(lines) or not all(_ONE_NUMBER.fullmatch(line) for line in with_comma):
        return False
    if first:
        return "," not in lines[first - 1] or not with_comma
    if len(with_comma) == len(lines):
        raise BowknotError(
            name, f'"{lines[0]}" could be one number or two columns', "Add a first row that names each column."
        )
    return True
