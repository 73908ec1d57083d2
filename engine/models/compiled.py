"""A study as functions from parameter values to measures. Analyses see only this, and no kind of model."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cache, cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..study.errors import BowknotError, Problem
from ..study.laws import Array, Values
from ..study.parameters import Parameter
from ..study.records import Key
from ..study.schema import Study
from .base import PER_YEAR, PROBABILITY, CompiledModel, Measure
from .cautions import lost_dependence, mismatched_units
from .influence import LINEAR_RISING, UNKNOWN, Influences, formula_influences, merged
from .kinds import COMPILERS

_TIME_UNITS = (PER_YEAR, "per hour", "years", "hours")
_MOST_VALUES_AT_ONCE = 1 << 23


class CompiledStudy:
    def __init__(self, study: Study) -> None:
        self.study = study
        self.models: dict[str, CompiledModel[Any]] = {
            model.id: COMPILERS[model.kind](study, model) for model in study.models
        }
        self.measures = {measure.id: measure for model in self.models.values() for measure in model.measures}
        parts = [part for measure in self.measures.values() for part in measure.parts]
        self._parts = {inner.id: inner for part in parts for inner in (part, part.frequency) if inner}
        self._needs: dict[str, list[Key]] = {}
        self._depths: dict[str, int] = {}
        self._best: dict[str, Values] = {}

    def measure(self, measure_id: str) -> Measure:
        if found := self.measures.get(measure_id) or self._parts.get(measure_id):
            return found
        raise self.study.lacks("measure", measure_id, list(self.measures))

    def needs(self, model_id: str) -> list[Key]:
        """Every element that a model depends on, each after those it needs."""
        if model_id not in self._needs:
            index = self.study.index
            keys, size = index.below([("model", model_id)]), 0
            # A group is not referred to by its members, yet changes them.
            while self.study.groups and size != len(keys):
                size, reached = len(keys), set(keys)
                groups = [g.key for g in self.study.groups if any(("node", m) in reached for m in g.members)]
                keys = index.below([*groups, ("model", model_id)])
            self._needs[model_id] = keys
        return self._needs[model_id]

    def gaps(self, model_id: str) -> list[Problem]:
        """What keeps a model from giving results."""
        needed = set(self.needs(model_id)) if self.study.gaps else set()
        return [gap for gap in self.study.gaps if gap.element in needed]

    def function(self, *measure_ids: str) -> "MeasureFunction":
        return MeasureFunction(self, [self.measure(measure_id) for measure_id in measure_ids])

    def best_values(self, model_id: str) -> Values:
        """One sample of every parameter that a model needs: its best estimate, or NaN where there is none yet."""
        if model_id not in self._best:
            self._best[model_id] = self.resolve(self.parameters_of([model_id]), {}, 1)
        return self._best[model_id]

    def computed(self, parameter: Parameter) -> float:
        """A derived parameter's value at the best estimates."""
        below = self.study.index.below([parameter.key])
        needed = [self.study.parameter(name) for space, name in below if space == "parameter"]
        models = [name for space, name in below if space == "model"]
        return float(self.resolve([*self.parameters_of(models), *needed], {}, 1)[parameter.id][0])

    def parameters_of(self, model_ids: Sequence[str]) -> list[Parameter]:
        keys = dict.fromkeys(key for model_id in model_ids for key in self.needs(model_id) if key[0] == "parameter")
        return [self.study.parameter(parameter_id) for _, parameter_id in keys]

    def resolve(self, parameters: Sequence[Parameter], given: Mapping[str, Array], samples: int) -> Values:
        """Samples of each parameter: as given, else computed if it is derived, else its best estimate."""
        stated = [p for p in parameters if not p.derived and p.id not in given]
        constants = np.array([np.nan, *(np.nan if p.value is None else p.value for p in stated)])
        rows = np.broadcast_to(constants[:, None], (len(constants), samples))
        values: dict[str | None, Array] = dict(zip([None, *(p.id for p in stated)], rows, strict=True))
        values.update(given)
        derived = [p for p in parameters if p.derived and p.id not in given]
        for parameter in sorted(derived, key=self._readiness):
            values[parameter.id] = np.broadcast_to(self._derive(parameter, values), samples)
        return values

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

    def _derive(self, parameter: Parameter, values: Values) -> Array:
        if parameter.formula:
            result = parameter.formula.value(values, self.study.mission_time)
            if any(np.isnan(values[operand][0]) for operand in parameter.formula.operands):
                return values[None]
        else:
            source = self.measure(parameter.measure or "")
            if self.gaps(source.model):
                return values[None]
            self._check_link(parameter, source)
            with np.errstate(all="ignore"):
                result = self.models[source.model].evaluate(values, [source.key])[source.key]
        domain = self.study.index.domain(parameter.id)
        for extreme in (float(np.min(result)), float(np.max(result))):
            if fault := domain.fault(extreme):
                raise parameter.error(
                    f"it is computed as {extreme:.6g}, which {fault}",
                    "Check the values and ranges it is computed from.",
                )
        return result

    def _check_link(self, parameter: Parameter, source: Measure) -> None:
        for user, ref in self.study.index.users.get(parameter.key, ()):
            if ref.unit in (*_TIME_UNITS, PROBABILITY) and ref.unit != source.unit:
                raise user.error(
                    f'its {ref.label} comes from "{source.name}", whose unit is "{source.unit}", not "{ref.unit}"',
                    "Choose another measure, or another kind of value.",
                )

    def values(self, *measure_ids: str) -> dict[str, float]:
        """Some measures at the best estimates."""
        return {name: float(samples[0]) for name, samples in self.function(*measure_ids).evaluate().items()}

    def warnings(self, model_ids: Sequence[str]) -> list[str]:
        """What to know about these finished models and those that feed them."""
        involved = dict.fromkeys(key[1] for model_id in model_ids for key in self.needs(model_id) if key[0] == "model")
        found: list[str] = []
        for model_id in involved:
            found += self.models[model_id].warnings(self.best_values(model_id))
            found += lost_dependence(self.study, self.models[model_id].model)
        found += mismatched_units(self.study, self.parameters_of(model_ids))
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
            if parameter.formula:
                return through(formula_influences(parameter.formula, signed))
            return on(parameter.measure) if parameter.measure else {name: LINEAR_RISING}

        def through(direct: Influences) -> Influences:
            return merged(
                (name, use.through(outer)) for via, outer in direct.items() for name, use in behind(via).items()
            )

        return on(self.measure.id)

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
        step = max(32, _MOST_VALUES_AT_ONCE // max(1, len(self._all)))
        for start in range(0, samples, step):
            span = slice(start, min(samples, start + step))
            values = self.compiled.resolve(self._all, {name: a[span] for name, a in arrays.items()}, span.stop - start)
            with np.errstate(all="ignore"):
                found = {
                    model: self.compiled.models[model].evaluate(values, keys) for model, keys in self._keys.items()
                }
            for measure in self.measures:
                results[measure.id][span] = found[measure.model][measure.key]
        return results
