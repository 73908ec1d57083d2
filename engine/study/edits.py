"""Edits that suit any element. Each returns a new, validated study or raises and changes nothing."""

import re
from collections.abc import Collection, Iterable, Mapping
from typing import Any

from .errors import BowknotError
from .parameters import Parameter
from .records import Element, Key, Model, Ref, Retarget, nested_fields, references, retargeted_field
from .schema import LISTS, Study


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
    return Parameter(id=parameter_id, name=name, unit=ref.unit).changed(value=value)


def put(study: Study, *elements: Element, removing: Iterable[Key] = ()) -> Study:
    """Add elements, replace those with the same ids, and delete others, all at once.

    References to what is deleted, or to measures that no longer exist, are let go. Parameters that this edit leaves
    without a use are deleted too.
    """
    incoming = {element.key: element for element in elements}
    for element in elements:
        if (old := study.index.elements.get(element.key)) and old.space == "node" and old.title != element.title:
            own = [
                incoming.get(key, study.index.elements[key])
                for key in study.index.needs[old.key]
                if key[0] == "parameter"
            ]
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


def _orphans(study: Study, incoming: dict[Key, Element], gone: set[Key]) -> set[Key]:
    def uses(user: Element) -> bool:
        return user.space != "alternative" and user.key not in gone and user.key not in incoming

    wanted = {(ref.space, target) for holder in incoming.values() for ref, target in references(holder)}
    released = {
        need
        for key in (*incoming, *gone)
        if key[0] != "alternative"
        for need in study.index.needs.get(key, ())
        if need[0] == "parameter"
    }
    return {key for key in released - wanted - set(incoming) if not any(map(uses, study.index.used_by(key)))}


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
    return study.changed(**_retargeted_fields(study, fields, lambda space, target: moves.get((space, target), target)))


def with_values(study: Study, values: Mapping[str, float]) -> Study:
    """The study with some parameters fixed at other values."""
    return put(study, *(study.parameter(name).fixed_at(value) for name, value in values.items())) if values else study
