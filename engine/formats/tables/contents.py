"""What a column holds, judged by its cells."""

import re
from collections.abc import Callable
from itertools import islice

from ...study.errors import BowknotError
from ..dates import looks_like_date
from ..numbers import parse_number
from .grid import looks_numeric
from .reader import Table

_SAMPLED_CELLS = 300
_MISSING = {"", "na", "n/a", "n.a.", "#n/a", "nan", "null", "-", "--", "–", "—", "?", "unknown"}
_NOTHING = re.compile(
    r"(none|nil|nothing|no (ipl|layer|safeguard|action|recommendation|credit|protection)s?)"
    r"( (identified|required|needed|claimed|available|in place))?\.?|not applicable"
)
_YES = {"true", "t", "yes", "y", "x", "✓", "✔", "ja", "oui", "si", "sí"}
_NO = {"false", "f", "no", "n", "✗", "✘", "nein", "nei", "nej", "non"}
_AROUND_NUMBERS = re.compile(
    r"\b(once|twice|in|per|every|an?|times|demands?|years?|yrs?|y|months?|weeks?|days?|hours?|hrs?|h|million)\b"
    r"|(?<=\d)\s*[ekmx](?![a-z])|[\d\s.,'’+\-−–×*·^/%<>≤≥=$€£⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹]"
)


def is_missing(cell: str) -> bool:
    return cell.lower() in _MISSING


def says_nothing(cell: str) -> bool:
    """Blank, or a way to say that there is none. A question mark says something else."""
    words = cell.casefold()
    return (is_missing(words) and words not in ("?", "unknown")) or _NOTHING.fullmatch(words) is not None


def number_in(cell: str) -> float | None:
    """For judging contents only: a doubtful mark is taken as decimal."""
    try:
        return parse_number(cell, decimal="." if "." in cell else ",")
    except BowknotError:
        return None


def truth_of(cell: str) -> bool | None:
    """Yes or no, however it is spelled; None if it is neither."""
    words = cell.casefold().strip(" .")
    if words in _YES or words in _NO:
        return words in _YES
    return {1.0: True, 0.0: False, None: None}.get(number_in(cell)) if looks_numeric(cell) else None


def sampled(table: Table, column: int) -> list[str]:
    """A column's first cells that say something."""
    cells = (row[column] for row in table.rows)
    return list(islice((cell for cell in cells if not is_missing(cell) and not says_nothing(cell)), _SAMPLED_CELLS))


def _mostly(cells: list[str], test: Callable[[str], bool]) -> bool:
    return 2 * sum(map(test, cells)) > len(cells)


def _is_amount(cell: str) -> bool:
    if cell.lower() in ("inf", "∞"):
        return True
    return any(map(str.isdigit, cell)) and not _AROUND_NUMBERS.sub("", cell.lower()) and not looks_like_date(cell)


def holds_numbers(table: Table, column: int) -> bool:
    return _mostly(sampled(table, column), _is_amount)


def holds_dates(table: Table, column: int) -> bool:
    return _mostly(sampled(table, column), looks_like_date)


def holds_truths(table: Table, column: int) -> bool:
    return _mostly(sampled(table, column), lambda cell: truth_of(cell) is not None)


def holds_text(table: Table, column: int) -> bool:
    return _mostly(sampled(table, column), lambda cell: not _is_amount(cell) and truth_of(cell) is None)


def numbers_of(table: Table, column: int) -> list[float]:
    """Some of its numbers; none unless it holds mostly numbers."""
    found = map(number_in, sampled(table, column) if holds_numbers(table, column) else ())
    return [number for number in found if number is not None]


def numbers_the_rows(table: Table, column: int) -> bool:
    numbers = numbers_of(table, column)
    return table.heading(column).is_label or (len(numbers) > 2 and numbers == list(range(1, len(numbers) + 1)))
