"""All that an alternative costs, year by year, as a function of the parameters.

Capital and planned replacements are paid at the start of their year, running costs and losses at its end.
"""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..cached import cached_property
from ..models.base import Measure
from ..models.compiled import CompiledStudy, MeasureFunction
from ..models.equipment import REPLACEMENTS, CompiledEquipment
from ..study.adopting import adopted
from ..study.alternatives import Alternative
from ..study.criteria import Economics
from ..study.equipment import EquipmentLosses
from ..study.errors import BowknotError
from ..study.keys import PartKey, Window
from ..study.laws import Array, Values
from ..study.records import Amount, Model
from ..study.schema import Study
from .counting import Count, stand_ins

TOTAL, CAPITAL, RUNNING = ":total", ":capital", ":running"
"""The items of a cost, beside each counted measure's id."""
_MOST_VALUES_AT_ONCE = 1 << 22


@dataclass(frozen=True)
class Years:
    """From the start of one year to the end of another. Only the horizon's last may be part of a year."""

    start: int
    end: float

    @cached_property
    def edges(self) -> Array:
        return np.append(np.arange(self.start, self.end, dtype=float), self.end)

    def at_starts(self, economics: Economics) -> Array:
        return (1 + economics.discount_rate) ** -self.edges[:-1]

    def at_ends(self, economics: Economics) -> Array:
        return np.diff(economics.annuity(self.edges))


def stages_of(study: Study, alternatives: Sequence[Alternative]) -> list[Years]:
    """Within each, the same ones are in force."""
    horizon = study.economics.years
    starts = sorted({0, *(one.starts_after for one in alternatives if one.starts_after < horizon)})
    return [Years(start, end) for start, end in zip(starts, [*starts[1:], horizon], strict=True)]


def share_before_start(study: Study, alternative: Alternative) -> float:
    """Of a level yearly cost's present value."""
    economics = study.economics
    before, whole = economics.annuity(np.array([min(alternative.starts_after, economics.years), economics.years]))
    return float(before / whole)


def in_force(alternatives: Sequence[Alternative], years: Years) -> list[Alternative]:
    return [one if one.starts_after <= years.start else one.before_its_start for one in alternatives]


def study_with(study: Study, alternatives: Sequence[Alternative]) -> Study:
    """A component that comes with a later alternative begins to age then."""
    result, installed = adopted(study, alternatives), dict[str, int]()
    systems = (one for one in study.under(None).models_of(EquipmentLosses) if one.id not in stand_ins(study))
    there_already = {name for system in systems for name in system.components}
    for one in (one for one in alternatives if one.starts_after):
        if any(renewal.age for renewal in one.renewals):
            raise BowknotError("", "a rule to replace at an age can only start now", 'Clear "Starts after".')
        others = (study.find(Model, swap.replacement) for swap in one.swaps)
        listed = (name for model in others if isinstance(model, EquipmentLosses) for name in model.components)
        brought = [name for name in listed if name not in there_already]
        brought += [part.component for part in one.parts if part.component and part.action == "add"]
        installed |= dict.fromkeys(brought, one.starts_after)
    if not installed:
        return result
    components = [one.changed(installed_after=installed.get(one.id, one.installed_after)) for one in result.components]
    return result.changed(components=components)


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


