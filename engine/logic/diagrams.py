"""From a circuit to a binary decision diagram, within a budget of nodes."""

import operator
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from oxidd.bdd import BDDFunction, BDDManager
from oxidd.util import DDMemoryError

from .circuit import Circuit, Node
from .deep_stack import Checkpoint, NoStack, run_with_stack
from .export import as_arrays
from .orders import Layout, flattened, layouts
from .recent import Recent
from .simplify import simplified
from .solution import Solution

Progress = Callable[[str], None] | None
"""Told what a long solve is doing, a few times a second. It may raise to cancel."""

RACE = ((1 << 16, 6), (1 << 19, 6), (1 << 21, 2), (1 << 24, 2))
"""Each round's budget of nodes, and how many of the orders that got furthest take part."""
_QUICK_ROUNDS = 3
# oxidd recurses once per variable of a module. This keeps the stack that it needs within what every system gives.
_MOST_VARIABLES_TOGETHER = 100_000
_MOST_COLLECTIONS = 4
_FOLDS = {"and": operator.and_, "or": operator.or_, "xor": operator.xor}
_searches: Recent[Search] = Recent(32)


class TooLarge(Exception):
    """The exact answer needs more than the budget allows."""


@dataclass(frozen=True)
class Outcome:
    layout: Layout
    solution: Solution | None
    done: int = 0
    """How many gates were built."""


class Search:
    """The hunt for a good order for some roots. What has been tried is remembered, also after a cancelled solve."""

    def __init__(self, circuit: Circuit, roots: Sequence[int], nested: bool) -> None:
        self.circuit, self.roots = simplified(circuit, roots)
        self._nested = nested
        self._tried: dict[tuple[Layout, int], Outcome] = {}
        self._won: Outcome | None = None
        self._leader: Layout | None = None

    @property
    def leader(self) -> Layout:
        """The layout that has got furthest."""
        return self._leader or next(layouts(self.circuit, self.roots, self._nested))

    def _try(self, layout: Layout, budget: int, progress: Progress) -> Outcome:
        if (layout, budget) not in self._tried:
            self._tried[layout, budget] = attempt(self.circuit, self.roots, layout, budget, progress)
        return self._tried[layout, budget]

    def _race(self, progress: Progress, rounds: int) -> Outcome:
        field: Iterable[Layout] = layouts(self.circuit, self.roots, self._nested)
        for budget, places in RACE[:rounds]:
            outcomes, waiting = [], iter(field)
            for _, layout in zip(range(places), waiting, strict=False):
                outcomes.append(self._try(layout, budget, progress))
                if outcomes[-1].solution:
                    return outcomes[-1]
            field = [*(outcome.layout for outcome in sorted(outcomes, key=lambda one: -one.done)), *waiting]
            self._leader = field[0]
        raise TooLarge

    def solve(self, progress: Progress = None, quick: bool = False) -> Solution:
        """If `quick`, it gives up after a second or two."""
        self._won = self._won or self._race(progress, _QUICK_ROUNDS if quick else len(RACE))
        assert self._won.solution
        return self._won.solution

    @cached_property
    def smallest(self) -> Solution:
        """The smallest diagram of all the orders. It is worth the time when there is much to evaluate."""
        best = self.solve()
        if len(best.level) >= 1 << 19:
            return best
        for layout in layouts(self.circuit, self.roots, self._nested):
            other = attempt(self.circuit, self.roots, layout, 12 * len(best.level)).solution
            best = other if other and len(other.level) < len(best.level) else best
        return best

    def without_modules(self, progress: Progress = None, quick: bool = False) -> Solution:
        self.solve(progress, quick)
        assert self._won
        for budget, _ in RACE[: _QUICK_ROUNDS if quick else None]:
            if solution := self._try(flattened(self._won.layout), budget, progress).solution:
                return solution
        raise TooLarge


def search(circuit: Circuit, roots: Sequence[int], nested: bool = False) -> Search:
    """Equal circuits share one search, so changing a number costs no new solve.

    `nested` suits roots that lie below each other. Its solutions give no conditionals.
    """
    return _searches.get((circuit.fingerprint(), tuple(roots), nested), lambda: Search(circuit, roots, nested))


