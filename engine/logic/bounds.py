"""Lower and upper bounds for logic that is too large to solve exactly.

Each gate gets two decision diagrams of limited width: one implies the gate, and the gate implies the other. Where a
level has too many nodes, those that matter least become false in the first and true in the second. So the bounds are
certain, not statistical.
"""

import time
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from .circuit import Node
from .compiling import kernel
from .deep_stack import REPORT_SECONDS
from .diagrams import Progress, Search, TooLarge
from .recent import Recent
from .solution import Floats, Ints

_WORK, _NARROWEST, _WIDEST = 1e9, 8, 2048
_BOTTOM = 1 << 30
_found: Recent[tuple[Floats, Floats]] = Recent(16)


class _Diagram(NamedTuple):
    nodes: Ints
    """Rows of (level, high, low), after false and true."""
    value: Floats
    root: int
    exact: bool = True


Pair = tuple[_Diagram, _Diagram]
"""A gate's lower diagram and its upper one."""


def _constant(true: bool) -> _Diagram:
    return _Diagram(np.array([[_BOTTOM, 0, 0], [_BOTTOM, 1, 1]], np.int32), np.array([0.0, 1.0]), int(true))


@kernel()
def _place(rows: Ints, table: Ints, first: int, second: int, third: int) -> int:
    """Where in a hash table this row is, or would go."""
    mixed = first * 0x1E3779B97F4A7C15 + second * 0x42B2AE3D27D4EB4F + third * 0x165667B19E3779F9
    place = (mixed >> 29) & (len(table) - 1)
    while table[place]:
        row = table[place]
        if rows[row, 0] == first and rows[row, 1] == second and rows[row, 2] == third:
            break
        place = (place + 1) & (len(table) - 1)
    return place


@kernel()
def _product(
    a: Ints,
    a_value: Floats,
    a_root: int,
    b: Ints,
    b_value: Floats,
    b_root: int,
    decisive: int,
    dropped: int,
    width: int,
    chance: Floats,
) -> tuple[Ints, Floats, int, bool]:
    """AND (`decisive` is 0) or OR (1), level by level. Pairs beyond the width become the constant `dropped`."""
    top, bottom = min(a[a_root, 0], b[b_root, 0]), max(a[2:, 0].max(), b[2:, 0].max())
    room = 4 + min(len(a) * len(b), 2 * width * (bottom - top + 1))
    table = np.zeros(2 << int(np.log2(room) + 1), np.int32)
    pairs, children, reach = np.empty((room, 3), np.int32), np.empty((room, 2), np.int32), np.empty(room)
    heads, following, visited = np.zeros(bottom - top + 1, np.int32), np.empty(room, np.int32), np.empty(room, np.int32)
    # The pairs of a level form a list: `heads` has its first and `following` each one's next. Pair 2 is the roots'.
    pairs[2, 0], pairs[2, 1], pairs[2, 2] = top, a_root, b_root
    reach[2] = 1.0
    heads[0], following[2] = 2, 0
    count, done, exact = 3, 0, True
    for level in range(top, bottom + 1):
        first, state = done, heads[level - top]
        while state:
            visited[done] = state
            state = following[state]
            done += 1
        if done - first > width:
            row, exact = visited[first:done], False
            p, q = a_value[pairs[row, 1]], b_value[pairs[row, 2]]
            guess = p + q - p * q if decisive else np.sqrt(p * q * np.minimum(p, q))
            row[:] = row[np.argsort(-reach[row] * (1 - guess if dropped else guess))]
            children[row[width:]] = dropped
        for state in visited[first : min(done, first + width)]:
            for side in range(2):
                u, v = pairs[state, 1], pairs[state, 2]
                if a[u, 0] == level:
                    u = a[u, 1 + side]
                if b[v, 0] == level:
                    v = b[v, 1 + side]
                if decisive in (u, v) or max(u, v) < 2:
                    children[state, side] = decisive if decisive in (u, v) else u
                    continue
                below = min(a[u, 0], b[v, 0])
                place = _place(pairs, table, below, u, v)
                if not table[place]:
                    pairs[count, 0], pairs[count, 1], pairs[count, 2], reach[count] = below, u, v, 0.0
                    following[count] = heads[below - top]
                    heads[below - top] = table[place] = count
                    count += 1
                children[state, side] = table[place]
                reach[table[place]] += reach[state] * (1 - chance[level] if side else chance[level])
    nodes, value, reduced, size = np.empty((count, 3), np.int32), np.empty(count), np.arange(count), 2
    nodes[:2], value[0], value[1] = a[:2], 0.0, 1.0
    table = np.zeros(2 << int(np.log2(count) + 1), np.int32)
    for state in visited[:done][::-1]:
        level, high, low = pairs[state, 0], reduced[children[state, 0]], reduced[children[state, 1]]
        place = _place(nodes, table, level, high, low)
        if high != low and not table[place]:
            nodes[size, 0], nodes[size, 1], nodes[size, 2] = level, high, low
            value[size] = chance[level] * value[high] + (1 - chance[level]) * value[low]
            table[place], size = size, size + 1
        reduced[state] = high if high == low else table[place]
    return nodes[:size].copy(), value[:size].copy(), reduced[2], exact


