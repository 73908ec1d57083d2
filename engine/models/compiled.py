"""A study as functions from parameter values to measures. Analyses see only this, and no kind of model."""

import math
from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from functools import cache, cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..digits import format_given, format_number
from ..logic.recent import Recent
from ..study.adopting import adopted
from ..study.alternatives import Alternative, Override, in_turn
from ..study.contents import AnyModel
from ..study.errors import BowknotError, Problem
from ..study.keys import Computed, Window
from ..study.laws import Array, Values
from ..study.parameters import Parameter
from ..study.records import MONEY, Key
from ..study.register import Registered
from ..study.schema import Study
from .base import PER_YEAR, PROBABILITY, CompiledModel, Measure
from .cautions import lost_correlations, lost_dependence, mismatched_units
from .concerns import Concern
from .gaps import gaps_in
from .growth import grown, year_of
from .influence import LINEAR_RISING, UNKNOWN, Influences, formula_influences, merged
from .kinds import COMPILERS
from .progress import progress_listener
from .today import as_today, impairment_words

AS_DESIGNED = "Results are as designed, unless they say today."
_TIME_UNITS = (PER_YEAR, "per hour", "years", "hours")
_MOST_VALUES_AT_ONCE = 1 << 23
_MOST_ELEMENTS_KEPT, _LEAST_WEIGHT = 100_000, 200
_adoptions: Recent[CompiledStudy] = Recent(
    _MOST_ELEMENTS_KEPT, lambda one: _LEAST_WEIGHT + len(one.study.index.elements)
)


