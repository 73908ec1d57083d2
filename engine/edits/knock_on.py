"""What follows from changing some elements: the names and distributions that move along, and what is left unused."""

from collections.abc import Iterable, Mapping

from ..study.alternatives import Alternative
from ..study.parameters import Parameter
from ..study.records import Element, Key, Model, references
from .working import WorkingStudy


def with_followers(study: WorkingStudy, elements: Iterable[Element]) -> dict[Key, Element]:
    """The changed elements, and the numbers that were named for those among them that are renamed."""
    elements, known = list(elements), study.index.elements
    incoming = {element.key: _following_its_best(known.get(element.key), element) for element in elements}
    for element in elements:
        if (old := known.get(element.key)) and old.title != element.title:
            own = [incoming.get(key, known[key]) for key in _numbers_of(old) if key in known]
            incoming |= {renamed.key: renamed for renamed in named_after(own, old.title, element.title)}
    return incoming


def with_leavers(study: WorkingStudy, incoming: Mapping[Key, Element], removed: Iterable[Key]) -> set[Key]:
    """The removed elements, the measures that no longer exist, and the parameters that are left without a use."""
    gone = {key for key in removed if key not in incoming}
    gone |= _lost_measures(study, incoming, gone)
    return gone | _orphans(study, incoming, gone)


def named_after(elements: Iterable[Element], old: str, new: str) -> list[Element]:
    """Those that were named for something now renamed ("Pump", "Pump: rate", "Cost: Pump"), under its new name."""
    found = []
    for element in elements:
        parts = element.name.split(": ")
        if element.name == old or old in (parts[0], parts[-1]):
            name = new if element.name == old else ": ".join(new if part == old else part for part in parts)
            found.append(element.changed(name=name))
    return found


def _following_its_best(old: Element | None, element: Element) -> Element:
    """However a best estimate is changed, its distribution is not left behind."""
    if not (isinstance(element, Parameter) and isinstance(old, Parameter)) or element.value == old.value:
        return element
    untouched = all(
        getattr(element, name) == getattr(old, name) for name in ("distribution", "measure", "formula", "set_as")
    )
    return element.changed(value=old.value).with_best(element.value) if untouched else element


def measures_of(elements: Iterable[Element | None]) -> set[Key]:
    models = (element for element in elements if isinstance(element, Model))
    return {("measure", model.measure_id(key)) for model in models for key in model.measure_keys()}


def _lost_measures(study: WorkingStudy, incoming: Mapping[Key, Element], gone: set[Key]) -> set[Key]:
    return measures_of(map(study.index.elements.get, (*incoming, *gone))) - measures_of(incoming.values())


def _numbers_of(element: Element) -> list[Key]:
    """An alternative's are its costs, and not what it changes."""
    if isinstance(element, Alternative):
        return [("parameter", name) for name in element.cost_parameters]
    return [("parameter", target) for ref, target in references(element) if target and ref.space == "parameter"]


def _orphans(study: WorkingStudy, incoming: Mapping[Key, Element], gone: set[Key]) -> set[Key]:
    def is_used(key: Key) -> bool:
        users = (user for user, _ in study.index.uses(key) if user.key not in gone and user.key not in incoming)
        is_money_value = any(measure not in gone for measure in study.valued_by.get(key, ()))
        return is_money_value or any(key in _numbers_of(user) for user in users)

    before = (study.index.elements.get(key) for key in (*incoming, *gone))
    released = {key for element in before if element for key in _numbers_of(element)}
    if any(space == "measure" for space, _ in gone):
        released |= {parameter for measure, parameter in study.money_values if measure in gone}
    if not released:
        return set()
    wanted = {(ref.space, target) for holder in incoming.values() for ref, target in references(holder)}
    unclaimed = (key for key in released if key not in wanted and key not in incoming and key not in gone)
    orphans = {key for key in unclaimed if key in study.index.elements and not is_used(key)}
    has_operands = any(study.parameter(name).formula or study.parameter(name).growth for _, name in orphans)
    return orphans | _orphans(study, incoming, gone | orphans) if has_operands else orphans
