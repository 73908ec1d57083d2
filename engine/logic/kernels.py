"""The compiled loops over a flat decision diagram.

They release the interpreter lock and start no threads of their own: numba's parallel mode aborts the process when two
browser tabs compute at once.
"""

import numpy as np
from numba import uint64
from numpy.typing import NDArray

from .compiling import kernel

Floats = NDArray[np.float64]
Ints = NDArray[np.int32]
LANES = 32


@kernel()
def node_probabilities(level: Ints, high: Ints, low: Ints, sources: Ints, odds: Floats) -> Floats:
    """It fills in the modules' rows of `odds` on the way."""
    value = np.empty(len(level))
    value[0], value[1] = 0.0, 1.0
    for node in range(2, len(level)):
        here = level[node]
        if sources[here, 0] >= 0:
            odds[here, 0] = value[sources[here, 0]]
            odds[here, 1] = value[sources[here, 1]] if sources[here, 1] >= 0 else 1 - odds[here, 0]
        value[node] = odds[here, 0] * value[high[node]] + odds[here, 1] * value[low[node]]
    return value


@kernel()
def assign_slots(level: Ints, high: Ints, low: Ints, roots: Ints, order: Ints, sources: Ints) -> tuple[Ints, Ints, int]:
    """Rows of slots (target, p, 1 - p or -1, high, low), the roots' slots, and the number of slots.

    Slot 2 + level holds that level's variable. The others are reused once their node's last parent is done, which keeps
    the working set in the processor's cache.
    """
    count = len(level)
    last_parent = np.zeros(count, np.int32)
    for node in range(2, count):
        last_parent[high[node]] = last_parent[low[node]] = node
    for kept in np.concatenate((roots, sources.ravel())):
        last_parent[max(kept, 0)] = -1
    last_parent[0] = last_parent[1] = -1
    slot, free = np.zeros(count, np.int32), np.empty(count, np.int32)
    slot[1] = 1
    program = np.empty((count - 2, 5), np.int32)
    slots, freed = 2 + len(order), 0
    for node in range(2, count):
        if freed:
            freed -= 1
            slot[node] = free[freed]
        else:
            slot[node] = slots
            slots += 1
        row, true, false = program[node - 2], sources[level[node], 0], sources[level[node], 1]
        row[0], row[3], row[4] = slot[node], slot[high[node]], slot[low[node]]
        row[1], row[2] = slot[true] if true >= 0 else 2 + level[node], slot[false] if false >= 0 else -1
        for child in (high[node], low[node]):
            if last_parent[child] == node:
                free[freed] = slot[child]
                freed += 1
    return program, slot[roots], slots


