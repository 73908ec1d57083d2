"""What fault trees and bow-ties have in common: each measure is a weighted sum over Boolean roots."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property

import numpy as np

from ... import logic
from ...study.errors import BowknotError
from ...study.laws import Array, Values
from ...study.records import Model
from ..base import CompiledModel
from ..concerns import Concern
from ..influence import Influences
from ..progress import progress_listener
from .circuit import TreeLogic
from .influence import tree_influences
from .starts import Starts, starts_in
from .timeline import Measured, Timeline
from .warnings import tree_concerns, tree_warnings

_WORTH_A_BETTER_ORDER, _MANY_SAMPLES = 2e8, 100_000


class BeyondExact(BowknotError):
    """The logic is too large to solve exactly."""


def solved(search: logic.Search, model: Model) -> logic.Solution:
    try:
        return search.solve(progress_listener())
    except logic.TooLarge:
        raise BeyondExact(
            model.place,
            "its logic is too large to solve exactly, which this needs",
            "Only bounds on its results can be given. Analyse a part of it as a tree of its own, or simplify it.",
        ) from None


class TreeModel[M: Model](CompiledModel[M]):
    @property
    def top(self) -> str | None:
        """The node that starts the model."""
        raise NotImplementedError

    def build(
        self, switches: Values | None = None, also: Sequence[str] = (), as_states: bool = False, split: bool = False
    ) -> tuple[TreeLogic, list[int]]:
        """The circuit and its roots. It can `also` hold nodes from outside the model.

        With `as_states`, causes that start the model at their failure frequency are probabilities instead.
        `split` is as for `TreeLogic`.
        """
        raise NotImplementedError

    def logic_for(self, key: str) -> tuple[TreeModel[M], str]:
        """The model whose roots give a measure, and the key under which it weighs them."""
        return self, key

    def new_logic(
        self, tops: Iterable[str | None], switches: Values | None, starts: Starts | None, split: bool = False
    ) -> TreeLogic:
        return TreeLogic(self.study, tops, switches, starts, split)

    def weights(self, key: str, values: Values) -> dict[int, Array]:
        """For a measure: the weight of each root in it, by the root's position."""
        raise NotImplementedError

    def weight_influences(self, key: str, signed: Callable[[str], bool]) -> dict[int, tuple[Influences, bool]]:
        """By the root's position: what bears on its weight, and whether the weight is never negative."""
        return {0: ({}, True)}

    def influences(self, key: str, signed: Callable[[str], bool]) -> Influences | None:
        tree, roots = self.built
        if any(variable.kind == "adjustment" for variable in tree.variables):
            return None
        return tree_influences(
            tree, self.timeline.varies, [(roots[at], *term) for at, term in self.weight_influences(key, signed).items()]
        )

    @property
    def by_frequency(self) -> bool:
        """Whether the roots' values are frequencies rather than probabilities."""
        return self.top in self.frequency_nodes

    @cached_property
    def starts(self) -> Starts:
        return starts_in(self.study)[self.model.id]

    @cached_property
    def frequency_nodes(self) -> frozenset[str]:
        return self.study.frequency_nodes | self.starts.nodes

    @cached_property
    def built(self) -> tuple[TreeLogic, list[int]]:
        return self.build()

    @cached_property
    def timeline(self) -> Timeline:
        return Timeline(self.built[0])

    def measuring(self, solution: logic.Solution) -> Measured:
        """Each root's value in the model's own terms: a frequency or a probability."""
        return solution.rates if self.by_frequency else lambda chances, _: solution.probabilities(chances)

    @cached_property
    def search(self) -> logic.Search:
        tree, roots = self.built
        return logic.search(tree.circuit, roots)

    @cached_property
    def solution(self) -> logic.Solution:
        return solved(self.search, self.model)

    def solve(self, tree: TreeLogic, roots: Sequence[int], nested: bool = False) -> logic.Solution:
        return solved(logic.search(tree.circuit, roots, nested), self.model)

    def _solves(self, quick: bool) -> bool:
        try:
            self.search.solve(progress_listener(), quick)
        except logic.TooLarge:
            return False
        return True

    @property
    def solvable(self) -> bool:
        return self._solves(quick=False)

    def settled_by_constants(self, values: Values) -> bool:
        """Whether the logic is hard, yet so many events are certain or impossible that its bounds meet."""
        if self.by_frequency or self.timeline.varies or self._solves(quick=True):
            return False
        chances = self.built[0].chances(values)[:, 0]
        try:
            return bool(np.isin(chances, (0, 1)).any()) and np.array_equal(
                *logic.bounds(self.search, chances, progress_listener())
            )
        except logic.TooLarge:
            return False

    def prepare(self, samples: int) -> None:
        if samples * len(self.solution.level) > _WORTH_A_BETTER_ORDER and samples >= _MANY_SAMPLES:
            self.solution = self.search.smallest

    def root_values(self, values: Values) -> Array:
        return self.timeline.mean(values, self.measuring(self.solution))

    def bounds(self, key: str, values: Values) -> tuple[float, float]:
        """Certain bounds on a measure, for logic that is beyond an exact solution."""
        tree, roots = self.built
        chances, frequencies = tree.chances(values)[:, 0], tree.frequencies(values)[:, 0]
        if not self.timeline.varies:
            ends = self._root_bounds(chances, frequencies)
        elif set(tree.circuit.polarities(roots).values()) == {1}:
            lowest, highest = (self._root_bounds(end[:, 0], frequencies) for end in self.timeline.extremes(values))
            ends = np.column_stack([lowest[:, 0], highest[:, 1]])
        else:
            raise self.model.error("it is too large to solve, and bounds allow for no tests under NOT", "Simplify it.")
        terms = [np.sort(weight[0] * ends[position]) for position, weight in self.weights(key, values).items()]
        low, high = sum(terms, np.zeros(2)).tolist()
        return low, high

    def _root_bounds(self, chances: Array, frequencies: Array) -> Array:
        starts = [(1.0, chances)]
        if self.by_frequency:
            if self.built[0].lasting:
                raise self.model.error("it is too large to solve, and bounds allow for no durations", "Simplify it.")
            starts = [
                (frequencies[n], np.where(np.arange(len(chances)) == n, 1, chances))
                for n in np.flatnonzero(frequencies)
            ]
        ends = np.zeros((len(self.built[1]), 2))
        try:
            for frequency, given in starts:
                ends += frequency * np.column_stack(logic.bounds(self.search, given, progress_listener()))
        except logic.TooLarge:
            raise self.model.error("its logic is too large even for bounds", "Split it into smaller trees.") from None
        return ends

    def combine(self, key: str, values: Values, roots: Array) -> Array:
        total = np.zeros(roots.shape[1])
        for position, weight in self.weights(key, values).items():
            total += weight * roots[position]
        return total

    def evaluate(self, values: Values, keys: Sequence[str]) -> Mapping[str, Array]:
        roots = self.root_values(values)
        return {key: self.combine(key, values, roots) for key in keys}

    def node_values(self, values: Values, wanted: Iterable[str] | None = None) -> dict[str, float]:
        """The exact value of some events and gates, or of all. Those that are unfinished or too costly are left out."""
        tree, _ = self.built
        nodes = [node for node in dict.fromkeys(wanted or tree.nodes) if node in tree.nodes]
        solution = None
        if not self.settled_by_constants(values) and self.solvable:
            with suppress(BeyondExact):
                solution = self.solve(tree, [tree.nodes[node] for node in nodes], nested=True)
        if solution is None:
            nodes = [node for node in nodes if not tree.circuit.nodes[tree.nodes[node]].inputs]
            solution = self.solve(tree, [tree.nodes[node] for node in nodes])
        counted = np.array([node in self.frequency_nodes for node in nodes], bool)[:, None]

        def measured(chances: Array, frequencies: Array) -> Array:
            found = solution.probabilities(chances)
            return np.where(counted, solution.rates(chances, frequencies), found) if counted.any() else found

        found = self.timeline.mean(values, measured)[:, 0]
        return {node: value for node, value in zip(nodes, found.tolist(), strict=True) if not np.isnan(value)}

    def warnings(self, values: Values) -> list[str]:
        return list(tree_warnings(self.model, self.built[0], self.timeline, self.starts, values))

    def concerns(self, values: Values) -> Iterator[Concern]:
        return tree_concerns(self.model, self.built[0], self.timeline, self.starts, values)
