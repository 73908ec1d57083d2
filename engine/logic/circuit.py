"""A Boolean formula as a graph in which equal parts are shared."""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, NamedTuple


class Node(NamedTuple):
    operator: Literal["constant", "variable", "and", "or", "not", "xor", "at_least"]
    inputs: tuple[int, ...] = ()
    number: int = 0
    """A constant's value, a variable's number, or the k of "at least"."""


class Circuit:
    """Nodes are positions in `nodes`, and always come after their inputs."""

    FALSE = 0
    TRUE = 1

    def __init__(self) -> None:
        self.nodes = [Node("constant", (), 0), Node("constant", (), 1)]
        self.variable_nodes: list[int] = []
        self._known: dict[Node, int] = {}

    def copy(self) -> Circuit:
        twin = Circuit()
        twin.nodes, twin.variable_nodes, twin._known = [*self.nodes], [*self.variable_nodes], {**self._known}
        return twin

    def emptied(self) -> Circuit:
        """A circuit with the same variables and no gates."""
        twin = Circuit()
        twin.nodes += [self.nodes[position] for position in self.variable_nodes]
        twin.variable_nodes = list(range(2, len(twin.nodes)))
        return twin

    def like(self, node: Node, inputs: Sequence[int]) -> int:
        """Another circuit's node, over these inputs."""
        if node.operator == "constant":
            return node.number
        if node.operator == "variable":
            return self.variable_nodes[node.number]
        if node.operator == "not":
            return self.negation(inputs[0])
        if node.operator in ("and", "or"):
            return self.all_of(inputs) if node.operator == "and" else self.any_of(inputs)
        return self._add(Node(node.operator, tuple(inputs), node.number))

    def fixing(self, roots: Sequence[int], fixed: Mapping[int, bool]) -> list[int]:
        """New roots, in which the variables with these numbers are constants."""
        moved: dict[int, int] = {}
        for position in self.below(roots):
            node = self.nodes[position]
            if node.operator == "variable" and node.number in fixed:
                moved[position] = self.TRUE if fixed[node.number] else self.FALSE
            else:
                moved[position] = self.like(node, [moved[child] for child in node.inputs])
        return [moved[root] for root in roots]

    def restricted(self, roots: Sequence[int], fixed: Mapping[int, bool]) -> tuple[Circuit, list[int], list[int]]:
        """With some variables fixed: a circuit of what is left, its variables' numbers here, and its roots."""
        settled = self.copy()
        roots = settled.fixing(roots, fixed)
        left, kept, placed = Circuit(), [], dict[int, int]()
        for position in settled.below(roots):
            node = settled.nodes[position]
            if node.operator == "variable":
                kept.append(node.number)
                placed[position] = left.variable()
            else:
                placed[position] = left.like(node, [placed[child] for child in node.inputs])
        return left, kept, [placed[root] for root in roots]

    def polarities(self, roots: Sequence[int]) -> dict[int, int]:
        """For each node under the roots: 1 if it only ever helps to make them true, -1 if false, else 0."""
        signs = dict.fromkeys(roots, 1)
        for position in reversed(self.below(roots)):
            node = self.nodes[position]
            passed = signs[position] * {"not": -1, "xor": 0}.get(node.operator, 1)
            for child in node.inputs:
                signs[child] = passed if signs.get(child, passed) == passed else 0
        return signs

    def fingerprint(self) -> bytes:
        return hashlib.sha256(repr([tuple(node) for node in self.nodes]).encode()).digest()

    def below(self, roots: Iterable[int]) -> list[int]:
        """The roots and all that feeds them, inputs first."""
        reached = set(roots)
        for position in range(max(reached, default=0), 1, -1):
            if position in reached:
                reached.update(self.nodes[position].inputs)
        return sorted(reached)

    def variable(self) -> int:
        """A new independent variable. They are numbered in the order they are made."""
        self.variable_nodes.append(self._add(Node("variable", (), len(self.variable_nodes))))
        return self.variable_nodes[-1]

    def all_of(self, inputs: Iterable[int]) -> int:
        return self._junction("and", inputs, neutral=self.TRUE, decisive=self.FALSE)

    def any_of(self, inputs: Iterable[int]) -> int:
        return self._junction("or", inputs, neutral=self.FALSE, decisive=self.TRUE)

    def at_least(self, k: int, inputs: Iterable[int]) -> int:
        return self._add(Node("at_least", tuple(inputs), k))

    def odd_of(self, inputs: Iterable[int]) -> int:
        return self._add(Node("xor", tuple(inputs)))

    def fixed_where(self, condition: int, value: bool, otherwise: int) -> int:
        return self.any_of([otherwise, condition]) if value else self.all_of([otherwise, self.negation(condition)])

    def negation(self, node: int) -> int:
        if self.nodes[node].operator == "not":
            return self.nodes[node].inputs[0]
        return 1 - node if node <= self.TRUE else self._add(Node("not", (node,)))

    def _junction(self, operator: Literal["and", "or"], inputs: Iterable[int], neutral: int, decisive: int) -> int:
        kept = tuple(node for node in dict.fromkeys(inputs) if node != neutral)
        if decisive in kept:
            return decisive
        if len(kept) <= 1:
            return kept[0] if kept else neutral
        return self._add(Node(operator, kept))

    def _add(self, node: Node) -> int:
        position = self._known.setdefault(node, len(self.nodes))
        if position == len(self.nodes):
            self.nodes.append(node)
        return position
