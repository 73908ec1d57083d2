"""A barrier has one chance of failing, however many LOPAs and bow-ties use it: its uses share one parameter."""

from collections.abc import Container, Iterable, Iterator, Mapping

from ..digits import format_given
from ..study.alternatives import Alternative, Override, Part
from ..study.bow_ties import Barrier
from ..study.errors import BowknotError
from ..study.fault_trees import Event, FaultTree, Forced, Gate
from ..study.holders import Address, Holder
from ..study.laws import Frequency, Probability
from ..study.lopa import Layer
from ..study.parameters import Parameter
from ..study.records import Element, Key, Model
from ..study.register import Use
from ..study.schema import Study
from .ids import fresh_id, ids_in

Uses = Mapping[Key, str | None]
"""The layers and events that stand for one barrier, each with the parameter of its chance."""
_MOST_NAMED = 5


def chance_of(element: Element | None) -> str | None:
    """The parameter that holds a layer's or an event's chance of failing, if one does."""
    if isinstance(element, Event) and isinstance(element.law, Probability):
        return element.law.probability
    return element.pfd if isinstance(element, Layer) else None


def with_chance_from(element: Element, parameter_id: str) -> Element:
    if isinstance(element, Event):
        return element.changed(law=Probability(probability=parameter_id))
    return element.changed(pfd=parameter_id)


def _failures(study: Study, twins: Iterable[Holder]) -> Iterator[Layer | Event | Gate]:
    for twin in twins:
        part = study.node(twin.failure_node) if isinstance(twin, Barrier) and twin.failure_node else twin
        if isinstance(part, Layer | Event | Gate):
            yield part


def _failing_parts(study: Study, twins: Iterable[Holder]) -> Iterator[Layer | Event]:
    """Those whose chance of failing is, or will be, one parameter."""
    for part in _failures(study, twins):
        if isinstance(part, Layer) or (isinstance(part, Event) and isinstance(part.law, Probability)):
            yield part


def _uses_by_barrier(study: Study) -> dict[str, Uses]:
    """For each barrier that several records stand for."""
    return {
        word: {part.key: chance_of(part) for part in _failing_parts(study, twins.values())}
        for word, twins in study.twins.items()
        if any(isinstance(twin, Layer | Barrier) for twin in twins.values())
    }


def keeping_one_chance(before: Study, after: Study) -> list[Element]:
    """What must change too, now that records have joined a barrier, left one, or taken their chance from elsewhere."""
    earlier, later = _uses_by_barrier(before), _uses_by_barrier(after)
    moves: dict[Key, str] = {}
    for word, uses in later.items():
        moves |= _joining(after, earlier.get(word, {}), uses, before) | _following(earlier.get(word, {}), uses)
    changed = [with_chance_from(after.index.elements[key], name) for key, name in moves.items()]
    return changed + _parting(before, after, earlier, later) + _new_layers_of_logic(before, after, moves)


def has_logic(element: Element | None) -> bool:
    """Whether its chance of failing comes from a law or from a tree, so that no one parameter holds it."""
    is_law = isinstance(element, Event) and not isinstance(element.law, Probability | Frequency)
    return is_law or isinstance(element, Gate)


def chance_from_logic(study: Study, node: Element, taken: set[str]) -> tuple[Parameter, FaultTree]:
    """A parameter that is the probability of an event or a gate, and the fault tree whose result that is.

    Each is the study's own if it has one. The ids of new ones are added to `taken`.
    """
    trees = (user for user in study.index.used_by(node.key) if isinstance(user, FaultTree))
    if (tree := next(trees, None)) is None:
        free = fresh_id(node.id, {*taken, *ids_in(study, "model"), *study.index.measures})
        tree = FaultTree(id=free, name=node.title, top=node.id)
    linked = (known for known in study.links.linked if known.measure == tree.id and not known.set_as)
    if (parameter := next(linked, None)) is None:
        free = fresh_id(f"{node.id[:18]} pfd", taken | ids_in(study, "parameter"))
        parameter = Parameter(id=free, name=f"{node.title}: PFD", unit="probability", measure=tree.id)
    taken.update((parameter.id, tree.id))
    return parameter, tree


def _new_layers_of_logic(before: Study, study: Study, served: Container[Key]) -> list[Element]:
    """A new layer without a PFD takes the chance of the barrier that it is, where that is a law or a tree."""
    changed: list[Element] = []
    taken: set[str] = set()
    for twins in study.twins.values():
        parts = list(_failures(study, twins.values()))
        new = (part for part in parts if part.key not in before.index.elements and part.key not in served)
        blank = [part for part in new if isinstance(part, Layer) and not part.pfd]
        nodes = (part for part in parts if has_logic(part) and part.id not in study.frequency_nodes)
        if blank and (node := next(nodes, None)):
            parameter, tree = chance_from_logic(study, node, taken)
            changed += [parameter, tree, *(with_chance_from(layer, parameter.id) for layer in blank)]
    return changed


