"""One unit's cost over some years, as a function of which measures are adopted."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...models.compiled import MeasureFunction
from ...models.impossible import noting_impossible
from ...models.progress import progress_listener
from ...models.undecided import UndecidedStudy
from ...sampling.marginals import NEGLIGIBLE
from ...sampling.sampler import Sampler, marginal
from ...study.alternatives import Alternative, Part
from ...study.errors import BowknotError
from ...study.fault_trees import FaultTree, Gate
from ...study.keys import AtBest, Chosen, Computed, OwnRange, Trial
from ...study.laws import Array
from ...study.parameters import Parameter
from ...study.records import Model
from ...study.schema import Study
from ..costs import Charges, CostFunction, planned_replacements, present_values, spending
from ..counting import Count
from ..ledger import TOTAL
from ..options import Basis
from ..units import Unit, with_all_parts
from ..years import Stage

Sets = NDArray[np.bool_]
"""[measure, set]"""
Trials = NDArray[np.intp]
BEST, MEAN, FIRST_DRAW = 0, 1, 2
"""The trials: the best estimates, the inputs' means, and then random ones."""
_SAMPLES_AT_ONCE = 1 << 15


class Draws:
    """Each input's values in all the trials."""

    def __init__(self, basis: Basis, count: int, seed: int) -> None:
        self._basis, self._count, self._seed = basis, count, seed
        self._own: dict[OwnRange, Array | None] = {}

    def of(self, function: MeasureFunction) -> dict[str, Array]:
        drawn = Sampler(function).draw(self._seed, 0, self._count, "latin_hypercube") if self._count else {}
        return {name: _in_all_trials(function.study.parameter(name), values) for name, values in drawn.items()}

    def of_own_range(self, measure: Alternative, parameter_id: str) -> Array | None:
        if (key := OwnRange(measure.id, parameter_id)) not in self._own:
            function = spending(self._basis.compiled_with([measure]), [parameter_id])
            self._own[key] = self.of(function).get(parameter_id)
        return self._own[key]


def _in_all_trials(parameter: Parameter, drawn: Array) -> Array:
    return np.concatenate([[parameter.value or 0, drawn.mean()], drawn])


def _cut_off_anew(study: Study, parameter: Parameter, scaled: Parameter, trials: Array) -> Array | None:
    """A distribution is cut off after it is scaled. None where nothing is cut off, so scaling its draws will do."""
    with suppress(BowknotError):
        old, new = marginal(study, parameter), marginal(study, scaled)
        if old and new and max(old.truncated, new.truncated) >= NEGLIGIBLE:
            return _in_all_trials(scaled, new.quantile(old.level(trials[FIRST_DRAW:])))
    return None


def swaps_only_fault_trees(study: Study, measure: Alternative) -> bool:
    names = (name for swap in measure.swaps for name in (swap.model, swap.replacement))
    return all(isinstance(study.find(Model, name), FaultTree) for name in names)


def _with_swaps_as_parts(study: Study, measures: Sequence[Alternative]) -> tuple[Study, list[Alternative]]:
    """A tree's top becomes a gate over its own top and its stand-ins', and a swap exchanges those inputs."""
    tops, changed = dict[str, list[str]](), []
    for one in measures:
        parts = list(one.parts)
        for swap in one.swaps:
            own, other = (study.find(FaultTree, name).top or "" for name in (swap.model, swap.replacement))
            if own != other:
                tops.setdefault(swap.model, [own]).append(other)
                gate = f" top of {swap.model}"
                parts += [Part(action="remove", node=own, gate=gate), Part(node=other, gate=gate)]
        changed.append(one.changed(parts=parts, swaps=()) if one.swaps else one)
    if tops:
        gates = {name: Gate(id=f" top of {name}", inputs=tuple(dict.fromkeys(own))) for name, own in tops.items()}
        models = [one.changed(top=gates[one.id].id) if one.id in gates else one for one in study.models]
        study = study.changed(gates=(*study.gates, *gates.values()), models=models)
    return study, changed


