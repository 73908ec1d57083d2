"""A bow-tie's causes read as lines: each a threat, and the barriers between it and the top event."""

from dataclasses import dataclass

from .bow_ties import BowTie
from .contents import Contents
from .fault_trees import Event, Gate

FAILS = " fails"
"""After a barrier's name, it names the event of its failure."""


@dataclass(frozen=True)
class Line:
    threat: Event | Gate
    """A gate here is logic that is no plain line."""
    barriers: tuple[Event | Gate, ...] = ()
    gate: Gate | None = None

    @property
    def node(self) -> Event | Gate:
        """That the threat gets through."""
        return self.gate or self.threat


def barrier_title(failure: Event | Gate) -> str:
    return failure.title.removesuffix(FAILS)


def is_condition(node: Event | Gate) -> bool:
    """On a threat's line: a circumstance that the threat needs, and no barrier that someone looks after."""
    return isinstance(node, Event) and node.symbol == "conditioning" and node.care is None


def line_of(study: Contents, node: Event | Gate) -> Line:
    """An AND gate is one if it names its threat, or if just one of its inputs is a frequency."""
    if not (isinstance(node, Gate) and node.kind in ("and", "inhibit") and node.inputs) or node.leak:
        return Line(node)
    threats = [node.threat] if node.threat else [one for one in node.children if one in study.frequency_nodes]
    if len(threats) != 1:
        return Line(node)
    return Line(study.node(threats[0]), tuple(study.node(one) for one in node.children if one != threats[0]), node)


def lines_of(study: Contents, model: BowTie) -> list[Line]:
    top = study.node(model.initiator) if model.initiator else None
    if not isinstance(top, Gate):
        return []
    if top.kind != "or" or top.leak:
        return [line_of(study, top)]
    return [line_of(study, study.node(name)) for name in top.inputs]
