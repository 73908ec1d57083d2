"""The total cost of very many sets of measures at once.

Most measures only change numbers, so a set is one sample of a compiled function. So is a plain planned part, whose
absence is a probability of 0 or 1. What is left changes the model's structure, and needs a function for each mix.
The total is a sum over units, each of which only some measures touch.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from ..analysis.sampling import Sampler
from ..models.compiled import CompiledStudy, MeasureFunction
from ..study.alternatives import Alternative, Override, Part
from ..study.bow_ties import BowTie
from ..study.equipment import EquipmentLosses
from ..study.errors import BowknotError
from ..study.fault_trees import Event, Gate
from ..study.keys import PartKey
from ..study.laws import Array, Frequency, Probability
from ..study.lopa import Layer
from ..study.records import Key, references
from ..study.schema import Study
from .costs import CostFunction, Years, in_force, planned_replacements, stages_of
from .counting import Count
from .options import Basis

Sets = NDArray[np.bool_]
"""[measure, set]"""
Trial = NDArray[np.intp] | int
BEST, MEAN, FIRST_DRAW = 0, 1, 2
"""The trials: the best estimates, the inputs' means, and then random ones."""
_MOST_DENSE_BITS = 20


def _own_number(study: Study, parameter_id: str | None) -> str | None:
    users = (user for user in study.index.used_by(("parameter", parameter_id or "")) if user.space != "alternative")
    is_own = parameter_id and len(list(users)) == 1 and not study.parameter(parameter_id).has_source
    return parameter_id if is_own else None


def _number_of(study: Study, node_id: str | None) -> str | None:
    """Of a plain event that is in no common-cause group."""
    node = study.node(node_id) if node_id else None
    if not isinstance(node, Event) or not isinstance(node.law, Probability | Frequency):
        return None
    if any(user.space == "group" for user in study.index.used_by(node.key)):
        return None
    return _own_number(study, getattr(node.law, node.law.main_field))


def _as_absent(study: Study, part: Part, together: Sequence[Part]) -> tuple[str | None, float]:
    """The parameter, if there is one, whose value can stand for the part's absence; and that value.

    It stands for every use, so the parts that come `together` with this one must cover them all.
    """
    users = [user for user in study.index.used_by(part.key) if user.space != "alternative"]
    places = {one.gate or one.cause for one in together if (one.key, one.action) == (part.key, part.action)}
    if None not in places and not places.issuperset(user.id for user in users):
        return None, 0
    if part.layer:
        return _own_number(study, study.find(Layer, part.layer).pfd), 1
    if part.barrier:
        barrier = next((one for one in study.find(BowTie, part.model).barriers if one.id == part.barrier), None)
        failure = barrier.outcomes[-1].chance.node if barrier and len(barrier.outcomes) == 2 else None
        return _number_of(study, failure), 1
    kinds = {user.kind if isinstance(user, Gate) else "" for user in users}
    if kinds == {"or"} or (kinds == {"and"} and part.node not in study.frequency_nodes):
        return _number_of(study, part.node), float(kinds == {"and"})
    return None, 0


@dataclass
class _Measure:
    alternative: Alternative
    structure: Alternative
    """What is left of it without the numbers below."""
    overrides: list[Override]
    fixed: dict[str, float] = field(default_factory=dict)
    """Values that hold where it is in force."""
    fixed_without: dict[str, float] = field(default_factory=dict)
    always_built: list[Part] = field(default_factory=list)

    @classmethod
    def of(cls, study: Study, one: Alternative, parts_as_numbers: bool) -> "_Measure":
        overrides = [override for override in one.overrides if not study.parameter(override.parameter).has_source]
        measure, parts, forced = cls(one, one, overrides), [], []
        for part in one.parts:
            number, absent = _as_absent(study, part, one.parts)
            others = (theirs for other in study.alternatives if other.id != one.id for theirs in other.parts)
            is_shared = any((theirs.key, theirs.barrier) == (part.key, part.barrier) for theirs in others)
            if not (number and parts_as_numbers) or is_shared:
                parts.append(part)
            elif part.action == "add":
                measure.fixed_without[number] = absent
                measure.always_built.append(part)
            else:
                measure.fixed[number] = absent
        for entry in one.forced:
            if parts_as_numbers and (number := _number_of(study, entry.node)):
                measure.fixed[number] = float(entry.occurs)
            else:
                forced.append(entry)
        kept = [override for override in one.overrides if override not in overrides]
        measure.structure = one.changed(overrides=kept, parts=parts, forced=forced)
        return measure


@dataclass(frozen=True)
class _Unit:
    model: str
    component: str | None
    touched_by: tuple[int, ...]


