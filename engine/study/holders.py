"""Finding and replacing all that can rely on equipment: causes, layers, groups, events, gates and barriers."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from .bow_ties import Barrier, BowTie
from .contents import Contents
from .fault_trees import Event, Gate
from .lopa import Cause, Layer, VotedGroup
from .records import Element

Holder = Cause | Layer | VotedGroup | Event | Gate | Barrier
Address = tuple[str, ...]
"""An element's key, or "barrier" with its bow-tie's id and its own."""


def barrier_address(model: Element, barrier: Barrier) -> Address:
    return "barrier", model.id, barrier.id


def holders_among(elements: Iterable[Element]) -> Iterator[tuple[Address, Holder]]:
    for element in elements:
        if isinstance(element, BowTie):
            yield from ((barrier_address(element, barrier), barrier) for barrier in element.barriers)
        elif isinstance(element, Cause | Layer | VotedGroup | Event | Gate):
            yield element.key, element


def replacing_holders(study: Contents, replacements: Mapping[Address, Holder]) -> dict[str, Any]:
    """The study's lists with these in place of those at their addresses."""
    bow_ties = {address[1] for address in replacements if address[0] == "barrier"}

    def replaced(element: Element) -> Any:
        if isinstance(element, BowTie) and element.id in bow_ties:
            barriers = (replacements.get(barrier_address(element, barrier), barrier) for barrier in element.barriers)
            return element.changed(barriers=tuple(barriers))
        return replacements.get(element.key, element)

    lists = ("causes", "layers", "voted_groups", "events", "gates", "models")
    return {name: tuple(map(replaced, getattr(study, name))) for name in lists}


def twins(study: Contents) -> dict[str, dict[Address, Holder]]:
    """Those that are one and the same, by the word that they have for it."""
    found: dict[str, dict[Address, Holder]] = {}
    for address, holder in holders_among(study.elements()):
        if holder.one_with:
            found.setdefault(holder.one_with, {})[address] = holder
    return found
