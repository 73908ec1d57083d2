"""Fault trees and bow-ties over undecided logic."""

from collections.abc import Iterable
from functools import cached_property, partial

import numpy as np

from ... import logic
from ...study.bow_ties import BowTie, Step
from ...study.fault_trees import FaultTree
from ...study.laws import Array, Values
from ...study.records import Model
from ..trees.base import TreeModel, solved
from ..trees.bow_tie import CompiledBowTie
from ..trees.circuit import TreeLogic
from ..trees.fault_tree import CompiledFaultTree
from ..trees.starts import Starts
from ..trees.timeline import Timeline
from ..trees.variables import Number
from .cases import ByCase
from .circuit import UndecidedLogic
from .presence import Presence

_WORTH_A_BETTER_ORDER = 300


class _UndecidedTree[M: Model](TreeModel[M]):
    def __init__(self, presence: Presence, model: M) -> None:
        super().__init__(presence.study, model)
        self._presence = presence

    def new_logic(
        self, tops: Iterable[str | None], switches: Values | None, starts: Starts | None, split: bool = False
    ) -> TreeLogic:
        return UndecidedLogic(self._presence, tops, switches, starts, split)

    def _piece(self, fixed: dict[int, bool], as_rates: bool = False) -> ByCase | None:
        """The roots with some variables fixed. None if none of them can then occur."""
        tree, roots = self.built[0].restricted(self.built[1], fixed)
        if set(roots) == {logic.Circuit.FALSE} or (as_rates and not tree.counted):
            return None
        search, timeline = logic.search(tree.circuit, roots), Timeline(tree, samples_are_alike=False)
        solution = solved(search, self.model)
        if len(solution.level) > _WORTH_A_BETTER_ORDER:
            solution = search.smallest
        measured = solution.rates if as_rates else lambda chances, _: solution.probabilities(chances)
        return ByCase(self._presence, partial(timeline.mean, measured=measured))

    @cached_property
    def _terms_of_sum(self) -> list[tuple[Number | None, ByCase]]:
        """Pieces, each with its factor if it has one.

        Instants never coincide. So each adds its frequency times what follows from it alone, which hangs on few parts.
        """
        variables = self.built[0].variables
        instants = {at: one.frequency for at, one in enumerate(variables) if one.frequency and not one.lasting}
        calm = dict.fromkeys(instants, False)
        terms: list[tuple[Number | None, ByCase | None]] = [(None, self._piece(calm, self.by_frequency))]
        if self.by_frequency and instants:
            terms += [(frequency, self._piece(calm | {at: True})) for at, frequency in instants.items()]
            terms.append(
                (lambda values: -np.sum([one(values) for one in instants.values()], axis=0), self._piece(calm))
            )
        return [(factor, piece) for factor, piece in terms if piece]

    def root_values(self, values: Values) -> Array:
        total = np.zeros((len(self.built[1]), len(values[None])))
        for factor, piece in self._terms_of_sum:
            found = piece(values)
            if factor:
                found *= factor(values)
            total += found
        return total


class UndecidedFaultTree(_UndecidedTree[FaultTree], CompiledFaultTree):
    def _afresh(self) -> UndecidedFaultTree:
        return UndecidedFaultTree(self._presence, self.model)


class UndecidedBowTie(_UndecidedTree[BowTie], CompiledBowTie):
    def share(self, step: Step, values: Values) -> Array | float:
        share = super().share(step, values)
        if isinstance(share, float) or not step.barrier:
            return share
        terms = self._presence.of_barrier(self.model.key, step.barrier.id)
        return np.where(terms(values), share, 1) if terms.vary else share
