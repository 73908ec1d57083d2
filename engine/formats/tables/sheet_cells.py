"""A sheet's cells as the text that its reader sees, whichever Excel format stored them."""

import datetime
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal
from typing import Any, NamedTuple

from ..numbers import editable_number, in_style
from .grid import Grid, looks_numeric, tidy

RAISE = str.maketrans("0123456789+-−–", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻")
_ROWS_NAMED = 8
_LITERAL = re.compile(r'"[^"]*"|[\\_*].')


class Merged(NamedTuple):
    """Columns count from 0, and lines from 1. Both ends are included."""

    left: int
    top: int
    right: int
    bottom: int


class Percentage(float):
    """The number that stands before the sign."""


class _TextAmongPercentages(str):
    """Excel shows it without the sign that its format has."""


def as_formatted(value: Any, number_format: str) -> Any:
    """0.05 formatted as 5% must not be divided by 100 again for its heading's sake."""
    if "%" in number_format and isinstance(value, str) and looks_numeric(value) and "%" not in value:
        return _TextAmongPercentages(value)
    if "%" not in number_format or type(value) not in (int, float):
        return value
    if "%" in _LITERAL.sub("", number_format):
        return Percentage(Decimal(repr(value)).scaleb(2))
    return value if "_%" in number_format else Percentage(value)


def sheet_grid(
    name: str, title: str, cells: dict[int, list[Any]], merges: Iterable[Merged], hidden: bool, folded: Iterable[int]
) -> Grid:
    """`cells` has the values by line, and `folded` the lines that are hidden."""
    with in_style(None):
        rows = {line: texts for line, row in cells.items() if any(texts := list(map(_text, row)))}
    stored = {(line, n) for line in rows for n, value in enumerate(cells[line]) if isinstance(value, float)}
    copied, spans, last = set(), defaultdict(list), max(rows, default=0)
    for left, top, right, bottom in merges:
        if left >= len(rows.get(top, ())) or not rows[top][left]:
            continue
        if right > left:
            spans[top].append((left, right))
        # A cell merged downwards holds for each of its rows. Rows with nothing of their own are not made into copies.
        for line in range(top + 1, min(bottom, last) + 1):
            if row := rows.get(line):
                row += [""] * (left + 1 - len(row))
                row[left] = rows[top][left]
                copied.add((line, left))
                if (top, left) in stored:
                    stored.add((line, left))
    warnings = [f'{name}: the sheet "{title}" is hidden in Excel.'] if hidden else []
    if unseen := [line for line in folded if line in rows]:
        warnings.append(f'{name}, sheet "{title}": rows that are hidden in Excel are read too, such as {unseen[0]}.')
    if typed := [line for line in rows if any(isinstance(value, _TextAmongPercentages) for value in cells[line])]:
        warnings.append(
            f'{name}, sheet "{title}", row {typed[0]}: a number is stored as text in a cell that is formatted as a '
            "percentage. It is read as it is shown. Check that it is not 100 times too small."
        )
    return Grid(
        list(rows.values()),
        list(rows),
        title,
        stored=frozenset(stored),
        warnings=tuple(warnings),
        copied=frozenset(copied),
        spans=dict(spans),
        hidden=hidden,
    )


def with_struck_out(grid: Grid, name: str, lines: Iterable[int]) -> Grid:
    """To its reader such a cell is deleted, but it may as well mark what is done."""
    if not (struck := sorted(set(lines))):
        return grid
    rows = ", ".join(map(str, struck[:_ROWS_NAMED])) + " and more" * (len(struck) > _ROWS_NAMED)
    place = f'{name}, sheet "{grid.sheet}", {"rows" if struck[1:] else "row"} {rows}'
    warning = f"{place}: text that is struck out is read like any other. Delete it if it no longer holds."
    return replace(grid, warnings=(*grid.warnings, warning))


def _text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        return editable_number(value) + ("%" if isinstance(value, Percentage) else "")
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return tidy(str(value).replace("_x000D_", "")).strip()