@kernel(fastmath={"contract"})
def batch_probabilities(program: Ints, root_slots: Ints, slots: int, order: Ints, chances: Floats) -> Floats:
    samples = chances.shape[1]
    result = np.empty((len(root_slots), samples))
    # Starting on a cache line keeps each vector load within one. Unsigned positions spare a test for negative ones.
    padded = np.zeros(slots * LANES + 8)
    value = padded[-padded.ctypes.data % 64 // 8 :]
    value[LANES : 2 * LANES] = 1.0
    for start in range(0, samples, LANES):
        width = min(LANES, samples - start)
        for level in range(len(order)):
            if order[level] >= 0:
                for lane in range(width):
                    value[uint64((2 + level) * LANES + lane)] = chances[uint64(order[level]), uint64(start + lane)]
        for row in range(len(program)):
            target, p = uint64(program[row, 0] * LANES), uint64(program[row, 1] * LANES)
            high, low = uint64(program[row, 3] * LANES), uint64(program[row, 4] * LANES)
            if program[row, 2] < 0:
                for n in range(uint64(LANES)):
                    value[target + n] = value[p + n] * value[high + n] + (1 - value[p + n]) * value[low + n]
            else:
                q = uint64(program[row, 2] * LANES)
                for n in range(uint64(LANES)):
                    value[target + n] = value[p + n] * value[high + n] + value[q + n] * value[low + n]
        for root in range(len(root_slots)):
            for lane in range(width):
                result[root, start + lane] = value[root_slots[root] * LANES + lane]
    return result


@kernel()
def batch_rates(
    program: Ints, root_slots: Ints, slots: int, order: Ints, chances: Floats, frequencies: Floats
) -> Floats:
    """Forward differentiation of the probability along the frequencies."""
    samples = chances.shape[1]
    result = np.empty((len(root_slots), samples))
    lanes = max(1, min(LANES, samples))
    value, rate = np.zeros(slots * lanes), np.zeros(slots * lanes)
    value[lanes : 2 * lanes] = 1.0
    complement = np.empty(lanes)
    for start in range(0, samples, lanes):
        width = min(lanes, samples - start)
        for level in range(len(order)):
            if order[level] >= 0:
                for lane in range(width):
                    slot, variable, sample = (
                        uint64((2 + level) * lanes + lane),
                        uint64(order[level]),
                        uint64(start + lane),
                    )
                    value[slot], rate[slot] = chances[variable, sample], frequencies[variable, sample]
        for row in range(len(program)):
            target, p = uint64(program[row, 0] * lanes), uint64(program[row, 1] * lanes)
            high, low = uint64(program[row, 3] * lanes), uint64(program[row, 4] * lanes)
            q, has_own = uint64(max(0, program[row, 2]) * lanes), program[row, 2] >= 0
            for n in range(uint64(width)):
                complement[n] = value[q + n] if has_own else 1 - value[p + n]
            for n in range(uint64(width)):
                slope = rate[p + n] * (value[high + n] - value[low + n])
                rate[target + n] = slope + value[p + n] * rate[high + n] + complement[n] * rate[low + n]
            for n in range(uint64(width)):
                value[target + n] = value[p + n] * value[high + n] + complement[n] * value[low + n]
        for root in range(len(root_slots)):
            for lane in range(width):
                result[root, start + lane] = rate[root_slots[root] * lanes + lane]
    return result


@kernel()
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


@kernel()
def conditionals(
    level: Ints,
    high: Ints,
    low: Ints,
    sources: Ints,
    parts: Ints,
    roots: Ints,
    weights: Floats,
    odds: Floats,
    value: Floats,
) -> Floats:
    """Rows of absent, present and slope, by level. Paths that skip a level count toward it whatever its state."""
    levels = len(odds)
    reach, skipping, found = np.zeros(len(level)), np.zeros(2 * levels), np.zeros((3, levels))
    node, start = len(level) - 1, 0
    for part in range(len(parts)):
        module, stop = parts[part, 0], parts[part, 1]
        # Seen from a module, the sum is its value with the module false and true, weighted by the odds of those.
        if module < 0:
            seeds, amounts = roots, weights
        elif sources[module, 1] >= 0:
            seeds, amounts = sources[module], np.array([found[1, module], found[0, module]])
        else:
            seeds, amounts = np.array([sources[module, 0], 1], np.int32), np.array([found[2, module], found[0, module]])
        for position, seed in enumerate(seeds):
            reach[seed] += amounts[position]
            _add_to_levels(skipping, start, min(level[seed], stop), amounts[position] * value[seed])
        while node > 1 and level[node] < stop:
            here = level[node]
            found[0, here] += reach[node] * value[low[node]]
            found[1, here] += reach[node] * value[high[node]]
            found[2, here] += reach[node] * (value[high[node]] - value[low[node]])
            for child, p in ((high[node], odds[here, 0]), (low[node], odds[here, 1])):
                reach[child] += reach[node] * p
                _add_to_levels(skipping, here + 1, min(level[child], stop), reach[node] * p * value[child])
            node -= 1
        for here in range(start, stop):
            span = levels + here
            while span:
                found[0, here] += skipping[span]
                found[1, here] += skipping[span]
                span //= 2
        start = stop
    return found