def attempt(circuit: Circuit, roots: Sequence[int], layout: Layout, budget: int, progress: Progress = None) -> Outcome:
    """The diagram in one variable order, unless it outgrows the budget."""
    if layout.largest_part > _MOST_VARIABLES_TOGETHER:
        return Outcome(layout, None)
    if progress and budget > 1 << 20:
        progress(f"Solving the logic, with room for {budget:,} nodes")
    needed = circuit.below(roots)
    budget = max(budget, 8 * len(needed))

    def report(done: int) -> None:
        if progress:
            progress(f"Solving the logic: step {done:,} of {len(needed):,}, with room for {budget:,} nodes")

    try:
        return run_with_stack(layout.largest_part, partial(_build, circuit, roots, needed, layout, budget), report)
    except NoStack:
        return Outcome(layout, None)


def _build(
    circuit: Circuit, roots: Sequence[int], needed: list[int], layout: Layout, budget: int, checkpoint: Checkpoint
) -> Outcome:
    """All of oxidd's objects live and die in here, on a stack that is deep enough."""
    manager = BDDManager(budget, budget // 4, 1)
    manager.add_vars(len(layout.leaves))
    levels = {leaf: level for level, leaf in enumerate(layout.leaves)}
    last_use = {child: position for position in needed for child in circuit.nodes[position].inputs}
    last_use |= dict.fromkeys(roots, -1)
    negated = set(circuit.below(at for at in needed if circuit.nodes[at].operator in ("not", "xor")))
    functions: dict[int, BDDFunction] = {}
    rails: dict[tuple[int, bool], BDDFunction] = {}
    done = 0
    try:
        for done, position in enumerate(needed):
            node = circuit.nodes[position]
            if node.operator != "variable":
                inputs = [functions[child] for child in node.inputs]
                functions[position] = _function(manager, node, inputs, partial(checkpoint, done))
                # A list that outlived the gate would keep its inputs' nodes from being collected.
                inputs.clear()
            if position in levels:
                if node.inputs:
                    rails[levels[position], True] = functions[position]
                if node.inputs and position in negated:
                    rails[levels[position], False] = ~functions[position]
                functions[position] = manager.var(levels[position])
            for child in node.inputs:
                if last_use[child] == position:
                    functions.pop(child, None)
            # An order can stay within the budget and still churn without end.
            if manager.gc_count() > _MOST_COLLECTIONS:
                return Outcome(layout, None, done)
            checkpoint(done)
    except DDMemoryError:
        return Outcome(layout, None, done)
    wanted = [*(functions[root] for root in roots), *rails.values()]
    level, high, low, found = as_arrays(manager, wanted, partial(checkpoint, done))
    sources = np.full((len(levels), 2), -1, np.int32)
    for (at, true), node_position in zip(rails, found[len(roots) :], strict=True):
        sources[at, 0 if true else 1] = node_position
    order = [-1 if circuit.nodes[leaf].inputs else circuit.nodes[leaf].number for leaf in layout.leaves]
    parts = np.array([(levels.get(module, -1), end) for module, end in layout.parts], np.int32)
    return Outcome(layout, Solution(np.array(order, np.int32), sources, parts, level, high, low, found[: len(roots)]))


def _function(
    manager: BDDManager, node: Node, inputs: list[BDDFunction], checkpoint: Callable[[], None]
) -> BDDFunction:
    if node.operator == "constant":
        return manager.true() if node.number else manager.false()
    if node.operator == "not":
        return ~inputs[0]
    # Adding inputs from the bottom of the diagram up keeps a wide gate linear.
    inputs.sort(key=lambda function: -(function.node_level() or 0))
    if node.operator != "at_least":
        result = inputs[0]
        for function in inputs[1:]:
            result = _FOLDS[node.operator](result, function)
            checkpoint()
        return result
    reached = [manager.true()] + [manager.false()] * node.number
    for seen, function in enumerate(inputs, start=1):
        # A lower count could no longer grow to k with the inputs that are left.
        lowest = max(1, node.number - (len(inputs) - seen))
        for count in reversed(range(lowest, min(node.number, seen) + 1)):
            reached[count] = function.ite(reached[count - 1], reached[count])
        checkpoint()
    return reached[-1]
