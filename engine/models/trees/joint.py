"""The product of numbers that come from trees of tested events, averaged over time as one."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ... import logic
from ...study.fault_trees import Event
from ...study.laws import Array, Values
from ...study.records import Model
from ...study.schema import Study
from .base import solved
from .circuit import TreeLogic
from .timeline import Timeline


class Joint:
    def __init__(self, study: Study, owner: Model, parameters: Sequence[str | None]) -> None:
        self._study, self._owner = study, owner
        self.parameters = {
            name: source.node
            for name in parameters
            if (source := study.links.of_result(name)) and source.node and self._is_tested(source.node)
        }

    def _is_tested(self, node_id: str) -> bool:
        below = (self._study.index.elements[key] for key in self._study.links.logic_below([("node", node_id)]))
        return any(isinstance(node, Event) and node.law.kind == "tested" for node in below)

    @property
    def matters(self) -> bool:
        return len(self.parameters) > 1

    @cached_property
    def _solved(self) -> tuple[Timeline, logic.Solution]:
        tops = list(self.parameters.values())
        tree = TreeLogic(self._study, tops)
        return Timeline(tree), solved(logic.search(tree.circuit, [tree.node(top) for top in tops]), self._owner)

    def factor(self, values: Values) -> Array:
        """The mean of their product over the product of their means."""
        if not self.matters:
            return np.ones(1)
        timeline, solution = self._solved
        counted = np.array([node in self._study.frequency_nodes for node in self.parameters.values()])[:, None]

        def measured(chances: Array, frequencies: Array) -> Array:
            each = solution.probabilities(chances)
            each = np.where(counted, solution.rates(chances, frequencies), each) if counted.any() else each
            return np.vstack([each, each.prod(axis=0)])

        means = timeline.mean(values, measured)
        apart = means[:-1].prod(axis=0)
        return np.divide(means[-1], apart, out=np.ones(len(apart)), where=apart > 0)
