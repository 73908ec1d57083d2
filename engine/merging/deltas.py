"""The smallest steps from my study to theirs, and who is behind each."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, Literal

from ..study.bow_ties import Barrier, Category, EndEvent
from ..study.care import Care
from ..study.contents import LISTS, Contents
from ..study.criteria import Criterion, Economics, RiskMatrix
from ..study.hazop import Action
from ..study.laws import AnyLaw
from ..study.records import Element, Record
from ..study.schema import Study
from .members import Member, by_identity, interleaved, is_positional

_MERGED_BY_FIELD = (
    Contents | Element | AnyLaw | Barrier | EndEvent | Category | Care | Economics | RiskMatrix | Action | Criterion
)
"""Any other record, such as a distribution or a comment, means something only as a whole."""


class Mark(Enum):
    ABSENT = auto()
    """In place of a value: the list has no such member."""
    ORDER = auto()
    """As a path's last step: the order of the members that both lists have."""


Step = str | Member | Mark
Author = Literal["mine", "theirs", "both"]


@dataclass(frozen=True)
class Delta:
    """One value, member or order in which the two studies differ."""

    path: tuple[Step, ...]
    base: Any
    """What it was in the version that both came from."""
    mine: Any
    theirs: Any
    owners: tuple[tuple[Record, Record], ...]
    """The records that the path leads through, from the study down, each as I have it and as they have it."""

    @property
    def author(self) -> Author:
        if self.base == self.mine:
            return "theirs"
        return "mine" if self.base == self.theirs else "both"

    @property
    def field(self) -> str:
        """The field that holds the value, or the list."""
        return next(step for step in reversed(self.path) if isinstance(step, str))

    @property
    def is_member(self) -> bool:
        return isinstance(self.path[-1], Member)

    @property
    def is_order(self) -> bool:
        return self.path[-1] is Mark.ORDER

    @property
    def is_whole_element(self) -> bool:
        return len(self.path) == 2 and self.is_member and self.field in LISTS

    @property
    def values(self) -> list[Any]:
        """Mine and theirs, where there is one."""
        return [value for value in (self.mine, self.theirs) if value is not Mark.ABSENT and value is not None]


def deltas_between(base: Study, mine: Study, theirs: Study) -> list[Delta]:
    return list(_compare(Delta((), base, mine, theirs, ())))


def _compare(whole: Delta) -> Iterator[Delta]:
    mine, theirs = whole.mine, whole.theirs
    if mine is theirs or mine == theirs:
        return
    if type(mine) is type(theirs) and isinstance(mine, _MERGED_BY_FIELD):
        yield from _compare_fields(whole)
    elif isinstance(mine, tuple) and not _is_one_value(whole):
        yield from _compare_members(whole)
    else:
        yield whole


def _is_one_value(whole: Delta) -> bool:
    owner = whole.owners[-1][0]
    return isinstance(owner, RiskMatrix) or is_positional(owner, whole.field)


def _compare_fields(whole: Delta) -> Iterator[Delta]:
    kind, base = type(whole.mine), whole.base
    if base is None and kind is Care:
        # A barrier has no record of its care until something is typed in it.
        base = Care()
    owners = (*whole.owners, (whole.mine, whole.theirs))
    for field in kind.model_fields:
        if field != "came_from":
            was = getattr(base, field) if type(base) is kind else Mark.ABSENT
            yield from _compare(
                Delta((*whole.path, field), was, getattr(whole.mine, field), getattr(whole.theirs, field), owners)
            )


def _compare_members(whole: Delta) -> Iterator[Delta]:
    has_base = isinstance(whole.base, tuple)
    base, mine, theirs = map(by_identity, (whole.base if has_base else (), whole.mine, whole.theirs))
    for member in interleaved(theirs, mine):
        was, own, other = (listed.get(member, Mark.ABSENT) for listed in (base, mine, theirs))
        # Where both have made the list from nothing, neither's members are an addition to the other's.
        yield from _compare(Delta((*whole.path, member), was if has_base else None, own, other, whole.owners))
    my_order, their_order = (
        tuple(key for key in own if key in other) for own, other in ((mine, theirs), (theirs, mine))
    )
    if my_order != their_order:
        unmoved = [order for order in (my_order, their_order) if _agrees_with(order, base)]
        # If neither has moved anything, both have only put the same new members in other places. Mine stay there.
        was = unmoved[-1] if unmoved else Mark.ABSENT
        yield Delta((*whole.path, Mark.ORDER), was, my_order, their_order, whole.owners)


def _agrees_with(order: tuple[Member, ...], base: dict[Member, Any]) -> bool:
    """Tell whether the members that the base has too stand in the order that they have there."""
    listed = set(order)
    return [member for member in order if member in base] == [member for member in base if member in listed]


def with_deltas(mine: Study, theirs: Study, taken: Iterable[Delta]) -> Study:
    """Give my study with their side of these deltas. It is validated like any other."""
    return _merged(mine, theirs, [delta.path for delta in taken])


def _merged(mine: Any, theirs: Any, paths: list[tuple[Step, ...]]) -> Any:
    if not paths:
        return mine
    if paths == [()]:
        return theirs
    below: dict[Any, list[tuple[Step, ...]]] = defaultdict(list)
    for first, *rest in paths:
        below[first].append(tuple(rest))
    if isinstance(mine, Record):
        # Not `changed`, with which a gate would quietly drop what no longer fits it.
        fields = {
            name: _merged(getattr(mine, name), getattr(theirs, name), below[name]) for name in type(mine).model_fields
        }
        return mine.made(fields, getattr(mine, "place", ""))
    own, other = by_identity(mine), by_identity(theirs)
    order = interleaved(other, own) if Mark.ORDER in below else interleaved(own, other)
    members = (_merged(own.get(key, Mark.ABSENT), other.get(key, Mark.ABSENT), below[key]) for key in order)
    return tuple(member for member in members if member is not Mark.ABSENT)
