"""One measure of a fault tree or bow-tie, opened up for the analyses that need its logic."""

from functools import cached_property

import numpy as np

from .. import logic
from ..models.compiled import CompiledStudy
from ..models.trees.base import TreeModel, progress_listener
from ..study.errors import BowknotError
from ..study.laws import Array


class TreeView:
    """The measure's roots and weights at the best estimates, with switches as they stand."""

    def __init__(self, compiled: CompiledStudy, measure_id: str) -> None:
        self.measure = compiled.function(measure_id).measure
        model = compiled.models[self.measure.model]
        if not isinstance(model, TreeModel):
            raise BowknotError(self.measure.name, "it does not come from a tree", "Use the tornado instead.")
        self.model = model
        self.values = compiled.best_values(self.measure.model)
        self.tree, self.roots = model.build(switches=self.values)
        self.weights = np.zeros(len(self.roots))
        for position, weight in model.weights(self.measure.key, self.values).items():
            self.weights[position] = weight[0]
        self.chances = self.tree.chances(self.values)
        self.frequencies = self.tree.frequencies(self.values)

    @cached_property
    def solution(self) -> logic.Solution:
        return self.model.solve(self.tree, self.roots)

    def families(self, quick: bool = False) -> dict[int, logic.CutSets]:
        """The cut sets of each root that counts toward the measure, by the root's position."""
        try:
            return {
                position: logic.minimal_cut_sets(self.tree.circuit, self.roots[position], progress_listener(), quick)
                for position in np.flatnonzero(self.weights).tolist()
            }
        except logic.TooLarge:
            raise self.model.model.error(
                "its cut sets are too intricate to find", "Analyse a part of it as a tree of its own."
            ) from None

    def measured(self, solution: logic.Solution, chances: Array, frequencies: Array) -> Array:
        """Each root's value in the model's own terms: a frequency or a probability."""
        return solution.rates(chances, frequencies) if self.model.by_frequency else solution.probabilities(chances)
