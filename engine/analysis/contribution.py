"""How much of a measure hangs on each part of its tree."""

from collections.abc import Sequence

import numpy as np

from ..models.compiled import CompiledStudy
from .tree_view import TreeView


def contributions(compiled: CompiledStudy, measure_id: str, nodes: Sequence[str]) -> dict[str, float]:
    """For each node, the share of the measure that goes if no event at or below it can occur."""
    view, links = TreeView(compiled, measure_id), compiled.study.links
    possible = np.ones((len(view.tree.variables), len(nodes) + 1))
    for column, node in enumerate(nodes, start=1):
        below = {node_id for _, node_id in links.logic_below([("node", node)])}
        possible[:, column] = [below.isdisjoint(variable.nodes) for variable in view.tree.variables]
    measured = view.model.measuring(view.solution)
    total, *left = view.mean_by_moment(
        lambda chances, frequencies: (
            view.weights @ measured(chances[:, None] * possible, frequencies[:, None] * possible)
        )
    )
    return {node: float(1 - rest / total) for node, rest in zip(nodes, left, strict=True)} if total else {}


def brought_about(compiled: CompiledStudy, measure_id: str, events: Sequence[str]) -> frozenset[str]:
    """The events and gates that are true when just these events occur."""
    view = TreeView(compiled, measure_id)
    chances = np.array([variable.id in events for variable in view.tree.variables], float)[:, None]
    truth = view.model.solve(view.tree, list(view.tree.nodes.values()), nested=True).probabilities(chances)[:, 0]
    return frozenset(node for node, true in zip(view.tree.nodes, truth, strict=True) if true)
