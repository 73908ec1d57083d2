"""The elements of a study that is being changed, with their uses kept up to date one element at a time."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache, cached_property
from itertools import chain, count

from ..study.contents import LISTS, Finder
from ..study.records import Element, Key, References, Use, references
from ..study.schema import Study
from .journal import Journal


@cache
def list_of(kind: type[Element]) -> str:
    """The name of the study's list that holds this kind of element."""
    return next(name for name, held in LISTS.items() if issubclass(kind, held))


def _uses_by(element: Element | None) -> dict[Key, list[Use]]:
    uses: dict[Key, list[Use]] = defaultdict(list)
    for ref, target in references(element) if element else ():
        if element and target:
            uses[ref.space, target].append((element, ref))
    return uses


class WorkingIndex(References):
    """Starts as a study's index. It does not follow the uses of measures."""

    def __init__(self, study: Study, journal: Journal) -> None:
        self._start, self._journal = study.index, journal
        self.elements = dict(study.index.elements)
        self._uses: dict[Key, dict[Key, list[Use]]] = {}

    def _uses_by_user(self, key: Key) -> dict[Key, list[Use]]:
        if key not in self._uses:
            by_user = self._uses[key] = {}
            for use in self._start.uses(key):
                by_user.setdefault(use[0].key, []).append(use)
        return self._uses[key]

    def uses(self, key: Key) -> Iterable[Use]:
        return chain.from_iterable(self._uses_by_user(key).values())

    def store(self, key: Key, element: Element | None) -> None:
        """Add or replace an element, or with None delete it."""
        uses = _uses_by(element)
        for target in _uses_by(self.elements.get(key)).keys() - uses.keys():
            self._journal.discard(self._uses_by_user(target), key)
        for target, own in uses.items():
            self._journal.set(self._uses_by_user(target), key, own)
        if element:
            self._journal.set(self.elements, key, element)
        else:
            self._journal.discard(self.elements, key)


class WorkingStudy(Finder):
    def __init__(self, start: Study, journal: Journal) -> None:
        self.start, self.name, self._journal = start, start.name, journal
        self._index = WorkingIndex(start, journal)
        self.positions = dict(zip(start.index.elements, count(), strict=False))
        """Sorting by these gives the order within each of the study's lists."""
        self._next_position = count(len(self.positions))

    @property
    def index(self) -> WorkingIndex:
        return self._index

    def elements(self) -> Iterator[Element]:
        return iter(self.in_order(self.index.elements.values()))

    def in_order(self, elements: Iterable[Element]) -> list[Element]:
        return sorted(elements, key=lambda element: self.positions[element.key])

    def put_last(self, key: Key) -> None:
        self._journal.set(self.positions, key, next(self._next_position))

    @cached_property
    def named_in_settings(self) -> set[Key]:
        settings = (setting for _, setting in self.start.settings())
        return {(ref.space, target) for setting in settings for ref, target in references(setting) if target}

    @cached_property
    def money_values(self) -> list[tuple[Key, Key]]:
        """Each measure whose money value is a parameter, with that parameter."""
        return [
            (("measure", valuation.measure), ("parameter", valuation.money))
            for valuation in self.start.economics.valuations
            if isinstance(valuation.money, str)
        ]

    @cached_property
    def valued_by(self) -> dict[Key, list[Key]]:
        """For each parameter that is a money value, the measures that it values."""
        measures: dict[Key, list[Key]] = {}
        for measure, parameter in self.money_values:
            measures.setdefault(parameter, []).append(measure)
        return measures
