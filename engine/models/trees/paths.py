"""A bow-tie's paths as logic."""

from functools import cached_property
from itertools import product
from typing import Protocol

from ...logic import Circuit
from ...study.bow_ties import Barrier, BowTie, Step
from ...study.fault_trees import Event
from ...study.keys import Path
from ...study.schema import Study
from ..credit import Contest
from .mitigating import Dependence, Mitigation

_MOST_IN_DOUBT = 12


class Logic(Protocol):
    circuit: Circuit

    def node(self, node_id: str | None) -> int: ...

    def share(self, barrier: Barrier, parameter_id: str | None, owner: str) -> int: ...

    def winning(self, contest: Contest[Path]) -> dict[Path, int]: ...

    def has_barrier(self, model: BowTie, barrier: Barrier) -> int: ...

    def has_cause(self, model: BowTie, cause: Event) -> int: ...


class Paths:
    def __init__(self, study: Study, model: BowTie) -> None:
        self._study, self._model = study, model
        self.steps = {step.path: step for step in model.steps()}
        self.forks = {path: fork for path, step in self.steps.items() if (fork := model.steps_after(step))}
        self.mitigation = Mitigation(study, model, self.forks)

    def siblings(self, step: Step) -> list[Step]:
        return self.forks[step.path[:-1]] if step.path else [step]

    @cached_property
    def _enforced(self) -> dict[Path, list[Dependence]]:
        mitigation = self.mitigation
        kept = {
            fork: [dependence for dependence in found if mitigation.is_enforced(fork, dependence)]
            for fork, found in mitigation.dependences.items()
        }
        return {fork: found for fork, found in kept.items() if found}

    @cached_property
    def _shares_as_logic(self) -> set[Path]:
        involved = {*self._enforced, *self.mitigation.rivalries}
        involved.update(one.earlier for found in self._enforced.values() for one in found if one.earlier is not None)
        return {
            step.path
            for path, fork in self.forks.items()
            for step in fork
            if step.chance.by_share and (path in involved or self._study.links.of_branch(step, fork))
        }

    def is_weighed(self, step: Step) -> bool:
        """Whether a plain probability multiplies the path, instead of being an event on it."""
        return step.chance.by_share and step.path not in self._shares_as_logic

    def reached(self, logic: Logic) -> dict[Path, int]:
        """For each branch: that the initiator occurs and every branch up to this one is taken."""
        circuit, reached, credited = logic.circuit, dict[Path, int](), dict[Path, int]()
        for path, step in self.steps.items():
            taken, fork = self.taken(logic, step), path[:-1]
            if step.barrier:
                if fork not in credited:
                    credited |= self._credited(logic, fork, credited)
                if credited[fork] != circuit.TRUE:
                    fails = step.barrier.failing_branch(self.steps[fork].branch) == path[-1]
                    taken = circuit.fixed_where(circuit.negation(credited[fork]), fails, taken)
            reached[path] = circuit.all_of([reached[fork] if path else logic.node(self._model.initiator), taken])
        return reached

    def _credited(self, logic: Logic, fork: Path, earlier: dict[Path, int]) -> dict[Path, int]:
        """Where the barrier of this fork counts, and likewise for its rivals."""
        circuit, group = logic.circuit, self.mitigation.rivalries.get(fork)
        if group is None:
            return {fork: self._eligible(logic, fork, earlier)}
        eligible = {rival: self._eligible(logic, rival, earlier) for rival in group}
        in_doubt = [node for node in dict.fromkeys(eligible.values()) if node not in (circuit.TRUE, circuit.FALSE)]
        if len(in_doubt) > _MOST_IN_DOUBT:
            raise self._model.error(
                f"{len(in_doubt)} barriers in a row share equipment with each other and with causes, which is too many",
                "Give them one event for the equipment that they share.",
            )
        # The best set is another wherever other barriers are eligible.
        cases: dict[Path, list[int]] = {rival: [] for rival in group}
        for truths in product((True, False), repeat=len(in_doubt)):
            holds = dict(zip(in_doubt, truths, strict=True))
            case = circuit.all_of(node if is_true else circuit.negation(node) for node, is_true in holds.items())
            present = [rival for rival, node in eligible.items() if holds.get(node, node == circuit.TRUE)]
            for rival, wins in logic.winning(self.mitigation.contest_among(present)).items():
                cases[rival].append(circuit.all_of([case, wins]))
        return {rival: circuit.any_of(found) for rival, found in cases.items()}

    def _eligible(self, logic: Logic, fork: Path, earlier: dict[Path, int]) -> int:
        """That the barrier is there, and depends on no cause that has occurred and no credited one that has failed."""
        circuit, barrier = logic.circuit, self.forks[fork][0].barrier
        assert barrier
        bars = [self._occurs(logic, one.cause) for one in self._enforced.get(fork, ()) if one.cause]
        bars += [earlier[one.earlier] for one in self._enforced.get(fork, ()) if one.earlier is not None]
        return circuit.all_of([logic.has_barrier(self._model, barrier), circuit.negation(circuit.any_of(bars))])

    def _occurs(self, logic: Logic, cause: Event) -> int:
        return logic.circuit.all_of([logic.node(cause.id), logic.has_cause(self._model, cause)])

    def taken(self, logic: Logic, step: Step) -> int:
        """A fork with a "rest" branch is a partition: of two outcomes that both occur, the first listed is taken."""
        circuit = logic.circuit

        def events(other: Step) -> list[int]:
            found = []
            if other.chance.by_node:
                node = logic.node(other.chance.node)
                found.append(circuit.negation(node) if other.chance.negated else node)
            if other.barrier and other.path in self._shares_as_logic:
                found.append(logic.share(other.barrier, other.chance.share, self._model.id))
            return found

        siblings, rivals = self.siblings(step), []
        if any(sibling.chance.kind == "rest" for sibling in siblings):
            rivals = siblings if step.chance.kind == "rest" else siblings[: step.path[-1]]
        return circuit.all_of(
            [*events(step), *(circuit.negation(event) for rival in rivals for event in events(rival))]
        )
