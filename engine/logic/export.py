"""From oxidd's diagram to flat arrays."""

import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
from oxidd.bdd import BDDFunction, BDDManager

from .solution import Ints

Arrays = tuple[Ints, Ints, Ints, Ints]
"""Each node's level, high child and low child, and the roots, numbered as in `Solution`."""


def as_arrays(manager: BDDManager, roots: list[BDDFunction], checkpoint: Callable[[], None]) -> Arrays:
    """Going through a temporary file is far quicker than walking the nodes, which is left for when there is no room."""
    try:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            path = Path(folder) / "diagram"
            manager.export_dddmp(path, [manager.false(), manager.true(), *roots], ascii=True)
            text = path.read_bytes()
    except OSError:
        text = b""
    # A failure to write the last part of the file goes unreported.
    return _parsed(manager, text) if text.endswith(b".end\n") else _walked(manager, roots, checkpoint)


def _parsed(manager: BDDManager, dddmp: bytes) -> Arrays:
    head, _, body = dddmp.partition(b".nodes\n")
    fields = {line.split()[0]: line.split()[1:] for line in head.splitlines()}
    false, true, *root_ids = map(int, fields[b".rootids"])
    # After the two terminals, each line is: id, position among the variables in use, high child, low child.
    lines = body.removesuffix(b".end\n").split(b"\n", 2)[2]
    table = np.fromstring(lines, np.int32, sep=" ").reshape(-1, 4) if lines else np.empty((0, 4), np.int32)
    position = np.arange(-1, len(table) + 2, dtype=np.int32)
    position[false], position[true] = 0, 1
    used = np.array(list(map(int, fields.get(b".ids", []))), np.int32)
    return (
        np.concatenate([np.full(2, manager.num_vars(), np.int32), used[table[:, 1]]]),
        np.concatenate([np.arange(2, dtype=np.int32), position[table[:, 2]]]),
        np.concatenate([np.arange(2, dtype=np.int32), position[table[:, 3]]]),
        position[root_ids],
    )


def _walked(manager: BDDManager, roots: list[BDDFunction], checkpoint: Callable[[], None]) -> Arrays:
    nodes = list(dict.fromkeys((manager.false(), manager.true(), *roots)))
    numbers = {node: number for number, node in enumerate(nodes)}
    rows = []
    # The list grows as children are found.
    for node in nodes:
        children = node.cofactors() or (node, node)
        for child in children:
            if child not in numbers:
                numbers[child] = len(nodes)
                nodes.append(child)
        level = node.node_level()
        rows.append((manager.num_vars() if level is None else level, *map(numbers.__getitem__, children)))
        checkpoint()
    table = np.array(rows, np.int32)
    lowest_first = np.argsort(-table[:, 0], kind="stable")
    position = np.argsort(lowest_first).astype(np.int32)
    levels, high, low = table[lowest_first].T
    return levels.copy(), position[high], position[low], position[[numbers[root] for root in roots]]
