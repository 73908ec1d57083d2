"""A study while many of its elements change. Each change costs what it touches, and the whole is validated once.

Changes wait until `settle`, which gives them their knock-on effects and checks just the elements concerned. Within
`trial`, an error takes them back. Asking for `study` validates everything, and so must not be done once a row.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from typing import Any

from ..study import validation
from ..study.contents import LISTS
from ..study.errors import BowknotError
from ..study.fault_trees import Event
from ..study.laws import AnyLaw
from ..study.parameters import Parameter
from ..study.records import Element, Key, Ref, Retarget, marked_fields, nested_fields, references, retargeted_field
from ..study.schema import Study
from ..suggest import suggested
from ..suggest.availability import with_availability
from ..suggest.money import with_small_capitals_as_extra
from ..suggest.words import plain_words
from .ids import FreshIds
from .journal import Journal, Listing
from .knock_on import measures_of, with_followers, with_leavers
from .one_chance import keeping_one_chance
from .working import WorkingStudy, list_of

Edit = Callable[[Study], Study]


class StudyDraft:
    def __init__(self, study: Study) -> None:
        self.journal = Journal()
        self._kept: dict[Hashable, Any] = {}
        self._start_from(study)

    def _start_from(self, study: Study) -> None:
        self.settled = WorkingStudy(study, self.journal)
        """The elements as of the last `settle`, without what `link` and `unlink` have done to their lists."""
        self._waiting: dict[Key, Element] = {}
        self._removed: dict[Key, None] = {}
        self._reserved: dict[Key, None] = {}
        self._gone: dict[Key, bool] = {}
        """All that has been deleted, and whether something still refers to it, so that its id is not free."""
        self._lists: dict[Key, dict[str, Listing[Any]]] = {}
        self._spare_lists: dict[tuple[Key, str], tuple[object, Listing[Any]]] = {}
        """Those of failed trials, each with what it was built from, so that the next trial need not build it again."""
        self._orders: dict[str, Listing[str]] = {}
        self._deferred: dict[Hashable, Edit] = {}
        self._is_changed = self._cuts_loose = False
        self._ids: dict[tuple[str, ...], FreshIds] = {}
        self._names: dict[str, dict[str, dict[Key, None]]] = {}
        """By space and name, the elements that have it or have had it."""
        self._from_names: dict[str, dict[Hashable, Any]] = defaultdict(dict)
        self._owners: dict[Key, dict[Key, None]] = {}
        """For each element, those that list it or have listed it."""

    @property
    def settings(self) -> Study:
        """The study without the changes to its elements, for what is no element."""
        return self.settled.start

    @property
    def study(self) -> Study:
        """The validated study with all that has been changed so far."""
        self.validate()
        return self.settings

    def validate(self) -> None:
        """Validate the whole study, suggest what its new text means, and go on from that."""
        if self._is_changed or self._orders or self._deferred:
            study = self._assembled() if self._is_changed or self._orders else self.settings
            if self._cuts_loose:
                study = without_loose_nodes(self.settings, study)
            for edit in self._deferred.values():
                study = edit(study)
            for follow_up in (suggested, with_availability, with_one_chance, with_small_capitals_as_extra):
                study = follow_up(self.settings, study)
            self._start_from(study)

    def _assembled(self) -> Study:
        changed = self._waiting | {key: owner for key in self._lists if (owner := self.element(key))}
        incoming = with_followers(self.settled, changed.values())
        gone = with_leavers(self.settled, incoming, self._removed)
        gone |= self._gone.keys() - incoming.keys() - measures_of(incoming.values())
        lists: dict[str, list[Element]] = {name: [] for name in LISTS}
        for element in self.settled.in_order((self.settled.index.elements | incoming).values()):
            if element.key not in gone:
                lists[list_of(type(element))].append(element)
        for name, order in self._orders.items():
            places = {element_id: place for place, element_id in enumerate(order)}
            lists[name].sort(key=lambda element: places.get(element.id, len(places)))
        fields: dict[str, Any] = {name: tuple(elements) for name, elements in lists.items()}
        if gone:
            fields = retargeted_fields(self.settings, fields, _letting_go(gone.__contains__))
        return self.settings.changed(**fields)

    def apply(self, edit: Edit) -> None:
        """Make an edit that needs the whole study."""
        self._start_from(edit(self.study))

    def defer(self, name: Hashable, edit: Edit) -> None:
        """Make an edit that needs the whole study when that is next asked for, once for all that go by this name."""
        self.journal.set(self._deferred, name, edit)

    def kept[T](self, name: Hashable, build: Callable[[], T]) -> T:
        """Something that is built once for this draft. Change it through `journal`, so that a trial can undo that."""
        if name not in self._kept:
            self._kept[name] = build()
        return self._kept[name]

    def from_names[T](self, space: str, name: Hashable, build: Callable[[], T]) -> T:
        """Something that is built from the names in a space, and built again only once they have changed."""
        if name not in self._from_names[space]:
            self._from_names[space][name] = build()
        return self._from_names[space][name]

    @contextmanager
    def trial(self) -> Iterator[None]:
        """Settle the block's changes. If the block or that raises, the draft is as it was before."""
        before = dict(vars(self))
        with self.journal.trial():
            try:
                yield
                self.settle()
            except Exception:
                # The block may have replaced whole containers, and the journal undoes changes within the old ones.
                vars(self).update(before)
                raise

    def settle(self) -> None:
        """Take in the waiting changes, and raise for the faults of the elements that they concern.

        Faults that only the whole study shows, such as a cycle, are raised by `study`.
        """
        incoming = with_followers(self.settled, self._waiting.values())
        gone = with_leavers(self.settled, incoming, self._removed)
        for key in (*incoming, *measures_of(incoming.values())) if self._gone else ():
            self.journal.discard(self._gone, key)
        if gone or self._gone:
            letting_go = _letting_go(lambda key: key in gone or key in self._gone)
            incoming = {key: retargeted_field(element, letting_go) for key, element in incoming.items()}
        for key, element in incoming.items():
            self.settled.index.store(key, element)
        for key in gone:
            self._delete(key)
        for key in gone:
            self.journal.set(self._gone, key, self._is_referred_to(key))
        unused = (*self._reserved, *gone)
        self._waiting, self._removed, self._reserved = {}, {}, {}
        for key in unused:
            self._release(key)
        self.check(incoming.values())

    def check(self, elements: Iterable[Element]) -> None:
        if problems := list(dict.fromkeys(validation.faults_among(self.settled, self.settled.in_order(elements)))):
            raise BowknotError.of(problems)

    def _delete(self, key: Key) -> None:
        if element := self.settled.index.elements.get(key):
            self.settled.index.store(key, None)
            self.journal.discard(self._lists, key)
            if order := self._orders.get(list_of(type(element))):
                order.discard(element.id)

    def _is_referred_to(self, key: Key) -> bool:
        def has_let_go(user: Element, ref: Ref) -> bool:
            lists = self._lists.get(user.key, {}).items()
            return any(marked_fields(type(user)).get(field) is ref and key[1] not in held for field, held in lists)

        uses = self.settled.index.uses(key)
        return key in self.settled.named_in_settings or not all(has_let_go(user, ref) for user, ref in uses)

    def outline(self, key: Key) -> Element | None:
        """An element whose lists may be out of date. Unlike `element`, it takes no longer for a long list."""
        return self._waiting.get(key) or self.settled.index.elements.get(key)

    def element(self, key: Key) -> Element | None:
        outline, lists = self.outline(key), self._lists.get(key, {})
        changes = {field: held for field in lists if (held := tuple(lists[field])) != getattr(outline, field)}
        return outline.changed(**changes) if outline and changes else outline

    def find[E: Element](self, kind: type[E], element_id: str | None) -> E:
        element = self.element((kind.space, element_id or ""))
        return element if isinstance(element, kind) else self.settled.find(kind, element_id)

    def find_outline[E: Element](self, kind: type[E], element_id: str | None) -> E:
        outline = self.outline((kind.space, element_id or ""))
        return outline if isinstance(outline, kind) else self.settled.find(kind, element_id)

    def outlines(self, space: str) -> list[Element]:
        elements = (self.settled.index.elements | self._waiting).items()
        return self.settled.in_order(held for key, held in elements if key[0] == space and key not in self._removed)

    def named(self, space: str, name: str) -> list[Element]:
        """The outlines of the elements that have this title, whatever its case and spacing, in the study's order."""
        if space not in self._names:
            self._names[space] = defaultdict(dict)
            for element in self.outlines(space):
                self._note_name(element)
        words = plain_words(name)
        once_named = (self.outline(key) for key in self._names[space].get(words, ()) if key not in self._removed)
        return self.settled.in_order(held for held in once_named if held and plain_words(held.title) == words)

    def put(self, *elements: Element, cuts_loose: bool = False) -> None:
        """Add elements, or replace those with the same ids. `cuts_loose` deletes what no model needs any more."""
        for element in elements:
            self._store(element)
            self.journal.discard(self._lists, element.key)
        self._is_changed, self._cuts_loose = True, self._cuts_loose or cuts_loose

    def change(self, outline: Element, **changes: Any) -> None:
        """Replace some of an element's fields, other than its lists."""
        self._store(outline.changed(**changes))
        self._is_changed = True

    def _store(self, element: Element) -> None:
        key, old = element.key, self.outline(element.key)
        if old is None or list_of(type(old)) != list_of(type(element)):
            self.settled.put_last(key)
            self.journal.on_undo(partial(self._release, key))
        if old is None or old.title != element.title:
            self._note_name(element)
            self.journal.on_undo(partial(self._note_name, old or element))
        for ref, target in references(element) if element.space != "parameter" else ():
            if target and ref.space != "parameter":
                self.journal.set(self._possible_owners((ref.space, target)), key, None)
        self.journal.set(self._waiting, key, element)

    def _note_name(self, element: Element) -> None:
        self._from_names[element.space].clear()
        if element.space in self._names:
            self._names[element.space][plain_words(element.title)][element.key] = None

    def remove(self, *keys: Key, cuts_loose: bool = False) -> None:
        for key in keys:
            if outline := self.outline(key):
                self.journal.on_undo(partial(self._note_name, outline))
            self.journal.discard(self._waiting, key)
            self.journal.discard(self._lists, key)
            self.journal.set(self._removed, key, None)
            self._from_names[key[0]].clear()
        self._is_changed, self._cuts_loose = True, self._cuts_loose or cuts_loose

    def members(self, owner: Key, field: str) -> Listing[Any]:
        """What one of an element's lists holds now. Change it with `link` and `unlink`."""
        if owner not in self._lists:
            self.journal.set(self._lists, owner, {})
        if field not in self._lists[owner]:
            held, spare = getattr(self.outline(owner), field), self._spare_lists.pop((owner, field), None)
            listing = spare[1] if spare and spare[0] is held else Listing(held, self.journal)
            self.journal.set(self._lists[owner], field, listing)
            self.journal.on_undo(partial(self._spare_lists.__setitem__, (owner, field), (held, listing)))
        return self._lists[owner][field]

    def link(self, owner: Key, field: str, member: Hashable, before: Hashable | None = None) -> None:
        """Move or add a member in one of an element's lists, before another or else at the end."""
        self.members(owner, field).place(member, before)
        self._is_changed = True
        if (outline := self.outline(owner)) and isinstance(member, str):
            self.journal.set(self._possible_owners((marked_fields(type(outline))[field].space, member)), owner, None)

    def unlink(self, owner: Key, field: str, member: Hashable, cuts_loose: bool = False) -> None:
        self.members(owner, field).discard(member)
        self._is_changed, self._cuts_loose = True, self._cuts_loose or cuts_loose

    def _possible_owners(self, key: Key) -> dict[Key, None]:
        if key not in self._owners:
            self._owners[key] = {user.key: None for user, _ in self.settings.index.uses(key)}
        return self._owners[key]

    def owners(self, key: Key) -> list[Element]:
        """The outlines of the elements that list this one, in the study's order. Parameters are left out."""
        possible, found = self._possible_owners(key), []
        for owner in list(possible):
            if (outline := self.outline(owner)) and self._names_directly(outline, key):
                found.append(outline)
            else:
                self.journal.discard(possible, owner)
        return self.settled.in_order(found)

    def _names_directly(self, owner: Element, key: Key) -> bool:
        held = {
            field: getattr(owner, field) for field, ref in marked_fields(type(owner)).items() if ref.space == key[0]
        }
        return any(
            key[1] in self.members(owner.key, field) if isinstance(value, tuple) else key[1] == value
            for field, value in held.items()
        )

    def order(self, listed_in: str) -> Listing[str]:
        """The ids in one of the study's lists, to be rearranged in place."""
        if listed_in not in self._orders:
            listed = (held.id for held in getattr(self.settings, listed_in) if held.key not in self._gone)
            self._orders[listed_in] = Listing(listed, self.journal)
        return self._orders[listed_in]

    def fresh_id(self, space: str, name: str, fallback: str = "", also_in: tuple[str, ...] = ()) -> str:
        """An id that is free in this space and those others. It stays reserved until the next `settle`."""
        spaces = (space, *also_in)
        if spaces not in self._ids:
            self._ids[spaces] = FreshIds(lambda wanted: any(self._is_taken((within, wanted)) for within in spaces))
        return self._reserve(space, self._ids[spaces].free(name, fallback or space))

    def own_id(self, space: str, wanted: str) -> str:
        """The wanted id as it is written if that is free, and otherwise one that is made from it."""
        return self.fresh_id(space, wanted, "item") if self._is_taken((space, wanted)) else self._reserve(space, wanted)

    def _reserve(self, space: str, element_id: str) -> str:
        self.journal.set(self._reserved, (space, element_id), None)
        self.journal.on_undo(partial(self._release, (space, element_id)))
        return element_id

    def _is_taken(self, key: Key) -> bool:
        is_measure = key[0] == "model" and key[1] in self.settings.index.measures
        return is_measure or key in self._reserved or self.outline(key) is not None or self._gone.get(key, False)

    def _release(self, key: Key) -> None:
        for spaces, ids in self._ids.items():
            if key[0] in spaces:
                ids.release(key[1])

    def new[E: Element](self, kind: type[E], name: str, **fields: Any) -> E:
        """A new element with a free id. It still has to be `put`."""
        return kind.made({"id": self.fresh_id(kind.space, name), "name": name, **fields})

    def number_for(self, element: Element, field: str, value: float | None) -> str | None:
        """Store a number in a field's parameter, making one if need be. Gives what the field is then to hold."""
        ref, held = marked_fields(type(element))[field], getattr(element, field)
        parameter = self.find(Parameter, held) if held else None
        if value is None and not (parameter and (ref.required or parameter.has_source)):
            return None
        if parameter is None:
            parameter = Parameter(
                id=self.fresh_id("parameter", f"{element.id[:18]} {field}"),
                name=f"{element.title}: {ref.label}",
                unit=self.settings.unit_of(ref),
            )
        self.put(parameter.with_best(value))
        return parameter.id

    def law_with(self, event: Event, law: AnyLaw, numbers: Mapping[str, float]) -> AnyLaw:
        """A law of this event with these values in its fields, making the parameters that it lacks."""
        for field, value in numbers.items():
            ref, held = marked_fields(type(law))[field], getattr(law, field)
            name = f"{event.title}: {ref.label}"
            parameter = (
                self.find(Parameter, held) if held else self.new(Parameter, name, unit=self.settings.unit_of(ref))
            )
            if not math.isclose(value, parameter.value or 0, rel_tol=1e-12) or parameter.value is None:
                self.put(parameter.with_best(value))
            law = law.changed(**{field: parameter.id})
        return law

    def with_growth(self, parameter: Parameter, growth: float | None) -> Parameter:
        """It still has to be `put`."""
        if not growth:
            return parameter.changed(growth=None)
        name = f"{parameter.title}: growth a year"
        rate = (
            self.find(Parameter, parameter.growth)
            if parameter.growth
            else self.new(Parameter, name, unit="fraction", for_decisions=True)
        )
        self.put(rate.with_best(growth))
        return parameter.changed(growth=rate.id)

    def with_numbers[E: Element](self, element: E, **numbers: float | None) -> E:
        """The element with these values in its number fields. It still has to be `put`."""
        return element.changed(**{field: self.number_for(element, field, value) for field, value in numbers.items()})


