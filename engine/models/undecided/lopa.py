"""A LOPA in which the layers that are there differ from sample to sample."""

from collections.abc import Sequence
from functools import cached_property, partial, reduce

import numpy as np

from ...study.laws import Array, Values
from ...study.lopa import Cause, Layer, Scenario
from ..credit import contest_against
from ..impossible import Flags
from ..lopa import CompiledScenario, pfd_in
from ..trees.circuit import TreeLogic
from ..trees.joint import Joint
from ..trees.starts import Starts
from .cases import ByCase
from .circuit import UndecidedLogic
from .credit import where_credited
from .presence import Presence, Where


class _UndecidedJoint(Joint):
    _samples_are_alike = False

    def __init__(
        self, presence: Presence, owner: Scenario, always: Sequence[str | None], left_out: dict[str | None, Where]
    ) -> None:
        super().__init__(presence.study, owner, [*always, *left_out])
        self._presence, self._left_out = presence, left_out

    def _results(self, starts: Starts | None) -> tuple[TreeLogic, list[int]]:
        tree, roots = UndecidedLogic(self._presence, (), starts=starts), []
        for parameter, source in self._logic:
            where = self._left_out.get(parameter.id)
            roots.append(tree.circuit.any_of([tree.result(parameter, source), *([tree.flag(where)] if where else [])]))
        return tree, roots


def _unless_any(own: Where, others: Sequence[Where], values: Values) -> Flags:
    return reduce(np.logical_and, (~other(values) for other in others), own(values))


class UndecidedScenario(CompiledScenario):
    def __init__(self, presence: Presence, model: Scenario) -> None:
        super().__init__(presence.study, model)
        self._presence = presence

    def _where_credited(self, cause: Cause) -> dict[str, Where]:
        claimed = self.claimed(cause)
        listed = {layer.id: self._presence.of_member(cause.key, layer.key) for layer in claimed}
        present: dict[str, Where] = dict(listed)
        for name, computed in self._pencilled(claimed).items():
            present[name] = partial(_unless_any, listed[name], [listed[layer.id] for layer in computed])
        parties = {name: self.parties[name] for name in listed}
        return where_credited(self._presence, contest_against(self.study, self.start(cause), parties, pfd_in), present)

    @cached_property
    def _credit(self) -> dict[str, dict[str, Where]]:
        """By cause, the layers that can earn credit, and where they do."""
        return {cause.id: self._where_credited(cause) for cause in self.causes}

    def _credited(self, cause: Cause, values: Values) -> dict[str, Flags]:
        return {name: where(values) for name, where in self._credit[cause.id].items()}

    def _is_left_out(self, cause: Cause, pfd: str | None, values: Values) -> Flags:
        credited = self._credited(cause, values)
        return ~reduce(np.logical_or, (credited[n] for n in credited if self.study.find(Layer, n).pfd == pfd))

    @cached_property
    def _joints(self) -> dict[tuple[str, bool], Joint]:
        found: dict[tuple[str, bool], Joint] = {}
        for cause in self.causes:
            always = [cause.frequency, *(one.probability for one in self.conditions(cause))]
            layers = self.study.each(Layer, self._credit[cause.id])
            left_out: dict[str | None, Where] = {one.pfd: partial(self._is_left_out, cause, one.pfd) for one in layers}
            found[cause.id, False] = _UndecidedJoint(self._presence, self.model, always, {})
            found[cause.id, True] = _UndecidedJoint(self._presence, self.model, always, left_out)
        return found

    def _product(self, cause: Cause, mitigated: bool, values: Values) -> Array:
        product = values[cause.frequency] * self.together(cause, mitigated).factor(values)
        for condition in self.conditions(cause):
            product *= values[condition.probability]
        for name, counts in self._credited(cause, values).items() if mitigated else ():
            product *= np.where(counts, values[self.study.find(Layer, name).pfd], 1)
        return product

    @cached_property
    def _frequencies(self) -> dict[tuple[str, bool], ByCase]:
        return {
            (cause.id, mitigated): ByCase(self._presence, partial(self._product, cause, mitigated))
            for cause in self.causes
            for mitigated in (False, True)
        }

    def _frequency(self, cause: Cause, mitigated: bool, values: Values) -> Array:
        return self._frequencies[cause.id, mitigated](values)
