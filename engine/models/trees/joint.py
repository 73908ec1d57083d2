"""The product of several models' results, where they share events or are tested together."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import combinations

import numpy as np

from ... import logic
from ...study.laws import Array, Values
from ...study.records import Element, Model
from ...study.schema import Study
from ..cautions import can_fail, is_tested, means_multiplied
from ..concerns import Concern
from .base import solved
from .circuit import TreeLogic
from .starts import Starts, starts_in
from .timeline import Timeline


class Joint:
    _samples_are_alike = True

    def __init__(self, study: Study, owner: Model, parameters: Sequence[str | None]) -> None:
        """The first parameter is a frequency, and the others are probabilities."""
        self._study, self._owner, index = study, owner, study.index
        linked = [study.parameter(name) for name in parameters if name and study.parameter(name).has_source]
        self._behind = [(one, [index.elements[key] for key in index.below([one.key])]) for one in linked]
        self._logic = [
            (one, source)
            for one in linked
            if (source := study.links.of_result(one.id))
            and study.links.computes(one)
            and source.frequency == (one.id == parameters[0])
        ]

    def _shared(self, behind: list[list[Element]]) -> Element | None:
        parts = {part.key: part for own in behind for part in own if can_fail(part)}
        uses = Counter(part.key for own in behind for part in own)
        return next((part for key, part in parts.items() if uses[key] > 1), None)

    @cached_property
    def matters(self) -> bool:
        as_logic = {one.id for one, _ in self._logic}
        behind = [own for one, own in self._behind if one.id in as_logic]
        grouped = sum(any(part.id in group.members for part in own for group in self._study.groups) for own in behind)
        tested = sum(any(is_tested(part) and part.space == "node" for part in own) for own in behind)
        return tested > 1 or grouped > 1 or self._shared(behind) is not None

    def _results(self, starts: Starts | None) -> tuple[TreeLogic, list[int]]:
        tree = TreeLogic(self._study, (), starts=starts)
        return tree, [tree.result(*link) for link in self._logic]

    @property
    def are_frequencies(self) -> list[bool]:
        """For each of the roots that `build` gives."""
        each = [source.frequency for _, source in self._logic]
        return [*each, any(each)]

    def build(self) -> tuple[TreeLogic, list[int]]:
        """The circuit, with a root for each result and a last one for all of them together."""
        starts = next((starts_in(self._study)[source.model.id] for _, source in self._logic if source.frequency), None)
        tree, roots = self._results(starts)
        return tree, [*roots, tree.circuit.all_of(roots)]

    @cached_property
    def _solved(self) -> tuple[Timeline, logic.Solution]:
        tree, roots = self.build()
        return Timeline(tree, self._samples_are_alike), solved(logic.search(tree.circuit, roots), self._owner)

    def factor(self, values: Values) -> Array:
        """The mean of their product over the product of their means."""
        if not self.matters:
            return np.ones(1)
        timeline, solution = self._solved
        counted = np.array(self.are_frequencies)[:, None]

        def measured(chances: Array, frequencies: Array) -> Array:
            found = solution.probabilities(chances)
            return np.where(counted, solution.rates(chances, frequencies), found) if counted.any() else found

        means = timeline.mean(values, measured)
        apart = means[:-1].prod(axis=0)
        return np.divide(means[-1], apart, out=np.ones(len(apart)), where=apart > 0)

    def concerns(self) -> Iterator[Concern]:
        """For the results that are only numbers here."""
        exact = {one.id for one, source in self._logic if source.node or source.end}
        for (first, ours), (second, theirs) in combinations(self._behind, 2):
            if {first.id, second.id} <= exact or (first.measure and first.measure == second.measure and self.matters):
                continue
            lead = f'{self._owner.place}: "{first.title}" and "{second.title}"'
            about = self._owner.key, *sorted((first.key, second.key))
            if part := self._shared([ours, theirs]):
                finding = f'{lead} share "{part.title}", but are multiplied as if independent.'
                yield Concern("taken as independent", about, finding, "Join them in one tree.")
            elif any(map(is_tested, ours)) and any(map(is_tested, theirs)):
                yield means_multiplied(about, f"{lead} both depend on tests.")