def _joining(study: Study, earlier: Uses, uses: Uses, before: Study) -> dict[Key, str]:
    """A new use takes the barrier's chance, unless it says something else. That is then a check."""
    stated = [name for name in uses.values() if name and not _is_blank(study.parameter(name))]
    if not stated:
        return {}
    known = next((name for name in stated if ("parameter", name) in before.index.elements), stated[0])

    def says_nothing_else(key: Key, name: str | None) -> bool:
        if name is None or _is_blank(study.parameter(name)):
            # A layer that was listed without a PFD must not gain credit unasked.
            return key not in before.index.elements
        own = study.parameter(name)
        is_bare = own == own.fixed_at(own.value) and not (own.has_source or own.source or own.notes)
        return is_bare and own.key not in before.index.elements and own.value == study.parameter(known).value

    return {key: known for key, name in uses.items() if key not in earlier and says_nothing_else(key, name)}


def _is_blank(parameter: Parameter) -> bool:
    return parameter == parameter.fixed_at(None)


def _following(earlier: Uses, uses: Uses) -> dict[Key, str]:
    """When one use is given another parameter, such as a safety function's, those that shared its old one follow."""
    moved = {earlier[key]: name for key, name in uses.items() if name and earlier.get(key) not in (None, name)}
    return {key: moved[name] for key, name in uses.items() if name in moved and earlier.get(key) == name}


def _parting(before: Study, study: Study, earlier: Mapping[str, Uses], later: Mapping[str, Uses]) -> list[Element]:
    """A use that has become a barrier of its own gets a copy of the parameter, and of what alternatives do to it.

    A value that was typed along with its new name is its own, and the barrier that it leaves keeps the old one.
    """
    changed: dict[Key, Element] = {}
    taken: set[str] = set()
    for word, uses in earlier.items():
        kept = set(later.get(word, {}).values())
        for key in (key for key in uses if key not in later.get(word, {})):
            name = chance_of(study.index.elements.get(key))
            if name and name in kept and name == uses[key]:
                taken = taken or ids_in(study, "parameter")
                copy = study.parameter(name).changed(id=fresh_id(name, taken))
                taken.add(copy.id)
                users = [changed.get(user.key, user) for user in study.index.used_by(("parameter", name))]
                alternatives = (_changing_both(user, name, copy.id) for user in users if isinstance(user, Alternative))
                moved = with_chance_from(study.index.elements[key], copy.id)
                changed |= {element.key: element for element in (copy, before.parameter(name), moved, *alternatives)}
            kept.add(name)
    return list(changed.values())


def _changing_both(alternative: Alternative, original: str, copy: str) -> Alternative:
    copies = (override.changed(parameter=copy) for override in alternative.overrides if override.parameter == original)
    return alternative.changed(overrides=(*alternative.overrides, *copies))


def reaching_every_use(study: Study, change: Part | Forced) -> list[Part | Forced | Override]:
    """What an alternative must also do to a barrier's other uses, for the change to be one to the barrier itself."""
    if isinstance(change, Part) and (change.gate or change.cause):
        return []
    place = ("node", change.node) if isinstance(change, Forced) else _place_of(change)
    barrier = next(
        (one for one in study.barriers if any(place in (use.address, use.identity) for use in one.uses)), None
    )
    others = [use for use in barrier.uses if place not in (use.address, use.identity)] if barrier else []
    found: list[Part | Forced | Override] = []
    for use in others:
        part = _part_for(use)
        if isinstance(change, Part):
            found.append(part.changed(action=change.action))
        elif use.identity[0] == "node":
            found.append(change.changed(node=use.identity[1]))
        elif change.occurs:
            found.append(part.changed(action="remove"))
        elif isinstance(use.holder, Layer) and use.holder.pfd:
            found.append(Override(parameter=use.holder.pfd, factor=0))
    return list(dict.fromkeys(found))


def _place_of(part: Part) -> Address:
    return ("barrier", part.model or "", part.barrier) if part.barrier else part.key


def _part_for(use: Use) -> Part:
    if isinstance(use.holder, Barrier):
        return Part(model=use.model.id, barrier=use.holder.id)
    return Part(layer=use.holder.id) if isinstance(use.holder, Layer) else Part(node=use.holder.id)


def models_using(study: Study, key: Key) -> list[Model]:
    """The nearest models above an element."""
    reached, found = {key: None}, list[Model]()
    waiting = [key]
    while waiting:
        for user in study.index.used_by(waiting.pop(0)):
            if user.key not in reached and user.space not in ("alternative", "setting", "hazop_row"):
                reached[user.key] = None
                if isinstance(user, Model):
                    found.append(user)
                else:
                    waiting.append(user.key)
    return found


def model_names(models: list[Model]) -> str:
    names = ", ".join(f'"{model.title}"' for model in models[:_MOST_NAMED])
    return f"{names} and others" if len(models) > _MOST_NAMED else names


def is_it_the_same(study: Study, known: Element, title: str) -> BowknotError:
    """The question for a name that is typed again, with another value than the study has for it."""
    held = chance_of(known)
    value = study.parameter(held).value if held else None
    models = model_names(models_using(study, ("parameter", held) if held else known.key))
    moves = f" A new value would hold in {models} too." if models else ""
    return BowknotError(
        "",
        f'"{title}" exists already, with {"another value" if value is None else f"the value {format_given(value)}"}',
        f"Is this the same one? If so, give only its name.{moves} If not, name this one differently.",
    )
