"""Events, gates and common-cause groups. They belong to the study, so any tree or barrier can share them."""

from collections import Counter
from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from ..digits import format_given
from .care import Care
from .equipped import Equipped
from .laws import Frequency, Law, PeriodicTest, Probability, Switch
from .parameters import Parameter
from .records import FRACTION, Element, Fault, Lookup, Model, Record, Ref, number

GateKind = Literal["and", "or", "at_least", "not", "xor", "inhibit", "noisy_or", "noisy_and"]
GATE_TITLES: dict[str, str] = {
    "or": "OR",
    "and": "AND",
    "at_least": "At least k of n",
    "inhibit": "Inhibit",
    "xor": "XOR",
    "not": "NOT",
    "noisy_or": "Noisy-OR",
    "noisy_and": "Noisy-AND",
}
NOISY = ("noisy_or", "noisy_and")
ANY_INPUT = ("or", "noisy_or", "xor")
"""The kinds of gate that one input is enough for."""
LEAKY = ("or", "and", *NOISY)
LARGEST_EXPANDED_GROUP = 10
FACTORS_ADD_UP_WITHIN = 1e-3
AVAILABILITY, DOWNTIME, OUTAGES = "availability", "downtime", "outages"


class Event(Equipped, Element):
    """A leaf of a fault tree. One whose law is a switch is a house event, whatever its symbol."""

    space = "node"
    noun = "event"

    symbol: Literal["basic", "undeveloped", "conditioning"] = "basic"
    law: Law = Probability()
    care: Care | None = None
    """Where it is the failure of a barrier on a threat's line."""

    @property
    def house(self) -> bool:
        return isinstance(self.law, Switch)


class Link(Record):
    """The probability that an input of a noisy gate takes effect when it occurs."""

    input: Annotated[str, Ref("node", "linked input", vital=True)]
    strength: Annotated[str | None, number("link strength", FRACTION, "probability", required=False)] = None


class Gate(Equipped, Element):
    """XOR is true when an odd number of its inputs are. A leak makes the gate true whatever its inputs."""

    space = "node"
    noun = "gate"

    kind: GateKind = "or"
    inputs: Annotated[tuple[str, ...], Ref("node", "input")] = ()
    k: int | None = None
    condition: Annotated[str | None, Ref("node", "condition", required=False)] = None
    links: tuple[Link, ...] = ()
    leak: Annotated[str | None, number("chance from other causes", FRACTION, "probability", required=False)] = None
    threat: Annotated[str | None, Ref("node", "threat", required=False)] = None
    """For a bow-tie's line, which is an AND: the input that is the threat. The others are the barriers against it."""
    care: Care | None = None

    def changed(self, **changes: Any) -> Self:
        """A link goes with its input, and a line is only one while it has its threat."""
        inputs = changes.get("inputs", self.inputs)
        links = changes.get("links", self.links)
        listed = set(inputs) if links else set()
        links = tuple(link for link in links if link.input in listed)
        threat = changes.get("threat", self.threat)
        if threat and (changes.get("kind", self.kind) != "and" or threat not in inputs):
            threat = None
        return super().changed(**changes | {"links": links, "threat": threat})

    @property
    def is_line(self) -> bool:
        return self.threat is not None

    def strength(self, child: str) -> str | None:
        return next((link.strength for link in self.links if link.input == child), None)

    def with_strength(self, child: str, parameter: str | None) -> Self:
        others = (link for link in self.links if link.input != child)
        return self.changed(links=(*others, Link(input=child, strength=parameter)))

    @property
    def children(self) -> tuple[str, ...]:
        return self.inputs if self.condition is None else (*self.inputs, self.condition)

    def faults(self, study: Lookup) -> Iterator[Fault]:
        title = GATE_TITLES[self.kind]
        if len(set(self.inputs)) < len(self.inputs):
            twice = Counter(self.inputs).most_common(1)[0][0]
            yield f'"{_title_of(study, twice)}" is an input twice', "Keep it once."
        if self.kind in ("not", "inhibit") and len(self.inputs) > 1:
            yield f"{title} takes one input, not {len(self.inputs)}", "Gather the inputs under an OR or AND gate."
        if self.k is not None and self.k < 1:
            yield f"k is {self.k}", "Ask for at least 1 input."
        if self.threat and (self.kind != "and" or self.threat not in self.inputs):
            yield "its threat is not one of the inputs of an AND gate", "Name one of its inputs, or none."
        linked = [link.input for link in self.links]
        if len(set(linked).intersection(self.inputs)) < len(linked):
            yield "a link strength is given twice, or is not for one of its inputs", "Give one for each input."
        for stray, what in (
            (self.k is not None and self.kind != "at_least", "a k"),
            (self.condition is not None and self.kind != "inhibit", "a condition"),
            (self.links and self.kind not in NOISY, "link strengths"),
            (self.leak is not None and self.kind not in LEAKY, "a leak"),
        ):
            if stray:
                yield f"it has {what}, which {title} does not use", "Remove that, or change the gate's type."

    def gaps(self, study: Lookup) -> Iterator[Fault]:
        if not self.inputs:
            yield "it has no inputs", "Add an event or a gate below it."
        elif self.kind == "at_least" and self.k is None:
            yield "it does not say how many inputs must occur", "Enter k."
        elif self.k is not None and self.k > len(self.inputs):
            yield f"it asks for {self.k} of only {len(self.inputs)} inputs", "Add inputs or lower k."
        strengths = {link.input: link.strength for link in self.links}
        for child in self.inputs if self.kind in NOISY else ():
            if strengths.get(child) is None:
                yield f'"{_title_of(study, child)}" has no link strength', "Enter one; 1 means always."
        if self.kind == "inhibit" and self.condition is None:
            yield "it has no condition", "Add the condition under which the input gets through."


