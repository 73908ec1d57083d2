"""What the workings of all kinds of model have in common."""

from collections.abc import Hashable
from functools import cached_property
from typing import Any

from .assumptions import degraded_barriers
from .quantities import Quantity
from .scope import Scope
from .terms import ONE, NoFormula, Term, as_term


class Worker:
    """The working of one model in one scope. Each kind of model has a subclass, listed in `kinds.py`."""

    def __init__(self, scope: Scope, compiled: Any) -> None:
        self.scope, self.compiled, self.model = scope, compiled, compiled.model
        self._results: dict[str, Quantity] = {}

    def assumed(self) -> list[Term]:
        """The numbers that decide which formulas the model has."""
        designed = self.scope.designed
        return designed.behind(degraded_barriers(designed.compiled, self.model.id)) if designed else []

    @cached_property
    def _assumed(self) -> list[Term]:
        return self.assumed()

    def result(self, key: str) -> Quantity:
        if key not in self._results:
            try:
                self._results[key] = self.work_out(key)
            except NoFormula:
                self._results[key] = Worker.work_out(self, key)
        return self._results[key]

    def work_out(self, key: str) -> Quantity:
        """Unless a subclass has a formula, a result is a constant that depends on all the model's numbers."""
        scope = self.scope
        value = self.compiled.evaluate(scope.numbers(self.model.id), [key])[key][scope.at]
        return self.as_result(key, value, frozen=scope.behind([self.model.key]), note="Bowknot has worked it out.")

    def as_result(self, key: str, formula: Any, **more: Any) -> Quantity:
        """With the name and unit of the measure that has this key."""
        measure = self.scope.compiled.measure(self.model.measure_id(key))
        return self.step(("result", key), measure.name, measure.unit, formula, **more)

    def step(self, topic: Hashable, name: str, unit: str, formula: Any, **more: Any) -> Quantity:
        term = as_term(formula)
        frozen = [*more.pop("frozen", ()), *(() if term.is_number() else self._assumed)]
        return self.scope.quantity(self.model, topic, name, unit, term, frozen=frozen, **more)

    def no_credit(self, topic: Hashable, title: str, reason: str) -> Quantity:
        """The factor of 1 that stands for a safeguard which does not count."""
        note = f"It earns no credit, as {reason}."
        return self.step(("no credit", topic), title, "probability", ONE, note=note, is_refused=True)

    def number(self, topic: Hashable, name: str, unit: str, formula: Any, **more: Any) -> Term:
        """A step, unless it would only repeat an input of the same name."""
        term = as_term(formula)
        is_the_same = isinstance(term, Quantity) and term.name.casefold() == name.casefold() and not any(more.values())
        return term if is_the_same else self.step(topic, name, unit, term, **more)
