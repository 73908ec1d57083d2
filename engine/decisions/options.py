"""One thing that could be chosen, and its score: what it costs in all, or else one risk."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..analysis.monte_carlo import Plan, simulate
from ..cached import cached_property
from ..models.base import Measure
from ..models.compiled import CompiledStudy, MeasureFunction
from ..study.alternatives import Alternative
from ..study.criteria import Economics
from ..study.errors import BowknotError
from ..study.laws import Array
from ..study.parameters import Parameter
from ..study.records import Key
from .comparison import doing_nothing, open_question
from .costs import CAPITAL, TOTAL, CostFunction, Years, in_force, planned_replacements, stages_of, study_with
from .counting import Count, Counting, stand_ins
from .sweeps import under_overrides


@dataclass(frozen=True)
class Basis:
    """What alternatives are judged by. With neither of the two, it is all that counts."""

    baseline: CompiledStudy
    risk: Measure | None = None
    """Only this, with costs aside."""
    only: Count | None = None
    """Costs and this one loss."""

    @cached_property
    def left_aside(self) -> frozenset[str]:
        return stand_ins(self.baseline.whole)

    @cached_property
    def counting(self) -> Counting:
        return Counting(self.baseline, self.left_aside)

    @property
    def measures(self) -> list[Measure]:
        if self.risk:
            return [self.risk]
        return [count.measure for count in ([self.only] if self.only else self.counting.counts)]

    @cached_property
    def behind(self) -> set[Key]:
        """All that those depend on in the baseline."""
        return {key for one in self.measures for key in self.baseline.needs(one.model)}

    def counts_in(self, compiled: CompiledStudy) -> list[Count]:
        if self.only:
            return [Count(compiled.measure(self.only.measure.id), self.only.money)]
        return Counting(compiled, self.left_aside).counts

    def compiled_with(self, alternatives: Sequence[Alternative]) -> CompiledStudy:
        if all(one.changes_nothing for one in alternatives):
            return self.baseline
        if not any(one.starts_after for one in alternatives):
            return self.baseline.adopting(alternatives)
        return CompiledStudy(study_with(self.baseline.whole, alternatives), self.baseline)


@dataclass(frozen=True)
class _Stage:
    alternatives: Sequence[Alternative]
    function: MeasureFunction


@dataclass(frozen=True, eq=False)
class Trials:
    items: dict[str, Array]
    warnings: tuple[str, ...]


class Option:
    """Some alternatives, all adopted. Making one raises if it cannot be computed."""

    def __init__(self, basis: Basis, alternatives: Sequence[Alternative]) -> None:
        self._basis, self._study, self.alternatives = basis, basis.baseline.whole, alternatives
        for measure in basis.measures:
            for question in filter(None, (open_question(self._study, one, measure.id) for one in alternatives)):
                raise question
        if basis.risk:
            compiled = basis.compiled_with(alternatives)
            self._stages = [_Stage(alternatives, compiled.function(basis.risk.id))]
        else:
            self._stages = [self._costs(years) for years in stages_of(self._study, alternatives)]
        for measure in basis.measures:
            if (unit := self._stages[-1].function.compiled.measure(measure.id).unit) != measure.unit:
                cause = f'it gives "{measure.name}" in "{unit}" instead of "{measure.unit}"'
                raise BowknotError("", cause, "Swap in a model with the same unit.")
        self.best = {
            item: float(value[0]) for item, value in self._added([s.function.evaluate() for s in self._stages])
        }
        """The total, and each item of it, at the best estimates."""

    def _costs(self, years: Years) -> _Stage:
        basis, now = self._basis, in_force(self.alternatives, years)
        compiled, paying = basis.compiled_with(now), list(self.alternatives)
        if all(one.starts_after > years.start for one in paying):
            paying = [doing_nothing(self._study).changed(capital_cost=None)]
        replacements = planned_replacements(compiled, basis.left_aside)
        return _Stage(now, CostFunction(compiled, years, basis.counts_in(compiled), replacements, paying))

    def _added(self, by_stage: Sequence[Mapping[str, Array]]) -> list[tuple[str, Array]]:
        if risk := self._basis.risk:
            return [(TOTAL, risk.sign * by_stage[0][risk.id])]
        items = dict.fromkeys(item for found in by_stage for item in found)
        return [(item, sum((found[item] for found in by_stage if item in found), np.zeros(1))) for item in items]

    @property
    def names(self) -> dict[str, str]:
        """Of its items."""
        return {measure.id: measure.name for stage in self._stages for measure in stage.function.measures}

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(text for stage in self._stages for text in stage.function.warnings)

    @cached_property
    def inputs(self) -> dict[str, Parameter]:
        """By their streams. A range of its own is an input of its own, and any other is the baseline's."""
        found = {}
        for parameter in (parameter for stage in self._stages for parameter in stage.function.parameters):
            owner = parameter.drawn_for and self._study.find(Alternative, parameter.drawn_for)
            own = parameter.changed(name=f"{parameter.title} ({owner.title})") if owner else None
            found[parameter.stream] = own or self._study.parameter(parameter.id)
        return {stream: parameter for stream, parameter in found.items() if not parameter.derived}

    def simulated(self, plan: Plan) -> Trials:
        runs = [simulate(stage.function, plan) for stage in self._stages]
        items = self._added([{item: run.samples for item, run in found.items()} for found in runs])
        return Trials(dict(items), tuple(text for found in runs for text in next(iter(found.values())).warnings))

    def along(self, moves: Sequence[tuple[Parameter, Array]]) -> Array:
        """The total with some inputs at other values. It is infinite where a value would be out of range."""
        by_stage, valid = [], np.ones(len(moves[0][1]), bool)
        for stage in self._stages:
            study, given = stage.function.study, {}
            used = {parameter.stream for parameter in stage.function.parameters}
            for parameter, points in (move for move in moves if move[0].stream in used):
                own = points if parameter.drawn_for else under_overrides(stage.alternatives, parameter, points)
                inside = study.index.domain(parameter.id).holds(own)
                given[parameter.id] = np.where(inside, own, study.parameter(parameter.id).value or 0)
                valid &= inside
            function = stage.function
            by_stage.append(
                {TOTAL: function.total_with(given)} if isinstance(function, CostFunction) else function.evaluate(given)
            )
        totals = dict(self._added(by_stage))[TOTAL]
        return np.where(valid & ~np.isnan(totals), totals, np.inf)

    @cached_property
    def _cash(self) -> tuple[Array, Array]:
        """At the best estimates, by year: what is paid at its start, and the rate of all else."""
        at_start, rates = [], []
        for function in (stage.function for stage in self._stages):
            assert isinstance(function, CostFunction)
            cash, count = function.cash({}, 1), len(function.years.edges) - 1
            capital = cash.pop(CAPITAL)[:, 0]
            at_start.append(np.pad(capital, (0, count - len(capital))))
            rates.append(sum((one[:, 0] for one in cash.values()), np.zeros(count)))
        return np.concatenate(at_start), np.concatenate(rates)

    def present_values(self, economics: Economics) -> tuple[Array, Array]:
        """At the best estimates, of what is paid at the start and at the end of each year."""
        years, (at_start, rates) = Years(0, economics.years), self._cash
        return at_start * years.at_starts(economics), rates * years.at_ends(economics)
