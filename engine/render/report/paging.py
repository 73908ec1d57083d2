"""Sharing tables out over slides, so that small ones keep company and none is left with a few stray rows."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from .slide_tables import SlideTable

HEADING = 40
"""The height of a table's own heading, where the slide's title cannot be that."""
HALF_FULL = 0.55
_FOR_A_SPLIT, _FOR_A_JOIN, _FOR_BLANKNESS = 0.6, 0.15, 100


class Part(NamedTuple):
    """Some rows of one table."""

    position: int
    """That of its table."""
    start: int
    end: int


def least_height(tables: Sequence[SlideTable], parts: Sequence[Part]) -> float:
    return sum(tables[position].height(start, end) for position, start, end in parts) + HEADING * (len(parts) - 1)


def slack(tables: Sequence[SlideTable], parts: Sequence[Part]) -> float:
    return sum(tables[position].slack(end - start) for position, start, end in parts)


def paged(tables: Sequence[SlideTable], height: float) -> list[list[Part]]:
    """The breaks that cost least in all, found by dynamic programming as for the lines of a paragraph."""
    rows = [(position, row) for position, table in enumerate(tables) for row in range(len(table.rows))]
    costs, last_slides = [0.0] + [math.inf] * len(rows), dict[int, tuple[int, list[Part]]]()
    for first in range(len(rows)):
        parts: list[Part] = []
        for after in range(first + 1, len(rows) + 1):
            position, row = rows[after - 1]
            start = parts.pop().start if parts and parts[-1].position == position else row
            parts.append(Part(position, start, row + 1))
            if (least := least_height(tables, parts)) > height and after > first + 1:
                break
            cost = costs[first] + (1 - least / height) ** 2
            cost += _FOR_A_SPLIT * bool(parts[0].start) + _FOR_A_JOIN * (len(parts) - 1)
            cost += _FOR_BLANKNESS * (least + slack(tables, parts) < HALF_FULL * height * 1.2)
            if cost < costs[after]:
                costs[after], last_slides[after] = cost, (first, list(parts))
    slides, end = [], len(rows)
    while end:
        end, parts = last_slides[end]
        slides.append(parts)
    return slides[::-1]
