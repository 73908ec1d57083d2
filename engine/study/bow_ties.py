"""Event trees and bow-ties: an initiator, the barriers asked after it, and where each path ends."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Literal

from ..digits import format_given
from .care import Care
from .equipped import FAILED_OUTCOME, Equipped
from .keys import Path, Selection
from .parameters import Parameter
from .records import ANY_NUMBER, FRACTION, NON_NEGATIVE, Fault, Id, Lookup, Model, Record, Ref, number

MOST_BARRIERS = 60
"""On one path. Deeper forks could not be read back from a saved file."""


class Chance(Record):
    """When a branch is taken.

    "node": when an event or gate occurs (or, negated, does not); exact where events are shared.
    "share": with a plain probability, independent of all else. "both": the two multiplied. "always": certainly.
    "rest": when no other branch of the fork is.
    """

    kind: Literal["node", "share", "both", "always", "rest"]
    node: Annotated[str | None, Ref("node", "event or gate", required=False)] = None
    negated: bool = False
    share: Annotated[str | None, number("probability", FRACTION, "probability", required=False)] = None

    @property
    def by_node(self) -> bool:
        return self.kind in ("node", "both")

    @property
    def by_share(self) -> bool:
        return self.kind in ("share", "both")

    @property
    def complete(self) -> bool:
        return not (self.by_node and self.node is None) and not (self.by_share and self.share is None)


class Outcome(Record):
    name: str
    chance: Chance = Chance(kind="rest")
    is_failure: bool = False
    """Whether the barrier has failed on it. If no outcome says so, that is the second."""


class Barrier(Equipped):
    """A question on the way. A plain one has two outcomes: it holds (the rest), or it fails (a node)."""

    id: Id
    name: str = ""
    notes: str = ""
    outcomes: tuple[Outcome, ...]
    is_condition: bool = False
    """Such as ignition: a yes or a no, and nothing that protects."""
    care: Care | None = None

    @property
    def title(self) -> str:
        return self.name or self.id

    @property
    def failed_outcome(self) -> int:
        marked = (position for position, outcome in enumerate(self.outcomes) if outcome.is_failure)
        return next(marked, min(1, len(self.outcomes) - 1))

    def failing_on(self, position: int) -> Barrier:
        """With this outcome as its failure, for certain."""
        outcomes = (outcome.changed(is_failure=at == position) for at, outcome in enumerate(self.outcomes))
        return self.changed(outcomes=tuple(outcomes)).confirming([FAILED_OUTCOME])

    @property
    def failure_node(self) -> str | None:
        """Of a plain barrier; for a condition, the event of its yes."""
        if len(self.outcomes) != 2 or self.outcomes[0].chance.kind != "rest" or self.failed_outcome != 1:
            return None
        chance = self.outcomes[1].chance
        return chance.node if chance.kind == "node" and not chance.negated else None

    def failing_branch(self, fork: Branch) -> int:
        """Its position in the fork. Where the fork leaves the failure out, it is the last branch."""
        failing = (at for at, branch in enumerate(fork.branches) if branch.outcome == self.failed_outcome)
        return next(failing, len(fork.branches) - 1)


class Branch(Record):
    """One outcome of the fork above it, leading to another barrier's fork or to an end event."""

    outcome: int = 0
    chance: Chance | None = None
    """Takes the place of the outcome's own chance on this path."""
    barrier: str | None = None
    branches: tuple[Branch, ...] = ()
    end: str | None = None


class Category(Record):
    """A kind of consequence, such as oil spilled in litres."""

    id: Id
    name: str = ""
    unit: str = ""

    @property
    def title(self) -> str:
        return self.name or self.id


class Consequence(Record):
    category: str
    amount: Annotated[str | None, number("consequence", ANY_NUMBER, required=False)] = None
    may_be_an_outcome: bool = False
    """It was typed as a consequence of its own, and is only suggested to come on top of this end event's others."""


class EndEvent(Record):
    """Several paths may share one."""

    id: Id
    name: str = ""
    notes: str = ""
    consequences: tuple[Consequence, ...] = ()

    @property
    def title(self) -> str:
        return self.name or self.id

    def amount(self, category: str) -> str | None:
        return next((entry.amount for entry in self.consequences if entry.category == category), None)


@dataclass(frozen=True)
class Step:
    """A branch in its place in the tree."""

    path: Path
    branch: Branch
    barrier: Barrier | None
    """The barrier that this branch answers."""
    chance: Chance

    def key(self, part: Literal["branch", "end"]) -> Selection:
        """How diagrams and pages name this branch, or the end event that it leads to."""
        return Selection.on_path(part, self.path)


