"""Which causes are counted by how often they fail, where a result is per year.

A plain probability can be one per year. An unavailability cannot, and nor can a probability over the mission time.
Such causes start the model at their failure frequency, and the other events are the conditions that they meet.
Which is which never depends on how long the mission time is, so no result jumps as that changes.
"""

from collections.abc import Iterable, Sequence
from functools import cached_property

from ...cached import kept_with_argument
from ...study.bow_ties import BowTie
from ...study.errors import Problem
from ...study.fault_trees import ANY_INPUT, Event, FaultTree, Gate
from ...study.laws import HOURS_PER_YEAR, PeriodicTest, Probability, Repairable
from ...study.schema import Study
from .meanings import Meaning, Meanings, meanings_in

_PER_DEMAND = "or say that the initiator is a probability per demand."


def _lasts(node: Event | Gate) -> bool:
    return isinstance(node, Event) and isinstance(node.law, Repairable | PeriodicTest)


def _can_occur(gate: Gate, inputs: Sequence[str], possible: set[str]) -> bool:
    needed = 1 if gate.kind in ANY_INPUT else gate.k or len(inputs)
    return gate.kind == "not" or bool(gate.leak) or sum(child in possible for child in inputs) >= needed


@kept_with_argument
def starts_in(study: Study) -> dict[str, Starts]:
    """By the id of each fault tree and bow-tie."""
    return {model.id: _starts_of(study, model) for model in study.trees}


def long_run_starts(study: Study, model: FaultTree) -> Starts:
    """For outages: every repairable or tested event counts by how often it fails, and all else is a condition."""
    starts = Starts(study, model.changed(top=None), meanings_in(study))
    below = (study.node(name) for space, name in study.links.logic_below([model.key]) if space == "node")
    starts.lasting = {node.id for node in below if _lasts(node)}
    return starts


@kept_with_argument
def _has_timed_events(study: Study) -> bool:
    return any(event.law.timed or isinstance(event.law, PeriodicTest) for event in study.events)


def _starts_of(study: Study, model: FaultTree | BowTie) -> Starts:
    """Where the threats cannot be counted by how often they fail, they count by their chances within a year."""
    top = model.top if isinstance(model, FaultTree) else model.initiator
    is_frequency = top in study.frequency_nodes
    if not top or not (is_frequency or (isinstance(model, BowTie) and model.basis == "year")):
        return Starts(study, model, meanings_in(study))
    starts = Starts(study, model, Meanings(study, meanings_in(study).threats_of([top])))
    if is_frequency or not (starts.problems or starts.is_a_yearly_probability):
        return starts
    by_chances = Starts(study, model, Meanings(study, unrepaired=Meaning.YEARLY))
    timed = [event for event in starts.timed_threats() if event.id not in by_chances.nodes]
    if by_chances.problems or (study.mission_time != HOURS_PER_YEAR and not all(event.law.timed for event in timed)):
        return starts
    by_chances.within_a_year = {event.id for event in timed}
    by_chances.obstacle = next(iter(starts.problems), None)
    return by_chances


