"""What holds for every table and sentence of results."""

import re
from collections.abc import Mapping, Sequence
from html import escape

from ...formats.numbers import Rounded, notation_for


def filled_columns(rows: Sequence[Mapping[str, object]]) -> list[str]:
    """Those with something in them, in the order of their first appearance."""
    names = dict.fromkeys(name for row in rows for name in row)
    return [name for name in names if any(row.get(name) for row in rows)]


def in_one_notation[Cell](rows: Sequence[Mapping[str, Cell]]) -> list[dict[str, Cell | str]]:
    """No column mixes 0.002 with 7e-4."""
    numbers: dict[str, list[Rounded]] = {}
    for row in rows:
        for column, cell in row.items():
            if isinstance(cell, Rounded):
                numbers.setdefault(column, []).append(cell)
    notations = {
        column: notation_for([one.value for one in cells], max(one.digits for one in cells))
        for column, cells in numbers.items()
        if len({"e" in one for one in cells if one.value}) > 1
    }
    return [
        {
            column: Rounded.of(notations[column](cell.value), cell.value, cell.digits)
            if isinstance(cell, Rounded) and column in notations
            else cell
            for column, cell in row.items()
        }
        for row in rows
    ]


def as_html(text: object) -> str:
    """Escaped, and with no line broken within "1e-6" or "5 %"."""
    return re.sub(r"\d[\d.,]*(e-\d+| %)", r'<span style="white-space:nowrap">\g<0></span>', escape(str(text)))
