"""Edits that suit any element. Each returns a new, validated study or raises and changes nothing."""

from collections.abc import Iterable, Mapping
from typing import Any

from ..study.bow_ties import BowTie
from ..study.contents import LISTS
from ..study.errors import BowknotError
from ..study.keys import Selection
from ..study.parameters import Parameter
from ..study.records import (
    MONEY,
    Element,
    Key,
    Model,
    Ref,
    marked_fields,
)
from ..study.schema import Study
from .draft import StudyDraft, retargeted_fields
from .ids import fresh_id, ids_in


def new_parameter(study: Study, name: str, value: float | None, ref: Ref, stem: str | None = None) -> Parameter:
    """The parameter that typing a number into an empty field makes. It still has to be `put` in the study."""
    parameter_id = fresh_id(stem or name, ids_in(study, "parameter"), "parameter")
    return Parameter(id=parameter_id, name=name, unit=study.unit_of(ref)).changed(value=value)


def with_numbers(study: Study, element: Element, numbers: Mapping[str, float | None], *others: Element) -> Study:
    """Put an element in the study with these values in its number fields, making the parameters that it lacks."""
    taken, parameters = ids_in(study, "parameter") | {other.id for other in others}, []
    links: dict[str, Any] = {}
    for field, value in numbers.items():
        ref, held = marked_fields(type(element))[field], getattr(element, field)
        if value is None and not (held and ref.required):
            links[field] = None
        elif isinstance(held, str):
            parameter = study.parameter(held)
            parameters.append(parameter.with_best(value))
        else:
            links[field] = fresh_id(f"{element.id[:18]} {field}", taken)
            taken.add(links[field])
            made = new_parameter(study, f"{element.title}: {ref.label}", value, ref)
            parameters.append(made.changed(id=links[field]))
    return put(study, element.changed(**links), *parameters, *others)


def named[E: Element](study: Study, kind: type[E], name: str, **fields: Any) -> E:
    """A new element with a free id. It still has to be `put` in the study."""
    return kind.made({"id": fresh_id(name, ids_in(study, kind.space), kind.space), "name": name, **fields})


def add_member(study: Study, owner: Element, field: str, member: Element, **numbers: float | None) -> Study:
    """Add an element, and list it in one of its owner's fields."""
    return with_numbers(study, member, numbers, owner.changed(**{field: (*getattr(owner, field), member.id)}))


def with_currency(study: Study, currency: str) -> Study:
    """Only the label changes: no amount is converted."""
    if not currency:
        raise BowknotError("Currency", "it is empty", "Enter a sign or a code, such as $ or NOK.")
    old = study.economics.currency

    def relabelled(holder: Any) -> Any:
        """Left in the old currency, a bow-tie's damage would drop out of the total."""
        return holder.changed(unit=currency) if holder and holder.unit == old else holder

    study = study.changed(
        economics=study.economics.changed(currency=currency),
        parameters=tuple(map(relabelled, study.parameters)),
        models=[
            one.changed(categories=tuple(map(relabelled, one.categories))) if isinstance(one, BowTie) else one
            for one in study.models
        ],
        matrix=relabelled(study.matrix),
    )
    uses = [(key[1], ref) for key, users in study.index.users.items() for _, ref in users if MONEY in ref.unit]
    return put(study, *(study.parameter(name).changed(unit=study.unit_of(ref)) for name, ref in uses))


def put(study: Study, *elements: Element, removing: Iterable[Key] = ()) -> Study:
    """Add elements, replace those with the same ids, and delete others, all at once.

    References to what is deleted, or to measures that no longer exist, are let go. Parameters that this edit leaves
    without a use are deleted too.
    """
    draft = StudyDraft(study)
    draft.remove(*removing)
    draft.put(*elements)
    return draft.study


def rename(study: Study, key: Key, new_id: str) -> Study:
    """Change an element's id, and every reference to it."""
    element = study.index.elements[key]
    if new_id == element.id:
        return study
    if (element.space, new_id) in study.index.elements:
        raise BowknotError(element.place, f'the id "{new_id}" is taken', "Choose another.", key)
    renamed = element.changed(id=new_id)
    moves = {key: new_id}
    if isinstance(element, Model) and isinstance(renamed, Model):
        moves |= {("measure", element.measure_id(k)): renamed.measure_id(k) for k in element.measure_keys()}
    fields = {name: tuple(renamed if e is element else e for e in getattr(study, name)) for name in LISTS}
    about = {str(Selection(*key)): str(Selection(*renamed.key))}
    fields["comments"] = tuple(one.changed(about=about.get(one.about, one.about)) for one in study.comments)
    return study.changed(**retargeted_fields(study, fields, lambda space, target: moves.get((space, target), target)))


def with_values(study: Study, values: Mapping[str, float]) -> Study:
    """The study with some parameters fixed at other values."""
    fixed = {name: study.parameter(name).fixed_at(value) for name, value in values.items()}
    return study.changed(parameters=[fixed.get(p.id, p) for p in study.parameters]) if fixed else study
