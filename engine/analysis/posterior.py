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
    as_states = model.top not in study.frequency_nodes and not (model.by_frequency and observed.get(model.top or ""))
    tree, roots = model.build(also=list(observed), as_states=as_states, split=not as_states)
    occurrences = _occurrences(tree, observed)
    circuit, values, counted = tree.circuit, compiled.resolve(study.parameters, {}, 1), bool(occurrences)
    seen = circuit.all_of(
        tree.nodes[n] if occurred else circuit.negation(tree.nodes[n]) for n, occurred in observed.items()
    )
    if counted:
        # A second cause that comes while the first still lasts is no new occurrence.
        was_so_before = tree.before_any_instant(circuit.all_of(tree.nodes[node] for node in occurrences))
        seen = circuit.all_of([seen, circuit.negation(was_so_before)])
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


def _occurrences(tree: TreeLogic, observed: Mapping[str, bool]) -> list[str]:
    """The frequencies that were seen to occur."""
    counted = [node for node in observed if node in tree.frequency_nodes]
    if counted and not any(observed[node] for node in counted):
        raise BowknotError(
            "Observations", "that a frequency did not occur says nothing by itself", "Also observe one that did."
        )
    return [node for node in counted if observed[node]]