class CompiledStudy:
    def __init__(
        self, study: Study, baseline: CompiledStudy | None = None, changes: Sequence[tuple[Alternative, Override]] = ()
    ) -> None:
        """`baseline` is the study that this one is a change to, so that side effects of the change can be told.

        `changes` are what alternatives have done to the baseline's numbers, in that order.
        """
        self.baseline, self.changes = baseline, changes
        self.whole = study
        """With its alternatives and their planned parts. `study` is what is in force."""
        self.study: Study = study.under(None)
        self.models = {model.id: self._compile(model) for model in self.study.models}
        self.measures = {measure.id: measure for model in self.models.values() for measure in model.measures}
        parts = [part for measure in self.measures.values() for part in measure.parts]
        self._parts = {inner.id: inner for part in parts for inner in (part, part.frequency) if inner}
        self._needs: dict[str, list[Key]] = {}
        self._factors: dict[str, float] = {}
        self._depths: dict[str, int] = {}
        self._best: dict[str, Values] = {}

    def _compile(self, model: AnyModel) -> CompiledModel[Any]:
        return COMPILERS[model.kind](self.study, model)

    def under(self, alternative: Alternative | str | None) -> CompiledStudy:
        if alternative is None:
            return self
        chosen = self.whole.find(Alternative, alternative) if isinstance(alternative, str) else alternative
        try:
            return self.adopting(self.whole.members(chosen))
        except BowknotError as error:
            raise error.within(chosen.place) from None

    def adopting(self, alternatives: Sequence[Alternative]) -> CompiledStudy:
        """Kept, as validating and building a large study takes longer than evaluating it."""
        changes = [*self.changes, *in_turn(alternatives)]
        if self.baseline:
            return CompiledStudy(adopted(self.whole, alternatives), self.baseline, changes)
        key = self.whole.fingerprint, tuple(alternatives)
        return _adoptions.get(key, lambda: CompiledStudy(adopted(self.whole, alternatives), self, changes))

    def impaired(self, model_id: str) -> list[Registered]:
        """The barriers that are not in service, of this model or of one that feeds it."""
        if not self._impaired:
            return []
        # Unlike `needs`, this reaches behind a link that has a value typed over it.
        behind = self.study.index.behind([("model", model_id)])
        positions = {position for key in behind for position in self._impaired.get(key, ())}
        return [self.study.barriers[position] for position in sorted(positions)]

    @cached_property
    def _impaired(self) -> dict[tuple[str, ...], set[int]]:
        """By their models, keys and links, the positions in the register of the barriers that are not in service."""
        positions: dict[tuple[str, ...], set[int]] = defaultdict(set)
        for position, barrier in enumerate(self.study.barriers):
            for use in barrier.uses if barrier.care.is_impaired else ():
                positions[use.model.key].add(position)
                positions[use.identity].add(position)
            for parameter in self.study.links.linked if barrier.care.is_impaired and barrier.sources else ():
                if parameter.measure in barrier.sources:
                    positions[parameter.key].add(position)
        return positions

    @cached_property
    def _today(self) -> CompiledStudy:
        return CompiledStudy(as_today(self.study, [one for one in self.study.barriers if one.care.is_impaired]))

    def today_for(self, model_id: str) -> CompiledStudy | None:
        """With each barrier as its status says. None where that is as designed."""
        return self._today if self.impaired(model_id) else None

    def value_today(self, measure: Measure) -> float | None:
        """None where no barrier's status changes it."""
        if (today := self.today_for(measure.model)) is None:
            return None
        designed, now = (one.values(measure.id)[measure.id] for one in (self, today))
        return None if math.isclose(designed, now, rel_tol=1e-9) else now

    def measure(self, measure_id: str) -> Measure:
        if found := self.measures.get(measure_id) or self._parts.get(measure_id):
            return found
        raise self.study.lacks("measure", measure_id, list(self.measures))

    def needs(self, model_id: str) -> list[Key]:
        """Every element that a model depends on, each after those it needs."""
        if model_id not in self._needs:
            needs = self.study.links.needs if self._has_set_results else None
            self._needs[model_id] = self.study.index.behind([("model", model_id)], needs)
        return self._needs[model_id]

    @cached_property
    def _has_set_results(self) -> bool:
        return any(parameter.set_as for parameter in self.study.parameters)

    def gaps(self, model_id: str) -> list[Problem]:
        """What keeps a model from giving results."""
        needed = self.needs(model_id) if gaps_in(self.study) else ()
        positions = sorted(position for key in needed for position in self._gaps.get(key, ()))
        return [gaps_in(self.study)[position] for position in positions]

    @cached_property
    def _gaps(self) -> dict[Key | None, list[int]]:
        """By element, the positions of its gaps among the study's."""
        positions = defaultdict(list)
        for position, gap in enumerate(gaps_in(self.study)):
            positions[gap.element].append(position)
        return positions

    def function(self, *measure_ids: str) -> MeasureFunction:
        return MeasureFunction(self, [self.measure(measure_id) for measure_id in measure_ids])

    def best_values(self, model_id: str) -> Values:
        """One sample of every parameter that a model needs: its best estimate, or NaN where there is none yet."""
        if model_id not in self._best:
            self._best[model_id] = self.resolve(self.parameters_of([model_id]), {}, 1)
        return self._best[model_id]

    def computed(self, parameter: Parameter) -> float:
        """A derived parameter's value at the best estimates."""
        below = self.study.index.below([parameter.key], needs=self.study.links.needs)
        needed = [self.study.parameter(name) for space, name in below[:-1] if space == "parameter"]
        models = [name for space, name in below if space == "model"]
        return float(self.resolve([*self.parameters_of(models), *needed, parameter], {}, 1)[parameter.id][0])

    def parameters_of(self, model_ids: Sequence[str]) -> list[Parameter]:
        keys = dict.fromkeys(key for model_id in model_ids for key in self.needs(model_id) if key[0] == "parameter")
        return [self.study.parameter(parameter_id) for _, parameter_id in keys]

    def resolve(self, parameters: Sequence[Parameter], given: Mapping[Any, Array], samples: int) -> Values:
        """Samples of each parameter: as given, else computed if it is derived, else its best estimate."""
        stated = [p for p in parameters if not p.derived and p.id not in given]
        constants = np.array([np.nan, *(np.nan if p.value is None else p.value for p in stated)])
        rows = np.broadcast_to(constants[:, None], (len(constants), samples))
        values: dict[Any, Array] = dict(zip([None, *(p.id for p in stated)], rows, strict=True))
        values.update(given.items())
        if Window.START in values:
            year = year_of(values[Window.START], values[Window.END])
            values.update({p.id: grown(p, values, year, self.study.economics) for p in parameters if p.growth})
        sourced = [p for p in parameters if p.has_source and self.study.links.computes(p)]
        for parameter in sorted(sourced, key=self._readiness):
            computed = np.broadcast_to(self._derive(parameter, values), samples)
            if parameter.set_as:
                values[Computed(parameter.id)] = computed
            if parameter.derived and parameter.id not in given:
                values[parameter.id] = self._from_source(parameter, computed, values)
        return values

    def _from_source(self, parameter: Parameter, computed: Array, values: Values) -> Array:
        scaled = computed * self._factor(parameter) if parameter.set_as else computed
        return self._checked(parameter, scaled) if self._can_compute(parameter, values) else scaled

    def _factor(self, parameter: Parameter) -> float:
        """What takes a computed parameter's best estimate to the value that it is scaled to."""
        if parameter.set_as == "times":
            return parameter.value or 0
        if parameter.id not in self._factors:
            unscaled = parameter.changed(value=None, set_as=None)
            best = self.computed(unscaled)
            if best == 0 or (parameter.value or 0) / best < 0:
                raise parameter.error(
                    f"it is computed as {format_given(best)}, and no positive factor leads from there to "
                    f"{format_given(parameter.value)}",
                    "Replace the uncertainty instead of scaling it.",
                )
            self._factors[parameter.id] = (parameter.value or 0) / best
        return self._factors[parameter.id]

    def _readiness(self, parameter: Parameter) -> int:
        """Lower for what must be computed first. No reference says that a tree needs its groups' factors."""
        index = self.study.index
        if not self.study.groups:
            return index.rank[parameter.key]
        if parameter.id not in self._depths:
            below = index.below([parameter.key])
            behind = {key for space, model in below if space == "model" for key in self.needs(model)}
            if parameter.key in behind:
                raise parameter.error("it is computed from a tree whose common cause it sets", "Give it as a number.")
            self._depths[parameter.id] = len(behind.union(below))
        return self._depths[parameter.id]

    def _can_compute(self, parameter: Parameter, values: Values) -> bool:
        if parameter.formula:
            return not any(np.isnan(values[operand][0]) for operand in parameter.formula.operands)
        return not self.gaps(self.measure(parameter.measure or "").model)

    def _derive(self, parameter: Parameter, values: Values) -> Array:
        if not self._can_compute(parameter, values):
            return values[None]
        if parameter.formula:
            return parameter.formula.value(values, self.study.mission_time)
        source = self.measure(parameter.measure or "")
        self._check_link(parameter, source)
        model = self.models[source.model]
        if model.ages and Window.END not in values:
            # Unless an analysis asks about other years, a link is for the coming one.
            values = {**values, Window.START: np.zeros(len(values[None])), Window.END: np.ones(len(values[None]))}
        with np.errstate(all="ignore"):
            return model.evaluate(values, [source.key])[source.key]

    def _checked(self, parameter: Parameter, result: Array) -> Array:
        domain = self.study.index.domain(parameter.id)
        for extreme in (float(np.min(result)), float(np.max(result))):
            if fault := domain.fault(extreme):
                raise parameter.error(
                    f"it is computed as {format_number(extreme, 6)}, which {fault}",
                    "Check the values and ranges it is computed from.",
                )
        return result

    def _check_link(self, parameter: Parameter, source: Measure) -> None:
        for user, ref in self.study.index.users.get(parameter.key, ()):
            wanted = self.study.unit_of(ref)
            is_no_rate = ref.unit in ("fraction", MONEY) or ref.label == "consequence"
            if (wanted in (*_TIME_UNITS, PROBABILITY) and wanted != source.unit) or (
                is_no_rate and source.unit.endswith(PER_YEAR)
            ):
                wanted = wanted or "an amount for one occurrence"
                raise user.error(
                    f'its {ref.label} comes from "{source.name}", whose unit is "{source.unit}", not "{wanted}"',
                    "Choose another measure, or another kind of value.",
                )

    def values(self, *measure_ids: str) -> dict[str, float]:
        """Some measures at the best estimates."""
        return {name: float(samples[0]) for name, samples in self.function(*measure_ids).evaluate().items()}

    def concerns(self, model_id: str) -> list[Concern]:
        """Of a finished model."""
        model = self.models[model_id]
        return [
            *model.concerns(self.best_values(model_id)),
            *lost_dependence(self.study, model.model),
            *mismatched_units(self.study, self.parameters_of([model_id])),
        ]

    def warnings(self, model_ids: Sequence[str]) -> list[str]:
        """What to know about these finished models and those that feed them."""
        involved = dict.fromkeys(key[1] for model_id in model_ids for key in self.needs(model_id) if key[0] == "model")
        found: list[str] = []
        for model_id in involved:
            found += self.models[model_id].warnings(self.best_values(model_id))
            found += map(str, self.concerns(model_id))
            if (before := self.baseline) and model_id in before.models and not before.gaps(model_id):
                original = before.models[model_id], before.best_values(model_id)
                found += self.models[model_id].side_effects(self.best_values(model_id), *original)
        impaired = (barrier for model_id in model_ids for barrier in self.impaired(model_id))
        found += [f"{impairment_words(self.study, one)} {AS_DESIGNED}" for one in impaired]
        found += lost_correlations(self.study, self.parameters_of(model_ids))
        return list(dict.fromkeys(found))


