"""What an event's or gate's probability is a probability of."""

from collections.abc import Container, Iterable
from enum import IntEnum

from ...cached import kept_with_argument
from ...study.fault_trees import ANY_INPUT, Event, Gate
from ...study.laws import HOURS_PER_YEAR, PeriodicTest, Probability, Repairable
from ...study.parameters import Parameter
from ...study.schema import Study


class Meaning(IntEnum):
    """What a node's probability is. Under AND, the highest among the inputs decides."""

    SETTING = 0
    STATE = 1
    """The chance of being found failed. A yearly demand can meet it."""
    YEARLY = 2
    FAILURE = 3
    """It fails in time, whatever it is joined with."""


class Meanings:
    def __init__(self, study: Study, threats: Container[str] = ()) -> None:
        """An event among the `threats` that has a failure rate counts by how often it fails."""
        self._study, self._threats = study, threats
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
                else:
                    waiting += [node.threat] if node.threat else study.frequency_nodes.intersection(node.children)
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
        timed = event.law.timed
        if isinstance(event.law, Probability) and event.law.probability:
            index = self._study.index
            behind = [index.elements[key] for key in index.below([("parameter", event.law.probability)])]
            for part in behind:
                if part.space == "voted_group" or (
                    isinstance(part, Event) and part.law.kind in ("tested", "repairable")
                ):
                    return Meaning.STATE
                timed = timed or part.space == "component" or (isinstance(part, Event) and part.law.timed)
                if isinstance(part, Parameter) and part.formula and part.formula.operator == "system-mission-time":
                    timed = True
        mission = self._study.mission_time
        if not timed or mission == HOURS_PER_YEAR:
            return Meaning.YEARLY
        # A short mission is how long something must run once it is called on; a long one is the plant's life.
        return Meaning.STATE if mission < HOURS_PER_YEAR else Meaning.FAILURE


@kept_with_argument
def meanings_in(study: Study) -> Meanings:
    """With no event taken as a threat."""
    return Meanings(study)