def _distinct(rows: Sets) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """A column of each pattern, and which pattern each column has."""
    if len(rows) > _MOST_DENSE_BITS:
        _, first, which = np.unique(np.packbits(rows, axis=0), axis=1, return_index=True, return_inverse=True)
        return first, which.ravel()
    codes = np.zeros(rows.shape[1], np.int32)
    for row in rows:
        codes += codes + row
    column = np.full(1 << len(rows), -1)
    column[codes] = np.arange(len(codes))
    return column[column >= 0], (np.cumsum(column >= 0) - 1)[codes]


class SetCosts:
    def __init__(
        self, basis: Basis, alternatives: Sequence[Alternative], trials: int, seed: int, parts_as_numbers: bool
    ) -> None:
        self._basis, self._study, self._trials, self._seed = basis, basis.baseline.whole, trials, seed
        self._measures = [_Measure.of(self._study, one, parts_as_numbers) for one in alternatives]
        self._built = Alternative(id=" built", parts=tuple(p for one in self._measures for p in one.always_built))
        self._compiled: dict[tuple[Alternative, ...], CompiledStudy] = {}
        self._functions: dict[object, CostFunction | None] = {}
        self._drawn: dict[object, dict[str, Array]] = {}
        self._outlays: dict[str, Array] = {}
        self._units = self._find_units()

    def _find_units(self) -> list[_Unit]:
        study, basis, units = self._study, self._basis, []
        alternatives = [one.alternative for one in self._measures]
        swaps = [swap for one in alternatives for swap in one.swaps]
        wanted = {count.measure.model for count in basis.counting.counts} | {swap.model for swap in swaps}

        def touching(starts: list[Key]) -> tuple[int, ...]:
            below = set(study.index.below(starts))
            below.update(
                study.index.below(("model", swap.replacement) for swap in swaps if ("model", swap.model) in below)
            )
            below.update(study.index.below(group.key for group in study.groups))
            below.update(("parameter", one.money) for one in study.economics.valuations if isinstance(one.money, str))
            subjects = ({(ref.space, name) for ref, name in references(one)} for one in alternatives)
            return tuple(at for at, own in enumerate(subjects) if not below.isdisjoint(own))

        for model in (model for model in study.models if model.id in wanted):
            counts = [count.measure.key for count in basis.counting.counts if count.measure.model == model.id]
            is_swapped = any(swap.model == model.id for swap in swaps)
            if isinstance(model, EquipmentLosses) and counts == ["expected_loss"] and not is_swapped:
                # A condition lists the components that it spares, which is no reason to join them.
                conditions = [need for name in model.conditions for need in study.index.needs["condition", name]]
                shared = [key for key in conditions if key[0] == "parameter"]
                units += [_Unit(model.id, name, touching([("component", name), *shared])) for name in model.components]
            else:
                units.append(_Unit(model.id, None, touching([model.key])))
        return units

    @property
    def structures(self) -> int:
        """How many functions it takes to try every set."""
        return sum(2 ** len(self._structural(unit)) for unit in self._units)

    def _structural(self, unit: _Unit) -> list[int]:
        return [at for at in unit.touched_by if not self._measures[at].structure.changes_nothing]

    def _function(self, unit: _Unit, years: Years, chosen: tuple[int, ...]) -> CostFunction | None:
        """None for a mix that cannot be adopted."""
        if (unit, years, chosen) not in self._functions:
            adopted = (self._built, *in_force([self._measures[at].structure for at in chosen], years))
            try:
                if adopted not in self._compiled:
                    self._compiled[adopted] = self._basis.compiled_with(adopted)
                self._functions[unit, years, chosen] = self._costs_of(unit, years, self._compiled[adopted])
            except BowknotError:
                self._functions[unit, years, chosen] = None
        return self._functions[unit, years, chosen]

    def _costs_of(self, unit: _Unit, years: Years, compiled: CompiledStudy) -> CostFunction:
        def is_own(key: str) -> bool:
            return unit.component in (None, PartKey.parse(key).member)

        counts = [count for count in self._basis.counts_in(compiled) if count.measure.model == unit.model]
        if unit.component:
            counts = [Count(part, one.money) for one in counts for part in one.measure.parts if is_own(part.key)]
        planned = planned_replacements(compiled, self._basis.left_aside)
        return CostFunction(
            compiled, years, counts, [one for one in planned if one.model == unit.model and is_own(one.key)]
        )

    def _draws(self, function: MeasureFunction) -> dict[str, Array]:
        if function not in self._drawn:
            drawn = Sampler(function).draw(self._seed, 0, self._trials, "latin_hypercube") if self._trials else {}
            self._drawn[function] = {
                name: np.concatenate([[function.study.parameter(name).value or 0, values.mean()], values])
                for name, values in drawn.items()
            }
        return self._drawn[function]

    def _own_range(self, measure: _Measure, parameter_id: str, trial: Trial) -> Array | None:
        if (measure.alternative, parameter_id) not in self._drawn:
            paying = Alternative(id=" one number", capital_cost=parameter_id)
            function = CostFunction(self._basis.compiled_with([measure.alternative]), Years(0, 1), paying=[paying])
            self._drawn[measure.alternative, parameter_id] = self._draws(function)
        drawn = self._drawn[measure.alternative, parameter_id].get(parameter_id)
        return None if drawn is None else drawn[trial]

    def _given(self, function: CostFunction, unit: _Unit, active: Sets, trial: Trial) -> dict[str, Array]:
        """`active` has a row for each measure that touches the unit."""
        is_best = isinstance(trial, int) and trial == BEST
        given = {} if is_best else {name: values[trial] for name, values in self._draws(function).items()}
        stated = {one.id: np.float64(one.value or 0) for one in function.parameters}
        baseline, measures = stated | given, [self._measures[at] for at in unit.touched_by]
        changes = [
            (one, override, on)
            for one, on in zip(measures, active, strict=True)
            for override in one.overrides
            if override.parameter in stated
        ]
        for one, override, on in sorted(changes, key=lambda change: change[1].factor is not None):
            name, now = override.parameter, given.get(override.parameter, stated[override.parameter])
            if override.value is None:
                value = now * (override.factor or 0)
            elif override.uncertainty == "scale" and stated[name]:
                value = baseline[name] / stated[name] * override.value
            else:
                own = self._own_range(one, name, trial) if override.has_own_range and not is_best else None
                value = np.float64(override.value) if own is None else own
            given[name] = np.where(on, value, now)
        for one, on in zip(measures, active, strict=True):
            for values, where in ((one.fixed, on), (one.fixed_without, ~on)):
                given |= {n: np.where(where, v, given.get(n, stated[n])) for n, v in values.items() if n in stated}
        return given

    def _unit_costs(self, unit: _Unit, rows: Sets, trial: Trial) -> Array:
        alternatives = [self._measures[at].alternative for at in unit.touched_by]
        structural, total = self._structural(unit), np.zeros(rows.shape[1])
        structure = rows[[unit.touched_by.index(at) for at in structural]]
        examples, mix_of = _distinct(structure)
        for mix, example in enumerate(examples):
            chosen = tuple(at for at, on in zip(structural, structure[:, example], strict=True) if on)
            own = np.flatnonzero(mix_of == mix) if structural else slice(None)
            for years in stages_of(self._study, alternatives):
                function = self._function(unit, years, chosen)
                started = np.array([one.starts_after <= years.start for one in alternatives], bool)[:, None]
                own_trial = trial if isinstance(trial, int) else trial[own]
                total[own] += self._evaluated(function, unit, rows[:, own] & started, own_trial) if function else np.inf
        return total

    def _evaluated(self, function: CostFunction, unit: _Unit, active: Sets, trial: Trial) -> Array:
        given, possible = self._given(function, unit, active, trial), np.ones(active.shape[1], bool)
        for name, values in given.items():
            domain = function.study.index.domain(name)
            if np.max(values) > domain.high:
                # Factors can multiply a probability past 1. At the best estimates that rules the set out.
                possible &= (values <= domain.high) | (trial != BEST)
                given[name] = np.minimum(values, domain.high)
        return np.where(possible, function(given), np.inf)

    def outlay(self, alternative: Alternative, trial: Trial) -> Array:
        """Its own capital and running costs."""
        if alternative.id not in self._outlays:
            years = Years(alternative.starts_after, self._study.economics.years)
            self._outlays[alternative.id] = np.zeros(1)
            if years.start < years.end:
                function = CostFunction(self._basis.baseline, years, paying=[alternative])
                self._outlays[alternative.id] = function(self._draws(function))
        totals = self._outlays[alternative.id]
        return totals[trial] if len(totals) > 1 else totals

    def totals(self, sets: Sets, trial: Trial = BEST) -> Array:
        """Infinite for a set that is impossible. Doing nothing's own costs are not in it."""
        total = np.zeros(sets.shape[1])
        for one, on in zip(self._measures, sets, strict=True):
            total += on * self.outlay(one.alternative, trial)
        for unit in self._units:
            rows = sets[list(unit.touched_by)]
            if isinstance(trial, int) and len(rows) < len(sets):
                examples, which = _distinct(rows)
                total += self._unit_costs(unit, rows[:, examples], trial)[which]
            else:
                total += self._unit_costs(unit, rows, trial)
        return total
