"""A study's events and gates as a Boolean circuit over independent variables."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from operator import itemgetter

import numpy as np

from ...logic import Circuit
from ...study.bow_ties import Barrier, BowTie
from ...study.fault_trees import NOISY, CommonCauseGroup, Event, Gate
from ...study.keys import Computed, Path
from ...study.laws import Array, Values
from ...study.lines import line_of
from ...study.links import Source
from ...study.parameters import Parameter
from ...study.schema import Study
from ..credit import Contest
from ..gaps import gaps_in
from ..impossible import because, rule_out
from . import common_cause, variables
from .paths import Paths
from .preventive import uncredited
from .starts import Starts
from .variables import Number, Variable

_ROUNDING = 1e-12


class TreeLogic:
    """The circuit under some nodes. What is unfinished becomes a variable of unknown (NaN) probability.

    Switches are variables too, so that flipping one needs no new circuit; `switches` makes them constants instead.
    With `split`, each frequency that lasts is two variables: its being in effect, and its occurring.
    """

    def __init__(
        self,
        study: Study,
        tops: Iterable[str | None],
        switches: Values | None = None,
        starts: Starts | None = None,
        split: bool = False,
    ) -> None:
        self.study = study
        self.circuit = Circuit()
        self.variables: list[Variable] = []
        self.nodes: dict[str, int] = {}
        self.groups = {member: group for group in study.groups for member in group.members}
        self.frequency_nodes = study.frequency_nodes | (starts.nodes if starts else set())
        self._switches, self._starts, self._split = switches, starts, split
        self._unfinished = {gap.element for gap in gaps_in(study)}
        self._forced = {entry.node: entry.occurs for entry in study.forced}
        self._causes: dict[str, dict[tuple[str, ...], int]] = {}
        self._made: dict[tuple[str, ...], int] = {}
        self._add_nodes(top for top in tops if top)

    def _add_nodes(self, tops: Iterable[str]) -> None:
        for _, name in self.study.index.below([("node", top) for top in tops], "node"):
            if name not in self.nodes:
                self.nodes[name] = self._logic_of(self.study.node(name))

    def _logic_of(self, node: Event | Gate) -> int:
        if node.id in self._forced and not (self._forced[node.id] and node.id in self.study.frequency_nodes):
            return self._constant(self._forced[node.id])
        if node.key in self._unfinished:
            return self.unknown()
        logic = self._gate(node) if isinstance(node, Gate) else self._event(node)
        if self._starts and node.id in self._starts.once_a_mission:
            if ("mission",) not in self._made:
                self._made["mission",] = self._add(variables.end_of_mission(self.study))
            return self.circuit.all_of([logic, self._made["mission",]])
        return logic

    def node(self, node_id: str | None) -> int:
        if node_id is None:
            return self.unknown()
        if node_id not in self.nodes:
            self._add_nodes([node_id])
        return self.nodes[node_id]

    def share(self, barrier: Barrier, parameter_id: str | None, owner: str) -> int:
        """A branch's plain probability as an event."""
        key = ("share", owner, barrier.id, parameter_id or "")
        if key not in self._made:
            alone = Variable(
                f"{owner}[{barrier.id}]", barrier.title, (), itemgetter(parameter_id), parameter=parameter_id
            )
            self._made[key] = self._probability(alone)
        return self._made[key]

    def winning(self, contest: Contest[Path]) -> dict[Path, int]:
        """The forks whose barriers are credited, each with where that is."""
        return dict.fromkeys(contest.credited(self.study), self.circuit.TRUE)

    def has_barrier(self, model: BowTie, barrier: Barrier) -> int:
        """Always, unless alternatives that add or remove it are left undecided."""
        return self.circuit.TRUE

    def has_cause(self, model: BowTie, cause: Event) -> int:
        """Likewise."""
        return self.circuit.TRUE

    def result(self, parameter: Parameter, source: Source) -> int:
        """A linked number on its own, as logic."""
        alone = Variable(parameter.id, parameter.title, (), itemgetter(parameter.id))
        return self._linked(parameter, source, alone, counted=source.frequency)

    @property
    def lasting(self) -> bool:
        """Whether some frequency has a duration."""
        return any(variable.lasting for variable in self.variables)

    @cached_property
    def counted(self) -> list[int]:
        """The variables that have a frequency. Ask only once the circuit is complete."""
        return [position for position, variable in enumerate(self.variables) if variable.frequency]

    def unknown(self) -> int:
        return self._add(Variable("", "", (), lambda values: values[None], "unfinished"))

    def chances(self, values: Values) -> Array:
        """Each variable's probability on its own, by sample."""
        chances = np.empty((len(self.variables), len(values[None])))
        for row, variable in zip(chances, self.variables, strict=True):
            row[:] = variable.chance(values)
            if variable.duration:
                cause = "its frequency times its duration is more than all of the time"
                rule_out(row > 1, because(self.study.event(variable.nodes[0]), cause, "Lower one of the two."))
        return chances

    def frequencies(self, values: Values) -> Array:
        """Each variable's occurrences a year, by sample, as if it were never failed; zero for a mere state."""
        frequencies = np.zeros((len(self.variables), len(values[None])))
        for position in self.counted:
            frequencies[position] = (self.variables[position].frequency or variables.never)(values)
        return frequencies

    def _constant(self, value: bool) -> int:
        return self.circuit.TRUE if value else self.circuit.FALSE

    def _add(self, variable: Variable) -> int:
        if self._split and variable.lasting:
            return self.circuit.any_of([self._add(half) for half in variable.split()])
        self.variables.append(variable)
        return self.circuit.variable()

    def _event(self, event: Event) -> int:
        if event.house and self._switches is not None:
            return self._constant(bool(event.law.chance(self._switches, 0)[0]))
        if group := self.groups.get(event.id):
            return self.unknown() if group.key in self._unfinished else self._member(group, event)
        alone = variables.of_event(self.study, event, self._starts)
        link = self.study.links.of_event(event)
        if link and (link[1].node or not (self._starts and event.id in self._starts.instants)):
            return self._linked(*link, alone, counted=event.id in self.frequency_nodes)
        return self._add(alone)

    def _member(self, group: CommonCauseGroup, event: Event) -> int:
        if group.id not in self._causes:
            alone = {
                name: variables.of_event(self.study, self.study.event(name), self._starts) for name in group.members
            }
            self._causes[group.id] = {
                members: self._add(variables.of_common_cause(group, [alone[name] for name in members]))
                for members in common_cause.failing_sets(group)
            }
        return self.circuit.any_of([node for members, node in self._causes[group.id].items() if event.id in members])

    def _probability(self, alone: Variable) -> int:
        if source := self.study.links.of_probability(alone.parameter):
            return self._linked(self.study.parameter(alone.parameter), source, alone, counted=False)
        return self._add(alone)

    def _linked(self, parameter: Parameter, source: Source, alone: Variable, counted: bool) -> int:
        """The logic behind a result. `alone` is what the number would be without it."""
        computed = itemgetter(Computed(parameter.id) if parameter.set_as else parameter.id)
        if ("result", source.measure) not in self._made:
            if source.node:
                logic = self.node(source.node)
            elif source.end and isinstance(source.model, BowTie):
                paths = Paths(self.study, source.model)
                reached = paths.reached(self)
                logic = self.circuit.any_of(
                    reached[path] for path, step in paths.steps.items() if step.branch.end == source.end
                )
            else:
                logic = self._add(Variable(alone.id, alone.name, alone.nodes, computed, parameter=parameter.id))
            self._made["result", source.measure] = logic
        logic = self._made["result", source.measure]
        if parameter.set_as and ("set", parameter.id) not in self._made:
            self._made["set", parameter.id] = self._adjusted(logic, parameter, computed, alone, counted)
        return self._made.get(("set", parameter.id), logic)

    def _adjusted(self, logic: int, parameter: Parameter, computed: Number, alone: Variable, counted: bool) -> int:
        """Logic whose value was set by hand. It shares as much with its source as that value allows.

        A lower value keeps a share of the source's occurrences. A higher probability adds a cause of its own, and a
        higher frequency multiplies them.
        """

        def kept(values: Values) -> Array:
            wanted, found = values[parameter.id], computed(values)
            if counted:
                cause, cure = "its source never occurs, so it cannot be scaled", "Give it a number of its own."
                rule_out((found == 0) & (wanted > 0), because(parameter, cause, cure))
            ratio = np.divide(wanted, found, out=np.ones(len(wanted)), where=found != 0)
            return ratio if counted else np.minimum(ratio, 1)

        def added(values: Values) -> Array:
            wanted, found = values[parameter.id], computed(values)
            return np.divide(
                wanted - found, 1 - found, out=np.zeros(len(wanted)), where=wanted > found * (1 + _ROUNDING)
            )

        def adjustment(part: str, words: str, chance: Number, neutral: bool) -> int:
            if self._switches is not None and abs(chance(self._switches)[0] - neutral) <= _ROUNDING * neutral:
                return self._constant(neutral)
            return self._add(
                Variable(f"{alone.id}[{part}]", f"{alone.name} ({words})", alone.nodes, chance, "adjustment")
            )

        logic = self.circuit.all_of([logic, adjustment("kept", "share of its source that is kept", kept, True)])
        return (
            logic if counted else self.circuit.any_of([logic, adjustment("added", "beyond its source", added, False)])
        )

    def _noise(self, gate: Gate, part: str, name: str, parameter: str | None) -> int:
        return self._probability(
            Variable(f"{gate.id}[{part}]", name, (gate.id,), itemgetter(parameter), parameter=parameter)
        )

    def _input(self, gate: Gate, child: str) -> int:
        if gate.kind not in NOISY:
            return self.nodes[child]
        name = f"{self.study.node(child).title} takes effect"
        return self.circuit.all_of([self.nodes[child], self._noise(gate, f"link {child}", name, gate.strength(child))])

    def _inputs(self, gate: Gate) -> list[int]:
        void = uncredited(self.study, line_of(self.study, gate)) if gate.is_line else {}
        return [self._input(gate, child) for child in gate.children if child not in void]

    def _gate(self, gate: Gate) -> int:
        joined = self._joined(gate, self._inputs(gate))
        if gate.leak:
            return self.circuit.any_of(
                [joined, self._noise(gate, "leak", f"{gate.title} (causes not modelled)", gate.leak)]
            )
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

    def restricted(self, roots: Sequence[int], fixed: Mapping[int, bool]) -> tuple[TreeLogic, list[int]]:
        """The roots with some variables fixed, as logic that has only the variables which still matter."""
        circuit, kept, new_roots = self.circuit.restricted(roots, fixed)
        part = TreeLogic(self.study, ())
        part.circuit, part.variables = circuit, [self.variables[at] for at in kept]
        return part, new_roots

    def before_any_instant(self, root: int) -> int:
        """The root as it stands just before a frequency occurs. For a split circuit."""
        instants = {at: False for at, variable in enumerate(self.variables) if variable.frequency}
        return self.circuit.fixing([root], instants)[0]
