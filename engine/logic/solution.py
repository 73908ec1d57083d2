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

    absent: Floats
    present: Floats
    slope: Floats


@dataclass(frozen=True, eq=False)
class Solution:
    """Nodes 0 and 1 are false and true; every other node comes after its children.

    There are no complemented edges, so a probability is a sum of products and keeps its relative precision.
    """

    order: Ints
    """The variable at each level."""
    level: Ints
    high: Ints
    low: Ints
    roots: Ints

    @cached_property
    def _program(self) -> tuple[Ints, Ints, int]:
        return kernels.assign_slots(self.level, self.high, self.low, self.roots, self.order)

    def probabilities(self, chances: Floats) -> Floats:
        """[root, sample] from the variables' probabilities [variable, sample]."""
        if chances.shape[1] == 1:
            single = kernels.node_probabilities(self.level, self.high, self.low, chances[self.order, 0])
            return single[self.roots, None]
        return kernels.batch_probabilities(*self._program, np.ascontiguousarray(chances))

    def rates(self, chances: Floats, frequencies: Floats) -> Floats:
        """How often each root becomes true: the sum of each variable's frequency times the root's slope in it."""
        return kernels.batch_rates(*self._program, np.ascontiguousarray(chances), np.ascontiguousarray(frequencies))

    def conditionals(self, chances: Floats, weights: Floats) -> Conditionals:
        """For all variables at once, from one sweep up and one down."""
        by_level = chances[self.order]
        value = kernels.node_probabilities(self.level, self.high, self.low, by_level)
        found = kernels.conditionals(self.level, self.high, self.low, self.roots, weights, by_level, value)
        total = weights @ value[self.roots]
        absent, present, slope = np.full(len(chances), total), np.full(len(chances), total), np.zeros(len(chances))
        absent[self.order], present[self.order], slope[self.order] = found
        return Conditionals(absent, present, slope)
