"""A bow-tie's paths as logic. A barrier that is not independent fails along with what it depends on."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, product
from typing import Protocol

from ...cached import cached_property
from ...logic import Circuit
from ...study.bow_ties import Barrier, BowTie, Step
from ...study.fault_trees import Event
from ...study.keys import Path
from ...study.schema import Study
from ...study.tags import same_words
from ..independence import Party, against_cause, against_earlier

_FAILS = re.compile(r"\b(fail|unavailable|stuck|sticks|does not|doesn't|not work)")
_HOLDS = re.compile("hold|work|succe")


class Logic(Protocol):
    circuit: Circuit

    def node(self, node_id: str | None) -> int: ...

    def share(self, barrier: Barrier, parameter_id: str | None, owner: str) -> int: ...

    def has_barrier(self, model: BowTie, barrier: Barrier) -> int: ...

    def has_cause(self, model: BowTie, cause: Event) -> int: ...


@dataclass(frozen=True)
class Dependence:
    """Why a barrier earns no credit against a cause, or after the failure of an earlier barrier."""

    barrier: Barrier
    reason: str
    cause: Event | None = None
    earlier: Path | None = None
    """The branch on which the earlier barrier fails."""


class Paths:
    def __init__(self, study: Study, model: BowTie) -> None:
        self._study, self._model = study, model
        self.steps = {step.path: step for step in model.steps()}
        self.forks = {path: fork for path, step in self.steps.items() if (fork := model.steps_after(step))}
        self._parties: dict[tuple[str, str | None, str | None], Party] = {}

    def siblings(self, step: Step) -> list[Step]:
        return self.forks[step.path[:-1]] if step.path else [step]

    @cached_property
    def failures(self) -> dict[Path, Step]:
        """For each fork of a plain barrier, which either holds or fails: the branch on which it fails."""
        found = {}
        for path, fork in self.forks.items():
            given = [step for step in fork if step.chance.kind in ("node", "share")]
            rest = [step for step in fork if step.chance.kind == "rest"]
            if len(fork) != 2 or not (given and rest) or self._is_condition(path):
                continue
            if (given_fails := self._is_failure(given[0], rest[0])) is not None:
                found[path] = given[0] if given_fails else rest[0]
        return found

    def _is_condition(self, fork: Path) -> bool:
        return self._model.barrier(self.steps[fork].branch.barrier or "").is_condition

    def _is_failure(self, given: Step, rest: Step) -> bool | None:
        """From the outcomes' names, or else from the event's. A wrong guess would make the barrier perfect."""
        for step, is_given in ((given, True), (rest, False)):
            if _FAILS.search(_outcome_name(step)) or _HOLDS.match(_outcome_name(step)):
                return is_given == bool(_FAILS.search(_outcome_name(step)))
        if given.chance.node and _FAILS.search(self._study.node(given.chance.node).title.lower()):
            return not given.chance.negated
        return None

    def _barrier(self, path: Path) -> Party:
        """A LOPA layer of the same name is the same safeguard, so its tags count here too."""
        fork = self.forks[path]
        barrier = self._model.barrier(self.steps[path].branch.barrier or "")
        chance = next((step.chance for step in fork if step.chance.kind != "rest"), fork[0].chance)
        # Of a fork that is no plain barrier, only the name is looked at.
        node, share = (chance.node, chance.share) if path in self.failures else (None, None)
        if (barrier.id, node, share) not in self._parties:
            starts = [(space, name) for space, name in (("node", node), ("parameter", share)) if name]
            layers = [layer for layer in self._study.layers if same_words(layer.title, barrier.title)]
            party = Party.of(self._study, barrier.name, [barrier, *layers], starts)
            if path not in self.failures:
                nodes = (
                    [("node", step.chance.node) for step in fork if step.chance.node]
                    if party.reliance.tags or barrier.name
                    else []
                )
                party = Party(party.reliance, frozenset(self._study.links.logic_below(nodes)))
            self._parties[barrier.id, node, share] = party
        return self._parties[barrier.id, node, share]

    @cached_property
    def _causes(self) -> list[tuple[Event, Party]]:
        study, top = self._study, self._model.initiator
        below = study.links.logic_below([("node", top)] if top and self.forks else [])
        events = [part for key in below if isinstance(part := study.index.elements[key], Event) and not part.house]
        return [
            (
                event,
                Party.of(
                    self._study, event.name, [c for c in study.causes if same_words(c.title, event.title)], [event.key]
                ),
            )
            for event in events
        ]

    def _against_causes(self, barrier: Barrier, party: Party) -> Iterator[Dependence]:
        for event, cause in self._causes:
            if event.key in party.logic or not against_cause(party.reliance, cause.reliance):
                continue
            if reason := against_cause(party.beyond(self._study, cause), cause.reliance):
                yield Dependence(barrier, reason, cause=event)

    @cached_property
    def dependences(self) -> dict[Path, list[Dependence]]:
        """By the fork. Only at a plain barrier can they be put into the logic."""
        found: dict[Path, list[Dependence]] = {}
        on_causes: dict[int, list[Dependence]] = {}
        for path, fork in self.forks.items():
            if self._is_condition(path):
                continue
            barrier, party = fork[0].barrier, self._barrier(path)
            assert barrier
            if id(party) not in on_causes:
                on_causes[id(party)] = list(self._against_causes(barrier, party))
            own = list(on_causes[id(party)])
            for depth in range(len(path)):
                before, taken = path[:depth], path[: depth + 1]
                earlier = self._barrier(before)
                held = before in self.failures and self.failures[before].path != taken
                if not held and not self._is_condition(before) and party.reliance.shared_with(earlier.reliance):
                    reason = against_earlier(party.beyond(self._study, earlier), earlier.reliance, "barrier")
                    own += [Dependence(barrier, reason, earlier=taken)] if reason else []
            if own:
                found[path] = own
        return found

    def compared(self) -> Iterator[tuple[Party, Party]]:
        """Each two whose independence is judged."""
        barriers = {id(party): party for party in map(self._barrier, self.failures)}.values()
        yield from combinations(barriers, 2)
        yield from product(barriers, (party for _, party in self._causes))

    def is_enforced(self, path: Path, dependence: Dependence) -> bool:
        return path in self.failures and (dependence.earlier is None or dependence.earlier[:-1] in self.failures)

    @cached_property
    def _enforced(self) -> dict[Path, list[Dependence]]:
        kept = {path: [one for one in found if self.is_enforced(path, one)] for path, found in self.dependences.items()}
        return {path: found for path, found in kept.items() if found}

    @cached_property
    def _shares_as_logic(self) -> set[Path]:
        involved = set(self._enforced)
        involved.update(one.earlier[:-1] for found in self._enforced.values() for one in found if one.earlier)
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
        circuit, reached = logic.circuit, dict[Path, int]()
        failed_in_own_right: dict[Path, int] = {}
        for path, step in self.steps.items():
            taken, fork = self._taken(logic, step), path[:-1]
            if step.barrier:
                is_there = logic.has_barrier(self._model, step.barrier)
                if fork in self.failures:
                    voided = circuit.any_of(
                        self._occurs(logic, one.cause) if one.cause else failed_in_own_right[one.earlier or ()]
                        for one in self._enforced.get(fork, ())
                    )
                    # As in a LOPA, only a barrier that was credited takes the credit from a later one.
                    failed_in_own_right[path] = circuit.all_of([circuit.negation(voided), is_there])
                    taken = circuit.fixed_where(voided, self.failures[fork].path == path, taken)
                if is_there != circuit.TRUE:
                    fails = step.barrier.failing_branch(self.steps[fork].branch) == path[-1]
                    taken = circuit.fixed_where(circuit.negation(is_there), fails, taken)
            reached[path] = circuit.all_of([reached[fork] if path else logic.node(self._model.initiator), taken])
        return reached

    def _occurs(self, logic: Logic, cause: Event) -> int:
        return logic.circuit.all_of([logic.node(cause.id), logic.has_cause(self._model, cause)])

    def _taken(self, logic: Logic, step: Step) -> int:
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


def _outcome_name(step: Step) -> str:
    return step.barrier.outcomes[step.branch.outcome].name.lower() if step.barrier else ""
