"""One measure of a fault tree or bow-tie, opened up for the analyses that need its logic."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from .. import logic
from ..models.compiled import CompiledStudy
from ..models.progress import progress_listener
from ..models.trees.base import TreeModel
from ..models.trees.timeline import Measured, Timeline
from ..study.errors import BowknotError
from ..study.laws import Array


class TreeView:
    """The measure's roots and weights at the best estimates, with switches as they stand."""

    def __init__(self, compiled: CompiledStudy, measure_id: str) -> None:
        function = compiled.function(measure_id)
        self.measure = function.measure
        model = compiled.models[self.measure.model]
        if not isinstance(model, TreeModel):
            raise BowknotError(self.measure.name, "it does not come from a tree", "Use the tornado instead.")
        model, key = model.logic_for(self.measure.key)
        self.model, self.measure = model, compiled.measure(model.model.measure_id(key))
        self.values = compiled.best_values(self.measure.model)
        self.tree, self.roots = model.build(switches=self.values)
        self.weights = np.zeros(len(self.roots))
        for position, weight in model.weights(self.measure.key, self.values).items():
            self.weights[position] = weight[0]
        self.timeline = Timeline(self.tree)
        self.chances, self.frequencies = self.timeline.averaged_first(self.values)
        self.warnings = function.warnings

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

    def mean(self, measured: Measured) -> Array:
        """Over time, where events are tested: one value for each result."""
        return self.timeline.mean(self.values, measured)[:, 0]

    def mean_by_moment(self, measured: Callable[[Array, Array], Array]) -> Array:
        """The same for a function that takes one moment at a time, and gives an array of any shape."""
        shapes = set()

        def by_column(chances: Array, frequencies: Array) -> Array:
            found = [
                measured(chance, frequency)
                for chance, frequency in zip(chances.T.copy(), frequencies.T.copy(), strict=True)
            ]
            shapes.add(found[0].shape)
            return np.reshape(found, (len(found), -1)).T

        return self.mean(by_column).reshape(shapes.pop())
