"""Positions for a tree of boxes, from Graphviz. It sees only sizes, never a user's text."""

import threading
from functools import lru_cache

from pygraphviz import AGraph

_POINTS = 72
# Graphviz keeps global state.
_graphviz = threading.Lock()


@lru_cache(maxsize=64)
def spread(parents: tuple[int | None, ...], breadths: tuple[float, ...], gap: float) -> tuple[float, ...]:
    """Each box's centre across the tree, starting from zero. Parents are listed before their children.

    The result depends on shape alone, so changing a number does not lay the tree out again.
    """
    children: dict[int, list[int]] = {}
    for child, parent in enumerate(parents):
        if parent is not None:
            children.setdefault(parent, []).append(child)
    lines = [f"n{box} [width={breadth / _POINTS:.4f}];" for box, breadth in enumerate(breadths)]
    for parent, below in children.items():
        # Holding a parent over one middle child keeps its connector bar clear of its neighbours'.
        middle = below[(len(below) - 1) // 2]
        lines += [f"n{parent} -> n{child} [weight={1000 if child == middle else 1}];" for child in below]
    settings = f'ordering=out; splines=none; nodesep={gap / _POINTS:.4f}; node [shape=box, fixedsize=true, label=""];'
    with _graphviz:
        graph = AGraph(string=f"digraph {{ {settings} {' '.join(lines)} }}")
        graph.layout("dot")
        centres = [float(graph.get_node(f"n{box}").attr["pos"].split(",")[0]) for box in range(len(parents))]
        graph.close()
    edge = min(centre - breadth / 2 for centre, breadth in zip(centres, breadths, strict=True))
    return tuple(centre - edge for centre in centres)
