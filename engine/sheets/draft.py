"""A study while many cells change. It is validated once at the end, so that a large paste stays quick."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

from ..edits.elements import fresh_id, ids_in, put
from ..edits.trees import without_loose_nodes
from ..formats.quantities import read_quantity
from ..study.fault_trees import Event, Gate
from ..study.parameters import Parameter
from ..study.records import Element, Key, Ref, marked_fields
from ..study.schema import E, Study
from ..study.tags import same_words


def _plain(name: str) -> str:
    return " ".join(name.casefold().split())


class Draft:
    def __init__(self, study: Study) -> None:
        self._study = study
        self._changed: dict[Key, Element] = {}
        self._removed: set[Key] = set()
        self._orders: dict[str, list[str]] = {}
        self._taken: dict[str, set[str]] = {}
        self._cuts_loose = False
        self._names: dict[str, list[str]] | None = None
        self.told: list[str] = []
        """What was understood or assumed, to show back."""
        self.shows: dict[str, str] = {}
        """What a command made, for the page to turn to."""

    @property
    def study(self) -> Study:
        """With all that has been changed so far."""
        if self._changed or self._removed or self._orders:
            before, after = self._study, put(self._study, *self._changed.values(), removing=self._removed)
            for name, order in self._orders.items():
                places = {element_id: place for place, element_id in enumerate(order)}
                ordered = tuple(sorted(getattr(after, name), key=lambda element: places.get(element.id, len(places))))
                after = after if ordered == getattr(after, name) else after.changed(**{name: ordered})
            self._study = without_loose_nodes(before, after) if self._removed or self._cuts_loose else after
            self._changed, self._removed, self._orders, self._cuts_loose = {}, set(), {}, False
        return self._study

    @property
    def settings(self) -> Study:
        """For what is no element, and so needs no waiting change to be validated."""
        return self._study

    def element(self, key: Key) -> Element | None:
        return self._changed.get(key) or self._study.index.elements.get(key)

    def nodes_named(self, name: str) -> list[str]:
        if self._names is None:
            self._names = defaultdict(list)
            for node in (*self.every(Event, "events"), *self.every(Gate, "gates")):
                self._names[_plain(node.title)].append(node.id)
        return [
            one
            for one in self._names[_plain(name)]
            if (now := self.element(("node", one))) and same_words(now.title, name)
        ]

    def apply(self, change: Callable[[Study], Study]) -> None:
        self._study, self._taken, self._names = change(self.study), {}, None

    def find(self, kind: type[E], element_id: str | None) -> E:
        changed = self._changed.get((kind.space, element_id or ""))
        return changed if isinstance(changed, kind) else self._study.find(kind, element_id)

    def every(self, kind: type[E], listed_in: str) -> list[E]:
        found = {element.key: element for element in getattr(self._study, listed_in)} | self._changed
        return [element for key, element in found.items() if isinstance(element, kind) and key not in self._removed]

    def put(self, *elements: Element, cuts_loose: bool = False) -> None:
        for element in elements:
            self._changed[element.key] = element
            if (
                self._names is not None
                and element.space == "node"
                and element.id not in self._names[_plain(element.title)]
            ):
                self._names[_plain(element.title)].append(element.id)
        self._cuts_loose |= cuts_loose

    def remove(self, key: Key) -> None:
        self._changed.pop(key, None)
        self._removed.add(key)

    def order(self, listed_in: str) -> list[str]:
        """The ids in one of the study's lists, to be rearranged in place."""
        if listed_in not in self._orders:
            self._orders[listed_in] = [element.id for element in getattr(self._study, listed_in)]
        return self._orders[listed_in]

    def fresh_id(self, space: str, name: str) -> str:
        if space not in self._taken:
            self._taken[space] = ids_in(self._study, space)
        found = fresh_id(name, self._taken[space], space)
        self._taken[space].add(found)
        return found

    def new(self, kind: type[E], name: str, **fields: Any) -> E:
        return kind.made({"id": self.fresh_id(kind.space, name), "name": name, **fields})

    def number(self, text: str, unit: str, place: str = "") -> float | None:
        value, understood = read_quantity(text, unit, place, self._study.economics.currency)
        self.told += [understood] if understood else []
        return value

    def parameter_for(self, held: str | None, ref: Ref, value: float | None, name: str, stem: str) -> str | None:
        """Store a number in a field's parameter, making one if need be. Gives what the field is then to hold."""
        parameter = self.find(Parameter, held) if held else None
        if value is None and not (parameter and (ref.required or parameter.has_source)):
            return None
        if parameter is None:
            parameter = Parameter(id=self.fresh_id("parameter", stem), name=name, unit=self._study.unit_of(ref))
        self.put(parameter.with_best(value))
        return parameter.id

    def with_number(self, element: E, field: str, value: float | None) -> E:
        ref = marked_fields(type(element))[field]
        name, stem = f"{element.title}: {ref.label}", f"{element.id[:18]} {field}"
        return element.changed(**{field: self.parameter_for(getattr(element, field), ref, value, name, stem)})
