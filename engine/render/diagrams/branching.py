"""The lines on one side of a bow-tie as a tree: what they share is drawn once, and each question has one column."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field

from .barrier_lines import Item


@dataclass(eq=False)
class Stop:
    """An item on one or more neighbouring lines. The top event and the lines' ends are stops without an item."""

    item: Item | None = None
    before: Stop | None = None
    after: list[Stop] = field(default_factory=list)
    rows: list[int] = field(default_factory=list)
    column: int = -1

    def walk(self) -> Iterator[Stop]:
        """Each stop comes before those that follow it, and upper lines before lower ones."""
        yield self
        for stop in self.after:
            yield from stop.walk()

    def level(self, row_levels: Sequence[float]) -> float:
        """Its line runs midway between the first and the last branch of the next fork."""
        if not self.after:
            return row_levels[self.rows[0]]
        first = self.after[0].level(row_levels)
        return (first + self.after[-1].level(row_levels)) / 2 if self.after[1:] else first

    @property
    def is_shared(self) -> bool:
        return len(self.rows) > 1

    @property
    def first_free_column(self) -> int:
        """The column after the last fork on the way here. From there on, no other line runs down past this one."""
        stop = self
        while stop.before and stop.before.item and len(stop.before.after) == 1:
            stop = stop.before
        return stop.column + bool(stop.item and stop.item.question)


def branch(lines: Sequence[Sequence[Item]]) -> tuple[Stop, list[list[Stop]]]:
    """Join lines, each listed from the top event outward, for as long as they pass the same places.

    Returns the tree, and its stops in the groups that are drawn as one: a barrier, or all answers to a question.
    """
    root = Stop(rows=list(range(len(lines))))
    for row, items in enumerate(lines):
        stop = root
        for item in items:
            last = stop.after[-1].item if stop.after else None
            if not (last and item.place and last.place == item.place):
                stop.after.append(Stop(item, stop))
            stop = stop.after[-1]
            stop.rows.append(row)
        stop.after.append(Stop(None, stop, rows=[row]))
    return root, _in_columns(root)


def _in_columns(root: Stop) -> list[list[Stop]]:
    """Put each group in the first column that comes after all that leads to it, and is free on its rows."""
    groups: dict[Hashable, list[Stop]] = {}
    for stop in root.walk():
        if stop.item:
            groups.setdefault(stop.item.question.key if stop.item.question else stop, []).append(stop)
    taken: set[tuple[int, int]] = set()
    for group in sorted(groups.values(), key=lambda group: group[0].item.turn if group[0].item else 0):
        column = 1 + max(stop.before.column for stop in group if stop.before)
        rows = range(group[0].rows[0], group[-1].rows[-1] + 1)
        while any((column, row) in taken for row in rows):
            column += 1
        taken |= {(column, row) for row in rows}
        for stop in group:
            stop.column = column
    return list(groups.values())
