"""The working of a decision: each option's total as its ledger, line by line and year by year."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from ..decisions.costs import CostFunction
from ..decisions.counting import Count
from ..decisions.decision import TIE, Appraisal
from ..decisions.ledger import CAPITAL, TESTING, VALUE_LEFT, WEAR, Entry, Line
from ..decisions.outlays import OWN_LINES, Outlays
from ..decisions.testing import yearly_cost
from ..decisions.years import Afterwards, Years, rate_that_fades_in_time, shares_by_year
from ..models.base import PER_YEAR
from ..study.records import Amount
from .quantities import Home, Limit, Quantity
from .scope import Scope, Spans, Working
from .terms import ZERO, Term, as_term, choice, operation, total

AMOUNT, FACTOR, PRESENT_VALUE = "amount", "discount factor", "present value"
"""In a ledger, the first part of a quantity's topic."""
_NO_DISCOUNT = 1e-9
_FADING = "Bowknot has added up the years of this span, with their growth."


def span_words(start: float, end: float) -> str:
    return f"Year {start + 1:g}" if end - start <= 1 else f"Years {start + 1:g} to {end:g}"


class Ledger:
    """Of one option, which goes by the name `case`."""

    def __init__(self, working: Working, appraisal: Appraisal, case: str) -> None:
        self._working, self.appraisal, self.case = working, appraisal, case
        self._currency = working.study.economics.currency

    def _quantity(self, topic: Any, name: str, unit: str, formula: Any, span: Any = None, **more: Any) -> Quantity:
        return Quantity(name, unit, as_term(formula), Home(self.case, None, span, topic), **more)

    @cached_property
    def lines(self) -> dict[str, Quantity]:
        """Each line's present value, by its id."""
        years: dict[str, list[Term]] = {name: [] for name in self.appraisal.option.lines}
        for function in self.appraisal.option.functions:
            if isinstance(function, CostFunction):
                for line, present_value in self._present_values(function):
                    years[line.id].append(present_value)
        lines = self.appraisal.option.lines
        return {
            name: self._quantity((PRESENT_VALUE, name), lines[name].name, self._currency, total(own))
            for name, own in years.items()
        }

    @cached_property
    def total(self) -> Quantity:
        """At the best estimates."""
        paid = (line for line in self.lines.values() if not line.formula.is_number(0))
        return self._quantity("total", f"{self.case}: total cost", self._currency, total(paid))

    def _sum_of(self, *kinds: str) -> Term:
        own = (self.lines[name] for name, line in self.appraisal.option.lines.items() if line.kind in kinds)
        return total(line for line in own if not line.formula.is_number(0))

    @property
    def harm(self) -> Term:
        return self._sum_of("harm")

    def is_called_for(self, without: Ledger) -> Term:
        """ALARP: it does some good, and its net cost is at most so many times the harm that it averts."""
        averted, spared = (without._sum_of(kind) - self._sum_of(kind) for kind in ("harm", "loss"))
        # Equal harms differ by their rounding, whose sign a spreadsheet does not share with the engine.
        noise, same_harm = TIE * abs(self.total), TIE * abs(without.harm)
        does_good = operation("logical_or", averted > same_harm, (averted >= -same_harm) & (spared > noise))
        net_cost = self.total - without.total + averted
        return does_good & (net_cost <= self._working.disproportion * averted)

    def _present_values(self, function: CostFunction) -> Iterator[tuple[Line, Quantity]]:
        level = self._working.scope(function.compiled, self.case)
        for count in function.charges.counts:
            # What is the same in all years then belongs to no one year.
            if not function.compiled.models[count.measure.model].ages:
                level.measure(count.measure.id)
        spans = Spans(tuple(function.years.edges.tolist()))
        for at in range(len(spans.edges) - 1):
            year = _Year(function, level, level.during(spans, at, self.case))
            for line in function.lines:
                if not (amount := year.amount(line)).is_number(0):
                    unit = self._currency if line.kind in ("capital", "value left") else f"{self._currency} {PER_YEAR}"
                    paid = self._quantity((AMOUNT, line.id), line.name, unit, amount, year.span)
                    value = paid * self._factor(function, line, at)
                    name = "At the horizon" if line.id == VALUE_LEFT else span_words(*year.span)
                    yield line, self._quantity((PRESENT_VALUE, line.id), name, self._currency, value, year.span)

    def _factor(self, function: CostFunction, line: Line, at: int) -> Quantity:
        start, end = function.years.edges[at : at + 2].tolist()
        timing = "start" if line.kind == "capital" else "end"
        is_horizon = line.id == VALUE_LEFT and end - start != 1
        name = f"Discount factor at the {'horizon' if is_horizon else f'{timing} of the year'}"

        def make() -> Quantity:
            if isinstance(function.years, Afterwards):
                return self._factor_afterwards(function.years, at, line, name)
            formula = _discounted(function.years, at, self._working.discount_rate, timing, is_horizon)
            return self._quantity((FACTOR, name), name, "times", formula, (start, end))

        return self._working.kept((self, name, start, end), make)

    def _factor_afterwards(self, years: Afterwards, at: int, line: Line, name: str) -> Quantity:
        """Past the horizon, the spans themselves depend on the growths, and on a low discount rate."""
        working, span = self._working, tuple(years.edges[at : at + 2].tolist())
        study, rate = working.study, working.discount_rate
        growths = [working.baseline.parameter(one.growth) for one in working.baseline.study.parameters if one.growth]
        least = rate_that_fades_in_time(study)
        if growths or rate.value < least:
            weight = Entry(line, years, np.zeros(1)).weights(study.economics)[at]
            return self._quantity((FACTOR, name), name, "times", weight, span, frozen=[rate, *growths], note=_FADING)
        first = years.horizon + (line.kind != "capital")
        formula = (1 + rate) ** -(first + at)
        if at >= years.single_years:
            formula = operation("series", 1 / (1 + rate), first, *shares_by_year(years)[:, at].tolist())
        limit = Limit(rate < least, "The discount rate is so low that wear must be followed for longer", False)
        return self._quantity((FACTOR, name), name, "times", formula, span, limits=[limit])


