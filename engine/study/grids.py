"""Grids of names, such as a risk matrix's cells or a rule base's rules."""

from collections.abc import Sequence

Names = Sequence[Sequence[str]]


def carried_over(cells: Names, before: Names, after: Names) -> list[list[str]]:
    """The cells once the (rows, columns, possible contents) have changed. New ones are empty."""
    rows, columns = map(origins, before[:2], after[:2])
    renamed = renames(before[2], after[2])
    return [["" if r is None or c is None else renamed.get(cells[r][c], "") for c in columns] for r in rows]


def renames(before: Sequence[str], after: Sequence[str]) -> dict[str, str]:
    """What each name that is still there is now called."""
    return {before[old]: name for old, name in zip(origins(before, after), after, strict=True) if old is not None}


def origins(before: Sequence[str], after: Sequence[str]) -> list[int | None]:
    """Where each name came from: by the name, or by position where it was only renamed."""
    renamed = [len(before) <= len(after) and n < len(before) and before[n] not in after for n in range(len(after))]
    return [before.index(name) if name in before else n if renamed[n] else None for n, name in enumerate(after)]