class Starts:
    """For one model. It is empty where the model's top needs none of this."""

    def __init__(self, study: Study, model: FaultTree | BowTie, meanings: Meanings) -> None:
        self._study, self._model, self._meanings = study, model, meanings
        self._top = (model.top if isinstance(model, FaultTree) else model.initiator) or ""
        self.nodes: set[str] = set()
        """The events and gates that are frequencies in this model, though not in the study."""
        self.lasting: set[str] = set()
        """Events that fail, and then stay failed until they are repaired or tested."""
        self.instants: set[str] = set()
        """Events that are taken to be made good at once."""
        self.once_a_mission: set[str] = set()
        """Nodes that have only a probability over the mission time T. Their mean frequency is that divided by T."""
        self.within_a_year: set[str] = set()
        """Unrepaired threats that count by their chance of failing within a year, whatever the mission time."""
        self.problems: list[Problem] = []
        self.obstacle: Problem | None = None
        """Why its threats with failure rates count by their yearly probabilities instead, if they do."""
        self._conditions: set[str] = set()
        if self._top and (study.links.linked or _has_timed_events(study)):
            roots = self._roots()
            self._mark_failures(roots)
            self._complete(roots)
            self._check()

    @property
    def is_a_yearly_probability(self) -> bool:
        """Whether the top's own probability is the same number as its frequency, so that no start is needed."""
        is_all = bool(self.once_a_mission) and not (self.instants or self.lasting)
        return is_all and self._study.mission_time == HOURS_PER_YEAR

    def timed_threats(self) -> list[Event]:
        """The unrepaired events that lead to the top, and are no mere conditions for a yearly demand."""
        meanings, waiting, found = self._meanings, [self._top], dict[str, Event | Gate]()
        while waiting:
            node = self._study.node(waiting.pop())
            if node.id not in found and meanings.of(node.id) in (Meaning.STATE, Meaning.FAILURE):
                found[node.id] = node
                waiting += [node.threat] if isinstance(node, Gate) and node.threat else meanings.inputs(node)
        events = (node for node in found.values() if isinstance(node, Event) and not meanings.inputs(node))
        return [event for event in events if meanings.is_over_the_mission(event) and not _lasts(event)]

    def _inputs(self, node_id: str) -> tuple[str, ...]:
        return self._meanings.inputs(self._study.node(node_id))

    def _roots(self) -> list[str]:
        frequencies = self._study.frequency_nodes
        if self._top not in frequencies:
            yearly = isinstance(self._model, BowTie) and self._model.basis == "year"
            return [self._top] if yearly and self._meanings.of(self._top) in (Meaning.STATE, Meaning.FAILURE) else []
        roots = []
        for space, name in self._study.links.logic_below([("node", self._top)]):
            gate = self._study.index.elements[space, name]
            if isinstance(gate, Gate) and name in frequencies:
                others = [child for child in gate.children if child not in frequencies]
                if gate.kind in ANY_INPUT:
                    roots += [child for child in others if self._meanings.of(child) == Meaning.FAILURE]
                else:
                    self._conditions.update(others)
        return roots

    def _mark_failures(self, roots: Iterable[str]) -> None:
        waiting = list(roots)
        while waiting:
            node = self._study.node(waiting.pop())
            is_a_failure = self._meanings.of(node.id) in (Meaning.STATE, Meaning.FAILURE)
            if node.id in self.nodes or not is_a_failure or node.id not in self._above_lasting:
                continue
            if isinstance(node, Gate):
                if node.kind not in ("not", "xor"):
                    self.nodes.add(node.id)
                    waiting += [child for child in node.inputs if not self._only_waits(node, child)]
            elif node.symbol != "conditioning" and (inputs := self._inputs(node.id)):
                self.nodes.add(node.id)
                waiting += inputs
            elif node.symbol != "conditioning" and _lasts(node):
                self.nodes.add(node.id)
                self.lasting.add(node.id)

    @cached_property
    def _above_lasting(self) -> set[str]:
        """The repairable and tested events, and all that they are below."""
        found: set[str] = set()
        for node in self._below_top:
            if _lasts(node) or not found.isdisjoint(self._meanings.inputs(node)):
                found.add(node.id)
        return found

    @cached_property
    def _demands(self) -> set[str]:
        """The nodes that can occur in some other way than by a repairable or tested event's failing."""
        return self._possible_without({node.id for node in self._below_top if _lasts(node)}, set())

    def _only_waits(self, gate: Gate, child: str) -> bool:
        """A hidden failure starts nothing where a demand has still to come."""
        if gate.threat:
            return child != gate.threat
        if gate.kind in ANY_INPUT or gate.k == 1 or self._meanings.of(child) != Meaning.STATE:
            return False
        leading = (other for other in gate.inputs if self._meanings.of(other) == self._meanings.of(gate.id))
        return any(other != child and other in self._demands for other in leading)

    @cached_property
    def _below_top(self) -> list[Event | Gate]:
        keys = self._study.links.logic_below([("node", self._top)])
        return [self._study.node(name) for space, name in keys if space == "node"]

    def _possible_without(self, starters: set[str], certain: set[str]) -> set[str]:
        """The nodes that can be true though none of the starters has failed."""
        possible: set[str] = set()
        for node in self._below_top:
            if isinstance(node, Gate):
                can = node.id not in starters and _can_occur(node, node.children, possible)
            else:
                inputs = self._meanings.inputs(node)
                can = not possible.isdisjoint(inputs) if inputs else node.id not in starters
            if can or node.id in certain:
                possible.add(node.id)
        return possible

    def _complete(self, roots: Iterable[str]) -> None:
        """Give a start to each way that has none yet."""
        waiting, done = list(roots), set()
        unstarted = self._possible_without(self.lasting, set()) if waiting else set()
        while waiting:
            node = self._study.node(waiting.pop())
            if node.id in done or node.id not in unstarted or self._meanings.of(node.id) == Meaning.SETTING:
                continue
            done.add(node.id)
            self.nodes.add(node.id)
            if isinstance(node, Gate):
                waiting += self._leading(node)
            elif inputs := self._inputs(node.id):
                waiting += inputs
            elif self._meanings.is_unavailability(node):
                self._refuse(f'"{node.title}" is an unavailability', "Give it as a frequency,")
            elif isinstance(node.law, Probability) and self._meanings.of(node.id) != Meaning.YEARLY:
                self.once_a_mission.add(node.id)
            else:
                (self.lasting if _lasts(node) else self.instants).add(node.id)

    def _leading(self, gate: Gate) -> tuple[str, ...]:
        """The inputs whose occurrence makes the gate occur."""
        if gate.kind in ("not", "xor") or gate.leak:
            self._refuse(
                f'how often "{gate.title}" occurs is not defined, as it has a NOT, XOR or leak', "Use AND and OR gates,"
            )
            return ()
        if gate.kind in (*ANY_INPUT, "inhibit") or gate.k == 1:
            return gate.inputs
        leading = tuple(child for child in gate.inputs if self._meanings.of(child) == self._meanings.of(gate.id))
        leading = (gate.threat,) if gate.threat else leading
        leading = tuple(child for child in leading if child in self._demands) or leading
        if len(leading) > 1 or (gate.k and gate.k < len(gate.inputs)):
            self._coinciding(gate, leading)
            return ()
        self._conditions.update(set(gate.inputs) - set(leading))
        return leading

    def _coinciding(self, gate: Gate, leading: Sequence[str]) -> None:
        """Unrepaired failures pile up within the mission. Anything else needs a time in which to coincide."""
        if self._meanings.of(gate.id) == Meaning.STATE and self.nodes.isdisjoint(gate.inputs):
            self.once_a_mission.add(gate.id)
            self._conditions.update(gate.inputs)
            return
        names = " and ".join(f'"{self._study.node(child).title}"' for child in (*leading, *gate.inputs)[:2])
        self._refuse(
            f'under "{gate.title}", {names} have no time in which to coincide',
            "Give one as a frequency, give them repair times or test intervals,",
        )

    def _check(self) -> None:
        if not self.nodes or self.problems:
            return
        study, starters = self._study, self.lasting | self.instants | self.once_a_mission
        used_as_state = self._conditions | {gate.condition for gate in self._below_top if isinstance(gate, Gate)}
        if isinstance(self._model, BowTie):
            used_as_state |= {step.chance.node for step in self._model.steps()}
        states = {name for _, name in study.links.logic_below(("node", name) for name in used_as_state if name)}
        for name in sorted((self.instants | self.once_a_mission) & states):
            self._refuse(
                f'"{study.node(name).title}" is both a cause and a condition, but does not say how long it lasts',
                "Give it a repair time, or a frequency with a duration,",
            )
        certain = {forced.node for forced in study.forced if forced.occurs}
        switches = [node for node in self._below_top if isinstance(node, Event) and node.house]
        off = {
            one.id
            for one in switches
            if not (state := getattr(one.law, "state", None)) or not study.parameter(state).value
        }
        if self._top in self._possible_without(starters | off | study.frequency_nodes, certain):
            held = [study.node(name).title for name in sorted(certain & self.nodes)] + [
                s.title for s in switches if s.id not in off
            ]
            self._refuse(
                f'with "{held[0] if held else study.node(self._top).title}" certain it can occur though nothing fails',
                "Change that event's value instead,",
            )

    @cached_property
    def _read_closely(self) -> set[str]:
        """The nodes whose meaning bears on how the model starts."""
        is_yearly = isinstance(self._model, BowTie) and self._model.basis == "year"
        tops = [self._top] if is_yearly and self._top not in self._study.frequency_nodes else self.nodes
        return {name for _, name in self._study.links.logic_below(("node", name) for name in tops)}

    def _is_alike_everywhere(self, node_id: str, gate: Gate) -> bool:
        """Not where something counts as a cause below this input, and might be a mere condition in another place."""
        study = self._study
        below = {name for _, name in study.links.logic_below([("node", node_id)])} if self.nodes else set[str]()
        for node in map(study.node, below & self.nodes):
            users = [user for user in study.index.used_by(node.key) if user.space in ("node", "model")]
            is_shared = any(user.id not in below and (node.id, user.id) != (node_id, gate.id) for user in users)
            always_starts = node.id in self.lasting and meanings_in(study).of(node.id) == Meaning.FAILURE
            marking = (isinstance(user, Gate) and user.id in self.nodes and node.id in user.inputs for user in users)
            if is_shared and not (always_starts and all(marking)):
                return False
        return True

    def hold_without(self, gate: Gate, optional: set[str]) -> bool:
        """Whether all this is sure to stay as it is, whichever of these inputs of the gate are left out."""
        meanings, frequencies = self._meanings, self._study.frequency_nodes
        fixed = [child for child in gate.children if child not in optional]
        if gate.id in frequencies and frequencies.isdisjoint(fixed) and not frequencies.issuperset(gate.children):
            return False
        if not all(self._is_alike_everywhere(child, gate) for child in optional):
            return False
        if gate.id not in self._read_closely:
            return True
        own, are_alike = meanings.of(gate.id), len(set(map(meanings.of, gate.children))) == 1
        barest = gate.changed(
            inputs=[one for one in gate.inputs if one in fixed],
            condition=None if gate.condition in optional else gate.condition,
        )
        if not are_alike and meanings.of_gate(barest) != own:
            return False
        if not self.nodes:
            return True
        for possible in (self._demands, self._possible_without(self.lasting, set())):
            is_mixed = gate.k or len({child in possible for child in gate.children}) > 1
            if is_mixed and _can_occur(gate, fixed, possible) != _can_occur(gate, gate.children, possible):
                return False
            could_lead = any(child in possible and meanings.of(child) == own for child in optional)
            if could_lead and gate.kind not in ANY_INPUT:
                return False
        return True

    def _refuse(self, cause: str, cure: str) -> None:
        cure = f"{cure} {_PER_DEMAND}" if self._top not in self._study.frequency_nodes else f"{cure.rstrip(',')}."
        self.problems.append(self._model.problem(f"it has no frequency per year, because {cause}", cure))
