"""Any edit, sent to one alternative instead of the baseline.

The edit is made to the study as that alternative shows it. A number that it changes then becomes an override, and a
part that it adds or deletes becomes a planned part.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress

from ..study.alternatives import Alternative, Override, Part
from ..study.bow_ties import BowTie, EndEvent
from ..study.contents import LISTS
from ..study.differences import differences
from ..study.equipment import EquipmentLosses
from ..study.equipped import Equipped
from ..study.errors import BowknotError
from ..study.fault_trees import Gate
from ..study.lopa import Cause
from ..study.parameters import Parameter
from ..study.records import Element, Key
from ..study.schema import Study
from .lines import with_line_gates

_WORDS = ("name", "notes", "source", "unit")
_LISTED_IN = {Gate: "inputs", Cause: "layers", EquipmentLosses: "components"}


def _amounts(ends: Iterable[EndEvent]) -> set[Key]:
    return {("parameter", one.amount) for end in ends for one in end.consequences if one.amount}


def _in_baseline(study: Study) -> set[Key]:
    baseline = study.under(None)
    found = set(baseline.index.below(element.key for element in (*baseline.models, *baseline.groups)))
    for model in baseline.models_of(BowTie):
        # Where only a planned barrier leads, the amounts are that barrier's own.
        reached = _ends_reached(baseline, model.key)
        found -= _amounts(model.ends) - _amounts(reached)
    return found


def as_edited(study: Study, alternative_id: str | None) -> Study:
    """With the alternative's numbers. A range that only follows the baseline's is hidden, so any value can be typed."""
    if not alternative_id:
        return study
    alternative, shared, adopted = study.find(Alternative, alternative_id), _in_baseline(study), study
    with suppress(BowknotError):
        adopted = study.under(alternative)
    own_ranges = {override.parameter for override in alternative.overrides if override.has_own_range}

    def shown(parameter: Parameter) -> Parameter:
        if parameter.key not in shared or parameter.value is None or parameter.id in own_ranges:
            return parameter.changed(drawn_for="") if parameter.drawn_for else parameter
        return parameter.changed(low=None, high=None, distribution=None, drawn_for="") if parameter.shape else parameter

    return study.changed(parameters=tuple(map(shown, adopted.parameters)))


def _memberships(study: Study) -> Iterator[tuple[Element, Part]]:
    for gate in study.gates:
        yield from ((gate, Part(node=child, gate=gate.id)) for child in gate.children)
    for cause in study.causes:
        yield from ((cause, Part(layer=layer, cause=cause.id)) for layer in cause.layers)
    for model in study.models:
        if isinstance(model, EquipmentLosses):
            yield from ((model, Part(component=name)) for name in model.components)
        elif isinstance(model, BowTie):
            yield from ((model, Part(model=model.id, barrier=barrier.id)) for barrier in model.barriers)


def _anywhere(part: Part) -> Part:
    return part.changed(gate=None, cause=None)


def _numbers(parameter: Parameter) -> tuple[float | None, ...]:
    return parameter.value, parameter.low, parameter.high


def _override(baseline: Parameter, typed: Parameter) -> Override | None:
    has_range = typed.low is not None or typed.high is not None
    if typed.value is None or (typed.value == baseline.value and not has_range):
        return None
    return Override(parameter=typed.id, value=typed.value, uncertainty="replace", low=typed.low, high=typed.high)


def _with_lines_of(edited: Study, study: Study) -> Study:
    """A threat's first barrier brings a gate for its line. All alternatives need that same gate, to combine."""
    gates = [
        (top.id, gate)
        for gate in edited.gates
        if gate.is_line and gate.key not in study.index.elements
        for top in edited.index.used_by(gate.key)
        if isinstance(study.index.elements.get(top.key), Gate)
    ]
    return with_line_gates(study, gates) if gates else study


