"""The compiled loops over a flat decision diagram.

They release the interpreter lock and start no threads of their own: numba's parallel mode aborts the process when two
browser tabs compute at once.
"""

import numpy as np
from numba import njit
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int32]
LANES = 32


@njit(cache=True, nogil=True)
def node_probabilities(level: Ints, high: Ints, low: Ints, chance: Floats) -> Floats:
    value = np.empty(len(level))
    value[0], value[1] = 0.0, 1.0
    for node in range(2, len(level)):
        p = chance[level[node]]
        value[node] = p * value[high[node]] + (1 - p) * value[low[node]]
    return value


@njit(cache=True, nogil=True)
def assign_slots(level: Ints, high: Ints, low: Ints, roots: Ints, order: Ints) -> tuple[Ints, Ints, int]:
    """Rows of (target slot, variable, high slot, low slot), the roots' slots, and the number of slots.

    A slot is reused once its node's last parent is done, which keeps the working set in the processor's cache.
    """
    count = len(level)
    last_parent = np.zeros(count, np.int32)
    for node in range(2, count):
        last_parent[high[node]] = last_parent[low[node]] = node
    for root in roots:
        last_parent[root] = -1
    last_parent[0] = last_parent[1] = -1
    slot, free = np.zeros(count, np.int32), np.empty(count, np.int32)
    slot[1] = 1
    program = np.empty((count - 2, 4), np.int32)
    slots, freed = 2, 0
    for node in range(2, count):
        if freed:
            freed -= 1
            slot[node] = free[freed]
        else:
            slot[node] = slots
            slots += 1
        row = program[node - 2]
        row[0], row[1], row[2], row[3] = slot[node], order[level[node]], slot[high[node]], slot[low[node]]
        for child in (high[node], low[node]):
            if last_parent[child] == node:
                free[freed] = slot[child]
                freed += 1
    root_slots = np.empty(len(roots), np.int32)
    for position in range(len(roots)):
        root_slots[position] = slot[roots[position]]
    return program, root_slots, slots


@njit(cache=True, nogil=True)
def batch_probabilities(program: Ints, root_slots: Ints, slots: int, chances: Floats) -> Floats:
    variables, samples = chances.shape
    result = np.empty((len(root_slots), samples))
    value, block = np.zeros((slots, LANES)), np.zeros((variables, LANES))
    for lane in range(LANES):
        value[1, lane] = 1.0
    for start in range(0, samples, LANES):
        width = min(LANES, samples - start)
        for variable in range(variables):
            for lane in range(width):
                block[variable, lane] = chances[variable, start + lane]
        for row in range(len(program)):
            target, p = value[program[row, 0]], block[program[row, 1]]
            high, low = value[program[row, 2]], value[program[row, 3]]
            for lane in range(LANES):
                target[lane] = p[lane] * high[lane] + (1 - p[lane]) * low[lane]
        for root in range(len(root_slots)):
            for lane in range(width):
                result[root, start + lane] = value[root_slots[root], lane]
    return result


@njit(cache=True, nogil=True)
def batch_rates(program: Ints, root_slots: Ints, slots: int, chances: Floats, frequencies: Floats) -> Floats:
    """Forward differentiation of the probability along the frequencies."""
    samples = chances.shape[1]
    result = np.empty((len(root_slots), samples))
    value, rate = np.zeros(slots), np.zeros(slots)
    value[1] = 1.0
    for sample in range(samples):
        for row in range(len(program)):
            target, variable, high, low = program[row, 0], program[row, 1], program[row, 2], program[row, 3]
            p = chances[variable, sample]
            value[target] = p * value[high] + (1 - p) * value[low]
            own = frequencies[variable, sample] * (value[high] - value[low])
            rate[target] = own + p * rate[high] + (1 - p) * rate[low]
        for root in range(len(root_slots)):
            result[root, sample] = rate[root_slots[root]]
    return result


@njit(cache=True, nogil=True)
def _add_to_levels(spans: Floats, first: int, stop: int, amount: float) -> None:
    """Add to a run of levels in a segment tree. A running sum would subtract, and leave noise where zero is right."""
    first, stop = first + len(spans) // 2, stop + len(spans) // 2
    while first < stop:
        if first & 1:
            spans[first] += amount
            first += 1
        if stop & 1:
            stop -= 1
            spans[stop] += amount
        first, stop = first // 2, stop // 2


@njit(cache=True, nogil=True)
def conditionals(
    level: Ints, high: Ints, low: Ints, roots: Ints, weights: Floats, chance: Floats, value: Floats
) -> Floats:
    """Rows of absent, present and slope, by level. Paths that skip a level count toward it whatever its state."""
    levels = len(chance)
    reach, skipping, found = np.zeros(len(level)), np.zeros(2 * levels), np.zeros((3, levels))
    for position, root in enumerate(roots):
        reach[root] += weights[position]
        _add_to_levels(skipping, 0, level[root], weights[position] * value[root])
    for node in range(len(level) - 1, 1, -1):
        here = level[node]
        found[0, here] += reach[node] * value[low[node]]
        found[1, here] += reach[node] * value[high[node]]
        found[2, here] += reach[node] * (value[high[node]] - value[low[node]])
        for child, p in ((high[node], chance[here]), (low[node], 1 - chance[here])):
            reach[child] += reach[node] * p
            _add_to_levels(skipping, here + 1, level[child], reach[node] * p * value[child])
    for span in range(2, 2 * levels):
        skipping[span] += skipping[span // 2]
    for here in range(levels):
        found[0, here] += skipping[levels + here]
        found[1, here] += skipping[levels + here]
    return found
