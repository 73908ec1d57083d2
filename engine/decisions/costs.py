"""All that an alternative costs, line by line and year by year, as a function of the parameters."""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..models.base import Measure
from ..models.compiled import CompiledStudy, MeasureFunction
from ..models.equipment import REPLACEMENTS, CompiledEquipment
from ..models.growth import year_of
from ..study.alternatives import Alternative
from ..study.criteria import Economics
from ..study.keys import PartKey, Window
from ..study.laws import Array, Values
from ..study.records import Amount
from .counting import Count
from .ledger import CAPITAL, PAID, RUNNING, TESTING, TOTAL, VALUE_LEFT, WEAR, Entry, Line
from .outlays import OWN_LINES, Outlays, amounts_of, in_years
from .testing import ProofTest, yearly_cost
from .years import Afterwards, Stage, Years

_MOST_VALUES_AT_ONCE = 1 << 22
Results = dict[str, Mapping[str, Array]]
"""By model and key, as [year, sample]."""


@dataclass(frozen=True)
class Charges:
    """What is to be added up."""

    counts: Sequence[Count] = ()
    replacements: Sequence[Measure] = ()
    paying: Sequence[Alternative] = ()
    """Those whose own capital and running costs are paid."""
    tests: Sequence[ProofTest] = ()
    nothing: Alternative | None = None
    """Doing nothing, where its costs go on until others take their place."""


def planned_replacements(compiled: CompiledStudy, left_aside: frozenset[str]) -> list[Measure]:
    return [
        system.measure(str(PartKey(REPLACEMENTS, component.id)), component.title, "")
        for name, system in compiled.models.items()
        if isinstance(system, CompiledEquipment) and name not in left_aside
        for component in system.with_plans
    ]


def _repeated(array: Array, count: int) -> Array:
    """One number that stands for all samples stays one number."""
    return np.repeat(array, count) if array.strides[0] else np.broadcast_to(array[0], len(array) * count)


def _wears(compiled: CompiledStudy, model_id: str) -> bool:
    return any(space == "model" and compiled.models[name].ages for space, name in compiled.needs(model_id))


