"""A decision diagram as flat arrays, and what can be computed from it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from . import kernels

Floats = NDArray[np.float64]
Ints = NDArray[np.int32]


@dataclass(frozen=True)
class Conditionals:
    """A weighted sum of root probabilities, for each variable: were it absent, were it present, and the slope."""

    total: float
    absent: Floats
    present: Floats
    slope: Floats


@dataclass(frozen=True, eq=False)
class Solution:
    """Nodes 0 and 1 are false and true. The others follow from the lowest level up, so each comes after all it needs.

    There are no complemented edges, so a probability is a sum of products and keeps its relative precision.
    """

    order: Ints
    """The variable at each level, or -1 for a module."""
    sources: Ints
    """For a module's level: its own root, and its complement's where 1 - p could lose precision. Otherwise -1."""
    parts: Ints
    """For each part of the diagram: the level of the module that it solves, and the level after its last."""
    level: Ints
    high: Ints
    low: Ints
    roots: Ints

    @cached_property
    def _program(self) -> tuple[Ints, Ints, int]:
        return kernels.assign_slots(self.level, self.high, self.low, self.roots, self.order, self.sources)

    def _values(self, chances: Floats) -> tuple[Floats, Floats]:
        """Each node's probability, and each level's of being true and of being false."""
        own = np.append(chances, 0)[self.order]
        odds = np.column_stack([own, 1 - own])
        return kernels.node_probabilities(self.level, self.high, self.low, self.sources, odds), odds

    def probabilities(self, chances: Floats) -> Floats:
        """[root, sample] from the variables' probabilities [variable, sample]."""
        if chances.shape[1] == 1:
            return self._values(chances[:, 0])[0][self.roots, None]
        return kernels.batch_probabilities(*self._program, self.order, np.ascontiguousarray(chances))

    def rates(self, chances: Floats, frequencies: Floats) -> Floats:
        """How often each root becomes true: the sum of each variable's frequency times the root's slope in it."""
        samples = np.ascontiguousarray(chances), np.ascontiguousarray(frequencies)
        return kernels.batch_rates(*self._program, self.order, *samples)

    def conditionals(self, chances: Floats, weights: Floats) -> Conditionals:
        """For all variables at once, from one sweep up and one down."""
        value, odds = self._values(chances)
        found = kernels.conditionals(
            self.level, self.high, self.low, self.sources, self.parts, self.roots, weights, odds, value
        )
        total, own = float(weights @ value[self.roots]), self.order >= 0
        absent, present, slope = np.full(len(chances), total), np.full(len(chances), total), np.zeros(len(chances))
        absent[self.order[own]], present[self.order[own]], slope[self.order[own]] = found[:, own]
        return Conditionals(total, absent, present, slope)
