"""What an event's or gate's probability is a probability of."""

from collections.abc import Container, Iterable
from enum import IntEnum

from ...cached import kept_with_argument
from ...study.fault_trees import ANY_INPUT, Event, Gate
from ...study.laws import PeriodicTest, Repairable
from ...study.parameters import Parameter
from ...study.records import Element
from ...study.schema import Study


class Meaning(IntEnum):
    """What a node's probability is. Under AND, the highest among the inputs decides."""

    SETTING = 0
    STATE = 1
    """The chance of being found failed, or of having failed within the mission time. A yearly demand can meet it."""
    YEARLY = 2
    FAILURE = 3
    """It fails in time, whatever it is joined with."""


class Meanings:
    def __init__(self, study: Study, threats: Container[str] = (), unrepaired: Meaning = Meaning.STATE) -> None:
        """An event among the `threats` that has a failure rate counts by how often it fails.

        `unrepaired` is what any other chance of failing within the mission time is taken for.
        """
        self._study, self._threats, self._unrepaired = study, threats, unrepaired
        self._known: dict[str, Meaning] = {}

    def inputs(self, node: Event | Gate) -> tuple[str, ...]:
        if isinstance(node, Gate):
            return node.children
        link = self._study.links.of_event(node)
        return (link[1].node,) if link and link[1].node else ()

    def threats_of(self, tops: Iterable[str]) -> set[str]:
        """The nodes that bring these about unless a barrier stops them."""
        study, waiting, found = self._study, list(tops), set[str]()
        while waiting:
            if (node := study.node(waiting.pop())).id not in found:
                found.add(node.id)
                if isinstance(node, Event) or node.kind == "or":
                    waiting += self.inputs(node)
                elif node.threat:
                    waiting.append(node.threat)
                else:
                    guarded = node.inputs if node.kind == "inhibit" else ()
                    waiting += study.frequency_nodes.intersection(node.children) or guarded
        return found

    def of(self, node_id: str) -> Meaning:
        if node_id not in self._known:
            for space, name in self._study.links.logic_below([("node", node_id)]):
                if space == "node" and name not in self._known:
                    self._known[name] = self._meaning(self._study.node(name))
        return self._known[node_id]

    def of_gate(self, gate: Gate) -> Meaning:
        """One that need not be in the study, though its inputs are."""
        for child in gate.children:
            self.of(child)
        return self._meaning(gate)

    def _meaning(self, node: Event | Gate) -> Meaning:
        below = [self._known[child] for child in self.inputs(node)]
        if isinstance(node, Event):
            found = below[0] if below else self._of_law(node)
            return min(found, Meaning.STATE) if node.symbol == "conditioning" and found == Meaning.FAILURE else found
        if node.threat and self._known[node.threat] != Meaning.SETTING:
            return self._known[node.threat]
        if node.kind == "inhibit" and len(below) == 2 and below[1] == Meaning.FAILURE:
            below[1] = Meaning.STATE
        highest = max(below, default=Meaning.SETTING)
        if node.kind == "not" and highest == Meaning.FAILURE:
            return Meaning.STATE
        any_input = node.kind in ANY_INPUT or node.k == 1
        return Meaning.STATE if any_input and highest == Meaning.YEARLY and Meaning.STATE in below else highest

    def _of_law(self, event: Event) -> Meaning:
        if event.house:
            return Meaning.SETTING
        has_a_rate = event.law.timed or isinstance(event.law, PeriodicTest)
        if has_a_rate and event.id in self._threats:
            return Meaning.FAILURE
        if isinstance(event.law, Repairable | PeriodicTest):
            return Meaning.FAILURE if isinstance(event.law, Repairable) else Meaning.STATE
        if self.is_unavailability(event):
            return Meaning.STATE
        return self._unrepaired if self.is_over_the_mission(event) else Meaning.YEARLY

    def _behind(self, event: Event) -> list[Element]:
        held, index = getattr(event.law, "probability", None), self._study.index
        return [index.elements[key] for key in index.below([("parameter", held)] if held else [])]

    def is_unavailability(self, event: Event) -> bool:
        """Whether its probability is computed from something that is tested or repaired."""
        return any(
            part.space == "voted_group" or (isinstance(part, Event) and isinstance(part.law, Repairable | PeriodicTest))
            for part in self._behind(event)
        )

    def is_over_the_mission(self, event: Event) -> bool:
        """Whether its probability grows with the mission time."""
        return any(
            part.space == "component"
            or (isinstance(part, Event) and part.law.timed)
            or (isinstance(part, Parameter) and part.formula and part.formula.operator == "system-mission-time")
            for part in (event, *self._behind(event))
        )


@kept_with_argument
def meanings_in(study: Study) -> Meanings:
    """With no event taken as a threat."""
    return Meanings(study)