def folded_back(study: Study, alternative_id: str | None, shown: Study, edited: Study) -> Study:
    """`shown` is `as_edited` of the study, and `edited` is what an edit made of that."""
    if not alternative_id:
        return edited
    if edited == shown:
        return study
    study, shown = (_with_lines_of(edited, one) for one in (study, shown))
    shared, own = _in_baseline(study), study.find(Alternative, alternative_id)
    before, after = ({part: owner for owner, part in _memberships(one)} for one in (shown, edited))
    planned = {part for one in study.alternatives for part in one.parts if part.action == "add"}

    def is_shared(part: Part, owner: Element) -> bool:
        is_planned = part in planned or _anywhere(part) in planned
        return owner.key in shared and type(edited.index.elements.get(owner.key)) is type(owner) and not is_planned

    added = [part for part, owner in after.items() if part not in before and is_shared(part, owner)]
    removed = {part: owner for part, owner in before.items() if part not in after and is_shared(part, owner)}
    elements = dict(edited.index.elements)
    if removed:
        elements = study.index.elements | elements | {one.key: one for one in study.alternatives}
        owners = {owner.key: owner for owner in removed.values()}
        elements |= {key: _with_members_back(owner, elements[key]) for key, owner in owners.items()}
    alternative = elements.get(own.key)
    if not isinstance(alternative, Alternative):
        return edited
    overrides: dict[str, Override | None] = {override.parameter: override for override in alternative.overrides}
    for baseline in study.parameters:
        typed, was = edited.index.elements.get(baseline.key), shown.parameter(baseline.id)
        if not isinstance(typed, Parameter):
            continue
        has_value = baseline.value is not None or baseline.derived
        is_redirected = has_value and (baseline.key in shared or baseline.id in overrides)
        if typed == was or is_redirected:
            elements[baseline.key] = baseline.changed(**{field: getattr(typed, field) for field in _WORDS})
        if is_redirected and _numbers(typed) != _numbers(was):
            overrides[baseline.id] = _override(baseline, typed)
    parts = [
        *(part for part in alternative.parts if part not in before or part in after),
        *(part if part.key in study.index.elements else _anywhere(part) for part in added),
        *(part.changed(action="remove") for part in removed),
    ]
    elements[own.key] = alternative.changed(
        overrides=tuple(filter(None, overrides.values())),
        parts=tuple(dict.fromkeys(parts)),
        is_baseline=own.is_baseline,
    )
    lists = {name: [one for one in elements.values() if isinstance(one, kind)] for name, kind in LISTS.items()}
    return (study if removed else edited).changed(**lists)


def _with_members_back(old: Element, new: Element) -> Element:
    if type(old) not in _LISTED_IN or (isinstance(old, Gate) and old.condition):
        return old
    field = _LISTED_IN[type(old)]
    kept = {"links": old.links} if isinstance(old, Gate) else {}
    return new.changed(**{field: tuple(dict.fromkeys((*getattr(old, field), *getattr(new, field))))}, **kept)


def _ends_reached(study: Study, key: Key | None) -> set[EndEvent]:
    model = study.find(BowTie, key and key[1])
    reached = {step.branch.end for step in model.steps()}
    return {end for end in model.ends if end.id in reached}


def baseline_notices(before: Study, after: Study, alternative_id: str | None) -> list[str]:
    """Some things, such as a gate's type, cannot differ between alternatives."""
    if not alternative_id:
        return []
    before = _with_lines_of(after, before)
    shared, old, new = _in_baseline(before), before.under(None), after.under(None)
    for one in differences(old, new):
        is_wording = not {*_WORDS, "hazard", "care", "threat", *Equipped.model_fields}.isdisjoint(one.path)
        is_new_end = one.path[:1] == ("ends",) and _ends_reached(old, one.element) == _ends_reached(new, one.element)
        if (one.element in shared or one.path == ("mission_time",)) and not (is_wording or is_new_end):
            title = old.index.elements[one.element].title if one.element else "the operating period"
            return [f'That change to "{title}" cannot be for one alternative only, so it changed the baseline too.']
    return []
