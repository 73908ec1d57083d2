"""Building and changing fault trees."""

from ..study.fault_trees import LEAKY, NOISY, Event, FaultTree, Gate, GateKind
from ..study.laws import AnyLaw, Frequency, Probability, Switch
from ..study.records import Element, Key, marked_fields
from ..study.schema import Study
from .elements import fresh_id, ids_in, new_parameter, put


def new_node_id(study: Study, name: str) -> str:
    """Free among parameters too, so that an event and its number can go by one id."""
    return fresh_id(name, ids_in(study, "node") | ids_in(study, "parameter"), "event")


def new_event(study: Study, name: str, value: float | None = None, law: AnyLaw | None = None) -> tuple[Event, Element]:
    """An event and the parameter that holds its main number. Both still have to be `put` in the study."""
    law, event_id = law or Probability(), new_node_id(study, name)
    parameter = new_parameter(study, name, value, law.main_ref, event_id)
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


def attach(study: Study, gate: Gate, node_id: str, *new: Element) -> Study:
    gate = with_input(gate, node_id)
    if gate.condition == node_id:
        new = tuple(e.changed(symbol="conditioning") if isinstance(e, Event) else e for e in new)
    return put(study, gate, *new)


def change_gate(study: Study, gate: Gate, kind: GateKind, k: int = 2) -> Study:
    """A second input becomes an inhibit gate's condition, and a condition an ordinary input again."""
    inputs, condition = gate.children, None
    if kind == "inhibit" and len(inputs) > 1:
        inputs, condition = inputs[:-1], inputs[-1]
    kept = {"links": gate.links if kind in NOISY else (), "leak": gate.leak if kind in LEAKY else None}
    needed = k if kind == "at_least" else None
    return put(study, gate.changed(kind=kind, inputs=inputs, condition=condition, k=needed, **kept))


def change_law(study: Study, event: Event, kind: type[AnyLaw]) -> Study:
    """A failure rate carries over between laws that have one, and a number between a probability and a frequency.

    Any other number would change its meaning, so it goes.
    """
    if {type(event.law), kind} == {Probability, Frequency} and (held := getattr(event.law, event.law.main_field)):
        parameter, ref = study.parameter(held), kind().main_ref
        fits = not any(ref.domain.fault(value) for value in (parameter.value, parameter.high) if value is not None)
        if fits and not parameter.has_source:
            if parameter.evidence and kind is Frequency:
                raise event.error("its experts' evidence is about a probability", "Remove the evidence first.")
            if any(
                user.key != event.key and user.space != "alternative" for user in study.index.used_by(parameter.key)
            ):
                parameter = parameter.changed(id=fresh_id(event.id, ids_in(study, "parameter")), name=event.title)
            law = kind().changed(**{kind().main_field: parameter.id})
            return put(study, event.changed(law=law), parameter.changed(unit=ref.unit))
    law = kind().changed(**{name: getattr(event.law, name, None) for name in marked_fields(kind) if name == "rate"})
    if isinstance(law, Switch):
        state = new_parameter(study, event.title, 0, law.main_ref, event.id)
        return put(study, event.changed(law=Switch(state=state.id)), state)
    return put(study, event.changed(law=law))


def develop(study: Study, event: Event) -> Study:
    """Turn an event into an OR gate of the same name. If it has a value, it stays as the gate's first cause."""
    gate = Gate(id=event.id, name=event.name, notes=event.notes, care=event.care)
    parameter = getattr(event.law, event.law.main_field)
    if parameter is None or study.parameter(parameter) == study.parameter(parameter).fixed_at(None):
        return put(study, gate)
    cause = event.changed(id=new_node_id(study, event.id), name=f"{event.title} (other causes)", care=None)
    return put(study, gate.changed(inputs=(cause.id,)), cause)


def as_event(study: Study, gate: Gate) -> Study:
    return put(study, Event(id=gate.id, name=gate.name, notes=gate.notes, care=gate.care))


def delete(study: Study, element: Element) -> Study:
    """Delete an element wherever it is used, with the events, gates and other parts that only it needed."""
    return without_loose_nodes(study, put(study, removing=[element.key]))


def detach(study: Study, gate: Gate, node_id: str) -> Study:
    """Take a node from one gate, leaving its other uses."""
    return without_loose_nodes(study, put(study, without_input(gate, node_id)))


def without_loose_nodes(before: Study, after: Study) -> Study:
    """Drop the events, gates and other parts that an edit cut off from every model."""
    loose = (_in_models(before) - _in_models(after)) & set(after.index.elements)
    return put(after, removing=loose) if loose else after


def _in_models(study: Study) -> set[Key]:
    below = study.index.below(model.key for model in study.models)
    return {key for key in below if key[0] not in ("parameter", "model", "scale")}
