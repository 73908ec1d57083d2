"""Finding where a table starts, below any title."""

from .grid import Grid, filled, looks_numeric

_DEEPEST, _SAMPLED_ROWS = 30, 50


def find_start(grid: Grid) -> tuple[int, bool]:
    """The index of the table's first row, and whether that row is a header rather than data."""
    rows = grid.rows
    start = next((index for index in range(min(len(rows), _DEEPEST)) if not _is_title(grid, index)), 0)
    numeric = _numeric(rows[start])
    if not numeric:
        return start, True
    is_data = len(numeric) == filled(rows[start]) or any(numeric == _numeric(row) for row in rows[start + 1 :][:5])
    # Numbers straight below a row of words are that row's data, even if it leaves some columns unnamed.
    if is_data and start and filled(rows[start - 1]) > 1 and not _numeric(rows[start - 1]):
        return start - 1, True
    return start, not is_data


def _numeric(row: list[str]) -> set[int]:
    return {column for column, cell in enumerate(row) if looks_numeric(cell)}


def _is_title(grid: Grid, index: int) -> bool:
    row, below = grid.rows[index], grid.rows[index + 1 : index + 1 + _SAMPLED_ROWS]
    if not below or len(_numeric(row)) == filled(row):
        return False
    first = next(cell for cell in row if cell)
    # Only a row of words can be the header that a title stands above.
    header = next((later for later in below[:_DEEPEST] if not _numeric(later) and filled(later) > filled(row)), None)
    if header is None:
        return first.startswith("# ") or _is_above_equal_header(grid, index)
    between = below[: below.index(header)]
    if sum(bool(_numeric(later)) for later in between) > 3:
        return False
    apart = grid.lines[index + len(between) + 1] > grid.lines[index] + len(between) + 1
    mostly_wider = 2 * sum(filled(later) > filled(row) for later in below) > len(below)
    if filled(row) == 1 or first.endswith(":") or first.startswith("# "):
        return True
    return (apart or mostly_wider) and (2 * filled(row) <= filled(header) + 1 or (apart and mostly_wider))


def _is_above_equal_header(grid: Grid, index: int) -> bool:
    """A title that is as wide as its table shows only by the header and the numbers that follow it."""
    row, *below = grid.rows[index : index + 6]
    words = next((count for count, later in enumerate(below) if _numeric(later)), 0)
    if not words:
        return False
    header = below[words - 1]
    apart = grid.lines[index + words] > grid.lines[index] + words
    named = all(cell[0].isalpha() and cell.lower() not in ("na", "n/a", "nan") for cell in header if cell)
    return named and filled(header) >= max(filled(below[words]), filled(row)) and (apart or filled(row) == 1)
