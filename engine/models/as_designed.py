"""One number or one node of a study at the best estimates, for rules that must know it before a model is built."""

import math
from typing import TYPE_CHECKING

from ..logic.recent import Recent
from ..study.bow_ties import Chance
from ..study.errors import BowknotError
from ..study.fault_trees import Event, FaultTree
from ..study.laws import Probability
from ..study.schema import Study

if TYPE_CHECKING:
    from .compiled import CompiledStudy

_compiled_studies: Recent[CompiledStudy] = Recent(8)
_node_chances: Recent[float] = Recent(4096)


def _compiled(study: Study) -> CompiledStudy:
    # Imported here because models ask about the models behind them. The study's references allow no circle.
    from .compiled import CompiledStudy

    return _compiled_studies.get(study.fingerprint, lambda: CompiledStudy(study.changed(alternatives=())))


def best_value(study: Study, parameter_id: str | None) -> float:
    """NaN if it has none yet."""
    parameter = study.parameter(parameter_id) if parameter_id else None
    if parameter and parameter.derived:
        return _compiled(study).computed(parameter)
    return math.nan if parameter is None or parameter.value is None else parameter.value


def node_chance(study: Study, node_id: str) -> float:
    """The probability of an event or a gate. NaN if it has none yet."""
    node = study.node(node_id)
    if forced := [entry.occurs for entry in study.forced if entry.node == node_id]:
        return float(forced[0])
    if isinstance(node, Event) and isinstance(node.law, Probability):
        return best_value(study, node.law.probability)
    return _node_chances.get((study.fingerprint, node_id), lambda: _solved_chance(study, node_id))


def _solved_chance(study: Study, node_id: str) -> float:
    tree = FaultTree(id=" the node", top=node_id)
    try:
        return _compiled(study.changed(models=(*study.models, tree))).values(tree.id)[tree.id]
    except BowknotError:
        return math.nan


def branch_chance(study: Study, chance: Chance) -> float:
    """Of a branch that is given outright, taken on its own."""
    found = best_value(study, chance.share) if chance.by_share else 1.0
    if chance.by_node:
        occurs = node_chance(study, chance.node) if chance.node else math.nan
        found *= 1 - occurs if chance.negated else occurs
    return found


def or_certain(chance: float) -> float:
    """A safeguard whose chance of failing is not known yet is the last to be credited."""
    return 1.0 if math.isnan(chance) else chance