@kernel()
def _complement(nodes: Ints, chance: Floats) -> tuple[Ints, Floats]:
    flipped, value = nodes.copy(), np.ones(len(nodes))
    value[0] = 0.0
    for node in range(2, len(nodes)):
        for side in (1, 2):
            if nodes[node, side] < 2:
                flipped[node, side] = 1 - nodes[node, side]
        p = chance[nodes[node, 0]]
        value[node] = p * value[flipped[node, 1]] + (1 - p) * value[flipped[node, 2]]
    return flipped, value


class _Bounder:
    def __init__(self, levels: int, width: int) -> None:
        self.chance, self.width = np.zeros(levels), width

    def leaf(self, level: int, chance: float) -> Pair:
        self.chance[level] = chance
        single = _Diagram(
            np.array([*_constant(True).nodes, [level, 1, 0]], np.int32), np.array([0, 1, chance], float), 2
        )
        return (_constant(bool(chance)),) * 2 if chance in (0, 1) else (single, single)

    def _one(self, decisive: int, a: _Diagram, b: _Diagram, upper: int) -> _Diagram:
        if min(a.root, b.root) < 2:
            fixed, other = (a, b) if a.root < 2 else (b, a)
            return fixed if fixed.root == decisive else other._replace(exact=a.exact and b.exact)
        nodes, value, root, exact = _product(
            a.nodes, a.value, a.root, b.nodes, b.value, b.root, decisive, upper, self.width, self.chance
        )
        return _Diagram(nodes, value, root, exact and a.exact and b.exact)

    def join(self, decisive: int, a: Pair, b: Pair) -> Pair:
        lower = self._one(decisive, a[0], b[0], 0)
        return lower, lower if lower.exact else self._one(decisive, a[1], b[1], 1)

    def negation(self, pair: Pair) -> Pair:
        def flipped(diagram: _Diagram) -> _Diagram:
            nodes, value = _complement(diagram.nodes, self.chance)
            root = 1 - diagram.root if diagram.root < 2 else diagram.root
            return _Diagram(nodes, value, root, diagram.exact)

        return flipped(pair[1]), flipped(pair[0])

    def gate(self, node: Node, inputs: list[Pair]) -> Pair:
        both, either = partial(self.join, 0), partial(self.join, 1)
        if node.operator == "constant":
            return (_constant(bool(node.number)),) * 2
        if node.operator == "not":
            return self.negation(inputs[0])
        if node.operator == "at_least":
            reached = [(_constant(count == 0),) * 2 for count in range(node.number + 1)]
            for pair in inputs:
                reached[1:] = [either(now, both(pair, fewer)) for fewer, now in pairwise(reached)]
            return reached[-1]

        def differ(a: Pair, b: Pair) -> Pair:
            return either(both(a, self.negation(b)), both(self.negation(a), b))

        fold = differ if node.operator == "xor" else partial(self.join, int(node.operator == "or"))
        return _fold_in_pairs(fold, inputs)


def _fold_in_pairs(fold: Callable[[Pair, Pair], Pair], inputs: list[Pair]) -> Pair:
    """Neighbours first, then their results, so that most of the work is on small diagrams."""
    while len(inputs) > 1:
        folded = [fold(first, second) for first, second in zip(inputs[::2], inputs[1::2], strict=False)]
        if len(inputs) % 2:
            folded.append(inputs[-1])
        inputs = folded
    return inputs[0]


def bounds(
    search: Search, chances: Floats, progress: Progress = None, width: int | None = None
) -> tuple[Floats, Floats]:
    """For each root of a search that has failed. They are equal where nothing had to be dropped."""
    return _found.get((search, chances.tobytes(), width), lambda: _bounds(search, chances, progress, width))


def _bounds(search: Search, chances: Floats, progress: Progress, width: int | None) -> tuple[Floats, Floats]:
    circuit, layout = search.circuit, search.leader
    needed, levels = circuit.below(search.roots), {leaf: level for level, leaf in enumerate(layout.leaves)}
    steps = sum(len(node.inputs) * (node.number or 1) for node in map(circuit.nodes.__getitem__, needed))
    width = width or int(min(_WIDEST, _WORK / (1 + steps * layout.largest_part)))
    if width < _NARROWEST and steps > 1000:
        raise TooLarge
    last_use = {child: position for position in needed for child in circuit.nodes[position].inputs}
    last_use |= dict.fromkeys(search.roots, -1)
    bounder, pairs, reported = _Bounder(len(levels), width), dict[int, Pair](), time.monotonic()
    for done, position in enumerate(needed):
        node = circuit.nodes[position]
        if node.operator == "variable":
            pairs[position] = bounder.leaf(levels[position], chances[node.number])
            continue
        lower, _ = pairs[position] = bounder.gate(node, [pairs[child] for child in node.inputs])
        # Near 1, a module's complement would lose its precision as 1 - p.
        if position in levels and lower.exact and lower.value[lower.root] < 1 - 1e-6:
            pairs[position] = bounder.leaf(levels[position], lower.value[lower.root])
        for child in node.inputs:
            if last_use[child] == position:
                pairs.pop(child, None)
        if progress and time.monotonic() - reported > REPORT_SECONDS:
            progress(f"Too large to solve exactly, so finding bounds: step {done:,} of {len(needed):,}")
            reported = time.monotonic()
    low, high = np.array([[side.value[side.root] for side in pairs[root]] for root in search.roots]).T
    return low, high