def _compiled(basis: Basis, built: Sequence[Alternative], undecided: Sequence[Alternative]) -> UndecidedStudy:
    there = {part for one in built for part in one.parts if part.action == "add"}
    undecided = [one.changed(parts=[part for part in one.parts if part not in there]) for one in undecided]
    study = basis.compiled_with([*built, with_all_parts(undecided)]).study
    return UndecidedStudy(*_with_swaps_as_parts(study, undecided))


class SetFunction(CostFunction):
    def __init__(
        self,
        basis: Basis,
        draws: Draws,
        unit: Unit,
        years: Stage,
        built: Sequence[Alternative],
        undecided: Sequence[Alternative],
    ) -> None:
        """Those that are `built` into the model hold for every set. It raises if they cannot go together."""
        self._sets, self._draws = _compiled(basis, built, undecided), draws
        self._unit, self._undecided = unit, undecided
        counts = [count for count in basis.counts_in(self._sets) if count.measure.model == unit.model]
        if unit.component:
            counts = [Count(p, one.money) for one in counts for p in one.measure.parts if unit.holds(p.model, p.key)]
        planned = [one for one in planned_replacements(self._sets, basis.left_aside) if unit.holds(one.model, one.key)]
        if counts or planned:
            self._sets.check_limits(unit.model)
        tests = [test for test in basis.tests_in(self._sets) if test.of == unit.tested] if unit.tested else []
        paying = [unit.paying] if unit.paying else []
        super().__init__(self._sets, years, Charges(counts, planned, paying, tests))

    @cached_property
    def _drawn(self) -> dict[Any, Array]:
        found: dict[Any, Array] = {**self._draws.of(self)}
        for parameter in (one for one in self.parameters if one.id in found):
            for under, version in self._sets.versions_of(parameter):
                if (own := _cut_off_anew(self.study, parameter, version, found[parameter.id])) is not None:
                    found[under] = own
        for one in self._undecided:
            for name in (override.parameter for override in one.overrides if override.has_own_range):
                if (own := self._draws.of_own_range(one, name)) is not None:
                    found[OwnRange(one.id, name)] = own
        return found

    def totals(self, sets: Sets, trials: Trials) -> Array:
        """[set, trial], from a row for each undecided measure. Infinite for a set that is impossible."""
        step, found = max(1, min(_SAMPLES_AT_ONCE, self._samples_at_once) // len(trials)), []
        for start in range(0, sets.shape[1], step):
            if listener := progress_listener():
                listener("Trying sets of measures")
            found.append(self._totals(sets[:, start : start + step], trials))
        return np.concatenate(found).reshape(-1, len(trials))

    def _given(self, sets: Sets, trials: Trials) -> dict[Any, Array]:
        count = sets.shape[1]

        def for_each_set(row: Array) -> Array:
            return np.tile(row, count) if len(trials) > 1 else np.broadcast_to(row, count)

        given = {key: for_each_set(row[trials]) for key, row in self._drawn.items()} if trials.any() else {}
        given[Trial.NUMBER] = for_each_set(trials.astype(float))
        for one, row in zip(self._undecided, sets, strict=True):
            given[Chosen(one.id)] = np.repeat(row, len(trials)) if len(trials) > 1 else row
        return given

    def _totals(self, sets: Sets, trials: Trials) -> Array:
        count, given = sets.shape[1], self._given(sets, trials)
        scaled = [one.id for one in self._all if self._sets.is_scaled(one)]
        if scaled and (trials.any() or self.ageing):
            with noting_impossible(count):
                best = self._sets.resolve(self._all, self._given(sets, np.array([BEST])), count)
            given |= {AtBest(name): np.repeat(best[Computed(name)], len(trials)) for name in scaled}
        with noting_impossible(count * len(trials)) as impossible:
            values = self._sets.resolve(self._level, given, len(impossible))
            totals = present_values(self._entries(given, values), self.study.economics)[TOTAL]
        if self._keys:
            impossible |= ~self._sets.is_finished(self._unit.model, values)
        return np.where(impossible, np.inf, totals)
