"""All that an alternative costs, line by line and year by year, as a function of the parameters."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..models.base import Measure
from ..models.compiled import CompiledStudy, MeasureFunction
from ..models.equipment import REPLACEMENTS, CompiledEquipment
from ..models.growth import grown, year_of
from ..study.alternatives import Alternative
from ..study.criteria import Economics
from ..study.keys import PartKey, Window
from ..study.laws import HOURS_PER_YEAR, Array, Values
from ..study.purchases import covered_by_capital
from ..study.records import Amount
from .counting import Count
from .ledger import CAPITAL, PAID, RUNNING, TESTING, TOTAL, VALUE_LEFT, Entry, Line
from .testing import ProofTest
from .years import Afterwards, Years

_MOST_VALUES_AT_ONCE = 1 << 22
_ROUNDING = 1e-9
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
    afterwards: Afterwards | None = None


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


def _line_of(count: Count) -> Line:
    return Line(count.measure.id, count.measure.name, "harm" if count.is_harm else "loss")


class CostFunction(MeasureFunction):
    """Its measures are present values over some years: their total, and each line of it."""

    def __init__(self, compiled: CompiledStudy, years: Years, charges: Charges) -> None:
        super().__init__(compiled, [*(count.measure for count in charges.counts), *charges.replacements])
        self.years, self._charges = years, charges
        self._narrowed = dict[frozenset[str], tuple[CostFunction, float]]()
        self._paying = [alternative for alternative in charges.paying if alternative.starts_after <= years.start]
        self._is_last = years.end == self.study.economics.years
        behind = self.study.index.below(("parameter", held) for held in self._amounts() if isinstance(held, str))
        own = [self.study.parameter(name) for space, name in behind if space == "parameter"]
        for parameter in own:
            if parameter.value is None and not parameter.derived:
                raise parameter.error("it has no value", "Enter it.")
        self._all = list({parameter.id: parameter for parameter in (*self._all, *own)}.values())
        self._wearing = [model_id for model_id in self._keys if self._wears(model_id)]
        self._ageing = [model_id for model_id in self._keys if model_id in self._wearing or self._grows(model_id)]
        self._afterwards = charges.afterwards if self._is_last and self._wearing else None
        level = compiled.parameters_of([model_id for model_id in self._keys if model_id not in self._ageing])
        self._level = list({parameter.id: parameter for parameter in (*level, *own)}.values())
        """The parameters of all that is the same every year."""
        self.lines = list(self._lines())
        names = {TOTAL: "Total cost"} | {line.id: line.name for line in self.lines}
        self.measures = tuple(Measure(key, name, self.study.economics.currency, "", key) for key, name in names.items())

    def _amounts(self) -> Iterator[Amount]:
        for alternative in self._paying:
            yield from (alternative.capital_cost, alternative.running_cost, alternative.life)
            yield from covered_by_capital(self.study, alternative)
        for test in self._charges.tests:
            yield from (test.cost, test.interval, test.count)
        yield from (count.money for count in self._charges.counts)

    def _wears(self, model_id: str) -> bool:
        return any(
            space == "model" and self.compiled.models[name].ages for space, name in self.compiled.needs(model_id)
        )

    def _grows(self, model_id: str) -> bool:
        return any(parameter.growth for parameter in self.compiled.parameters_of([model_id]))

    def _lines(self) -> Iterator[Line]:
        charges = self._charges
        yield from (PAID[CAPITAL], PAID[RUNNING])
        if charges.tests:
            yield PAID[TESTING]
        yield from map(_line_of, charges.counts)
        if self._is_last and any(alternative.life for alternative in self._paying):
            yield PAID[VALUE_LEFT]
        if self._afterwards:
            yield from (_line_of(count).afterwards for count in charges.counts if count.measure.model in self._wearing)
            if charges.replacements:
                yield PAID[CAPITAL].afterwards

    @property
    def subject(self) -> Hashable:
        charges = self._charges
        counts = tuple((count.measure.id, count.money) for count in charges.counts)
        replacements = tuple(measure.id for measure in charges.replacements)
        return self.years, counts, replacements, tuple(self._paying), tuple(charges.tests), self._afterwards

    def total_with(self, given: Mapping[str, Array]) -> Array:
        """The total alone. Models that none of the given inputs reach are not worked out again."""
        keys, index, charges = {("parameter", name) for name in given}, self.study.index, self._charges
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
        samples, edges, charges = len(values[None]), self.years.edges, self._charges
        with np.errstate(all="ignore"):
            results = self._level_results(values) | self._results_by_span(self._ageing, given, samples, edges)
        amounts = {count.measure.id: self._loss(count, results, values, edges) for count in charges.counts}
        amounts[CAPITAL] = self._purchases(values) + self._replacements(results, samples)
        amounts[RUNNING] = self._sum([alternative.running_cost for alternative in self._paying], values, edges)
        amounts[TESTING] = sum((self._testing(test, values) for test in charges.tests), np.zeros((1, samples)))
        amounts[VALUE_LEFT] = -np.sum([self._left_of(one, values) for one in self._paying], axis=0)
        entries = [Entry(line, self.years, amounts[line.id]) for line in self.lines if line.id in amounts]
        return [*entries, *self._wear(given, values)]

    def _level_results(self, values: Values) -> Results:
        models = self.compiled.models
        return {
            name: {key: result[None] for key, result in models[name].evaluate(values, keys).items() if key in keys}
            for name, keys in self._keys.items()
            if name not in self._ageing
        }

    def _results_by_span(
        self, model_ids: Sequence[str], given: Mapping[Any, Array], samples: int, edges: Array
    ) -> Results:
        """Each year of each sample is a sample of its own, so ageing and growth reach whatever is linked to them."""
        if not model_ids:
            return {}
        count, found = len(edges) - 1, Results()
        spread: dict[object, Array] = {name: _repeated(array, count) for name, array in given.items()}
        spread |= {Window.START: np.tile(edges[:-1], samples), Window.END: np.tile(edges[1:], samples)}
        values = self.compiled.resolve(self.compiled.parameters_of(model_ids), spread, samples * count)
        for name in model_ids:
            results = self.compiled.models[name].evaluate(values, self._keys[name])
            found[name] = {key: results[key].reshape(samples, count).T for key in self._keys[name]}
        return found

    def _in_years(self, held: Amount, values: Values, years: Array) -> Array:
        """An amount as [year, sample], or as one row if it does not grow."""
        if isinstance(held, str):
            return np.atleast_2d(grown(self.study.parameter(held), values, years))
        return np.full((1, len(values[None])), held or 0.0)

    def _sum(self, amounts: Sequence[Amount], values: Values, edges: Array) -> Array:
        years = year_of(edges[:-1], edges[1:])[:, None]
        return sum((self._in_years(held, values, years) for held in amounts), np.zeros((1, len(values[None]))))

    def _loss(self, count: Count, results: Results, values: Values, edges: Array) -> Array:
        return results[count.measure.model][count.measure.key] * self._sum([count.money], values, edges)

    def _replacements(self, results: Results, samples: int) -> Array:
        planned = (results[measure.model][measure.key] for measure in self._charges.replacements)
        return sum(planned, np.zeros((1, samples)))

    def _testing(self, test: ProofTest, values: Values) -> Array:
        times_a_year = HOURS_PER_YEAR / values[test.interval] * (values[test.count] if test.count else 1)
        return self._sum([test.cost], values, self.years.edges) * times_a_year

    def _price(self, alternative: Alternative, values: Values, years: Array) -> Array:
        """Its capital, less the replacements that this holds. Those are paid in their own years."""
        covered = sum(values[price] for price in covered_by_capital(self.study, alternative))
        return self._in_years(alternative.capital_cost, values, years) - covered

    def _bought_by(self, alternative: Alternative, values: Values, years: Array) -> Array:
        """How often it has been bought before these times: once, or whenever its life has ended."""
        since = years - alternative.starts_after
        life = self._in_years(alternative.life, values, np.zeros(1)) if alternative.life else np.inf
        return np.maximum(np.ceil(since / life - _ROUNDING), since > 0)

    def _purchases(self, values: Values) -> Array:
        edges = self.years.edges[:, None]
        paid = np.zeros((1, 1))
        for alternative in (alternative for alternative in self._paying if alternative.capital_cost):
            times = np.diff(self._bought_by(alternative, values, edges), axis=0)
            paid = paid + times * self._price(alternative, values, edges[:-1])
        return paid

    def _left_of(self, alternative: Alternative, values: Values) -> Array:
        """The last purchase's price, times the share of its life that lies past the horizon."""
        if not (alternative.life and self._is_last):
            return np.zeros((1, len(values[None])))
        life, horizon = self._in_years(alternative.life, values, np.zeros(1)), np.array([[self.years.end]])
        ends = alternative.starts_after + self._bought_by(alternative, values, horizon) * life
        return self._price(alternative, values, np.floor(ends - life + _ROUNDING)) * (ends - horizon) / life

    def _wear(self, given: Mapping[str, Array], values: Values) -> Iterator[Entry]:
        """What the components go on to cost under their own rules, less what new ones would without a plan."""
        if not (afterwards := self._afterwards):
            return
        samples, edges = len(values[None]), afterwards.edges
        renewed: dict[Any, Array] = {**given, Window.ALL_NEW: np.broadcast_to(afterwards.horizon, samples)}
        with np.errstate(all="ignore"):
            worn, new = (self._results_by_span(self._wearing, case, samples, edges) for case in (given, renewed))
        for count in (count for count in self._charges.counts if count.measure.model in self._wearing):
            excess = self._loss(count, worn, values, edges) - self._loss(count, new, values, edges)
            yield Entry(_line_of(count).afterwards, afterwards, excess)
        if self._charges.replacements:
            yield Entry(
                PAID[CAPITAL].afterwards, afterwards, self._replacements(worn, samples) / np.diff(edges)[:, None]
            )

    @property
    def _samples_at_once(self) -> int:
        spans = len(self.years.edges) + (len(self._afterwards.edges) if self._afterwards else 0)
        return max(32, _MOST_VALUES_AT_ONCE // ((spans if self._ageing else 1) * max(1, len(self._all)) + spans))

    def _measured(self, given: Mapping[str, Array], samples: int) -> Mapping[str, Array]:
        return present_values(self.entries(given, samples), self.study.economics)


def present_values(entries: Sequence[Entry], economics: Economics) -> dict[str, Array]:
    """Of each line, and of their total."""
    found = {entry.line.id: entry.present_value(economics) for entry in entries}
    return found | {TOTAL: np.sum(list(found.values()), axis=0)}


def spending(compiled: CompiledStudy, amounts: Sequence[Amount]) -> CostFunction:
    """Their sum."""
    paying = [Alternative(id=f"purchase_{at}", capital_cost=held) for at, held in enumerate(amounts)]
    return CostFunction(compiled, Years(0, 1), Charges(paying=paying))
