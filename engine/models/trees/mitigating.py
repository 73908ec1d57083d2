"""Credit after the top event. A barrier that is not independent fails along with what it depends on."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, product

from ...study.bow_ties import Barrier, BowTie, Step
from ...study.fault_trees import Event
from ...study.holders import barrier_address
from ...study.keys import Path
from ...study.schema import Study
from ..as_designed import branch_chance, or_certain
from ..credit import Contest, against_cause, against_safeguard, entangled, rivals_among
from ..independence import Party


@dataclass(frozen=True)
class Dependence:
    """Why a barrier earns no credit: against a cause, after an earlier barrier's failure, or beside a better rival."""

    barrier: Barrier
    reason: str
    cause: Event | None = None
    earlier: Path | None = None
    """The fork of the earlier barrier."""


class Mitigation:
    """A run is a row of barriers of which any that holds ends the path. Within it they are as a LOPA's layers."""

    def __init__(self, study: Study, model: BowTie, forks: Mapping[Path, list[Step]]) -> None:
        self._study, self._model = study, model
        self._forks = {
            path: fork for path, fork in forks.items() if fork[0].barrier and not fork[0].barrier.is_condition
        }
        self._parties: dict[tuple[str, str | None, str | None], Party] = {}

    def barrier_at(self, fork: Path) -> Barrier:
        barrier = self._forks[fork][0].barrier
        assert barrier
        return barrier

    @cached_property
    def failures(self) -> dict[Path, Step]:
        """For each fork of a plain barrier, which either holds or fails: the branch on which it fails."""
        found = {}
        for path, fork in self._forks.items():
            kinds = sorted(step.chance.kind for step in fork)
            failing = [step for step in fork if step.branch.outcome == self.barrier_at(path).failed_outcome]
            if failing and kinds in (["node", "rest"], ["rest", "share"]):
                found[path] = failing[0]
        return found

    def _given(self, fork: Path) -> Step:
        return next((step for step in self._forks[fork] if step.chance.kind != "rest"), self._forks[fork][0])

    def _chance_of_failing(self, study: Study, fork: Path) -> float:
        given = self._given(fork)
        chance = branch_chance(study, given.chance)
        return or_certain(chance if given is self.failures[fork] else 1 - chance)

    def _party(self, fork: Path) -> Party:
        barrier, chance = self.barrier_at(fork), self._given(fork).chance
        # Of a fork that is no plain barrier, only its own equipment is looked at.
        node, share = (chance.node, chance.share) if fork in self.failures else (None, None)
        if (barrier.id, node, share) not in self._parties:
            starts = [(space, name) for space, name in (("node", node), ("parameter", share)) if name]
            party = Party.in_a_tree(self._study, barrier_address(self._model, barrier), barrier.title, barrier, starts)
            if fork not in self.failures:
                nodes = [("node", step.chance.node) for step in self._forks[fork] if step.chance.node]
                party = Party(party.address, party.reliance, frozenset(self._study.links.logic_below(nodes)))
            self._parties[barrier.id, node, share] = party
        return self._parties[barrier.id, node, share]

    @cached_property
    def _causes(self) -> list[tuple[Event, Party]]:
        study, top = self._study, self._model.initiator
        below = study.links.logic_below([("node", top)] if top and self._forks else [])
        events = [part for key in below if isinstance(part := study.index.elements[key], Event) and not part.house]
        return [
            (event, Party.in_a_tree(study, event.key, event.title, event, [event.key], is_cause=True))
            for event in events
        ]

    @cached_property
    def _runs(self) -> dict[Path, list[Path]]:
        """For each plain barrier's fork, the forks of its run."""
        found: dict[Path, list[Path]] = {}
        for path in self.failures:
            before = path[:-1]
            follows_failure = bool(path) and before in self.failures and self.failures[before].path == path
            is_last_chance = follows_failure and sum(bool(step.branch.branches) for step in self._forks[before]) == 1
            found[path] = found[before] if is_last_chance else []
            found[path].append(path)
        return found

    @cached_property
    def _rivals(self) -> dict[Path, dict[Path, str]]:
        found: dict[Path, dict[Path, str]] = {}
        for path, run in self._runs.items():
            if path == run[0] and len(run) > 1:
                found |= rivals_among(self._study, {fork: self._party(fork) for fork in run})
        return found

    @cached_property
    def rivalries(self) -> dict[Path, list[Path]]:
        """For each fork that has rivals in its run: all the forks that bear on which of them is credited."""
        groups = entangled(self._rivals, [fork for fork in self.failures if fork in self._rivals])
        return {fork: sorted(group) for group in groups for fork in group}

    def contest_among(self, forks: list[Path]) -> Contest[Path]:
        return Contest({fork: self._party(fork) for fork in forks}, self._rivals, self._chance_of_failing)

    def _on_causes(self, fork: Path) -> Iterator[Dependence]:
        for event, cause in self._causes:
            if reason := against_cause(self._study, self._party(fork), cause):
                yield Dependence(self.barrier_at(fork), reason, cause=event)

    def _on_earlier_runs(self, fork: Path) -> Iterator[Dependence]:
        for depth in range(len(fork)):
            before, taken = fork[:depth], fork[: depth + 1]
            has_held = before in self.failures and self.failures[before].path != taken
            if before not in self._forks or has_held or before in self._runs.get(fork, ()):
                continue
            if shared := self._party(fork).shared_with(self._study, self._party(before)):
                reason = against_safeguard(shared, self._party(before), "barrier")
                yield Dependence(self.barrier_at(fork), reason, earlier=before)

    def _on_rivals(self, fork: Path) -> Iterator[Dependence]:
        credited = self.contest_among(self.rivalries[fork]).credited(self._study) if fork in self.rivalries else {fork}
        if fork not in credited:
            winner = next(rival for rival in self._rivals[fork] if rival in credited)
            reason = against_safeguard(self._rivals[fork][winner], self._party(winner), "barrier")
            yield Dependence(self.barrier_at(fork), reason)

    @cached_property
    def dependences(self) -> dict[Path, list[Dependence]]:
        """By the fork. Only at a plain barrier can they be put into the logic."""
        found: dict[Path, list[Dependence]] = {}
        on_causes: dict[int, list[Dependence]] = {}
        for fork in self._forks:
            party = id(self._party(fork))
            if party not in on_causes:
                on_causes[party] = list(self._on_causes(fork))
            if own := [*on_causes[party], *self._on_earlier_runs(fork), *self._on_rivals(fork)]:
                found[fork] = own
        return found

    def is_enforced(self, fork: Path, dependence: Dependence) -> bool:
        return fork in self.failures and (dependence.earlier is None or dependence.earlier in self.failures)

    def compared(self) -> Iterator[tuple[Party, Party]]:
        """Each two whose independence is judged. The second is a barrier."""
        barriers = {id(party): party for party in map(self._party, self.failures)}.values()
        yield from combinations(barriers, 2)
        yield from product((party for _, party in self._causes), barriers)
