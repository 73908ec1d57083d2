"""The compiled study, and the numbers that its undecided alternatives change."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial, reduce
from typing import Any

import numpy as np

from ...study.alternatives import Alternative, Override, in_turn
from ...study.contents import AnyModel
from ...study.equipment import EquipmentLosses
from ...study.errors import BowknotError
from ...study.fault_trees import Gate
from ...study.keys import AtBest, Chosen, OwnRange, Trial, Under
from ...study.laws import Array, PeriodicTest, Values
from ...study.parameters import Parameter
from ...study.records import Key
from ...study.schema import Study
from ..base import CompiledModel, Measure
from ..compiled import CompiledStudy
from ..impossible import Flags, because, rule_out
from .cases import ByCase
from .equipment import UndecidedEquipment
from .limits import MustBeBuilt, beyond_limits
from .lopa import UndecidedScenario
from .presence import EVERYWHERE, Presence, Terms, Where
from .trees import UndecidedBowTie, UndecidedFaultTree

_COMPILERS: dict[str, Callable[[Presence, Any], CompiledModel[Any]]] = {
    "fault_tree": UndecidedFaultTree,
    "bow_tie": UndecidedBowTie,
    "lopa": UndecidedScenario,
    "equipment": UndecidedEquipment,
}


class _ByCaseModel(CompiledModel[Any]):
    """A model of which only numbers can differ."""

    def __init__(self, presence: Presence, inner: CompiledModel[Any]) -> None:
        super().__init__(inner.study, inner.model)
        self._presence, self._inner, self._functions = presence, inner, dict[tuple[str, ...], ByCase]()

    def describe(self) -> tuple[Measure, ...]:
        return self._inner.measures

    def _rows(self, keys: Sequence[str], values: Values) -> Array:
        found = self._inner.evaluate(values, keys)
        return np.array([found[key] for key in keys])

    def evaluate(self, values: Values, keys: Sequence[str]) -> Mapping[str, Array]:
        function = self._functions.setdefault(tuple(keys), ByCase(self._presence, partial(self._rows, keys)))
        return dict(zip(keys, function(values), strict=True))


class UndecidedStudy(CompiledStudy):
    """Its samples need `Chosen` for each undecided alternative, and `Trial.NUMBER`."""

    def __init__(self, study: Study, undecided: Sequence[Alternative]) -> None:
        """The study holds every part that they add or remove, and none of their other changes."""
        self._overrides: dict[str, list[tuple[Alternative, Override]]] = defaultdict(list)
        for one, override in in_turn(undecided):
            self._overrides[override.parameter].append((one, override))
        # A tree gives a result that was set by hand some logic of its own, which does nothing at a factor of 1.
        if computed := {name for name in self._overrides if study.parameter(name).derived}:
            study = study.changed(parameters=[one.times(1) if one.id in computed else one for one in study.parameters])
        self._presence, self._shortfalls = Presence(study, undecided), dict[str, list[Where]]()
        self._intervals = {event.law.interval for event in study.events if isinstance(event.law, PeriodicTest)}
        self._options = {name: self._presence.options_for(name) for name in self._overrides}
        super().__init__(study)

    def _compile(self, model: AnyModel) -> CompiledModel[Any]:
        compiler = _COMPILERS.get(model.kind)
        if not self._presence.undecided:
            return super()._compile(model)
        return compiler(self._presence, model) if compiler else _ByCaseModel(self._presence, super()._compile(model))

    def check_limits(self, model_id: str) -> None:
        if alternatives := beyond_limits(self, self._presence, model_id):
            raise MustBeBuilt(alternatives)

    def versions_of(self, parameter: Parameter) -> Iterator[tuple[Under, Parameter]]:
        """What it becomes under each mix of the alternatives that scale it, if those are few."""
        for under in self._presence.options_for(parameter.id):
            changes = [override for one, override in self._overrides[parameter.id] if one.id in under.alternatives]
            with suppress(BowknotError):
                if changes and all(override.uncertainty == "scale" for override in changes):
                    yield under, reduce(lambda found, override: override.applied_to(found), changes, parameter)

    def is_scaled(self, parameter: Parameter) -> bool:
        """Whether some samples scale its source's best estimate to a value. They then need `AtBest`."""
        overrides = (override for _, override in self._overrides.get(parameter.id, ()))
        is_set = any(one.value is not None and one.uncertainty == "scale" for one in overrides)
        return parameter.derived and (is_set or parameter.set_as == "scale")

    def resolve(self, parameters: Sequence[Parameter], given: Mapping[Any, Array], samples: int) -> Values:
        known = dict(given)
        for parameter in (one for one in parameters if not one.derived and one.id in self._overrides):
            best = parameter.value or 0
            own = given.get(parameter.id, np.array([best]))
            overridden = partial(self._overridden, parameter, own, own / best if best else np.ones(1))
            changed = overridden(known)
            for under, where in self._options[parameter.id].items():
                changed = np.where(where(known), given[under], changed) if under in given else changed
            known[parameter.id] = self._within_range(parameter, changed, known)
            for under in self._options[parameter.id] if parameter.id in self._intervals else ():
                just = {Chosen(one.id): np.array([one.id in under.alternatives]) for one in self._presence.undecided}
                known.setdefault(under, np.broadcast_to(overridden(known | just), samples))
        return super().resolve(parameters, known, samples)

    def _from_source(self, parameter: Parameter, computed: Array, values: Values) -> Array:
        best = values.get(AtBest(parameter.id), computed)
        with np.errstate(all="ignore"):
            relative = computed / best if self.is_scaled(parameter) else np.ones(1)
        own = (relative if parameter.set_as == "scale" else computed) * (parameter.value or 0)
        changed = self._overridden(parameter, own if parameter.set_as else computed, relative, values)
        if self.is_scaled(parameter):
            rule_out(~np.isfinite(changed), because(parameter, "it is computed as 0, so it cannot be scaled"))
            changed = np.where(np.isfinite(changed), changed, 0)
        return self._within_range(parameter, changed, values)

    def _overridden(self, parameter: Parameter, found: Array, relative: Array, values: Values) -> Array:
        """`relative` is how each sample of the baseline stands to its best estimate.

        What a value does to a parameter is asked of `Override.applied_to`. This only gives the samples of the outcome.
        """
        for one, override in self._overrides.get(parameter.id, ()):
            if override.factor is not None:
                changed = found * override.factor
            elif (after := override.applied_to(parameter)) is parameter and not parameter.derived:
                changed = found
            elif override.has_own_range or not (after.derived or after.shape):
                changed = values.get(OwnRange(one.id, parameter.id), np.array([after.value]))
            else:
                changed = relative * (after.value or 0)
            found = np.where(values[Chosen(one.id)], changed, found)
        return found

    def _within_range(self, parameter: Parameter, found: Array, values: Values) -> Array:
        """Factors can multiply a probability past 1. In a random trial it is held there, as a drawn one is."""
        domain = self.study.index.domain(parameter.id)
        if domain.low <= found.min() and found.max() <= domain.high:
            return found
        held = np.clip(found, domain.low, domain.high)
        rule_out((held != found) & (values[Trial.NUMBER] == 0), because(parameter, "it is out of range"))
        return held

    def is_finished(self, model_id: str, values: Values) -> Flags:
        """Not where a gate is left with too few inputs, or a system with no components."""
        if model_id not in self._shortfalls:
            self._shortfalls[model_id] = list(self._find_shortfalls(model_id))
        found = EVERYWHERE
        for falls_short in self._shortfalls[model_id]:
            found = found & ~falls_short(values)
        return found

    def _find_shortfalls(self, model_id: str) -> Iterator[Where]:
        for key in self.needs(model_id):
            owner = self.study.index.elements[key]
            if isinstance(owner, Gate):
                members, needed = [("node", name) for name in owner.inputs], owner.k or 1
            elif isinstance(owner, EquipmentLosses):
                members, needed = [("component", name) for name in owner.components], 1
            else:
                continue
            terms = [self._presence.of_member(key, member) for member in members]
            if sum(not one.vary for one in terms) < needed:
                yield self._shortfall(("model", model_id), key, terms, needed)

    def _shortfall(self, model: Key, owner: Key, terms: list[Terms], needed: int) -> Where:
        is_used = self._presence.on_the_way(model, owner) or Terms()
        return lambda values: is_used(values) & (sum((one(values) for one in terms), np.zeros(1)) < needed)
