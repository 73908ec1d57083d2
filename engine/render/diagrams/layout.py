"""Positions for a tree of boxes, from Graphviz. It sees only sizes, never a user's text.

This file also runs as a program of its own, so it imports nothing of the engine.
"""

import json
import subprocess
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache

from pygraphviz import AGraph

_POINTS = 72
MOST_BOXES_IN_PROCESS = 500
"""Graphviz holds the interpreter lock, and so stops every tab: 0.1 s for this many boxes, and 12 s for 4,000."""
# Graphviz keeps global state.
_graphviz = threading.Lock()


@lru_cache(maxsize=64)
def spread(parents: tuple[int | None, ...], breadths: tuple[float, ...], gap: float) -> tuple[float, ...]:
    """Each box's centre across the tree, starting from zero. Parents are listed before their children.

    The result depends on shape alone, so changing a number does not lay the tree out again.
    """
    lay_out = _centres if len(parents) <= MOST_BOXES_IN_PROCESS else _centres_from_another_process
    centres = lay_out(parents, breadths, gap)
    edge = min(centre - breadth / 2 for centre, breadth in zip(centres, breadths, strict=True))
    return tuple(centre - edge for centre in centres)


def _centres_from_another_process(parents: Sequence[int | None], breadths: Sequence[float], gap: float) -> list[float]:
    """If that process fails, this one does the same work, and only the other tabs' time is lost."""
    with suppress(OSError, subprocess.CalledProcessError, json.JSONDecodeError):
        request = json.dumps([parents, breadths, gap]).encode()
        done = subprocess.run([sys.executable, "-P", __file__], input=request, capture_output=True, check=True)
        return json.loads(done.stdout)
    return _centres(parents, breadths, gap)


def _centres(parents: Sequence[int | None], breadths: Sequence[float], gap: float) -> list[float]:
    children: dict[int, list[int]] = {}
    for child, parent in enumerate(parents):
        if parent is not None:
            children.setdefault(parent, []).append(child)
    # The graph is built piece by piece, as pygraphviz reads DOT text through a temporary file.
    with _graphviz:
        graph = AGraph(directed=True, strict=False, ordering="out", splines="none", nodesep=f"{gap / _POINTS:.4f}")
        graph.node_attr.update(shape="box", fixedsize="true", label="")
        for box, breadth in enumerate(breadths):
            graph.add_node(f"n{box}", width=f"{breadth / _POINTS:.4f}")
        for parent, below in children.items():
            # Holding a parent over one middle child keeps its connector bar clear of its neighbours'.
            middle = below[(len(below) - 1) // 2]
            for child in below:
                graph.add_edge(f"n{parent}", f"n{child}", weight=1000 if child == middle else 1)
        graph.layout("dot")
        centres = [float(graph.get_node(f"n{box}").attr["pos"].split(",")[0]) for box in range(len(parents))]
        graph.close()
    return centres


if __name__ == "__main__":
    json.dump(_centres(*json.load(sys.stdin)), sys.stdout)
