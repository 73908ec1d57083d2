"""Every barrier of a study, each once however many lines, bow-ties and LOPAs use it."""

from collections import defaultdict
from collections.abc import Container, Iterator
from dataclasses import dataclass

from scipy.cluster.hierarchy import DisjointSet

from .bow_ties import Barrier, BowTie
from .care import STATUSES, Care
from .contents import Contents
from .fault_trees import Event, FaultTree, Gate
from .holders import Address, barrier_address
from .laws import Probability
from .lines import barrier_title, is_condition, lines_of
from .lopa import Cause, Layer, Scenario
from .records import Model


@dataclass(frozen=True)
class Use:
    model: Model
    holder: Event | Gate | Barrier | Layer
    against: str = ""
    """The threat or cause, if it is for one."""

    @property
    def title(self) -> str:
        return barrier_title(self.holder) if isinstance(self.holder, Event | Gate) else self.holder.title

    @property
    def address(self) -> Address:
        return barrier_address(self.model, self.holder) if isinstance(self.holder, Barrier) else self.holder.key

    @property
    def identity(self) -> tuple[str, ...]:
        if not isinstance(self.holder, Barrier):
            return self.holder.key
        node = self.holder.failure_node
        return ("node", node) if node else self.address


@dataclass(frozen=True)
class Registered:
    uses: tuple[Use, ...]
    sources: frozenset[str] = frozenset()
    """The results that its uses take their chance of failing from."""

    @property
    def id(self) -> str:
        return ":".join(self.uses[0].identity)

    @property
    def title(self) -> str:
        return self.uses[0].title

    @property
    def care(self) -> Care:
        """Should its uses disagree, the worst holds. A degraded one without a chance of failing gets no credit."""
        given = [use.holder.care for use in self.uses if use.holder.care]

        def severity(care: Care) -> tuple[int, float]:
            chance = care.while_degraded if care.status == "degraded" else None
            return STATUSES.index(care.status), 1.0 if chance is None else chance

        return max(given, key=severity, default=Care())

    @property
    def notes(self) -> str:
        return next((use.holder.notes for use in self.uses if use.holder.notes), "")

    @property
    def models(self) -> list[Model]:
        return list({use.model.id: use.model for use in self.uses}.values())


def _uses(study: Contents) -> Iterator[Use]:
    for model in study.models:
        if isinstance(model, BowTie):
            for line in lines_of(study, model):
                yield from (Use(model, one, line.threat.title) for one in line.barriers if not is_condition(one))
            yield from (Use(model, barrier) for barrier in model.barriers if not barrier.is_condition)
        elif isinstance(model, Scenario):
            for cause in study.each(Cause, model.causes):
                yield from (Use(model, layer, cause.title) for layer in study.each(Layer, cause.layers))


def _uses_off_the_lines(study: Contents, on_lines: Container[tuple[str, ...]]) -> Iterator[Use]:
    """A barrier keeps its status when the logic around it stops being a plain line."""
    nodes: tuple[Event | Gate, ...] = (*study.events, *study.gates)
    if strays := {node.key: at for at, node in enumerate(nodes) if node.care and node.key not in on_lines}:
        for model in study.trees:
            below = study.index.below(study.index.needs[model.key], "node")
            yield from (Use(model, nodes[at]) for at in sorted(strays[key] for key in below if key in strays))


def _source_of(study: Contents, use: Use) -> str | None:
    """The result that its chance of failing is taken from, such as a safety function's."""
    holder = study.index.elements.get((use.identity[0], use.identity[1]))
    held = holder.pfd if isinstance(holder, Layer) else None
    if isinstance(holder, Event) and isinstance(holder.law, Probability):
        held = holder.law.probability
    elif holder is None and isinstance(use.holder, Barrier) and use.holder.outcomes:
        held = use.holder.outcomes[use.holder.failed_outcome].chance.share
    return study.parameter(held).measure if held else None


def _marks(study: Contents, use: Use) -> Iterator[tuple[str, ...]]:
    """Two uses that have any of these in common are one barrier."""
    yield use.identity
    if use.holder.one_with:
        yield "one with", use.holder.one_with
    if source := _source_of(study, use):
        yield "result", source
        if isinstance(tree := study.index.elements.get(("model", source)), FaultTree) and tree.top:
            yield "node", tree.top


def barrier_register(study: Contents) -> list[Registered]:
    uses = list(_uses(study))
    uses += _uses_off_the_lines(study, {use.identity for use in uses})
    same = DisjointSet()
    for use in uses:
        for mark in _marks(study, use):
            same.add(mark)
            same.merge(use.identity, mark)
    grouped: dict[tuple[str, ...], list[Use]] = defaultdict(list)
    for use in uses:
        grouped[same[use.identity]].append(use)
    return [
        Registered(tuple(group), frozenset(filter(None, (_source_of(study, use) for use in group))))
        for group in grouped.values()
    ]