class MeasureFunction:
    """Some measures as one vectorised function of the parameters behind them. Safe to call from several threads."""

    def __init__(self, compiled: CompiledStudy, measures: Sequence[Measure]) -> None:
        self.compiled = compiled
        self.study = compiled.study
        self.measures = tuple(measures)
        self._keys: dict[str, list[str]] = defaultdict(list)
        for measure in measures:
            self._keys[measure.model].append(measure.key)
        if gaps := [gap for model_id in self._keys for gap in compiled.gaps(model_id)]:
            raise BowknotError.of(dict.fromkeys(gaps))
        self._all = compiled.parameters_of(list(self._keys))

    @property
    def measure(self) -> Measure:
        """The first measure."""
        return self.measures[0]

    @property
    def subject(self) -> Hashable:
        """All that its results depend on, beyond the study."""
        return tuple(measure.id for measure in self.measures)

    @cached_property
    def parameters(self) -> tuple[Parameter, ...]:
        """The stated (not derived) parameters that the measures' models depend on, in the study's order."""
        needed = {parameter.id for parameter in self._all}
        return tuple(p for p in self.study.parameters if p.id in needed and not p.derived)

    def influences(self, lowest: Mapping[str, float]) -> Influences:
        """How the first measure depends on each stated parameter, given how low the varied ones go."""
        study, compiled = self.study, self.compiled

        def signed(name: str) -> bool:
            value = lowest.get(name, study.parameter(name).value)
            return study.index.domain(name).low >= 0 or (value is not None and value >= 0)

        @cache
        def on(measure_id: str) -> Influences:
            measure = compiled.measure(measure_id)
            direct = compiled.models[measure.model].influences(measure.key, signed)
            if direct is None:
                return {p.id: UNKNOWN for p in compiled.parameters_of([measure.model]) if not p.derived}
            return through(direct)

        @cache
        def behind(name: str) -> Influences:
            parameter = study.parameter(name)
            if not parameter.derived:
                return {name: LINEAR_RISING}
            if parameter.formula:
                return through(formula_influences(parameter.formula, signed))
            return on(parameter.measure)

        def through(direct: Influences) -> Influences:
            return merged(
                (name, use.through(outer)) for via, outer in direct.items() for name, use in behind(via).items()
            )

        return on(self.measure.id)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """Every analysis hands these on with its result."""
        return tuple(self.compiled.warnings(list(self._keys)))

    def prepare(self, samples: int) -> None:
        for model_id in self._keys:
            self.compiled.models[model_id].prepare(samples)

    def __call__(self, given: Mapping[str, ArrayLike] | None = None) -> Array:
        """The first measure, by sample. Parameters not given stay at their best estimates."""
        return self.evaluate(given)[self.measure.id]

    def evaluate(self, given: Mapping[str, ArrayLike] | None = None) -> dict[str, Array]:
        """Every measure, by sample. The given values must lie in their parameters' valid ranges."""
        arrays = {name: np.atleast_1d(np.asarray(array, float)) for name, array in (given or {}).items()}
        samples = max(map(len, arrays.values()), default=1)
        arrays = {name: a if len(a) == samples else np.broadcast_to(a, samples) for name, a in arrays.items()}
        results = {measure.id: np.empty(samples) for measure in self.measures}
        step = self._samples_at_once
        for start in range(0, samples, step):
            if listener := progress_listener():
                listener("Working it out")
            span = slice(start, min(samples, start + step))
            found = self._measured({name: array[span] for name, array in arrays.items()}, span.stop - start)
            for measure in self.measures:
                results[measure.id][span] = found[measure.id]
        return results

    @property
    def _samples_at_once(self) -> int:
        return max(32, _MOST_VALUES_AT_ONCE // max(1, len(self._all)))

    def _measured(self, given: Mapping[str, Array], samples: int) -> Mapping[str, Array]:
        values = self.compiled.resolve(self._all, given, samples)
        with np.errstate(all="ignore"):
            found = {model: self.compiled.models[model].evaluate(values, keys) for model, keys in self._keys.items()}
        return {measure.id: found[measure.model][measure.key] for measure in self.measures}
