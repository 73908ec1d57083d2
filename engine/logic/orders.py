"""Variable orders to try. The order decides a decision diagram's size, and no single one wins on real models."""

from collections.abc import Callable, Sequence

from .circuit import Circuit


def candidate_orders(circuit: Circuit, roots: Sequence[int]) -> list[list[int]]:
    """Depth-first orders that visit the smallest inputs first, the largest first, and inputs as they are listed."""
    leaves: list[float] = []
    for node in circuit.nodes:
        leaves.append(sum(leaves[child] for child in node.inputs) or 1.0)
    largest_root_first = sorted(roots, key=lambda root: -leaves[root])
    priorities: list[Callable[[int], float]] = [leaves.__getitem__, lambda node: -leaves[node], lambda node: 0]
    orders = (tuple(_depth_first(circuit, largest_root_first, priority)) for priority in priorities)
    return [list(order) for order in dict.fromkeys(orders)]


def _depth_first(circuit: Circuit, roots: Sequence[int], priority: Callable[[int], float]) -> list[int]:
    order, seen, waiting = [], set(), list(reversed(roots))
    while waiting:
        position = waiting.pop()
        if position not in seen:
            seen.add(position)
            node = circuit.nodes[position]
            if node.operator == "variable":
                order.append(node.number)
            waiting.extend(sorted(node.inputs, key=priority)[::-1])
    return order
