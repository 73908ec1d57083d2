"""Giving an event or a gate another type."""

from ..study.fault_trees import LEAKY, NOISY, Event, Gate, GateKind
from ..study.laws import AnyLaw, Frequency, Probability, Switch
from ..study.parameters import Parameter
from ..study.records import marked_fields
from .draft import StudyDraft


def fresh_node_id(draft: StudyDraft, name: str) -> str:
    """Free among parameters too, so that an event and its number can go by one id."""
    return draft.fresh_id("node", name, "event", also_in=("parameter",))


def of_kind(gate: Gate, kind: GateKind, k: int = 2) -> Gate:
    """A second input becomes an inhibit gate's condition, and a condition an ordinary input again."""
    inputs, condition = gate.children, None
    if kind == "inhibit" and len(inputs) > 1:
        inputs, condition = inputs[:-1], inputs[-1]
    kept = {"links": gate.links if kind in NOISY else (), "leak": gate.leak if kind in LEAKY else None}
    needed = k if kind == "at_least" else None
    return gate.changed(kind=kind, inputs=inputs, condition=condition, k=needed, **kept)


def change_law(draft: StudyDraft, event: Event, kind: type[AnyLaw]) -> None:
    """A failure rate carries over between laws that have one, and a number between a probability and a frequency.

    Any other number would change its meaning, so it goes. The draft must be settled.
    """
    if {type(event.law), kind} == {Probability, Frequency} and (held := getattr(event.law, event.law.main_field)):
        parameter, ref = draft.find(Parameter, held), kind().main_ref
        fits = not any(ref.domain.fault(value) for value in (parameter.value, parameter.high) if value is not None)
        if fits and not parameter.has_source:
            if parameter.evidence and kind is Frequency:
                raise event.error("its experts' evidence is about a probability", "Remove the evidence first.")
            uses = draft.settled.index.uses(parameter.key)
            if any(user.key != event.key and user.space != "alternative" for user, _ in uses):
                parameter = parameter.changed(id=draft.fresh_id("parameter", event.id, "item"), name=event.title)
            law = kind().changed(**{kind().main_field: parameter.id})
            draft.put(event.changed(law=law), parameter.changed(unit=ref.unit))
            return
    law = kind().changed(**{name: getattr(event.law, name, None) for name in marked_fields(kind) if name == "rate"})
    if isinstance(law, Switch):
        state = Parameter(id=draft.fresh_id("parameter", event.id), name=event.title, value=0, unit=law.main_ref.unit)
        draft.put(event.changed(law=Switch(state=state.id)), state)
    else:
        draft.put(event.changed(law=law))


def develop(draft: StudyDraft, event: Event) -> None:
    """Turn an event into an OR gate of the same name. If it has a value, it stays as the gate's first cause."""
    gate = Gate(id=event.id, name=event.name, notes=event.notes, care=event.care)
    held = getattr(event.law, event.law.main_field)
    if held is None or draft.find(Parameter, held) == draft.find(Parameter, held).fixed_at(None):
        draft.put(gate)
    else:
        cause = event.changed(
            id=fresh_node_id(draft, event.id), name=f"{event.title} (other causes)", care=None, one_with=""
        )
        draft.put(gate.changed(inputs=(cause.id,)), cause)


def as_event(gate: Gate) -> Event:
    return Event(id=gate.id, name=gate.name, notes=gate.notes, care=gate.care)
