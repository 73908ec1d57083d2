"""Under an AND that is no threat's line, which input is how often something happens?"""

from collections.abc import Iterator
from functools import partial

from ..edits.elements import put
from ..models.trees.meanings import Meaning, meanings_in
from ..study.bow_ties import BowTie
from ..study.equipped import THREAT
from ..study.fault_trees import Event, Gate
from ..study.schema import Study
from .doubt import Doubt, HolderEdit, listed

_WORTH_ASKING = 0.05
"""Over a year, a rare failure's chance and its rate are nearly the same number."""


def doubts(study: Study) -> Iterator[Doubt]:
    yearly = [model.initiator for model in study.models_of(BowTie) if model.basis == "year" and model.initiator]
    leading = meanings_in(study).threats_of(yearly) - study.frequency_nodes
    for gate in study.gates:
        if gate.id in leading and gate.kind == "and" and (gate.threat is None or gate.is_unconfirmed(THREAT)):
            yield from _about(study, gate)


def _about(study: Study, gate: Gate) -> Iterator[Doubt]:
    meanings = meanings_in(study)
    leading = [gate.threat] if gate.threat else [one for one in gate.inputs if meanings.of(one) == meanings.of(gate.id)]
    for other in (study.node(name) for name in gate.inputs if name not in leading):
        leads_yearly = meanings.of(leading[0]) == Meaning.YEARLY
        if _wears_on(study, other) if leads_yearly else meanings.of(other.id) == Meaning.YEARLY:
            yield Doubt(
                "threat",
                f"{gate.id}:{other.id}",
                f'What starts "{gate.title}"? Its other inputs are conditions that this meets.',
                listed(study.node(name).title for name in leading),
                f'"{other.title}"',
                (gate.key,),
                partial(_with_threat, gate.id, other.id),
                HolderEdit({gate.key: lambda holder: holder.confirming([THREAT])}) if gate.threat else None,
                least_change=_WORTH_ASKING,
            )


def _wears_on(study: Study, node: Event | Gate) -> bool:
    """Whether an unrepaired failure is behind it. A tested one plainly waits for a demand."""
    below = (study.index.elements[key] for key in study.links.logic_below([node.key]))
    return any(isinstance(part, Event) and part.law.timed for part in below)


def _with_threat(gate_id: str, threat: str, study: Study) -> Study:
    return put(study, study.find(Gate, gate_id).changed(threat=threat).confirming([THREAT]))
