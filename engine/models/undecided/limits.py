"""The alternatives that cannot be left undecided, because they can change how other parts of the model are read."""

from collections.abc import Iterable, Iterator

from ...study.bow_ties import BowTie
from ...study.fault_trees import Gate
from ...study.holders import Address
from ...study.records import Key
from ..compared import compared_in
from ..compiled import CompiledStudy
from ..independence import Party, Reliance
from ..trees.base import TreeModel
from .presence import Presence, Terms


class MustBeBuilt(Exception):
    """No BowknotError, as nothing is wrong with the study."""

    def __init__(self, alternatives: Iterable[str]) -> None:
        self.alternatives = set(alternatives)


def _optional(presence: Presence, keys: Iterable[Key]) -> Iterator[tuple[Key, Key, Terms]]:
    """Each owner, a part of it that can be left out, and on what terms. A bow-tie stands for its barriers."""
    for key in keys:
        owner = presence.study.index.elements[key]
        found = [(need, presence.of_member(key, need)) for need in presence.study.index.needs[key]]
        if isinstance(owner, BowTie):
            found += [(key, presence.of_barrier(key, barrier.id)) for barrier in owner.barriers]
        yield from ((key, part, terms) for part, terms in found if terms.vary)


def _parts_behind(party: Party) -> set[Address]:
    """A bow-tie's barrier is among its own parts, but is no event of the logic."""
    return {part for part in party.reliance.parts if part != party.address or part[0] != "barrier"}


def _could_tip(presence: Presence, part: Key, own: Party, other: Party) -> bool:
    """Whether this part, behind the one, has a bearing on its independence of the other."""
    below = Reliance.of(presence.study, "", {}, [part])
    is_all_logic = all(party.logic.issuperset(_parts_behind(party)) for party in (own, other))
    shares_parts = not below.parts.keys().isdisjoint(other.reliance.parts)
    return bool(below.tags.keys() & other.reliance.tags.keys()) or (shares_parts and not is_all_logic)


def _always_dependent(presence: Presence, first: Party, second: Party) -> bool:
    """In a LOPA, one event or gate that is behind both for good settles it."""
    index = presence.study.index

    def fixed_needs(key: Key) -> list[Key]:
        is_open = key[0] == "model" and isinstance(index.elements[key], BowTie)
        return [need for need in index.needs[key] if not (is_open or presence.of_member(key, need).vary)]

    ours, theirs = (set(index.below(one.reliance.starts, needs=fixed_needs)) for one in (first, second))
    shared = (key in first.reliance.parts or isinstance(index.elements[key], Gate) for key in ours & theirs)
    return not (first.logic or second.logic) and any(shared)


def _near_a_gap(compiled: CompiledStudy, presence: Presence, model_id: str) -> Iterator[str]:
    """With all parts in it the model may have no result, though it has one with some."""
    index = compiled.study.index
    if gaps := {gap.element for gap in compiled.gaps(model_id) if gap.element}:
        unsound = set(index.below(gaps))
        yield from (one.id for one in presence.undecided for entry in one.forced if ("node", entry.node) in unsound)
        for owner, part, terms in _optional(presence, compiled.needs(model_id)):
            if owner in unsound or not gaps.isdisjoint(index.behind([part])):
                yield from terms.alternatives


def _changing_credit(compiled: CompiledStudy, presence: Presence, model_id: str) -> Iterator[str]:
    """A safeguard's own presence is followed. What lies behind it is not."""
    keys = compiled.needs(model_id)
    optional = list(_optional(presence, keys))
    for first, second in compared_in(compiled, keys) if optional else ():
        if first.reliance.shared_with(second.reliance) and not _always_dependent(presence, first, second):
            for own, other in ((first, second), (second, first)):
                behind = set(compiled.study.index.below(own.reliance.starts))
                for owner, part, terms in optional:
                    if owner in behind and _could_tip(presence, part, own, other):
                        yield from terms.alternatives


def _changing_starts(compiled: CompiledStudy, presence: Presence, model_id: str) -> Iterator[str]:
    keys = compiled.needs(model_id)
    trees = [tree for space, name in keys if space == "model" and isinstance(tree := compiled.models[name], TreeModel)]
    for gate in (gate for key in keys if isinstance(gate := compiled.study.index.elements[key], Gate)):
        inputs = {name: terms for _, (_, name), terms in _optional(presence, [gate.key])}
        if inputs and not all(tree.starts.hold_without(gate, set(inputs)) for tree in trees):
            yield from (name for terms in inputs.values() for name in terms.alternatives)
        elif gate.threat in inputs:
            yield from inputs[gate.threat].alternatives


def beyond_limits(compiled: CompiledStudy, presence: Presence, model_id: str) -> set[str]:
    finders = (_near_a_gap, _changing_credit, _changing_starts)
    return next(filter(None, (set(find(compiled, presence, model_id)) for find in finders)), set())
