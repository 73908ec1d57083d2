"""Building and changing fault trees."""

from ..study.fault_trees import Event, FaultTree, Gate, GateKind
from ..study.laws import AnyLaw, Probability
from ..study.parameters import Parameter
from ..study.records import Element
from ..study.schema import Study
from . import retyping
from .draft import StudyDraft, drafted, without_loose_nodes
from .elements import fresh_id, ids_in, put


def new_node_id(study: Study, name: str) -> str:
    return retyping.fresh_node_id(StudyDraft(study), name)


def new_event(study: Study, name: str, value: float | None = None, law: AnyLaw | None = None) -> tuple[Event, Element]:
    """An event and the parameter that holds its main number. Both still have to be `put` in the study."""
    return drafted_event(StudyDraft(study), name, value, law)


def drafted_event(
    draft: StudyDraft, name: str, value: float | None = None, law: AnyLaw | None = None
) -> tuple[Event, Element]:
    """As `new_event`, with ids that are free in a draft."""
    law, event_id = law or Probability(), retyping.fresh_node_id(draft, name)
    unit = draft.settings.unit_of(law.main_ref)
    parameter = Parameter(id=draft.fresh_id("parameter", event_id), name=name, unit=unit).changed(value=value)
    return Event(id=event_id, name=name, law=law.changed(**{law.main_field: parameter.id})), parameter


def add_fault_tree(study: Study, name: str) -> Study:
    top = Gate(id=new_node_id(study, name), name=name)
    return put(study, top, FaultTree(id=fresh_id(name, ids_in(study, "model"), "tree"), name=name, top=top.id))


def with_input(gate: Gate, node_id: str, before: str | None = None) -> Gate:
    """An inhibit gate that has its input takes the next as its condition."""
    if gate.kind == "inhibit" and gate.inputs and gate.condition is None:
        return gate.changed(condition=node_id)
    at = gate.inputs.index(before) if before in gate.inputs else len(gate.inputs)
    return gate.changed(inputs=(*gate.inputs[:at], node_id, *gate.inputs[at:]))


def without_input(gate: Gate, node_id: str) -> Gate:
    inputs = tuple(child for child in gate.inputs if child != node_id)
    return gate.changed(inputs=inputs, condition=None if gate.condition == node_id else gate.condition)


def add_input(draft: StudyDraft, gate_id: str, node_id: str, before: str | None = None) -> None:
    """As `with_input`, in a draft."""
    gate = draft.find_outline(Gate, gate_id)
    if _is_plain_list(gate):
        draft.link(gate.key, "inputs", node_id, before)
    else:
        draft.put(with_input(draft.find(Gate, gate_id), node_id, before))


def remove_input(draft: StudyDraft, gate_id: str, node_id: str) -> None:
    """As `without_input`, in a draft. What no model needs any more goes."""
    gate = draft.find_outline(Gate, gate_id)
    if _is_plain_list(gate):
        draft.unlink(gate.key, "inputs", node_id, cuts_loose=True)
    else:
        draft.put(without_input(draft.find(Gate, gate_id), node_id), cuts_loose=True)


def _is_plain_list(gate: Gate) -> bool:
    """Whether the gate takes any number of inputs, none of which has a role or a number of its own."""
    return gate.kind not in ("not", "inhibit") and not gate.is_line and not gate.links


def attach(study: Study, gate: Gate, node_id: str, *new: Element) -> Study:
    gate = with_input(gate, node_id)
    if gate.condition == node_id:
        new = tuple(e.changed(symbol="conditioning") if isinstance(e, Event) else e for e in new)
    return put(study, gate, *new)


def change_gate(study: Study, gate: Gate, kind: GateKind, k: int = 2) -> Study:
    return put(study, retyping.of_kind(gate, kind, k))


def change_law(study: Study, event: Event, kind: type[AnyLaw]) -> Study:
    return drafted(study, lambda draft: retyping.change_law(draft, event, kind))


def develop(study: Study, event: Event) -> Study:
    return drafted(study, lambda draft: retyping.develop(draft, event))


def delete(study: Study, element: Element) -> Study:
    """Delete an element wherever it is used, with the events, gates and other parts that only it needed."""
    return without_loose_nodes(study, put(study, removing=[element.key]))


def detach(study: Study, gate: Gate, node_id: str) -> Study:
    """Take a node from one gate, leaving its other uses."""
    return without_loose_nodes(study, put(study, without_input(gate, node_id)))