def _letting_go(is_gone: Callable[[Key], bool]) -> Retarget:
    return lambda space, target: None if is_gone((space, target)) else target


def retargeted_fields(study: Study, fields: dict[str, Any], retarget: Retarget) -> dict[str, Any]:
    return {name: retargeted_field(fields.get(name, getattr(study, name)), retarget) for name in nested_fields(Study)}


def drafted(study: Study, change: Callable[[StudyDraft], object]) -> Study:
    """The study after one change that is written for a draft."""
    draft = StudyDraft(study)
    change(draft)
    return draft.study


def with_one_chance(before: Study, after: Study) -> Study:
    changes = keeping_one_chance(before, after) if before.twins or after.twins else []
    if not changes:
        return after
    draft = StudyDraft(after)
    draft.put(*changes)
    return draft._assembled()


def without_loose_nodes(before: Study, after: Study) -> Study:
    """Drop the events, gates and other parts that an edit cut off from every model."""
    loose = (_in_models(before) - _in_models(after)) & set(after.index.elements)
    return drafted(after, lambda draft: draft.remove(*loose)) if loose else after


def _in_models(study: Study) -> set[Key]:
    below = study.index.below(model.key for model in study.models)
    return {key for key in below if key[0] not in ("parameter", "model", "scale")}
