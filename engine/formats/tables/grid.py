"""The cells of a file or a sheet, before any row is taken for the header."""

import re
import unicodedata
from dataclasses import dataclass, field

ROWS_OF_A_GLIMPSE = 200
_NUMBER_LIKE = re.compile(r"[+\-−]?[.,]?\d[\d.,'’\s]*([eE][+\-−]?\d+)?\s*%?|[+-]?(?i:inf)")
_INVISIBLE = str.maketrans("\u00a0\u202f", "  ", "\ufeff\u200b\u200e\u200f\u2060")


@dataclass(frozen=True)
class Grid:
    rows: list[list[str]]
    """Those that are not empty."""
    lines: list[int]
    sheet: str = ""
    delimiter: str = ""
    stored: frozenset[tuple[int, int]] = frozenset()
    """The (line, column) of each fraction that a workbook holds as a number, whose point is therefore decimal."""
    warnings: tuple[str, ...] = ()
    copied: frozenset[tuple[int, int]] = frozenset()
    """The (line, column) of each cell that is merged with the one above."""
    spans: dict[int, list[tuple[int, int]]] = field(default_factory=dict)
    """By line, the first and last column of each cell that is merged sideways."""
    hidden: bool = False
    too_long: bool = False
    """If so, it holds only a glimpse of the rows."""


def tidy(text: str) -> str:
    """Without the differences that nobody can see."""
    return unicodedata.normalize("NFC", text.translate(_INVISIBLE)).replace("\r\n", "\n").replace("\r", "\n")


def looks_numeric(cell: str) -> bool:
    return _NUMBER_LIKE.fullmatch(cell) is not None


def filled(row: list[str]) -> int:
    return sum(1 for cell in row if cell.strip())
