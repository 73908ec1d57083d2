"""One case of a study, such as an alternative in one year, with its inputs and results as quantities."""

import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..models.compiled import CompiledStudy
from ..models.growth import grown, year_of
from ..study.alternatives import Alternative, Override
from ..study.criteria import Economics
from ..study.formulas import OPERATORS
from ..study.keys import Computed, Setting, Window
from ..study.laws import Array, Values
from ..study.parameters import Parameter
from ..study.records import POSITIVE, Domain, Key, Model
from .quantities import Home, Input, Limit, Quantity
from .terms import ONE, NoFormula, Term, as_term

TODAY = "Today"
_RATE = Domain(0, 0.999999)


@dataclass(frozen=True)
class Spans:
    """Stretches of years that the engine works out together."""

    edges: tuple[float, ...]
    all_new_after: float | None = None
    """If given, every component is taken to be new in this year."""

    @property
    def windows(self) -> dict[Any, Array]:
        found = {Window.START: np.array(self.edges[:-1]), Window.END: np.array(self.edges[1:])}
        if self.all_new_after is not None:
            found[Window.ALL_NEW] = np.full(len(self.edges) - 1, self.all_new_after)
        return found


_COMING_YEAR = Spans((0.0, 1.0))


class Working:
    """What all cases of one study share. A quantity that a case leaves as it is, is the same object in each."""

    def __init__(self, compiled: CompiledStudy, workers: Mapping[str, Callable[[Scope, Any], Any]]) -> None:
        self.study, self.workers = compiled.whole, workers
        self.inputs: dict[Hashable, Input] = {}
        self._kept: dict[Hashable, Any] = {}
        self.baseline = self.scope(compiled, "")

    def kept[T](self, key: Hashable, make: Callable[[], T]) -> T:
        if key not in self._kept:
            self._kept[key] = make()
        return self._kept[key]

    def scope(self, compiled: CompiledStudy, case: str) -> Scope:
        return self.kept(("scope", compiled), lambda: Scope(self, compiled, case))

    def input(self, parameter_id: str) -> Input:
        if parameter_id not in self.inputs:
            study, parameter = self.study, self.study.parameter(parameter_id)
            name, unit = study.input_titles[parameter_id], study.unit_for(parameter)
            domain = study.index.domain(parameter_id)
            if parameter.set_as == "times":
                name, unit, domain = f"{name}: factor", "times", Domain(0)
            value = math.nan if parameter.value is None else parameter.value
            self.inputs[parameter_id] = Input(
                name, unit, value, source=parameter.source, domain=domain, parameter=parameter_id
            )
        return self.inputs[parameter_id]

    def own_change(self, alternative: Alternative, override: Override) -> Input:
        key = alternative.id, override
        if key not in self.inputs:
            study, parameter = self.study, self.study.parameter(override.parameter)
            title = study.input_titles[parameter.id]
            if override.factor is None:
                name, value = f"{alternative.title}: {title}", override.value or 0.0
                unit, domain = study.unit_for(parameter), study.index.domain(parameter.id)
            else:
                name, value = f"{alternative.title}: factor on {title}", override.factor
                unit, domain = "times", Domain(0)
            self.inputs[key] = Input(
                name, unit, value, domain=domain, parameter=parameter.id, alternative=alternative.id
            )
        return self.inputs[key]

    def _setting(self, name: str, unit: str, value: float, domain: Domain) -> Input:
        return self.inputs.setdefault(("setting", name), Input(name, unit, value, domain=domain))

    @property
    def operating_period(self) -> Input:
        return self._setting("Operating period", "hours", self.study.mission_time, POSITIVE)

    @property
    def discount_rate(self) -> Input:
        return self._setting("Discount rate", "fraction", self.study.economics.discount_rate, _RATE)

    @property
    def disproportion(self) -> Input:
        return self._setting("Disproportion factor", "times", self.study.economics.disproportion, Domain(1))

    @property
    def economics(self) -> Economics:
        """For running the engine's code on terms: its discount rate is the input."""
        return self.study.economics.model_copy(update={"discount_rate": self.discount_rate})