class CostFunction(MeasureFunction):
    """Its measures are present values over some years: their total, capital, running costs, and each loss."""

    def __init__(
        self,
        compiled: CompiledStudy,
        years: Years,
        counts: Sequence[Count] = (),
        replacements: Sequence[Measure] = (),
        paying: Sequence[Alternative] = (),
    ) -> None:
        super().__init__(compiled, [*(count.measure for count in counts), *replacements])
        self.years, self._counts, self._replacements = years, counts, replacements
        self._paying, self._narrowed = paying, dict[frozenset[str], tuple[CostFunction, float]]()
        self._capital = [one.capital_cost for one in paying if one.starts_after == years.start]
        self._running = [one.running_cost for one in paying if one.starts_after <= years.start]
        amounts = (*self._capital, *self._running, *(count.money for count in counts))
        behind = self.study.index.below(("parameter", held) for held in amounts if isinstance(held, str))
        own = [self.study.parameter(name) for space, name in behind if space == "parameter"]
        for parameter in own:
            if parameter.value is None and not parameter.derived:
                raise parameter.error("it has no value", "Enter it.")
        self._all = list({parameter.id: parameter for parameter in (*self._all, *own)}.values())
        names = {TOTAL: "Total cost", CAPITAL: "Capital", RUNNING: "Running costs"}
        names |= {count.measure.id: count.measure.name for count in counts}
        self.measures = tuple(Measure(key, name, self.study.economics.currency, "", key) for key, name in names.items())
        self._ageing = [
            model_id
            for model_id in self._keys
            if any(space == "model" and compiled.models[name].ages for space, name in compiled.needs(model_id))
        ]
        level = compiled.parameters_of([model_id for model_id in self._keys if model_id not in self._ageing])
        self._level = list({parameter.id: parameter for parameter in (*level, *own)}.values())
        """The parameters of all that is the same every year."""

    @property
    def subject(self) -> Hashable:
        counts = tuple((count.measure.id, count.money) for count in self._counts)
        return (
            self.years,
            counts,
            tuple(one.id for one in self._replacements),
            tuple(self._capital),
            tuple(self._running),
        )

    def total_with(self, given: Mapping[str, Array]) -> Array:
        """The total alone. Models that none of the given inputs reach are not worked out again."""
        keys, index = {("parameter", name) for name in given}, self.study.index
        reached = {name for name in self._keys if not keys.isdisjoint(self.compiled.needs(name))}
        for one in self._counts:
            if isinstance(one.money, str) and not keys.isdisjoint(index.below([("parameter", one.money)])):
                reached.add(one.measure.model)
        if (models := frozenset(reached)) not in self._narrowed:
            counts = [one for one in self._counts if one.measure.model in models]
            replacements = [one for one in self._replacements if one.model in models]
            part = CostFunction(self.compiled, self.years, counts, replacements, self._paying)
            self._narrowed[models] = part, float(self()[0] - part()[0])
        part, rest = self._narrowed[models]
        return part(given) + rest

    def _yearly(self, given: Mapping[str, Array], values: Values, samples: int) -> dict[str, Mapping[str, Array]]:
        """Each model's results as [year, sample]; one row where every year is alike."""
        models, edges = self.compiled.models, self.years.edges
        found: dict[str, Mapping[str, Array]] = {
            name: {key: result[None] for key, result in models[name].evaluate(values, keys).items() if key in keys}
            for name, keys in self._keys.items()
            if name not in self._ageing
        }
        if self._ageing:
            # Each year of each sample is a sample of its own, so ageing reaches whatever is linked to it.
            count = len(edges) - 1
            spread: dict[object, Array] = {name: _repeated(array, count) for name, array in given.items()}
            spread |= {Window.START: np.tile(edges[:-1], samples), Window.END: np.tile(edges[1:], samples)}
            values = self.compiled.resolve(self.compiled.parameters_of(self._ageing), spread, samples * count)
            for name in self._ageing:
                results = models[name].evaluate(values, self._keys[name])
                found[name] = {key: results[key].reshape(samples, count).T for key in self._keys[name]}
        return found

    def cash(self, given: Mapping[str, Array], samples: int) -> dict[str, Array]:
        """Each item as [year, sample], undiscounted. Capital is an amount, and the rest are per year."""
        return self._cash(given, self.compiled.resolve(self._level, given, samples))

    def _cash(self, given: Mapping[str, Array], values: Values) -> dict[str, Array]:
        samples = len(values[None])

        def added(*amounts: Amount) -> Array:
            total = np.zeros((1, samples))
            for held in amounts:
                total += values[held] if isinstance(held, str) else held or 0
            return total

        with np.errstate(all="ignore"):
            yearly = self._yearly(given, values, samples)
        capital = added(*self._capital)
        if self._replacements:
            planned = np.sum([yearly[one.model][one.key] for one in self._replacements], axis=0)
            planned[:1] += capital
            capital = planned
        losses = {one.measure.id: yearly[one.measure.model][one.measure.key] * added(one.money) for one in self._counts}
        return {CAPITAL: capital, RUNNING: added(*self._running), **losses}

    @property
    def _samples_at_once(self) -> int:
        years = len(self.years.edges) if self._ageing else 1
        return max(32, _MOST_VALUES_AT_ONCE // (years * max(1, len(self._all))))

    def _measured(self, given: Mapping[str, Array], samples: int) -> Mapping[str, Array]:
        return self._discounted(self.cash(given, samples))

    def _discounted(self, cash: dict[str, Array]) -> dict[str, Array]:
        economics = self.study.economics
        capital, weights = cash.pop(CAPITAL), self.years.at_ends(economics)
        found = {item: weights @ rates if len(rates) > 1 else weights.sum() * rates[0] for item, rates in cash.items()}
        found[CAPITAL] = self.years.at_starts(economics)[: len(capital)] @ capital
        return found | {TOTAL: np.sum(list(found.values()), axis=0)}


def spending(compiled: CompiledStudy, amounts: Sequence[Amount]) -> CostFunction:
    """Their sum."""
    paying = [Alternative(id=f"purchase_{at}", capital_cost=held) for at, held in enumerate(amounts)]
    return CostFunction(compiled, Years(0, 1), paying=paying)
