"""The probability of everything in a tree, given what has been observed."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..models.compiled import CompiledStudy
from ..models.trees.base import TreeModel
from ..models.trees.bow_tie import CompiledBowTie
from ..models.trees.circuit import TreeLogic
from ..models.trees.timeline import Timeline
from ..study.errors import BowknotError
from ..study.keys import Path


@dataclass(frozen=True)
class Posterior:
    """After a frequency is observed, these are probabilities for that one occurrence."""

    nodes: Mapping[str, float]
    paths: Mapping[Path, float]


def posterior(compiled: CompiledStudy, model_id: str, observed: Mapping[str, bool]) -> Posterior:
    """P(x | observed) = P(x and observed) / P(observed), exactly."""
    model, study = compiled.models[model_id], compiled.study
    assert isinstance(model, TreeModel)
    compiled.function(model.measures[0].id)
    as_states = model.top not in study.frequency_nodes
    tree, roots = model.build(also=list(observed), as_states=as_states)
    counted = _counts_occurrences(tree, observed)
    circuit, values = tree.circuit, compiled.resolve(study.parameters, {}, 1)
    seen = circuit.all_of(
        tree.nodes[n] if occurred else circuit.negation(tree.nodes[n]) for n, occurred in observed.items()
    )
    nodes = [node for node in tree.nodes if counted or node not in tree.frequency_nodes]
    paths = roots[1:] if counted or as_states else []
    solution = model.solve(tree, [seen, *(circuit.all_of([seen, one]) for one in (*map(tree.node, nodes), *paths))])
    measured = solution.rates if counted else lambda chances, _: solution.probabilities(chances)
    found = Timeline(tree).mean(values, measured)[:, 0]
    if not found[0] > 0:
        cause = "an observed event has no value" if np.isnan(found[0]) else "in this model they cannot occur together"
        raise BowknotError("Observations", cause, "Take one back, or change the model.")
    shares, reached = (found[1:] / found[0]).tolist(), {}
    if isinstance(model, CompiledBowTie) and paths:
        weights = (float(model.path_share(leaf.path, values)[0]) for leaf in model.leaves)
        reached = {
            leaf.path: w * share for leaf, w, share in zip(model.leaves, weights, shares[len(nodes) :], strict=True)
        }
    return Posterior(dict(zip(nodes, shares, strict=False)), reached)


def _counts_occurrences(tree: TreeLogic, observed: Mapping[str, bool]) -> bool:
    study = tree.study
    if study.frequency_nodes.isdisjoint(observed):
        return False
    if not any(occurred for node, occurred in observed.items() if node in study.frequency_nodes):
        raise BowknotError(
            "Observations", "that a frequency did not occur says nothing by itself", "Also observe one that did."
        )
    if tree.lasting:
        raise BowknotError("Observations", "frequencies with durations cannot be updated", "Use probabilities.")
    return True
