"""Headings that take two rows: groups above their parts, or units below their names."""

import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise

from .grid import Grid, filled, looks_numeric
from .headings import is_unit

_DEEPEST = 30


def with_one_header_row(grid: Grid) -> tuple[Grid, dict[int, dict[int, str]]]:
    """Also, by line and column, the heading that is merged over each cell."""
    merged = {
        line: {column: row[left] for left, right in grid.spans.get(line, ()) for column in range(left, right + 1)}
        for line, row in zip(grid.lines[:_DEEPEST], grid.rows, strict=False)
    }
    for index, pair in enumerate(pairwise(grid.rows[:-1][:_DEEPEST])):
        line, width = grid.lines[index], max(map(len, pair))
        upper, lower = (row + [""] * (width - len(row)) for row in pair)
        if grid.lines[index + 1] != line + 1 or any(map(looks_numeric, upper + lower)):
            continue
        groups = merged[line] or _implied_groups(upper, lower)
        if names := _with_units(upper, lower) or _with_groups(upper, lower, groups):
            rows = [*grid.rows[:index], names, *grid.rows[index + 2 :]]
            return replace(grid, rows=rows, lines=grid.lines[:index] + grid.lines[index + 1 :]), {line + 1: groups}
        if filled(upper) > 2 and filled(upper) >= filled(lower):
            # This is the header, so what follows is data.
            break
    return grid, merged


def _implied_groups(upper: list[str], lower: list[str]) -> dict[int, str]:
    """A CSV file keeps only the first cell of a merged heading. Gaps in the second row show that it is one."""
    parts = [cell for cell in lower if cell]
    has_gaps = bool(upper[0]) and not lower[0] and filled(upper) > 2
    repeats = len(set(parts)) < len(parts) and filled(upper) > 1 and filled(lower) == len(lower)
    groups: dict[int, str] = {}
    for column in range(1, len(upper)) if has_gaps or repeats else ():
        if not upper[column] and lower[column] and lower[column - 1]:
            groups[column - 1] = groups[column] = groups.get(column - 1, upper[column - 1])
    return {column: name for column, name in groups.items() if name}


def _with_units(upper: list[str], lower: list[str]) -> list[str] | None:
    units = {column: cell for column, cell in enumerate(lower) if cell and cell != upper[column]}
    if not units or not all(upper[column] for column in units):
        return None
    if not all(is_unit(cell) or re.fullmatch(r"[(\[].*[)\]]|-", cell) for cell in units.values()):
        return None
    return [f"{name} ({units[n].strip('()[]')})" if n in units else name for n, name in enumerate(upper)]


def _with_groups(upper: list[str], lower: list[str], groups: dict[int, str]) -> list[str] | None:
    is_title = filled(upper) == 1 and 0 in groups
    if is_title or any(":" in cell for cell in upper) or sum(bool(lower[n]) for n in groups if n < len(lower)) < 2:
        return None
    names, uses = [], Counter(lower)
    for column, (above, below) in enumerate(zip(upper, lower, strict=True)):
        if column in groups:
            names.append(below if below and uses[below] == 1 else f"{groups[column]} {below}".strip())
        elif above and (joined := _with_units([above], [below])):
            names += joined
        elif above and below and above != below:
            return None
        else:
            names.append(above or below)
    return names
