"""Grids of names, such as a risk matrix's cells or a rule base's rules."""

from collections.abc import Sequence

Names = Sequence[Sequence[str]]


def carried_over(cells: Names, before: Names, after: Names) -> list[list[str]]:
    """The cells once the (rows, columns, possible contents) have changed. New ones are empty."""
    rows, columns = map(origins, before[:2], after[:2], strict=True)
    renamed = renames(before[2], after[2])
    return [["" if r is None or c is None else renamed.get(cells[r][c], "") for c in columns] for r in rows]


def renames(before: Sequence[str], after: Sequence[str]) -> dict[str, str]:
    """What each name that is still there is now called."""
    return {before[old]: name for old, name in zip(origins(before, after), after, strict=True) if old is not None}


def origins(before: Sequence[str], after: Sequence[str]) -> list[int | None]:
    """Where each name came from: by the name, or by position where it was only renamed."""
    positions = {name: position for position, name in reversed(list(enumerate(before)))}
    lost = set(before) - set(after) if len(before) <= len(after) else set()
    renamed = {position for position, name in enumerate(before) if name in lost}
    return [positions.get(name, position if position in renamed else None) for position, name in enumerate(after)]
