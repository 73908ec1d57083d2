"""Rows that only add up the ones above them."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache

from ..tables.contents import number_in, says_nothing
from ..tables.reader import Table

_ONLY_TOTAL = re.compile(
    r"((grand |sub[ -]?)?totals?|sum|overall|combined)( (pfd|rrf|frequency|costs?|(of )?(all )?(ipl|layer)s?))*:?",
    re.IGNORECASE,
)
_MENTIONS_TOTAL = re.compile(r"\b((sub)?totals?|sum|all)\b", re.IGNORECASE)
_ROUNDING, _MOST_ADDED = 0.01, 500
Cells = tuple[str, ...]


def _adds_up(row: Cells, above: Sequence[Cells], number_of: Callable[[str], float | None]) -> bool:
    """Whether one of its numbers is the sum of some rows directly above."""
    for column, stated in enumerate(map(number_of, row)):
        so_far = 0.0
        for count, earlier in enumerate(reversed(above[-_MOST_ADDED:]) if stated else (), 1):
            so_far += number_of(earlier[column]) or 0
            if count > 1 and math.isclose(so_far, stated or 0, rel_tol=_ROUNDING):
                return True
    return False


def without_totals(table: Table, naming: Sequence[int]) -> Table:
    """`naming` has the columns that name a row. "Total loss of power" may be a cause, so such a row is kept."""
    rows, lines, notes, left_out = list[Cells](), [], [], set()
    number_of = cache(number_in)
    for line, row in zip(table.lines, table.rows, strict=True):
        place = f"{table.place}, row {line}: "
        names = [row[column] for column in naming if not says_nothing(row[column])] or list(filter(None, row))[:1]
        if names and _ONLY_TOTAL.fullmatch(names[-1]):
            left_out.add(place)
            notes.append(f'{place}"{names[-1]}" sums up other rows, and is left out.')
            continue
        if (name := next(filter(_MENTIONS_TOTAL.search, names), None)) and _adds_up(row, rows, number_of):
            notes.append(f'{place}"{name}" is read like any other row. Delete it if it sums up those above.')
        rows.append(row)
        lines.append(line)
    about_a_row = re.compile(rf"{re.escape(table.place)}, row \d+: ")
    earlier = (note for note in table.notes if not ((found := about_a_row.match(note)) and found[0] in left_out))
    return replace(table, rows=tuple(rows), lines=tuple(lines), notes=(*earlier, *notes))