def _discounted(years: Years, at: int, rate: Term, timing: str, is_horizon: bool) -> Term:
    """What 1 is worth today. Over a span that is not one year, it is what 1 in each of its years is worth."""
    start, end = years.edges[at : at + 2].tolist()
    if timing == "start" or is_horizon or end - start == 1:
        return (1 + rate) ** -(start if timing == "start" else end)
    return choice(rate > _NO_DISCOUNT, ((1 + rate) ** -start - (1 + rate) ** -end) / rate, end - start)


class _Year:
    """The undiscounted amounts of one span of years."""

    def __init__(self, function: CostFunction, level: Scope, scope: Scope) -> None:
        assert scope.span and scope.spans
        self._function, self._level, self._scope, self.span = function, level, scope, scope.span
        self._spans = scope.spans

    def amount(self, line: Line) -> Term:
        charges, years = self._function.charges, self._function.years
        if isinstance(years, Afterwards):
            new = self._level.during(Spans(self._spans.edges, years.horizon), self._scope.at, self._scope.case)
            worn, renewed = (self._of_equipment(line.id.removeprefix(WEAR), scope) for scope in (self._scope, new))
            return (worn - renewed) / (self.span[1] - self.span[0] if line.kind == "capital" else 1)
        if line.id == VALUE_LEFT and self.span[1] < years.end:
            return ZERO
        if line.id in OWN_LINES:
            outlays = Outlays(self._level.study, Years(int(self.span[0]), self.span[1]), self._level.values)
            own = as_term(outlays.of_all(line.id, charges.paying, charges.nothing))
            return own + self._of_equipment(CAPITAL, self._scope) if line.id == CAPITAL else own
        if line.id == TESTING:
            return total(self._tests())
        return self._of_equipment(line.id, self._scope)

    def _tests(self) -> Iterator[Term]:
        for test in self._function.charges.tests:
            price: Any = self._price(test.cost)
            cost, unit = (
                yearly_cost(test, price, self._level.values),
                f"{self._level.study.economics.currency} {PER_YEAR}",
            )
            grows = self._level.study.parameter(test.cost).growth
            yield (self._scope if grows else self._level).quantity(None, test.of, f"Tests of {test.title}", unit, cost)

    def _of_equipment(self, line_id: str, scope: Scope) -> Term:
        charges = self._function.charges
        if line_id == CAPITAL:
            planned = (scope.worker(measure.model).result(measure.key) for measure in charges.replacements)
            return total(cost for cost in planned if not cost.formula.is_number(0))
        return self._loss(next(count for count in charges.counts if count.measure.id == line_id), scope)

    def _loss(self, count: Count, scope: Scope) -> Term:
        ages = count.measure.model in self._function.ageing
        return (scope if ages else self._level).measure(count.measure.id) * self._price(count.money)

    def _price(self, held: Amount) -> Term:
        if not isinstance(held, str):
            return as_term(held or 0)
        return (self._scope if self._level.study.parameter(held).growth else self._level).parameter(held)