class BowTie(Model):
    """An event tree; a bow-tie when its initiator is a gate.

    Its measures are the top event (the empty key), each end event, and each category's expected value.
    """

    noun = "bow-tie"

    kind: Literal["bow_tie"] = "bow_tie"
    hazard: str = ""
    initiator: Annotated[str | None, Ref("node", "initiating event")] = None
    basis: Literal["year", "demand"] = "year"
    """Whether an initiator given as a probability is one per year or per demand. A frequency is always per year."""
    count: Annotated[str | None, number("number of like assets", NON_NEGATIVE, "assets", required=False)] = None
    barriers: tuple[Barrier, ...] = ()
    start: Branch = Branch()
    categories: tuple[Category, ...] = ()
    ends: tuple[EndEvent, ...] = ()

    def measure_keys(self) -> tuple[str, ...]:
        return (*(category.id for category in self.categories), "", *(end.id for end in self.ends))

    def barrier(self, barrier_id: str) -> Barrier:
        return self.barriers[self._positions[barrier_id]]

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {barrier.id: position for position, barrier in reversed(list(enumerate(self.barriers)))}

    def steps_after(self, step: Step) -> list[Step]:
        if step.branch.barrier is None:
            return []
        barrier = self.barrier(step.branch.barrier)
        return [
            Step((*step.path, position), branch, barrier, branch.chance or barrier.outcomes[branch.outcome].chance)
            for position, branch in enumerate(step.branch.branches)
        ]

    def steps(self) -> Iterator[Step]:
        """Every branch, each before those that follow it, top to bottom."""
        waiting = [Step((), self.start, None, self.start.chance or Chance(kind="always"))]
        while waiting:
            step = waiting.pop()
            yield step
            waiting.extend(reversed(self.steps_after(step)))

    def without_barrier(self, barrier: Barrier) -> BowTie:
        """Each of its forks is replaced by what followed its failure."""

        def bypassed(branch: Branch) -> Branch:
            if branch.barrier == barrier.id:
                failure = branch.branches[barrier.failing_branch(branch)]
                return failure.changed(outcome=branch.outcome, chance=branch.chance)
            return branch.changed(branches=tuple(map(bypassed, branch.branches)))

        kept = tuple(other for other in self.barriers if other.id != barrier.id)
        return self.changed(barriers=kept, start=bypassed(self.start))

    def faults(self, study: Lookup) -> Iterator[Fault]:
        for barrier_id, uses in Counter(barrier.id for barrier in self.barriers).items():
            if uses > 1:
                yield f'two barriers have the id "{barrier_id}"', "Rename one."
        for barrier in self.barriers:
            if sum(outcome.is_failure for outcome in barrier.outcomes) > 1:
                yield f'"{barrier.title}" has two outcomes that are its failure', "Mark one."
        categories = {category.id for category in self.categories}
        for end in self.ends:
            listed = [entry.category for entry in end.consequences]
            if len(set(listed)) < len(listed) or not set(listed) <= categories:
                yield f'end event "{end.title}" has an unknown or repeated category', "List each category once."
        if broken := list(self._branch_faults(self.start, -1, {end.id for end in self.ends})):
            yield from broken
            return
        for step in self.steps():
            chance = step.chance
            if ((chance.node or chance.negated) and not chance.by_node) or (chance.share and not chance.by_share):
                yield f'a "{chance.kind}" branch carries an event or probability it would ignore', "Remove that."
            if len(step.path) > MOST_BARRIERS:
                yield f"a path passes more than {MOST_BARRIERS} barriers", "Split the model."
            if chance.kind == "rest" and not step.path:
                yield 'the start is a "rest" branch', "Remove its chance."
            if fork := self.steps_after(step):
                yield from _fork_faults(fork)

    def _branch_faults(self, branch: Branch, previous: int, ends: set[str]) -> Iterator[Fault]:
        if branch.end is not None and branch.end not in ends:
            yield f'a branch ends in "{branch.end}", which is not one of its end events', "Correct the id."
        if bool(branch.branches) != (branch.barrier is not None) or (branch.branches and branch.end):
            yield "a branch is neither a fork nor an end", "Give it a barrier with branches, or an end event."
        elif branch.barrier is not None and self._positions.get(branch.barrier, -1) <= previous:
            yield f'the barrier "{branch.barrier}" is unknown or asked out of order', "List the barriers in path order."
        elif branch.barrier is not None:
            barrier = self.barrier(branch.barrier)
            taken = [after.outcome for after in branch.branches]
            if len(set(taken)) < len(taken) or not set(taken) <= set(range(len(barrier.outcomes))):
                yield f'a fork at "{barrier.title}" has an unknown or repeated outcome', "Use each outcome once."
            for after in branch.branches:
                yield from self._branch_faults(after, self._positions[barrier.id], ends)

    def gaps(self, study: Lookup) -> Iterator[Fault]:
        for step in self.steps():
            where = f'"{step.barrier.title}"' if step.barrier else "the start"
            if not step.chance.complete:
                part = (
                    Selection("barrier", step.barrier.id)
                    if step.barrier and not step.branch.chance
                    else step.key("branch")
                )
                yield f"a branch at {where} has no probability", "Enter one, or attach a fault tree.", part
            if step.branch.barrier is None and step.branch.end is None:
                yield f"a branch after {where} has no end event", "Name where it ends.", step.key("end")
            fork = self.steps_after(step)
            shares = [after.chance.share for after in fork if after.chance.kind == "share" and after.chance.share]
            total = sum(study.find(Parameter, share).value or 0 for share in shares)
            if total > 1 + 1e-9 and fork[0].barrier:
                yield (
                    f'the outcomes of "{fork[0].barrier.title}" add up to {format_given(total)}',
                    "Keep their sum within 1.",
                    Selection("barrier", fork[0].barrier.id),
                )
        places = {step.branch.end: step.key("end") for step in self.steps()}
        for end in self.ends:
            for category in self.categories:
                if end.id in places and end.amount(category.id) is None:
                    yield (
                        f'end event "{end.title}" has no value for "{category.title}"',
                        "Enter one; 0 is allowed.",
                        places[end.id],
                    )


def _fork_faults(fork: list[Step]) -> Iterator[Fault]:
    kinds = Counter(step.chance.kind for step in fork)
    others = set(kinds) - {"rest"}
    if kinds["rest"] and fork[0].barrier and (kinds["rest"] > 1 or not (others <= {"node"} or others <= {"share"})):
        yield (
            f'at "{fork[0].barrier.title}" it is unclear what is left for the remaining outcome',
            "Leave one outcome as the rest, and give the others either all by events or all by probabilities.",
        )
