"""What is kept beside a study for its sheets: typed cells that it could not take, and rows' earlier ids."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import count

from pydantic import BaseModel

from .base import Address


class Held(BaseModel):
    """A typed cell that is not in the study."""

    sheet: Address
    row: str
    column: str
    text: str
    reason: str
    theirs: str | None = None
    """What another tab has put there instead."""
    place: str = ""
    alternative: str = ""
    before: str | None = None
    """For a new row: where it goes."""
    revision: int = 0
    alone: bool = False
    """Whether the edit that it came with changed nothing else."""


class Desk(BaseModel):
    """What is kept beside a study, for its sheets."""

    held: list[Held] = []
    aliases: list[tuple[Address, str, str]] = []
    """Rows whose ids have changed: the sheet, the old id, and the new."""

    def aliases_in(self, address: Address) -> dict[str, str]:
        return {old: new for sheet, old, new in self.aliases if sheet == address}

    def held_in(self, address: Address) -> list[Held]:
        return [one for one in self.held if one.sheet == address]


class HeldCells:
    """A desk's held cells in their order, with those of one sheet to be found by their rows."""

    def __init__(self, held: Iterable[Held], address: Address) -> None:
        self._address, self._numbers = address, count()
        self._cells: dict[int, Held] = {}
        self._by_row: dict[str, list[int]] = defaultdict(list)
        self.add(*held)

    def __iter__(self) -> Iterator[Held]:
        return iter(self._cells.values())

    def add(self, *cells: Held) -> None:
        for cell, number in zip(cells, self._numbers, strict=False):
            self._cells[number] = cell
            if cell.sheet == self._address:
                self._by_row[cell.row].append(number)

    def in_row(self, row: str) -> list[Held]:
        return [self._cells[number] for number in self._by_row[row]]

    def take(self, row: str, is_wanted: Callable[[Held], bool]) -> list[Held]:
        taken = [self._cells.pop(number) for number in self._by_row[row] if is_wanted(self._cells[number])]
        self._by_row[row] = [number for number in self._by_row[row] if number in self._cells]
        return taken

    def follow(self, old_row: str, new_row: str) -> None:
        """A row's id has changed."""
        numbers = self._by_row.pop(old_row, [])
        for number in numbers:
            self._cells[number] = self._cells[number].model_copy(update={"row": new_row})
        self._by_row[new_row] = sorted((*self._by_row[new_row], *numbers))
