"""The ways that commands print."""

import json
import math
import sys
from collections.abc import Iterable, Sequence
from typing import Any

from ..formats.numbers import Rounded
from ..formats.text import printable


def print_warnings(warnings: Iterable[str]) -> None:
    for text in warnings:
        print(f"Warning: {printable(text)}", file=sys.stderr)


def as_json(document: Any) -> str:
    # A count of cut sets can have more digits than Python writes by default.
    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        return json.dumps(_json_safe(document), indent=1)
    finally:
        sys.set_int_max_str_digits(limit)


def _json_safe(held: Any) -> Any:
    """JSON has no infinity and no NaN: they become "inf" and null."""
    if isinstance(held, dict):
        return {name: _json_safe(value) for name, value in held.items()}
    if isinstance(held, list):
        return [_json_safe(item) for item in held]
    if isinstance(held, float) and not math.isfinite(held):
        return None if math.isnan(held) else str(held)
    return held


def text_table(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """Columns of numbers are aligned on the right."""
    columns = []
    for column in zip(headings, *rows, strict=True):
        align = str.rjust if any(isinstance(cell, Rounded) for cell in column) else str.ljust
        width = max(map(len, column))
        columns.append([align(cell, width) for cell in column])
    return "\n".join("  ".join(row).rstrip() for row in zip(*columns, strict=True))
