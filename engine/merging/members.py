"""Telling the members of a list apart, so that two people can change different ones."""

from collections import Counter
from collections.abc import Collection, Hashable, Sequence
from typing import Any, NamedTuple

from ..study.alternatives import Override, Swap
from ..study.bow_ties import Consequence
from ..study.criteria import Criterion, Harm, Valuation
from ..study.fault_trees import CommonCauseGroup, Forced, Link
from ..study.hazop import Action
from ..study.parameters import Correlation
from ..study.records import Record

_IDENTIFYING_FIELDS: dict[type, tuple[str, ...]] = {
    Action: ("action",),
    Consequence: ("category",),
    Correlation: ("first", "second"),
    Criterion: ("measure", "name"),
    Forced: ("node",),
    Harm: ("measure",),
    Link: ("input",),
    Override: ("parameter",),
    Swap: ("model",),
    Valuation: ("measure",),
}
_POSITIONAL_LISTS = frozenset(("outcomes", "terms", "rules"))


class Member(NamedTuple):
    """A step into a list. `repeat` counts the earlier members that have the same identity."""

    identity: Hashable
    repeat: int


def is_positional(owner: Record, field: str) -> bool:
    """Tell whether a member's position in this list is its meaning, so that the list can only change as a whole."""
    return field in _POSITIONAL_LISTS or (isinstance(owner, CommonCauseGroup) and field == "factors")


def _identity(member: Any) -> Hashable:
    if fields := _IDENTIFYING_FIELDS.get(type(member)):
        return tuple(getattr(member, field) for field in fields)
    return getattr(member, "id", member)


def by_identity(members: Sequence[Any]) -> dict[Member, Any]:
    seen, found = Counter[Hashable](), {}
    for member in members:
        identity = _identity(member)
        found[Member(identity, seen[identity])] = member
        seen[identity] += 1
    return found


def interleaved(leading: Collection[Member], other: Collection[Member]) -> list[Member]:
    """Keep the leading order, and put each member that only the other list has before the one that follows it there."""
    before: dict[Member, list[Member]] = {}
    waiting: list[Member] = []
    for member in other:
        if member in leading:
            before[member], waiting = waiting, []
        else:
            waiting.append(member)
    return [placed for member in leading for placed in (*before.get(member, ()), member)] + waiting
