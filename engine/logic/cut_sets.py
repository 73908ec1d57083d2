"""Minimal cut sets, counted and ranked without being listed.

With negation, a cut set is a smallest set of variables that makes the root true while all others are false.
"""

import heapq
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .circuit import Circuit
from .diagrams import Progress, TooLarge, attempt, search
from .minimise import minimal_solutions
from .orders import Layout
from .recent import Recent
from .solution import Floats, Solution

_QUICK_ROOMS = (1 << 12, 1 << 16, 1 << 20)
_ROOMS = (*_QUICK_ROOMS, 1 << 22, 1 << 24)
_MOST_UNION_STEPS = 150_000
_UNION_BUDGET = 1 << 21
_found: Recent[CutSets] = Recent(32)


class _Lead(NamedTuple):
    """The sets below a node, each joined to some members. Leads sort with the most probable first."""

    negated_best: float
    node: int
    members: tuple[int, ...]
    product: float


def minimal_cut_sets(circuit: Circuit, root: int, progress: Progress = None, quick: bool = False) -> CutSets:
    def find() -> CutSets:
        solution = search(circuit, [root]).without_modules(progress, quick)
        for room in _QUICK_ROOMS if quick else _ROOMS:
            sets, top = minimal_solutions(solution.level, solution.high, solution.low, int(solution.roots[0]), room)
            if top >= 0:
                return CutSets(circuit, root, solution, sets.tolist(), top)
            if progress:
                progress("Finding the minimal cut sets")
        raise TooLarge

    return _found.get((circuit.fingerprint(), root), find)


