"""A study's events and gates as a Boolean circuit over independent variables."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from operator import itemgetter
from typing import Literal

import numpy as np

from ...logic import Circuit
from ...study.fault_trees import NOISY, CommonCauseGroup, Event, Gate
from ...study.laws import Array, Frequency, Values
from ...study.schema import Study
from . import common_cause


@dataclass(frozen=True)
class Variable:
    """Something that occurs independently of all else: an event, a common cause, a link or a leak."""

    id: str
    name: str
    nodes: tuple[str, ...]
    """The events that it belongs to."""
    chance: Callable[[Values], Array]
    kind: Literal["event", "switch", "unfinished"] = "event"
    frequency: str | None = None
    """The parameter that gives its frequency, if it has one."""
    parameter: str | None = None
    """For a noisy gate's link or a leak: the parameter that is its probability."""


class TreeLogic:
    """The circuit under some nodes. What is unfinished becomes a variable of unknown (NaN) probability.

    Switches are variables too, so that flipping one needs no new circuit; `switches` makes them constants instead.
    """

    def __init__(self, study: Study, tops: Iterable[str | None], switches: Values | None = None) -> None:
        self.study = study
        self.circuit = Circuit()
        self.variables: list[Variable] = []
        self.nodes: dict[str, int] = {}
        self._switches = switches
        self._unfinished = {gap.element for gap in study.gaps}
        self.groups = {member: group for group in study.groups for member in group.members}
        self._causes: dict[str, dict[tuple[str, ...], int]] = {}
        forced = {entry.node: entry.occurs for entry in study.forced}
        for key in study.index.below([("node", top) for top in tops if top], "node"):
            node = study.index.elements[key]
            if node.id in forced and not (forced[node.id] and node.id in study.frequency_nodes):
                self.nodes[node.id] = self._constant(forced[node.id])
            elif key in self._unfinished:
                self.nodes[node.id] = self.unknown()
            elif isinstance(node, Gate):
                self.nodes[node.id] = self._gate(node)
            elif isinstance(node, Event):
                self.nodes[node.id] = self._event(node)

    def node(self, node_id: str | None) -> int:
        return self.unknown() if node_id is None else self.nodes[node_id]

    @property
    def lasting(self) -> bool:
        """Whether some frequency has a duration."""
        events = (self.study.event(variable.id) for variable in self.variables if variable.frequency)
        return any(isinstance(event.law, Frequency) and event.law.duration for event in events)

    def unknown(self) -> int:
        return self._add(Variable("", "", (), lambda values: values[None], "unfinished"))

    def chances(self, values: Values) -> Array:
        """Each variable's probability, by sample."""
        chances = np.empty((len(self.variables), len(values[None])))
        for row, variable in zip(chances, self.variables, strict=True):
            row[:] = variable.chance(values)
            if variable.frequency and (row > 1).any():
                raise self.study.event(variable.id).error(
                    "its frequency times its duration is more than all of the time", "Lower one of the two."
                )
        return chances

    def frequencies(self, values: Values) -> Array:
        """Each variable's occurrences a year, by sample; zero for those that are only a state."""
        frequencies = np.zeros((len(self.variables), len(values[None])))
        for row, variable in zip(frequencies, self.variables, strict=True):
            if variable.frequency:
                row[:] = values[variable.frequency]
        return frequencies

    def _constant(self, value: bool) -> int:
        return self.circuit.TRUE if value else self.circuit.FALSE

    def _add(self, variable: Variable) -> int:
        self.variables.append(variable)
        return self.circuit.variable()

    def _event(self, event: Event) -> int:
        chance = partial(event.law.chance, mission_time=self.study.mission_time)
        if event.house and self._switches is not None:
            return self._constant(bool(chance(self._switches)[0]))
        if group := self.groups.get(event.id):
            if group.key in self._unfinished:
                return self.unknown()
            if group.id not in self._causes:
                self._causes[group.id] = {
                    members: self._common_cause(group, members, chance) for members in common_cause.failing_sets(group)
                }
            return self.circuit.any_of(
                [node for members, node in self._causes[group.id].items() if event.id in members]
            )
        frequency = event.law.frequency if isinstance(event.law, Frequency) else None
        kind: Literal["event", "switch"] = "switch" if event.house else "event"
        return self._add(Variable(event.id, event.title, (event.id,), chance, kind, frequency))

    def _common_cause(self, group: CommonCauseGroup, members: tuple[str, ...], total: Callable[[Values], Array]) -> int:
        titles = ", ".join(self.study.node(member).title for member in members)
        alone = len(members) == 1
        return self._add(
            Variable(
                members[0] if alone else f"{group.id}[{' '.join(members)}]",
                f"{titles} (on its own)" if alone else f"Common cause: {titles}",
                members,
                lambda values: total(values) * common_cause.fraction(group, len(members), values),
            )
        )

    def _noise(self, gate: Gate, part: str, name: str, parameter: str | None) -> int:
        return self._add(Variable(f"{gate.id}[{part}]", name, (gate.id,), itemgetter(parameter), parameter=parameter))

    def _gate(self, gate: Gate) -> int:
        inputs = [self.nodes[child] for child in gate.children]
        for position, child in enumerate(gate.inputs if gate.kind in NOISY else ()):
            name = f"{self.study.node(child).title} takes effect"
            link = self._noise(gate, f"link {child}", name, gate.strength(child))
            inputs[position] = self.circuit.all_of([inputs[position], link])
        joined = self._joined(gate, inputs)
        if gate.leak:
            return self.circuit.any_of([joined, self._noise(gate, "leak", f"{gate.title} (leak)", gate.leak)])
        return joined

    def _joined(self, gate: Gate, inputs: list[int]) -> int:
        circuit = self.circuit
        if gate.kind in ("or", "noisy_or"):
            return circuit.any_of(inputs)
        if gate.kind == "not":
            return circuit.negation(inputs[0])
        if gate.kind == "xor":
            return circuit.odd_of(inputs)
        return circuit.all_of(inputs) if gate.k is None else circuit.at_least(gate.k, inputs)
