"""A fault tree's one measure: the probability or frequency of its top event."""

from collections.abc import Sequence

import numpy as np

from ...study.fault_trees import FaultTree
from ...study.laws import Array, Values
from ..base import PER_YEAR, PROBABILITY, Measure
from .base import TreeModel
from .circuit import TreeLogic


class CompiledFaultTree(TreeModel[FaultTree]):
    @property
    def top(self) -> str | None:
        return self.model.top

    def describe(self) -> tuple[Measure, ...]:
        name = self.model.name or (self.study.node(self.top).title if self.top else self.model.id)
        return (self.measure("", name, PER_YEAR if self.by_frequency else PROBABILITY, headline=True),)

    def build(
        self, switches: Values | None = None, also: Sequence[str] = (), as_states: bool = False, split: bool = False
    ) -> tuple[TreeLogic, list[int]]:
        tree = self.new_logic([self.top, *also], switches, None if as_states else self.starts, split)
        return tree, [tree.node(self.top)]

    def weights(self, key: str, values: Values) -> dict[int, Array]:
        return {0: np.ones(1)}