class CutSets:
    def __init__(self, circuit: Circuit, root: int, solution: Solution, sets: list[list[int]], top: int) -> None:
        self._circuit, self._root, self._solution, self._top = circuit, root, solution, top
        order = solution.order.tolist()
        # Each node is (variable, the sets with it, the sets without it); 0 is no set and 1 the empty set.
        self._nodes = [(-1, 0, 0), (-1, 0, 0), *((order[level], high, low) for level, high, low in sets[2:])]

    @cached_property
    def coherent(self) -> bool:
        circuit = self._circuit
        return all(circuit.nodes[node].operator not in ("not", "xor") for node in circuit.below([self._root]))

    def _count(self, shift: int) -> tuple[int, int]:
        """The lowest order, and the counts from that order up as digits of `shift` bits. With 0 bits, their sum.

        In a deep diagram these integers are long, so each is dropped after its last use.
        """
        last_use = {child: node for node, (_, high, low) in enumerate(self._nodes) for child in (high, low)}
        counts = {0: (0, 0), 1: (0, 1)}
        for node, (_, high, low) in enumerate(self._nodes[2:], start=2):
            order, packed = counts[high]
            order += 1
            if low:
                other_order, other = counts[low]
                lowest = min(order, other_order)
                packed = (packed << shift * (order - lowest)) + (other << shift * (other_order - lowest))
                order = lowest
            counts[node] = order, packed
            for child in (high, low):
                if last_use[child] == node:
                    counts.pop(child, None)
        return counts[self._top]

    @cached_property
    def count(self) -> int:
        return self._count(0)[1]

    @cached_property
    def by_order(self) -> tuple[int, ...]:
        """From order 1. The counts of all orders are summed together, as the digits of one large integer."""
        width = max(1, self.count.bit_length())
        lowest, packed = self._count(width)
        digits = [(packed >> start) & ((1 << width) - 1) for start in range(0, packed.bit_length(), width)]
        from_order_zero = [0] * lowest + digits
        return tuple(from_order_zero[1:])

    def most_probable(self, values: Floats, wanted: int) -> list[tuple[tuple[int, ...], float]]:
        """The cut sets with the largest product of their variables' values, largest first."""
        value, best = values.tolist(), [-1.0, 1.0]
        for variable, high, low in self._nodes[2:]:
            best.append(max(value[variable] * best[high], best[low]))
        found: list[tuple[tuple[int, ...], float]] = []
        waiting = [_Lead(0.0, self._top, (), 1.0)] if self._top else []
        while waiting and len(found) < wanted:
            # Following the best branch to its end yields one set for each pop, however many are tied.
            missing = wanted - len(found)
            members, product, leads = self._follow(heapq.heappop(waiting), value, best, missing)
            found.append((tuple(sorted(members)), product))
            for lead in leads:
                heapq.heappush(waiting, lead)
            if len(waiting) > 2 * missing:
                waiting = heapq.nsmallest(missing, waiting)
        return sorted(found, key=lambda entry: (-entry[1], len(entry[0]), entry[0]))

    def _follow(
        self, lead: _Lead, value: list[float], best: list[float], most_leads: int
    ) -> tuple[list[int], float, list[_Lead]]:
        """A lead's best set, its product, and the best of the branches passed on the way."""
        node, members, product = lead.node, list(lead.members), lead.product
        # Members are copied only for the branches that are kept: for all, a long set would need its length squared.
        passed: list[tuple[float, int, int, tuple[int, ...], float]] = []
        while node > 1:
            variable, high, low = self._nodes[node]
            with_it = product * value[variable]
            if value[variable] * best[high] < best[low]:
                passed.append((-with_it * best[high], high, len(members), (variable,), with_it))
                node = low
            else:
                if low:
                    passed.append((-product * best[low], low, len(members), (), product))
                members.append(variable)
                node, product = high, with_it
        if len(passed) > most_leads:
            last_kept = sorted(branch[:2] for branch in passed)[most_leads - 1]
            passed = [branch for branch in passed if branch[:2] <= last_kept]
        leads = [_Lead(rank, at, (*members[:shared], *own), so_far) for rank, at, shared, own, so_far in passed]
        return members, product, leads

    @cached_property
    def unions(self) -> Solution | None:
        """One root for each variable: the root is true and a cut set that holds the variable has occurred.

        None where that is too costly to solve exactly.
        """
        if len(self._nodes) * len(self._solution.order) > _MOST_UNION_STEPS:
            return None
        circuit = self._circuit.copy()
        variables = circuit.variable_nodes

        def occurred(variable: int, with_it: int, without_it: int) -> int:
            return circuit.any_of([circuit.all_of([variables[variable], with_it]), without_it])

        any_set = [circuit.FALSE, circuit.TRUE]
        for variable, high, low in self._nodes[2:]:
            any_set.append(occurred(variable, any_set[high], any_set[low]))
        roots = [circuit.FALSE] * len(variables)
        for held in self._solution.order.tolist():
            holding = [circuit.FALSE, circuit.FALSE]
            for variable, high, low in self._nodes[2:]:
                holding.append(occurred(variable, (any_set if variable == held else holding)[high], holding[low]))
            roots[held] = holding[self._top] if self.coherent else circuit.all_of([self._root, holding[self._top]])
        order = tuple(
            variables[variable] for variable in dict.fromkeys([*self._solution.order.tolist(), *range(len(variables))])
        )
        layout = Layout(order, ((-1, len(order)),))
        return (
            attempt(circuit, roots, layout, 1 << 14).solution or attempt(circuit, roots, layout, _UNION_BUDGET).solution
        )

    def sums_holding(self, values: Floats) -> Floats:
        """For each variable, the sum of the products of the cut sets that hold it: an upper bound on their union."""
        value, below = values.tolist(), [0.0, 1.0]
        for variable, high, low in self._nodes[2:]:
            below.append(value[variable] * below[high] + below[low])
        above, sums = [0.0] * len(below), [0.0] * len(value)
        above[self._top] = 1.0
        for node in range(len(below) - 1, 1, -1):
            variable, high, low = self._nodes[node]
            above[high] += above[node] * value[variable]
            above[low] += above[node]
            sums[variable] += above[node] * value[variable] * below[high]
        return np.array(sums)
