"""The minimal solutions of a decision diagram, as a zero-suppressed diagram of sets.

For a node that tests x: its minimal solutions are those of its low child, and x joined to those of its high child that
contain none of the former. oxidd has no such "without" operation, so the tables are our own.
"""

import numpy as np
from numpy.typing import NDArray

from .compiling import kernel

Ints = NDArray[np.int32]
_START, _HIGH_HALF_DONE, _HIGH_DONE, _LOW_DONE = range(4)


@kernel()
def _hash(first: int, second: int, third: int, size: int) -> int:
    mixed = first * 0x1E3779B97F4A7C15 + second * 0x42B2AE3D27D4EB4F + third * 0x165667B19E3779F9
    return ((mixed >> 29) ^ (mixed >> 7)) & (size - 1)


@kernel()
def _node(sets: Ints, table: Ints, used: Ints, level: int, high: int, low: int) -> int:
    """The one node with these parts; -1 if there is no room for it."""
    if high == 0:
        return low
    place = _hash(level, high, low, len(table))
    while table[place] != 0:
        node = table[place]
        if sets[node, 0] == level and sets[node, 1] == high and sets[node, 2] == low:
            return node
        place = (place + 1) & (len(table) - 1)
    if used[0] == len(sets):
        return -1
    node = used[0]
    table[place] = node
    sets[node, 0], sets[node, 1], sets[node, 2] = level, high, low
    used[0] += 1
    return node


@kernel()
def _without(sets: Ints, table: Ints, used: Ints, cache: Ints, stack: Ints, family: int, smaller: int) -> int:
    """The sets of `family` that contain no set of `smaller`. Stack rows are (family, smaller, stage, high result)."""
    top, result = 0, 0
    stack[0, 0], stack[0, 1], stack[0, 2] = family, smaller, _START
    while top >= 0:
        f, g, stage = stack[top, 0], stack[top, 1], stack[top, 2]
        if stage == _START:
            while f > 1 and sets[g, 0] < sets[f, 0]:
                g = stack[top, 1] = sets[g, 2]
            entry = _hash(f, g, 0, len(cache))
            if f <= 1 or g <= 1 or f == g:
                result, top = (0 if g == 1 or f == g else f), top - 1
                continue
            if cache[entry, 0] == f and cache[entry, 1] == g:
                result, top = cache[entry, 2], top - 1
                continue
        level_shared = sets[f, 0] == sets[g, 0]
        rest = sets[g, 2] if level_shared else g
        if stage == _LOW_DONE:
            result = _node(sets, table, used, sets[f, 0], stack[top, 3], result)
            if result < 0:
                return -1
            entry = _hash(f, g, 0, len(cache))
            cache[entry, 0], cache[entry, 1], cache[entry, 2] = f, g, result
            top -= 1
            continue
        if stage == _START and level_shared:
            stack[top, 2], stack[top + 1, 0], stack[top + 1, 1] = _HIGH_HALF_DONE, sets[f, 1], sets[g, 1]
        elif stage == _HIGH_DONE:
            stack[top, 3] = result
            stack[top, 2], stack[top + 1, 0], stack[top + 1, 1] = _LOW_DONE, sets[f, 2], rest
        else:
            with_variable = sets[f, 1] if stage == _START else result
            stack[top, 2], stack[top + 1, 0], stack[top + 1, 1] = _HIGH_DONE, with_variable, rest
        top += 1
        stack[top, 2] = _START
    return result


@kernel()
def minimal_solutions(level: Ints, high: Ints, low: Ints, root: int, room: int) -> tuple[Ints, int]:
    """Rows of (level, high, low) and the root among them; the root is -1 if `room` (a power of two) is too little."""
    sets, table = np.zeros((room, 3), np.int32), np.zeros(2 * room, np.int32)
    cache, stack = np.zeros((room, 3), np.int32), np.zeros((level[0] + 2, 4), np.int32)
    sets[0, 0] = sets[1, 0] = level[0]
    used, minimal = np.zeros(1, np.int32), np.zeros(len(level), np.int64)
    used[0], minimal[1] = 2, 1
    for node in range(2, len(level)):
        kept = _without(sets, table, used, cache, stack, minimal[high[node]], minimal[low[node]])
        minimal[node] = -1 if kept < 0 else _node(sets, table, used, level[node], kept, minimal[low[node]])
        if minimal[node] < 0:
            return sets, -1
    return _reachable(sets, minimal[root])


@kernel()
def _reachable(sets: Ints, root: int) -> tuple[Ints, int]:
    position = np.zeros(max(root + 1, 2), np.int32)
    position[root] = 1
    for node in range(root, 1, -1):
        if position[node]:
            position[sets[node, 1]] = position[sets[node, 2]] = 1
    position[0], position[1], count = 0, 1, 2
    for node in range(2, root + 1):
        if position[node]:
            position[node] = count
            sets[count, 0], sets[count, 1] = sets[node, 0], position[sets[node, 1]]
            sets[count, 2] = position[sets[node, 2]]
            count += 1
    return sets[:count].copy(), position[root]
