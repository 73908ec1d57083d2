"""The working of equipment losses: each component's failures, and what one of them costs."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import special

from ..models.base import PER_YEAR, PROBABILITY
from ..models.equipment import ADDS_UP, REPLACEMENTS, CompiledEquipment, Modes, of_the_whole
from ..study.equipment import Component, Condition
from ..study.keys import PartKey
from ..study.laws import HOURS_PER_YEAR, Array, Values
from .quantities import Quantity
from .terms import NoFormula, Term, as_term, choice, total
from .worker import Worker

_RENEWAL = "It follows from its life, its age and its replacements. Bowknot has solved that year by year."
_RACE = "It is an integral of its hazard and of the others' survival, which Bowknot has worked out."


class EquipmentWorker(Worker):
    compiled: CompiledEquipment

    def work_out(self, key: str) -> Quantity:
        whole, part_id = PartKey.parse(key)
        if part_id:
            return self._of_one(whole, self.scope.study.find(Component, part_id))
        if key in ("expected_loss", "failure_rate"):
            return self.as_result(key, self._sum(lambda part: self.result(str(PartKey(key, part.id)))))
        if key in ADDS_UP:
            sums: Any = {ADDS_UP[key]: self._share(ADDS_UP[key])}
            return self.as_result(key, of_the_whole(sums)[key])
        if key == "potential_loss":
            return self.as_result(key, self._sum(self._potential_loss))
        if key == "exceeds_limit":
            return self.as_result(key, self._sum(self._first_and_costly))
        undivided = "potential_loss" if key == "conditional_loss" else "exceeds_limit"
        return self.as_result(key, self.result(undivided) / self.result("failure_probability"))

    def _sum(self, of_one: Callable[[Component], Term]) -> Term:
        return total(map(of_one, self.compiled.components))

    def _share(self, share: str) -> Term:
        if share == "down":
            return self.step(share, "Time down for each hour of running", "", self._sum(self._time_down))
        if share == "hazard":
            return self.step(share, "Failures to expect in the operating period", "", self._sum(self.hazard))
        return self.result(share)

    def _own(self, part: Component, words: str, unit: str, formula: Any, **more: Any) -> Quantity:
        return self.step((part.id, words), f"{part.title}: {words}", unit, formula, **more)

    @property
    def _money(self) -> str:
        return self.scope.study.economics.currency

    def _of_one(self, kind: str, part: Component) -> Quantity:
        if kind == REPLACEMENTS:
            price = self.scope.parameter(part.replacement_cost or "")
            return self._own(part, "planned replacements", self._money, self._replacements(part) * price)
        if kind == "expected_loss":
            failures = self.result(str(PartKey("failure_rate", part.id)))
            return self._own(part, "expected loss", f"{self._money} {PER_YEAR}", failures * self.cost(part))
        start, end = self.compiled.window(self.scope.values)
        formula = self._failures(part, start, end, per_year=True)
        if formula is not None:
            return self._own(part, "failures", PER_YEAR, formula)

        def rate(modes: Modes, numbers: Values) -> Array:
            first, last = self.compiled.window(numbers)
            return modes.between(first, last) / (last - first)

        return self._solved(part, "failures", PER_YEAR, rate, *([] if self.scope.span else [end]))

    def _failures(self, part: Component, start: Any, end: Any, per_year: bool = False) -> Term | None:
        """Between two times. None where a failure renews it, or it is replaced at an age."""
        service = self.compiled.service(part, self.scope.values)
        if service.renews:
            return None
        if part.rate and not service.installed_after:
            return as_term(service.life.first_year * (1 if per_year else end - start))
        try:
            count = as_term(service.hazard(as_term(end))) - as_term(service.hazard(as_term(start)))  # type: ignore[arg-type]
        except NoFormula:
            return None
        return count / (end - start) if per_year else count

    def _life(self, part: Component) -> list[Term]:
        """The numbers that decide how often it fails."""
        conditions = self.scope.study.each(Condition, self.model.conditions)
        held = [part.rate, part.scale, part.shape, part.age]
        held += [name for one in conditions if one.hazard for name in (one.active, one.hazard)]
        return [self.scope.parameter(name) for name in held if name]

    def _from_modes(self, part: Component, words: str, measured: Callable[[Modes, Values], Array]) -> float:
        scope = self.scope
        numbers = scope.numbers(self.model.id)
        key = "component", scope.compiled, scope.spans, self.model.id, part.id, words
        return scope.working.kept(key, lambda: measured(self.compiled.modes(numbers, [part]), numbers))[0, scope.at]

    def _solved(
        self, part: Component, words: str, unit: str, measured: Callable[[Modes, Values], Array], *also: Any
    ) -> Quantity:
        value = self._from_modes(part, words, measured)
        return self._own(part, words, unit, value, frozen=[*self._life(part), *also], note=_RENEWAL)

    def _replacements(self, part: Component) -> Term:
        def count(modes: Modes, numbers: Values) -> Array:
            return modes.between(*self.compiled.window(numbers), planned=True)

        if part.replaced_at_age:
            return self._solved(part, "number of planned replacements", "", count)
        return as_term(self._from_modes(part, "dates", count))

    def cost(self, part: Component) -> Term:
        cost = as_term(self.compiled.cost(part, self.scope.values))
        return cost if isinstance(cost, Quantity) else self._own(part, "cost of one failure", self._money, cost)

    def _time_down(self, part: Component) -> Term:
        failures, hours = self.result(str(PartKey("failure_rate", part.id))), self.scope.values
        down = failures * self.compiled.downtime(part, hours) / HOURS_PER_YEAR
        return down if down.is_number() else self._own(part, "time down", "", down)

    def hazard(self, part: Component) -> Quantity:
        """Minus the logarithm of the chance that it lasts the operating period."""
        period, words = self.scope.working.operating_period, "failures to expect in the operating period"
        is_level = part.rate and not part.installed_after and not self._all_new
        formula = self._failures(part, 0, period / HOURS_PER_YEAR) if is_level or not self.scope.span else None
        if formula is not None:
            return self._own(part, words, "", formula)
        return self._solved(part, words, "", self.compiled.mission_hazards, period)

    @property
    def _all_new(self) -> bool:
        return bool(self.scope.spans and self.scope.spans.all_new_after is not None)

    def _first(self, part: Component) -> Quantity:
        scope, parts, words = self.scope, self.compiled.components, "chance of failing first"
        if all(one.rate and not (one.has_plan or one.installed_after) for one in parts) and not self._all_new:
            return self._own(part, words, PROBABILITY, self.hazard(part) * special.exprel(-self._share("hazard")))
        numbers = scope.numbers(self.model.id)
        first = scope.working.kept(
            ("first", scope.compiled, scope.spans, self.model.id),
            lambda: self.compiled.first_failures(self.compiled.modes(numbers), numbers),
        )
        frozen = [scope.working.operating_period, *(term for one in parts for term in self._life(one))]
        return self._own(part, words, PROBABILITY, first[parts.index(part), scope.at], frozen=frozen, note=_RACE)

    def _potential_loss(self, part: Component) -> Quantity:
        return self._own(part, "potential loss", self._money, self._first(part) * self.cost(part))

    def _first_and_costly(self, part: Component) -> Quantity:
        values = self.scope.values
        cost: Any = self.cost(part)
        scatter: Any = values[part.scatter] if part.scatter else as_term(0)
        limit = values[self.model.limit]
        exceeds = as_term(Modes((), np.zeros(1), cost, scatter).costs_more_than(limit))
        if part.scatter:
            # A spreadsheet cannot take the logarithm of cost / 0.
            exceeds = choice(limit > 0, exceeds, cost > 0)
        costly = self._own(part, "chance that a failure costs more than the limit", PROBABILITY, exceeds)
        return self._own(part, "fails first, and costs more than the limit", PROBABILITY, self._first(part) * costly)
