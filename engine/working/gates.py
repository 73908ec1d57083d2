"""A tree's events and gates, each from its inputs. Where those depend on each other, a factor says by how much."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

from ..models.base import PER_YEAR, PROBABILITY
from ..models.trees.circuit import TreeLogic
from ..models.trees.preventive import uncredited
from ..study.fault_trees import NOISY, Gate
from ..study.lines import barrier_title, line_of
from . import chances
from .chances import ALWAYS, NEVER, Odds
from .exact import TIME_AVERAGE, Circuitry, Solved, shared_words
from .quantities import Quantity
from .terms import Term, ratio
from .worker import Worker

MOST_GATES_IN_A_WORKBOOK = 300
_MOST_NODES_FOR_ALL_GATES = 3000
_OPERATORS = {"and": "and", "inhibit": "and", "or": "or", "not": "not", "xor": "xor", "at_least": "at_least"}
_UNNAMED = {"and": "All of several", "or": "Any of several", "xor": "An odd number", "at_least": "Enough of several"}


@dataclass(frozen=True)
class Recipe:
    """How a node follows from some others, were they independent."""

    topic: Hashable
    name: str
    position: int
    operator: str
    inputs: Sequence[int]
    """The positions of those that count."""
    rows: Callable[[], list[Odds]]
    k: int = 0
    doubt: str = ""
    """Why the rows may not give it, even if they share no event."""
    refused: Sequence[str] = ()
    """The nodes that plain multiplication would take as factors too."""


class Gates:
    """In a small tree every gate has a formula. In a large one only the roots have, and gates are opened on demand."""

    def __init__(self, worker: Worker, tree: TreeLogic, roots: Sequence[int]) -> None:
        self.worker, self.tree, self.circuitry = worker, tree, Circuitry(worker, tree)
        self._roots = Solved(self.circuitry, roots, nested=False)
        self._root_positions = set(roots)
        self._known: dict[Hashable, Odds] = {}

    @cached_property
    def _gate_positions(self) -> list[int]:
        return [position for position, node in enumerate(self.tree.circuit.nodes) if node.operator != "variable"]

    @cached_property
    def _all(self) -> Solved:
        is_small = len(self._gate_positions) <= MOST_GATES_IN_A_WORKBOOK
        return Solved(self.circuitry, self._gate_positions, True, _MOST_NODES_FOR_ALL_GATES if is_small else 0)

    @cached_property
    def is_large(self) -> bool:
        return len(self._gate_positions) > MOST_GATES_IN_A_WORKBOOK or not self._all.fits

    @cached_property
    def _names(self) -> dict[int, str]:
        """Of several events and gates that are one node of the circuit, the lowest."""
        return {position: name for name, position in reversed(self.tree.nodes.items())}

    def top(self, node_id: str) -> Odds:
        """It starts from the bottom, as a tree can be deeper than Python's stack."""
        for name in () if self.is_large else self.tree.nodes:
            self.node(name)
        return self.node(node_id)

    def node(self, node_id: str) -> Odds:
        if node_id not in self._known:
            self._known[node_id] = self._node(node_id)
        return self._known[node_id]

    def at(self, position: int) -> Odds:
        if position <= self.tree.circuit.TRUE:
            return ALWAYS if position else NEVER
        if position in self._names:
            return self.node(self._names[position])
        if position not in self._known:
            self._known[position] = self._of_circuit(position, position, "")
        return self._known[position]

    def answer(self, position: int, name: str, node_id: str | None) -> Odds:
        """An outcome of a bow-tie's barrier, which is given by this event or gate or else by the other outcomes."""
        if node_id and self.tree.nodes[node_id] == position:
            return self.node(node_id)
        if position in self._names or position <= self.tree.circuit.TRUE:
            return self._named(("answer", position), name, self.at(position))
        return self._of_circuit(position, ("answer", position), name)

    def _node(self, node_id: str) -> Odds:
        node, position, study = self.tree.study.node(node_id), self.tree.nodes[node_id], self.tree.study
        is_forced = any(entry.node == node_id for entry in study.forced)
        if is_forced and position <= self.tree.circuit.TRUE:
            note = "It is taken as certain to occur." if position else "It is taken never to occur."
            return Odds(self.worker.step(("forced", node_id), node.title, PROBABILITY, position, note=note))
        is_once_a_mission = node_id in self.worker.compiled.starts.once_a_mission
        if isinstance(node, Gate) and not (node.leak or node.kind in NOISY or is_once_a_mission):
            return self._made(self._recipe(node))
        if self._names[position] != node_id or position <= self.tree.circuit.TRUE:
            return self._named(node_id, node.title, self.at(position))
        return self._of_circuit(position, node_id, node.title)

    def _recipe(self, gate: Gate) -> Recipe:
        study = self.tree.study
        line = line_of(study, gate)
        void = uncredited(study, line) if gate.is_line else {}

        def rows() -> list[Odds]:
            return [self._no_credit(name, void[name]) if name in void else self.node(name) for name in gate.children]

        inputs = [self.tree.nodes[child] for child in gate.children if child not in void]
        position, operator = self.tree.nodes[gate.id], _OPERATORS[gate.kind]
        return Recipe(gate.id, gate.title, position, operator, inputs, rows, gate.k or 0, refused=list(void))

    def _no_credit(self, node_id: str, reason: str) -> Odds:
        return Odds(self.worker.no_credit(node_id, barrier_title(self.tree.study.node(node_id)), reason))

    def _of_circuit(self, position: int, topic: Hashable, name: str) -> Odds:
        node = self.tree.circuit.nodes[position]
        if node.operator == "variable":
            odds = self.circuitry.variable(node.number)
            return self._named(topic, name, odds) if name else odds
        if not name and node.operator == "not":
            inner = self.at(node.inputs[0]).chance
            name = f"Not: {inner.name}" if isinstance(inner, Quantity) else "The opposite"

        def rows() -> list[Odds]:
            return [self.at(child) for child in node.inputs]

        name = name or _UNNAMED[node.operator]
        return self._made(Recipe(topic, name, position, node.operator, node.inputs, rows, node.number))

    def _named(self, topic: Hashable, name: str, odds: Odds) -> Odds:
        return Odds(*(self._step(topic, name, odds, is_frequency) for is_frequency in (False, True)))

    def _step(self, topic: Hashable, name: str, odds: Odds, is_frequency: bool, **more: Any) -> Term:
        term, has_frequency = odds.of(is_frequency), not odds.frequency.is_number(0)
        if term.is_number(0) and (is_frequency or has_frequency):
            return term
        name = f"{name}: share of the time" if has_frequency and not is_frequency else name
        unit = PER_YEAR if is_frequency else PROBABILITY
        if more:
            return self.worker.step(("node", topic, is_frequency), name, unit, term, **more)
        return self.worker.number(("node", topic, is_frequency), name, unit, term)

    def _plainly(self, recipe: Recipe) -> Odds:
        rows = recipe.rows()

        def named(words: str, odds: Odds) -> Odds:
            return self._named((recipe.topic, words), f"{recipe.name}: {words.lower()}", odds)

        if recipe.operator == "not":
            return chances.opposite(rows[0])
        if recipe.operator == "xor":
            return chances.odd_of(rows, named)
        if recipe.operator == "at_least":
            return chances.at_least(recipe.k, rows, named)
        return chances.all_of(rows) if recipe.operator == "and" else chances.any_of(rows)

    def _correction(self, recipe: Recipe) -> tuple[str, str]:
        """The name of the factor that the rows need, and why. Both are empty if they need none."""
        if recipe.doubt:
            return "Dependent barriers", recipe.doubt
        shared, is_tested = self.circuitry.shared(recipe.inputs), self.circuitry.are_tested_together(recipe.inputs)
        is_of_separate_incidents = recipe.operator == "or" and not any(variable.frequency for variable in shared)
        if is_of_separate_incidents and self.tree.counted and all(row.chance.is_number(0) for row in recipe.rows()):
            # Incidents that take no time never coincide, so their frequencies add up whatever barriers they share.
            return "", ""
        if shared and is_tested:
            return "Shared events and tests", f"{shared_words(shared)} {TIME_AVERAGE}"
        if shared:
            return "Shared events", shared_words(shared)
        return ("Averaging over time", TIME_AVERAGE) if is_tested else ("", "")

    def _exactly(self, recipe: Recipe) -> Odds | None:
        """None where its rows give it as they are."""
        node = self.tree.circuit.nodes[recipe.position]
        if node.operator == "variable":
            return self.circuitry.variable(node.number) if self._correction(recipe)[0] else None
        if self.is_large and recipe.position in self._root_positions:
            return self._roots.odds(recipe.position, recipe.topic, recipe.name)
        if self.is_large or self._correction(recipe)[0]:
            return self._all.odds(recipe.position, recipe.topic, recipe.name)
        return None

    def formula(self, recipe: Recipe, is_frequency: bool) -> tuple[Term, Callable[[], Term] | None]:
        """With what gives its explanation, unless that is the formula itself."""
        if (exact := self._exactly(recipe)) is None:
            return self._plainly(recipe).of(is_frequency), None
        return exact.of(is_frequency), partial(self._explained, recipe, exact, is_frequency)

    def _made(self, recipe: Recipe) -> Odds:
        (chance, explain_chance), (frequency, explain_frequency) = (
            self.formula(recipe, kind) for kind in (False, True)
        )
        more: dict[str, Any] = {"is_large": self.is_large}
        plain = chances.all_of([self._plainly(recipe), *map(self.node, recipe.refused)]) if recipe.refused else None
        topic, name, odds = recipe.topic, recipe.name, Odds(chance, frequency)
        return Odds(
            self._step(topic, name, odds, False, explain=explain_chance, plain=plain and plain.chance, **more),
            self._step(topic, name, odds, True, explain=explain_frequency, plain=plain and plain.frequency, **more),
        )

    def _explained(self, recipe: Recipe, exact: Odds, is_frequency: bool) -> Term:
        plain = self._plainly(recipe).of(is_frequency)
        name, why = self._correction(recipe)
        topic, unit = (recipe.topic, is_frequency), PER_YEAR if is_frequency else PROBABILITY
        return corrected(self.worker, topic, unit, plain, exact.of(is_frequency), name, why) if name else plain


def corrected(worker: Worker, topic: Hashable, unit: str, plain: Term, exact: Term, name: str, why: str) -> Term:
    """The plain result, with one more row that takes it to the exact one."""
    if not plain.value and exact.value:
        return plain + worker.step(("correction", topic), name, unit, exact - plain, note=why, is_correction=True)
    factor = ratio(exact, plain)
    correction = worker.step(("correction", topic), name, "times", factor, note=why, is_correction=True)
    if plain.operator in ("any", "sum"):
        plain = worker.step(("as if independent", topic), "If the inputs were independent", unit, plain)
    return plain * correction
