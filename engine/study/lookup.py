"""Finding elements by their ids, in a study or in one that is being changed."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, TypeVar

from .errors import BowknotError
from .fault_trees import Event, Gate
from .index import References
from .parameters import Parameter
from .records import Element

E = TypeVar("E", bound=Element)


class Lookup:
    """All that an element may ask about the others when it looks for its own faults."""

    if TYPE_CHECKING:
        # Hidden from pydantic, which would take them for fields of a study.
        name: str

        @property
        def index(self) -> References: ...

    def elements(self) -> Iterator[Element]:
        raise NotImplementedError

    def find(self, kind: type[E], element_id: str | None) -> E:
        """The element of this type with this id."""
        element = self.index.elements.get((kind.space, element_id or ""))
        if not isinstance(element, kind):
            raise self.lacks(kind.noun, element_id, [other.id for other in self.elements() if isinstance(other, kind)])
        return element

    def lacks(self, noun: str, wanted: str | None, known: list[str]) -> BowknotError:
        """The error for asking for an id that the study does not have."""
        listed = ", ".join(known[:12]) + (", …" if len(known) > 12 else "")
        return BowknotError(f'Study "{self.name}"', f'there is no {noun} "{wanted}"', f"It has: {listed or 'none'}.")

    def each(self, kind: type[E], element_ids: Iterable[str]) -> list[E]:
        return [self.find(kind, element_id) for element_id in element_ids]

    def parameter(self, parameter_id: str | None) -> Parameter:
        return self.find(Parameter, parameter_id)

    def event(self, event_id: str | None) -> Event:
        return self.find(Event, event_id)

    def node(self, node_id: str | None) -> Event | Gate:
        element = self.index.elements.get(("node", node_id or ""))
        return element if isinstance(element, Gate) else self.event(node_id)
