"""One thing that could be chosen, and its score: what it costs in all, or else one risk."""

from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..analysis.monte_carlo import Plan, simulate
from ..models.base import Measure
from ..models.compiled import CompiledStudy, MeasureFunction
from ..sampling.sampler import Sampler
from ..study.alternatives import Alternative, OwnChange, in_turn
from ..study.criteria import Economics
from ..study.errors import BowknotError
from ..study.laws import Array
from ..study.parameters import Parameter
from ..study.records import Key
from .comparison import doing_nothing, open_question
from .costs import Charges, CostFunction, planned_replacements
from .counting import Count, Counting, stand_ins
from .ledger import TOTAL, Entry, Line
from .starting import refuse_unclear_purchases, study_with
from .sweeps import under_overrides
from .testing import ProofTest, only_feeding, tests_in
from .years import Afterwards, Stage, in_force, stages_of

Move = tuple[Parameter | OwnChange, Array]
"""An input, and the values that it is to take."""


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

    @cached_property
    def _without_tests_of_their_own(self) -> frozenset[str]:
        return self.left_aside | only_feeding(
            self.baseline.whole, {count.measure.model for count in self.counting.counts}
        )

    def tests_in(self, compiled: CompiledStudy) -> list[ProofTest]:
        return tests_in(compiled, self._without_tests_of_their_own)

    def compiled_with(self, alternatives: Sequence[Alternative]) -> CompiledStudy:
        if all(one.changes_nothing for one in alternatives):
            return self.baseline
        if not any(one.starts_after for one in alternatives):
            return self.baseline.adopting(alternatives)
        return CompiledStudy(study_with(self.baseline.whole, alternatives), self.baseline, in_turn(alternatives))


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
            for alternative in alternatives:
                refuse_unclear_purchases(self._study, alternative)
            stages = map(self._costs, stages_of(self._study, alternatives))
            self._stages = [stage for stage in stages if len(stage.function.measures) > 1]
        self._centres: list[Mapping[str, Array]] = [{} for _ in self._stages]
        self._drawn: dict[Plan, list[Mapping[str, Array]]] = {}
        for measure in basis.measures:
            if (unit := self._within_horizon[-1].function.compiled.measure(measure.id).unit) != measure.unit:
                cause = f'it gives "{measure.name}" in "{unit}" instead of "{measure.unit}"'
                raise BowknotError("", cause, "Swap in a model with the same unit.")
        self.best = {
            item: float(value[0]) for item, value in self._added([s.function.evaluate() for s in self._stages])
        }
        """The total, and each item of it, at the best estimates."""

    def _costs(self, stage: Stage) -> _Stage:
        basis, now = self._basis, in_force(self._study, self.alternatives, stage)
        compiled, nothing = basis.compiled_with(now), doing_nothing(self._study)
        charges = Charges(
            basis.counts_in(compiled),
            planned_replacements(compiled, basis.left_aside),
            [alternative for alternative in self.alternatives if alternative.id != nothing.id],
            basis.tests_in(compiled),
            nothing if nothing.has_costs else None,
        )
        return _Stage(now, CostFunction(compiled, stage, charges))

    def _added(self, by_stage: Sequence[Mapping[str, Array]]) -> list[tuple[str, Array]]:
        if risk := self._basis.risk:
            return [(TOTAL, risk.sign * by_stage[0][risk.id])]
        items = dict.fromkeys(item for found in by_stage for item in found)
        return [(item, sum((found[item] for found in by_stage if item in found), np.zeros(1))) for item in items]

    @property
    def functions(self) -> list[MeasureFunction]:
        """One for each stretch of years in which the same alternatives are in force."""
        return [stage.function for stage in self._stages]

    @cached_property
    def lines(self) -> dict[str, Line]:
        """Of its ledger, by their ids. None where it is judged on one risk."""
        functions = (function for function in self.functions if isinstance(function, CostFunction))
        return {line.id: line for function in functions for line in function.lines}

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(text for stage in self._within_horizon for text in stage.function.warnings)

    @property
    def _within_horizon(self) -> list[_Stage]:
        return [stage for stage in self._stages if not isinstance(getattr(stage.function, "years", None), Afterwards)]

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
        return Trials(
            dict(items),
            tuple(text for found in runs[: len(self._within_horizon)] for text in next(iter(found.values())).warnings),
        )

    def at_means(self, plan: Plan) -> Option:
        """For `along` and `entries`: with each uncertain input at its mean in the plan's trials."""
        option = copy(self)
        option._centres = [
            {name: row.mean(keepdims=True) for name, row in drawn.items()} for drawn in self._draws(plan)
        ]
        return option

    def _draws(self, plan: Plan) -> list[Mapping[str, Array]]:
        if plan not in self._drawn:
            self._drawn[plan] = [
                Sampler(stage.function).draw(plan.seed, 0, plan.samples, plan.method) for stage in self._stages
            ]
        return self._drawn[plan]

    def centre_of(self, parameter: Parameter) -> float | None:
        """Where `along` holds an uncertain input. None if that is its best estimate, or this option changes it."""
        for stage, centre in zip(self._stages, self._centres, strict=True):
            is_as_stated = any(parameter.changed(name=own.name) == own for own in stage.function.parameters)
            if is_as_stated and parameter.id in centre:
                return float(centre[parameter.id][0])
        return None

    def along(self, moves: Sequence[Move]) -> Array:
        """The total with some inputs at other values. It is infinite where a value would be out of range."""
        return self._moved(moves, self._centres)

    def expected_with(self, subject: Parameter | OwnChange, value: float, plan: Plan) -> float:
        """The mean total over the plan's trials, with one input at exactly this value."""
        return float(self._moved([(subject, np.full(plan.samples, value))], self._draws(plan)).mean())

    def _moved(self, moves: Sequence[Move], others: Sequence[Mapping[str, Array]]) -> Array:
        by_stage, valid = [], np.ones(len(moves[0][1]) if moves else 1, bool)
        for stage, held in zip(self._stages, others, strict=True):
            study, given = stage.function.study, dict(held)
            for name, own in _reaching(stage, moves, given):
                inside = study.index.domain(name).holds(own)
                given[name] = np.where(inside, own, study.parameter(name).value or 0)
                valid &= inside
            function = stage.function
            by_stage.append(
                {TOTAL: function.total_with(given)} if isinstance(function, CostFunction) else function.evaluate(given)
            )
        totals = dict(self._added(by_stage))[TOTAL]
        return np.where(valid & ~np.isnan(totals), totals, np.inf)

    def entries(self) -> list[Entry]:
        """Its ledger, at the best estimates."""
        staged = zip((stage.function for stage in self._stages), self._centres, strict=True)
        return [
            entry for function, at in staged if isinstance(function, CostFunction) for entry in function.entries(at, 1)
        ]

    def present_values(self, economics: Economics) -> tuple[Array, Array]:
        """At the best estimates, of what is paid at the start and at the end of each year.

        What is left at the horizon is in the last.
        """
        at_starts, at_ends = np.sum([entry.by_year(economics) for entry in self.entries()], axis=0)
        return at_starts, at_ends


def _reaching(stage: _Stage, moves: Sequence[Move], given: Mapping[str, Array]) -> Iterator[tuple[str, Array]]:
    """What each move makes of the stage's own parameters. Each is to be put among the `given` before the next."""
    used = {parameter.id: parameter for parameter in stage.function.parameters}
    for subject, points in sorted(moves, key=lambda move: isinstance(move[0], OwnChange)):
        if isinstance(subject, OwnChange):
            name = subject.override.parameter
            if name in used and any(subject.is_in(alternative) for alternative in stage.alternatives):
                yield name, given.get(name, np.array([used[name].value])) * points / subject.value
        elif subject.id in used and used[subject.id].stream == subject.stream:
            yield subject.id, points if subject.drawn_for else under_overrides(stage.alternatives, subject, points)