class CostFunction(MeasureFunction):
    """Its measures are present values over some years: their total, and each line of it.

    Past the horizon, the lines are what the components go on to cost, less what new ones would.
    """

    def __init__(self, compiled: CompiledStudy, years: Stage, charges: Charges) -> None:
        if isinstance(years, Afterwards):
            wearing = [count for count in charges.counts if _wears(compiled, count.measure.model)]
            charges = Charges(wearing, charges.replacements)
        super().__init__(compiled, [*(count.measure for count in charges.counts), *charges.replacements])
        self.years, self.charges = years, charges
        self._narrowed = dict[frozenset[str], tuple[CostFunction, float]]()
        self.payers = [*charges.paying, *filter(None, [charges.nothing])]
        behind = self.study.index.below(("parameter", held) for held in self._amounts() if isinstance(held, str))
        own = [self.study.parameter(name) for space, name in behind if space == "parameter"]
        for parameter in own:
            if parameter.value is None and not parameter.derived:
                raise parameter.error("it has no value", "Enter it.")
        self._all = list({parameter.id: parameter for parameter in (*self._all, *own)}.values())
        self.ageing = [model_id for model_id in self._keys if _wears(compiled, model_id) or self._grows(model_id)]
        level = compiled.parameters_of([model_id for model_id in self._keys if model_id not in self.ageing])
        self._level = list({parameter.id: parameter for parameter in (*level, *own)}.values())
        """The parameters of all that is the same every year."""
        self.lines = list(self._lines())
        names = {TOTAL: "Total cost"} | {line.id: line.name for line in self.lines}
        self.measures = tuple(Measure(key, name, self.study.economics.currency, "", key) for key, name in names.items())

    def _amounts(self) -> Iterator[Amount]:
        for alternative in self.payers:
            yield from amounts_of(self.study, alternative)
        for test in self.charges.tests:
            yield from (test.cost, test.interval, test.count)
        yield from (count.money for count in self.charges.counts)

    def _grows(self, model_id: str) -> bool:
        return any(parameter.growth for parameter in self.compiled.parameters_of([model_id]))

    def _loss_lines(self) -> Iterator[Line]:
        namesakes = Counter(count.measure.name for count in self.charges.counts)
        for count in self.charges.counts:
            measure, model = count.measure, self.compiled.models[count.measure.model].model
            name = f"{model.title}: {measure.name}" if namesakes[measure.name] > 1 else measure.name
            yield Line(measure.id, name, "harm" if count.is_harm else "loss")

    def _lines(self) -> Iterator[Line]:
        if isinstance(self.years, Afterwards):
            yield from (line.afterwards for line in self._loss_lines())
            if self.charges.replacements:
                yield PAID[CAPITAL].afterwards
            return
        yield from (PAID[CAPITAL], PAID[RUNNING])
        if self.charges.tests:
            yield PAID[TESTING]
        yield from self._loss_lines()
        if self.years.end == self.study.economics.years and any(alternative.life for alternative in self.payers):
            yield PAID[VALUE_LEFT]

    @property
    def subject(self) -> Hashable:
        charges = self.charges
        counts = tuple((count.measure.id, count.money) for count in charges.counts)
        replacements = tuple(measure.id for measure in charges.replacements)
        return self.years, counts, replacements, tuple(charges.paying), charges.nothing, tuple(charges.tests)

    def total_with(self, given: Mapping[str, Array]) -> Array:
        """The total alone. Models that none of the given inputs reach are not worked out again."""
        keys, index, charges = {("parameter", name) for name in given}, self.study.index, self.charges
        reached = {name for name in self._keys if not keys.isdisjoint(self.compiled.needs(name))}
        for count in charges.counts:
            if isinstance(count.money, str) and not keys.isdisjoint(index.below([("parameter", count.money)])):
                reached.add(count.measure.model)
        if (models := frozenset(reached)) not in self._narrowed:
            counts = [count for count in charges.counts if count.measure.model in models]
            replacements = [measure for measure in charges.replacements if measure.model in models]
            part = CostFunction(self.compiled, self.years, replace(charges, counts=counts, replacements=replacements))
            self._narrowed[models] = part, float(self()[0] - part()[0])
        part, rest = self._narrowed[models]
        return part(given) + rest

    def entries(self, given: Mapping[str, Array], samples: int) -> list[Entry]:
        return self._entries(given, self.compiled.resolve(self._level, given, samples))

    def _entries(self, given: Mapping[str, Array], values: Values) -> list[Entry]:
        years = self.years
        amounts = (
            self._wear(years, given, values) if isinstance(years, Afterwards) else self._within(years, given, values)
        )
        return [Entry(line, years, amounts[line.id]) for line in self.lines]

    def _within(self, years: Years, given: Mapping[str, Array], values: Values) -> dict[str, Array]:
        samples, charges = len(values[None]), self.charges
        with np.errstate(all="ignore"):
            results = self._level_results(values) | self._results_by_span(given, samples)
        outlays, wanted = Outlays(self.study, years, values), {line.id for line in self.lines}
        amounts = {line: outlays.of_all(line, charges.paying, charges.nothing) for line in OWN_LINES if line in wanted}
        amounts[CAPITAL] = amounts[CAPITAL] + self._replacements(results, samples)
        amounts[TESTING] = sum(
            (yearly_cost(test, self._by_year(test.cost, values), values) for test in charges.tests),
            np.zeros((1, samples)),
        )
        return amounts | {count.measure.id: self._loss(count, results, values) for count in charges.counts}

    def _wear(self, years: Afterwards, given: Mapping[str, Array], values: Values) -> dict[str, Array]:
        samples = len(values[None])
        renewed: dict[Any, Array] = {**given, Window.ALL_NEW: np.broadcast_to(years.horizon, samples)}
        with np.errstate(all="ignore"):
            worn, new = (self._results_by_span(case, samples) for case in (given, renewed))
        planned = self._replacements(worn, samples) - self._replacements(new, samples)
        return {WEAR + CAPITAL: planned / np.diff(years.edges)[:, None]} | {
            WEAR + count.measure.id: self._loss(count, worn, values) - self._loss(count, new, values)
            for count in self.charges.counts
        }

    def _level_results(self, values: Values) -> Results:
        models = self.compiled.models
        return {
            name: {key: result[None] for key, result in models[name].evaluate(values, keys).items() if key in keys}
            for name, keys in self._keys.items()
            if name not in self.ageing
        }

    def _results_by_span(self, given: Mapping[Any, Array], samples: int) -> Results:
        """Each year of each sample is a sample of its own, so ageing and growth reach whatever is linked to them."""
        if not self.ageing:
            return {}
        edges, found = self.years.edges, Results()
        count = len(edges) - 1
        spread: dict[object, Array] = {name: _repeated(array, count) for name, array in given.items()}
        spread |= {Window.START: np.tile(edges[:-1], samples), Window.END: np.tile(edges[1:], samples)}
        values = self.compiled.resolve(self.compiled.parameters_of(self.ageing), spread, samples * count)
        for name in self.ageing:
            results = self.compiled.models[name].evaluate(values, self._keys[name])
            found[name] = {key: results[key].reshape(samples, count).T for key in self._keys[name]}
        return found

    def _by_year(self, held: Amount, values: Values) -> Array:
        edges = self.years.edges[:, None]
        return in_years(self.study, held, values, year_of(edges[:-1], edges[1:]))

    def _loss(self, count: Count, results: Results, values: Values) -> Array:
        return results[count.measure.model][count.measure.key] * self._by_year(count.money, values)

    def _replacements(self, results: Results, samples: int) -> Array:
        planned = (results[measure.model][measure.key] for measure in self.charges.replacements)
        return sum(planned, np.zeros((1, samples)))

    @property
    def _samples_at_once(self) -> int:
        spans = len(self.years.edges)
        return max(32, _MOST_VALUES_AT_ONCE // ((spans if self.ageing else 1) * max(1, len(self._all)) + spans))

    def _measured(self, given: Mapping[str, Array], samples: int) -> Mapping[str, Array]:
        return present_values(self.entries(given, samples), self.study.economics)


def present_values(entries: Sequence[Entry], economics: Economics) -> dict[str, Array]:
    """Of each line, and of their total."""
    found = {entry.line.id: entry.present_value(economics) for entry in entries}
    return found | {TOTAL: sum(found.values(), np.zeros(1))}


def spending(compiled: CompiledStudy, amounts: Sequence[Amount]) -> CostFunction:
    """Their sum."""
    paying = [Alternative(id=f"purchase_{at}", capital_cost=held) for at, held in enumerate(amounts)]
    return CostFunction(compiled, Years(0, 1), Charges(paying=paying))
