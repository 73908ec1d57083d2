"""Edits that suit any element. Each returns a new, validated study or raises and changes nothing."""

import re
from collections.abc import Collection, Iterable, Mapping
from typing import Any

from ..study.alternatives import Alternative
from ..study.bow_ties import BowTie
from ..study.errors import BowknotError
from ..study.keys import Selection
from ..study.parameters import Parameter
from ..study.records import (
    MONEY,
    Element,
    Key,
    Model,
    Ref,
    Retarget,
    marked_fields,
    nested_fields,
    references,
    retargeted_field,
)
from ..study.schema import LISTS, E, Study


def fresh_id(name: str, taken: Collection[str], fallback: str = "item") -> str:
    """A readable id made from a name."""
    stem = re.sub(r"\W+", "_", name.lower()).strip("_")[:32].rstrip("_") or fallback
    candidate, suffix = stem, 1
    while candidate in taken:
        suffix += 1
        candidate = f"{stem}_{suffix}"
    return candidate


def ids_in(study: Study, space: str) -> set[str]:
    taken = {element_id for element_space, element_id in study.index.elements if element_space == space}
    return taken | set(study.index.measures) if space == "model" else taken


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


def named(study: Study, kind: type[E], name: str, **fields: Any) -> E:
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
    incoming = {element.key: _following_its_best(study, element) for element in elements}
    for element in elements:
        if (old := study.index.elements.get(element.key)) and old.title != element.title:
            own = [incoming.get(key, study.index.elements[key]) for key in _numbers_of(study, old)]
            incoming |= {renamed.key: renamed for renamed in named_after(own, old.title, element.title)}
    gone = set(removing) - set(incoming)
    gone |= _lost_measures(study, incoming, gone)
    gone |= _orphans(study, incoming, gone)
    fields: dict[str, Any] = {}
    for name, kind in LISTS.items():
        merged = {element.key: element for element in getattr(study, name)}
        merged |= {key: element for key, element in incoming.items() if key in merged or isinstance(element, kind)}
        fields[name] = tuple(e for key, e in merged.items() if key not in gone and isinstance(e, kind))
    if gone:
        fields = _retargeted_fields(study, fields, lambda space, target: None if (space, target) in gone else target)
    return study.changed(**fields)


def _following_its_best(study: Study, element: Element) -> Element:
    """However a best estimate is changed, its distribution is not left behind."""
    old = study.index.elements.get(element.key)
    if not (isinstance(element, Parameter) and isinstance(old, Parameter)) or element.value == old.value:
        return element
    untouched = all(
        getattr(element, name) == getattr(old, name) for name in ("distribution", "measure", "formula", "set_as")
    )
    return element.changed(value=old.value).with_best(element.value) if untouched else element


def named_after(elements: Iterable[Element], old: str, new: str) -> list[Element]:
    """Those that were named for something now renamed ("Pump", "Pump: rate", "Cost: Pump"), under its new name."""
    found = []
    for element in elements:
        parts = element.name.split(": ")
        if element.name == old or old in (parts[0], parts[-1]):
            name = new if element.name == old else ": ".join(new if part == old else part for part in parts)
            found.append(element.changed(name=name))
    return found


def _lost_measures(study: Study, incoming: dict[Key, Element], gone: set[Key]) -> set[Key]:
    kept = {m.measure_id(key) for m in incoming.values() if isinstance(m, Model) for key in m.measure_keys()}
    return {
        ("measure", measure)
        for measure, (model, _) in study.index.measures.items()
        if measure not in kept and (("model", model) in gone or ("model", model) in incoming)
    }


def _numbers_of(study: Study, element: Element) -> list[Key]:
    """An alternative's are its costs, and not what it changes."""
    if isinstance(element, Alternative):
        return [("parameter", name) for name in element.cost_parameters]
    return [need for need in study.index.needs.get(element.key, ()) if need[0] == "parameter"]


def _orphans(study: Study, incoming: dict[Key, Element], gone: set[Key]) -> set[Key]:
    def is_used(key: Key) -> bool:
        users = (user for user in study.index.used_by(key) if user.key not in gone and user.key not in incoming)
        valued = any(one.money == key[1] and ("measure", one.measure) not in gone for one in study.economics.valuations)
        return valued or any(key in _numbers_of(study, user) for user in users)

    wanted = {(ref.space, target) for holder in incoming.values() for ref, target in references(holder)}
    before = (study.index.elements.get(key) for key in (*incoming, *gone))
    released = {key for element in before if element for key in _numbers_of(study, element)}
    released |= {
        ("parameter", entry.money)
        for entry in study.economics.valuations
        if ("measure", entry.measure) in gone and isinstance(entry.money, str)
    }
    orphans = {key for key in released - wanted - set(incoming) - gone if not is_used(key)}
    has_operands = any(study.parameter(name).formula for _, name in orphans)
    return orphans | _orphans(study, incoming, gone | orphans) if has_operands else orphans


def _retargeted_fields(study: Study, fields: dict[str, Any], retarget: Retarget) -> dict[str, Any]:
    return {name: retargeted_field(fields.get(name, getattr(study, name)), retarget) for name in nested_fields(Study)}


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
    return study.changed(**_retargeted_fields(study, fields, lambda space, target: moves.get((space, target), target)))


def with_values(study: Study, values: Mapping[str, float]) -> Study:
    """The study with some parameters fixed at other values."""
    fixed = {name: study.parameter(name).fixed_at(value) for name, value in values.items()}
    return study.changed(parameters=[fixed.get(p.id, p) for p in study.parameters]) if fixed else study