class Scope:
    def __init__(
        self,
        working: Working,
        compiled: CompiledStudy,
        case: str,
        designed: Scope | None = None,
        spans: Spans | None = None,
        at: int = 0,
    ) -> None:
        """Today's scope has the one as `designed`. One for some years is for the span `at` among its `spans`."""
        self.working, self.compiled, self.study, self.case = working, compiled, compiled.study, case
        self.designed, self.spans, self.at = designed, spans, at
        self.span = (spans.edges[at], spans.edges[at + 1]) if spans else None
        self.values: Any = _Terms(self)
        """In the place of `Values`, for running the engine's code on terms."""
        self._parameters: dict[str, Term] = {}
        self._workers: dict[str, Any] = {}

    def today(self, model_id: str) -> Scope | None:
        """None where no barrier behind the model is out or degraded."""
        if (compiled := self.compiled.today_for(model_id)) is None:
            return None
        case = f"{self.case}, today" if self.case else TODAY
        return self.working.kept(("scope", compiled), lambda: Scope(self.working, compiled, case, self))

    def during(self, spans: Spans, at: int, case: str) -> Scope:
        key = "years", self, spans, at, case
        return self.working.kept(key, lambda: Scope(self.working, self.compiled, case, self.designed, spans, at))

    def worker(self, model_id: str) -> Any:
        """The model's `Worker`."""
        if model_id not in self._workers:
            model = self.compiled.models[model_id]
            self._workers[model_id] = self.working.workers[model.model.kind](self, model)
        return self._workers[model_id]

    def measure(self, measure_id: str) -> Quantity:
        measure = self.compiled.function(measure_id).measure
        return self.worker(measure.model).result(measure.key)

    def numbers(self, model_id: str) -> Values:
        """The engine's own values for a model, with a sample for each span. This scope's is the one `at`."""
        compiled, spans = self.compiled, self.spans
        if spans is None:
            return compiled.best_values(model_id)
        return self.working.kept(
            ("numbers", compiled, spans, model_id),
            lambda: compiled.resolve(compiled.parameters_of([model_id]), spans.windows, len(spans.edges) - 1),
        )

    def quantity(
        self, model: Model | None, topic: Hashable, name: str, unit: str, formula: Any, **more: Any
    ) -> Quantity:
        term, spans = as_term(formula), self.spans
        is_new = bool(spans and spans.all_new_after is not None)
        topic = model and model.id, topic
        frozen = tuple(one.signature for one in more.get("frozen", ()))
        plain = None if more.get("plain") is None else more["plain"].signature
        home = Home(self.case, model, None if spans is _COMING_YEAR else self.span, (topic, is_new))
        key = topic, name, term.signature, frozen, plain, more.get("note")
        return self.working.kept(
            key, lambda: Quantity(f"{name}, had it been new" if is_new else name, unit, term, home, **more)
        )

    def behind(self, keys: Iterable[Key]) -> list[Term]:
        """The numbers that these elements and their events and gates hold."""
        index = self.study.index
        found = index.below(keys, needs=lambda key: [] if key[0] == "parameter" else index.needs[key])
        held = [self.study.parameter(name) for space, name in found if space == "parameter"]
        return [self.parameter(one.id) for one in held if one.value is not None or one.has_source]

    def parameter(self, parameter_id: str) -> Term:
        if parameter_id not in self._parameters:
            self._parameters[parameter_id] = self._parameter(self.study.parameter(parameter_id))
        return self._parameters[parameter_id]

    def _parameter(self, parameter: Parameter) -> Term:
        if self.designed and self.designed.study.index.elements.get(parameter.key) != parameter:
            return self._as_it_stands(self.designed, parameter)
        if parameter.derived:
            return self._derived(parameter)
        stated = self._number_of(parameter, "", self._stated(parameter))
        if not (self.span and parameter.growth):
            return stated
        values: Any = {parameter.id: stated, parameter.growth: self.parameter(parameter.growth)}
        year = year_of(*map(np.array, self.span))
        return self._number_of(parameter, ", grown", as_term(grown(parameter, values, year, self.working.economics)))

    def _number_of(self, parameter: Parameter, suffix: str, formula: Term, **more: Any) -> Term:
        if isinstance(formula, Quantity) and not suffix:
            return formula
        whole = self.working.study
        name, unit = whole.input_titles[parameter.id], whole.unit_for(whole.parameter(parameter.id))
        owner = self if suffix or parameter.derived else self._without_years
        domain = whole.index.domain(parameter.id)
        outside = [formula < domain.low] if domain.low > -math.inf else []
        outside += [formula > domain.high] if domain.high < math.inf else []
        limits = [Limit(is_passed, f'"{name}" is outside its valid range') for is_passed in outside]
        return owner.quantity(None, (parameter.id, suffix), name + suffix, unit, formula, limits=limits, **more)

    @property
    def _without_years(self) -> Scope:
        return self.working.scope(self.compiled, self.case) if self.spans else self

    def _stated(self, parameter: Parameter) -> Term:
        """Its value or its factor: the baseline's, with the changes of the alternatives."""
        base = self.working.study.parameter(parameter.id)
        found: Term = ONE if base.derived and not base.set_as else self.working.input(parameter.id)
        for alternative, override in (self.designed or self).compiled.changes:
            if override.parameter == parameter.id:
                own = self.working.own_change(alternative, override)
                found = own if override.factor is None else found * own
        return found

    def _as_it_stands(self, designed: Scope, parameter: Parameter) -> Term:
        """A number that a barrier's status has set, or a typed one that follows its source to today's value."""
        before = designed.study.index.elements.get(parameter.key)
        value = as_term(parameter.value)
        if not isinstance(before, Parameter) or not before.set_as:
            note = "The barrier's status sets it."
            return self.quantity(None, parameter.id, "Its chance today", "probability", value, note=note)
        frozen = designed.parameter(parameter.id), designed.computed(before), self.computed(before)
        note = "The typed value follows its source, which a barrier's status has changed."
        return self._number_of(parameter, ", today", value, frozen=frozen, note=note)

    def _derived(self, parameter: Parameter) -> Term:
        computed = self.computed(parameter)
        if parameter.set_as == "times":
            computed = computed * self._stated(parameter)
        elif parameter.set_as == "scale":
            at_best = self._without_years.computed(parameter)
            stated = self._stated(parameter)
            computed = stated if computed is at_best else stated * computed / at_best
        return self._number_of(parameter, "", computed)

    def computed(self, parameter: Parameter) -> Term:
        """What its formula or its source gives, whatever value is set in its place."""
        if not parameter.formula:
            source = self.compiled.measure(parameter.measure or "")
            is_for_the_coming_year = self.compiled.models[source.model].ages and not self.spans
            return (self.during(_COMING_YEAR, 0, self.case) if is_for_the_coming_year else self).measure(source.id)
        operands = [self.parameter(name) for name in parameter.formula.operands] or [self.working.operating_period]
        try:
            return as_term(OPERATORS[parameter.formula.operator][0](*operands))
        except NoFormula:
            numbers = dict(zip(parameter.formula.operands, np.array([[one.value] for one in operands]), strict=True))
            value = parameter.formula.value(numbers, self.study.mission_time)
            note = f'Bowknot has worked out the function "{parameter.formula.operator}".'
            return self._number_of(parameter, ", as computed", as_term(value), frozen=operands, note=note)


class _Terms(Mapping[Any, Any]):
    """A scope's terms, under the keys that `Values` have."""

    def __init__(self, scope: Scope) -> None:
        self._scope = scope

    def __getitem__(self, key: Any) -> Any:
        scope = self._scope
        if isinstance(key, str):
            return scope.parameter(key)
        if isinstance(key, Computed):
            return scope.computed(scope.study.parameter(key.parameter))
        if key is Setting.MISSION_TIME:
            return scope.working.operating_period
        if key is None:
            return np.array([np.nan])
        return (scope.spans.windows if scope.spans else {})[key][scope.at : scope.at + 1]

    def __iter__(self) -> Iterator[Any]:
        return (parameter.id for parameter in self._scope.study.parameters)

    def __len__(self) -> int:
        return len(self._scope.study.parameters)
