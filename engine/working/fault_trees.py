"""The working of a fault tree, and what it has in common with a bow-tie's."""

from ..models.trees.fault_tree import CompiledFaultTree
from ..study.fault_trees import AVAILABILITY, DOWNTIME, OUTAGES
from ..study.laws import HOURS_PER_YEAR
from .assumptions import rivals_in_trees
from .gates import Gates
from .quantities import Quantity
from .scope import Scope
from .terms import Term
from .worker import Worker


class TreeWorker(Worker):
    def assumed(self) -> list[Term]:
        scope, starts = self.scope, self.compiled.starts
        found = [*super().assumed(), *scope.behind(rivals_in_trees(scope.compiled, self.model.id))]
        hangs_on_the_period = starts.within_a_year or starts.once_a_mission or starts.obstacle
        return [*found, scope.working.operating_period] if hangs_on_the_period else found

    def top_result(self, key: str, term: Term) -> Quantity:
        """The top gate itself, where the result has its name."""
        name = self.scope.compiled.measure(self.model.measure_id(key)).name
        if isinstance(term, Quantity) and term.name == name and term.home.model == self.model:
            return term
        return self.as_result(key, term)


class FaultTreeWorker(TreeWorker):
    compiled: CompiledFaultTree

    def __init__(self, scope: Scope, compiled: CompiledFaultTree) -> None:
        super().__init__(scope, compiled)
        self.gates = Gates(self, *compiled.built)

    def work_out(self, key: str) -> Quantity:
        if not key:
            return self.top_result(key, self.gates.top(self.model.top).of(self.compiled.by_frequency))
        if key == AVAILABILITY:
            return self.as_result(key, 1 - self.result(DOWNTIME) / HOURS_PER_YEAR)
        top = self.long_run.gates.top(self.model.top)
        return self.as_result(key, top.frequency if key == OUTAGES else top.chance * HOURS_PER_YEAR)

    @property
    def long_run(self) -> FaultTreeWorker:
        """For time down and outages, in which every repairable event has settled down."""
        compiled = self.compiled.logic_for(OUTAGES)[0]
        return self.scope.working.kept((self, OUTAGES), lambda: FaultTreeWorker(self.scope, compiled))
