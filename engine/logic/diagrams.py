"""From a circuit to a binary decision diagram, within a budget of nodes."""

import operator
import tempfile
import time
from collections.abc import Callable, Sequence
from functools import reduce
from pathlib import Path

import numpy as np
from oxidd.bdd import BDDFunction, BDDManager
from oxidd.util import DDMemoryError

from .circuit import Circuit, Node
from .orders import candidate_orders
from .recent import Recent
from .solution import Solution

Progress = Callable[[str], None] | None
"""Told what a long solve is doing, a few times a second. It may raise to cancel."""

NODE_BUDGETS = (1 << 14, 1 << 17, 1 << 20, 1 << 22, 1 << 24)
# oxidd recurses once per variable, and overflows the stack some way above this.
MOST_VARIABLES = 50_000
_FOLDS = {"and": operator.and_, "or": operator.or_, "xor": operator.xor}
_solved: Recent[Solution | None] = Recent(32)


class TooLarge(Exception):
    """The exact answer needs more than the budget allows."""


def solve(circuit: Circuit, roots: Sequence[int], progress: Progress = None) -> Solution:
    """The roots' decision diagram. Equal circuits are solved once, so changing a number costs no new solve."""
    solution = _solved.get((circuit.fingerprint(), tuple(roots)), lambda: _search(circuit, roots, progress))
    if solution is None:
        raise TooLarge
    return solution


def _search(circuit: Circuit, roots: Sequence[int], progress: Progress) -> Solution | None:
    if len(circuit.variable_nodes) > MOST_VARIABLES:
        return None
    orders = candidate_orders(circuit, roots)
    for budget in NODE_BUDGETS:
        for order in orders:
            if solution := attempt(circuit, roots, order, budget, progress):
                return solution
    return None


def attempt(
    circuit: Circuit, roots: Sequence[int], order: Sequence[int], budget: int, progress: Progress = None
) -> Solution | None:
    """The diagram in one variable order; None if it outgrows the budget."""
    manager = BDDManager(budget, budget // 2, 1)
    manager.add_vars(len(order))
    levels = {variable: level for level, variable in enumerate(order)}
    needed = circuit.below(roots)
    last_use = {child: position for position in needed for child in circuit.nodes[position].inputs}
    last_use |= dict.fromkeys(roots, -1)
    functions: dict[int, BDDFunction] = {}
    reported = time.monotonic()
    try:
        for done, position in enumerate(needed):
            node = circuit.nodes[position]
            functions[position] = _function(manager, node, [functions[child] for child in node.inputs], levels)
            for child in node.inputs:
                if last_use[child] == position:
                    functions.pop(child, None)
            if progress and time.monotonic() - reported > 0.25:
                progress(f"Solving the logic: step {done:,} of {len(needed):,}, with room for {budget:,} nodes")
                reported = time.monotonic()
    except DDMemoryError:
        return None
    return _flatten(manager, [functions[root] for root in roots], order)


def _function(manager: BDDManager, node: Node, inputs: list[BDDFunction], levels: dict[int, int]) -> BDDFunction:
    if node.operator == "constant":
        return manager.true() if node.number else manager.false()
    if node.operator == "variable":
        return manager.var(levels[node.number])
    if node.operator == "not":
        return ~inputs[0]
    # Adding inputs from the bottom of the diagram up keeps a wide gate linear.
    inputs.sort(key=lambda function: -(function.node_level() or 0))
    if node.operator != "at_least":
        return reduce(_FOLDS[node.operator], inputs)
    reached = [manager.true()] + [manager.false()] * node.number
    for function in inputs:
        for count in range(node.number, 0, -1):
            reached[count] = function.ite(reached[count - 1], reached[count])
    return reached[-1]


def _flatten(manager: BDDManager, roots: list[BDDFunction], order: Sequence[int]) -> Solution:
    """Read the diagram through DDDMP text, which is far quicker than walking it node by node from Python."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "diagram"
        manager.export_dddmp(path, [manager.false(), manager.true(), *roots], ascii=True)
        head, _, body = path.read_bytes().partition(b".nodes\n")
    fields = {line.split()[0]: line.split()[1:] for line in head.splitlines()}
    false, true, *root_ids = map(int, fields[b".rootids"])
    # After the two terminals, each line is: id, position among the variables in use, high child, low child.
    lines = body.removesuffix(b".end\n").split(b"\n", 2)[2]
    table = np.fromstring(lines, np.int32, sep=" ").reshape(-1, 4) if lines else np.empty((0, 4), np.int32)
    position = np.arange(-1, len(table) + 2, dtype=np.int32)
    position[false], position[true] = 0, 1
    used = np.array([order[int(level)] for level in fields.get(b".ids", [])], np.int32)
    return Solution(
        order=used,
        level=np.concatenate([np.full(2, len(used), np.int32), table[:, 1]]),
        high=np.concatenate([np.arange(2, dtype=np.int32), position[table[:, 2]]]),
        low=np.concatenate([np.arange(2, dtype=np.int32), position[table[:, 3]]]),
        roots=position[root_ids],
    )
