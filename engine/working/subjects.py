"""The figures whose working a reader can ask for."""

import math
from dataclasses import dataclass

from ..analysis.cut_sets import cut_sets
from ..decisions.decision import Appraisal, Decision
from ..decisions.ledger import TOTAL
from ..models.compiled import CompiledStudy
from ..models.trees.base import TreeModel
from ..study.keys import PartKey
from . import chances
from .bow_ties import BowTieWorker
from .fault_trees import FaultTreeWorker
from .kinds import scope_of
from .ledger import Ledger
from .quantities import Home, Quantity
from .scope import Scope
from .terms import as_term, total

LEADING_CUT_SETS = 10
_TRIALS = "The mean of the trials, in which the inputs are drawn from their ranges, less the row above."


class Subject:
    """Making one is cheap. Nothing is worked out until its quantity is asked for."""

    @property
    def key(self) -> str:
        """It is the same each time that a page is drawn, whatever numbers have changed."""
        raise NotImplementedError

    @property
    def basis(self) -> str:
        """What a reader must know of the case that it is for."""
        return ""

    def quantity(self) -> Quantity:
        raise NotImplementedError


@dataclass(frozen=True)
class Result(Subject):
    compiled: CompiledStudy
    measure_id: str
    is_today: bool = False

    @property
    def key(self) -> str:
        return f"{self.is_today} {self.measure_id}"

    @property
    def basis(self) -> str:
        if not self.compiled.impaired(self.compiled.measure(self.measure_id).model):
            return "At the best estimates."
        return "Today, with the barriers as they stand." if self.is_today else "As designed."

    @property
    def _scope(self) -> Scope:
        designed = scope_of(self.compiled)
        return (self.is_today and designed.today(self.compiled.measure(self.measure_id).model)) or designed

    def quantity(self) -> Quantity:
        return self._scope.measure(self.measure_id)

    @property
    def has_cut_sets(self) -> bool:
        measure = self.compiled.measure(self.measure_id)
        is_whole = not PartKey.parse(measure.key).member and not measure.higher_is_better
        return is_whole and isinstance(self.compiled.models[measure.model], TreeModel)

    def cut_sets(self) -> tuple[list[Quantity], int, tuple[str, ...]]:
        """The leading ones, how many there are in all, and what to know about them."""
        scope = self._scope
        report = cut_sets(scope.compiled, self.measure_id, LEADING_CUT_SETS)
        worker = scope.worker(report.measure.model)
        assert isinstance(worker, FaultTreeWorker | BowTieWorker)
        logic = worker.long_run if isinstance(worker, FaultTreeWorker) and report.measure.key else worker
        circuitry = logic.gates.circuitry
        numbers = {variable.id: number for number, variable in enumerate(circuitry.tree.variables)}
        is_frequency = worker.compiled.logic_for(report.measure.key)[0].by_frequency
        found = []
        for cut in report.top:
            events = chances.all_of([circuitry.variable(numbers[name]) for name in cut.events]).of(is_frequency)
            name, unit = " and ".join(cut.names) or "Always true", report.measure.unit
            rest = cut.value / events.value if events.value else 1.0
            if abs(rest - 1) > 1e-9:
                note = "What else its path takes, its consequence, the hours in a year, or the mean over tests."
                events = events * worker.step(("rest", cut.events, cut.path), "The rest", "", rest, note=note)
            found.append(Quantity(name, unit, events, Home()))
        return found, report.count, report.notes


@dataclass(frozen=True)
class Total(Subject):
    """Of an option or one of its lines, `averaged` over the trials or else at the best estimates."""

    decision: Decision
    appraisal: Appraisal
    line_id: str | None = None
    averaged: bool = True

    @property
    def key(self) -> str:
        return f"{self.appraisal.alternative.id} {self.line_id} {self.averaged}"

    def quantity(self) -> Quantity:
        working, case = scope_of(self.decision.basis.baseline).working, self.appraisal.alternative.title
        if risk := self.decision.risk:
            best = working.scope(self.appraisal.option.functions[0].compiled, case).measure(risk.id)
        else:
            ledger = Ledger(working, self.appraisal, case)
            best = ledger.lines[self.line_id] if self.line_id else ledger.total
        mean = self.appraisal.expected.items[self.line_id or TOTAL] * (risk.sign if risk else 1)
        if not self.averaged or math.isclose(mean, best.value, rel_tol=1e-8):
            return best
        added = Quantity("What the ranges add", best.unit, as_term(mean - best.value), Home(), note=_TRIALS)
        return Quantity(f"{best.name}, averaged over the ranges", best.unit, best + added, Home())


@dataclass(frozen=True)
class Saving(Subject):
    """How much less one option costs than another."""

    decision: Decision
    cheaper: Appraisal
    dearer: Appraisal

    @property
    def key(self) -> str:
        return f"{self.cheaper.alternative.id} {self.dearer.alternative.id}"

    def quantity(self) -> Quantity:
        cheaper, dearer = (Total(self.decision, side).quantity() for side in (self.cheaper, self.dearer))
        name = f'What "{self.cheaper.alternative.title}" saves'
        return Quantity(name, cheaper.unit, total([dearer, -cheaper]), Home())