def _title_of(study: Lookup, node_id: str) -> str:
    return study.index.elements["node", node_id].title


class CommonCauseGroup(Element):
    """Like components that can fail together. The members share one law, which gives each one's total probability.

    `factors` are beta; or beta, gamma, ... (MGL, from two failures up); or one per number of failures (alpha, phi).
    """

    space = "group"
    noun = "common-cause group"

    method: Literal["beta", "mgl", "alpha", "phi"] = "beta"
    members: Annotated[tuple[str, ...], Ref("node", "member")] = ()
    factors: Annotated[tuple[str | None, ...], number("factor", FRACTION, "fraction")] = ()
    staggered: bool = False
    """Whether the members are tested in turn. Only the alpha-factor method depends on it."""

    @property
    def factor_count(self) -> int:
        return {"beta": 1, "mgl": len(self.members) - 1}.get(self.method, len(self.members))

    def faults(self, study: Lookup) -> Iterator[Fault]:
        for member in (study.index.elements["node", name] for name in dict.fromkeys(self.members)):
            if not isinstance(member, Event) or isinstance(member.law, Frequency | Switch):
                yield f'"{member.title}" is not an event with a probability', "Take it out of the group."
            if sum(user.space == "group" for user, _ in study.index.uses(member.key)) > 1:
                yield f'"{member.title}" is listed twice among the groups', "An event can be in one group, once."
        if self.method != "beta" and len(self.members) > LARGEST_EXPANDED_GROUP:
            yield (
                f"{len(self.members)} members are more than this method can expand",
                f"Use at most {LARGEST_EXPANDED_GROUP}, or the beta factor.",
            )

    def gaps(self, study: Lookup) -> Iterator[Fault]:
        if len(self.members) < 2:
            yield "it has fewer than two members", "Add members or delete the group."
            return
        laws = {study.find(Event, member).law for member in self.members}
        if len({law.changed(offset=None, cost=None) if isinstance(law, PeriodicTest) else law for law in laws}) > 1:
            yield "its members do not share the same failure data", "Give them the same kind and the same parameters."
        if len(self.factors) != self.factor_count:
            yield f"it has {len(self.factors)} factors where {self.factor_count} are needed", "Enter the factors again."
        elif self.method in ("alpha", "phi"):
            stated = [study.find(Parameter, factor).value if factor else None for factor in self.factors]
            total = sum(value for value in stated if value is not None)
            if None not in stated and abs(total - 1) > FACTORS_ADD_UP_WITHIN:
                yield f"its factors add up to {format_given(total)}", "Make them add up to 1."


class Forced(Record):
    """An event or gate taken as certain to occur, or certain not to."""

    node: Annotated[str, Ref("node", "event or gate", vital=True)]
    occurs: bool


class FaultTree(Model):
    noun = "fault tree"

    kind: Literal["fault_tree"] = "fault_tree"
    top: Annotated[str | None, Ref("node", "top event")] = None
    gives_availability: bool = False
    """Whether its top event is something's being down, so that it also gives how long and how often that is."""

    def measure_keys(self) -> tuple[str, ...]:
        return ("", AVAILABILITY, DOWNTIME, OUTAGES) if self.gives_availability else ("",)
