"""Which layers, barriers, causes and threats are one and the same, from their names."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from ..study.bow_ties import BowTie
from ..study.equipped import SAME_BARRIER, TagKey
from ..study.fault_trees import Event
from ..study.holders import Address
from ..study.lines import lines_of
from ..study.lopa import Cause, Layer
from ..study.meeting import meetings
from ..study.register import Registered, Use
from ..study.schema import Study
from .equipment import Holders, relying_on
from .likeness import are_alike, marks_in
from .words import plain_words


def is_one_barrier(namesakes: Sequence[Sequence[Use]]) -> bool:
    """From the uses of each barrier that has one name: whether they are just one LOPA's layer and one bow-tie's."""
    return sorted(isinstance(uses[0].holder, Layer) for uses in namesakes) == [False, True]


def suggest_namesakes(study: Study, holders: Holders, newly_named: Collection[Address]) -> None:
    _part_the_renamed(study, holders, newly_named)
    for pair in _listed_twice(study, newly_named):
        _join(holders, [use.address for barrier in pair for use in barrier.uses])
    named: dict[str, list[Sequence[Use]]] = defaultdict(list)
    for barrier in study.barriers:
        for title in dict.fromkeys(plain_words(use.title) for use in barrier.uses):
            named[title].append(barrier.uses)
    for namesakes in named.values():
        addresses = [use.address for uses in namesakes for use in uses]
        if len(namesakes) > 1 and any(address in newly_named for address in addresses):
            if is_one_barrier(namesakes):
                _join(holders, addresses)
            _share_equipment(holders, addresses)
    _join_causes_and_threats(study, holders, newly_named)


def _part_the_renamed(study: Study, holders: Holders, newly_named: Collection[Address]) -> None:
    """What was only taken for another because of its name is a barrier of its own under a new one."""
    for barrier in study.barriers:
        for use in barrier.uses:
            if use.address in newly_named and use.holder.is_unconfirmed(SAME_BARRIER):
                others = (other for other in barrier.uses if other.identity != use.identity)
                if not any(are_alike(other.title, use.title) for other in others):
                    holders[use.address] = holders[use.address].changed(one_with="").confirming([SAME_BARRIER])


def _listed_twice(study: Study, newly_named: Collection[Address]) -> Iterator[tuple[Registered, Registered]]:
    """Two with like names that would both be credited against one cause."""
    new = {barrier.id for barrier in study.barriers if any(use.address in newly_named for use in barrier.uses)}
    for ours, theirs in meetings(study) if new else ():
        by_marks: dict[frozenset[TagKey], list[Registered]] = defaultdict(list)
        for barrier in theirs:
            by_marks[marks_in(barrier.title)].append(barrier)
        for first in ours:
            for second in by_marks[marks_in(first.title)]:
                if first is not second and {first.id, second.id} & new and _have_like_names(first, second):
                    yield first, second


def _have_like_names(first: Registered, second: Registered) -> bool:
    """Ids that stand in for names were not chosen to say what a thing is."""
    is_named = first.uses[0].holder.name and second.uses[0].holder.name
    return are_alike(first.title, second.title) if is_named else False


def _join(holders: Holders, addresses: Sequence[Address], as_barriers: bool = True) -> None:
    word = next((holders[address].one_with for address in addresses if holders[address].one_with), None)
    word = word or ":".join(addresses[0])
    for address in dict.fromkeys(addresses):
        holder = holders[address]
        if holder.one_with != word:
            marks = dict.fromkeys((*holder.unconfirmed, SAME_BARRIER)) if as_barriers else holder.unconfirmed
            holders[address] = holder.changed(one_with=word, unconfirmed=tuple(marks))


def _share_equipment(holders: Holders, addresses: Sequence[Address]) -> None:
    """A bow-tie's barrier may rely on what its namesake in a LOPA does, even if it is another of that kind."""
    layers = [holders[address] for address in dict.fromkeys(addresses) if address[0] == "layer"]
    for address in (address for address in dict.fromkeys(addresses) if address[0] != "layer"):
        others = (layer for layer in layers if not layer.one_with or layer.one_with != holders[address].one_with)
        for tag in [tag for layer in others for tag in layer.equipment]:
            holders[address] = relying_on(holders[address], tag)


def _join_causes_and_threats(study: Study, holders: Holders, newly_named: Collection[Address]) -> None:
    bow_ties = study.models_of(BowTie)
    threats = {line.threat.id for model in bow_ties for line in lines_of(study, model)}
    threats.update(model.initiator or "" for model in bow_ties)
    named: dict[str, list[Address]] = defaultdict(list)
    for address, holder in holders.items():
        if holder.name and (isinstance(holder, Cause) or (isinstance(holder, Event) and holder.id in threats)):
            named[plain_words(holder.name)].append(address)
    for addresses in named.values():
        if {address[0] for address in addresses} == {"cause", "node"} and any(a in newly_named for a in addresses):
            _join(holders, addresses, as_barriers=False)
