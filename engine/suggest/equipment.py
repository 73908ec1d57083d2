"""What causes, barriers and events rely on, from their names."""

import re
from collections import defaultdict
from collections.abc import Container, Iterable, Mapping
from itertools import combinations, product

from ..study.equipped import FIELD_MARKS, TagKey, tag_key, without_tags
from ..study.fault_trees import Event
from ..study.holders import Address, Holder
from ..study.lopa import Cause
from .numbered import Numbered, numbered_in
from .tags import family_of, kinship, tags_in
from .words import bare_words

Holders = dict[Address, Holder]
_LONGEST_NAME_IN_WORDS = 12


def with_tags_of_name(holder: Holder, old_name: str) -> Holder:
    """Tags that came from the old name go with it. What the user has said of a tag stays."""
    tags = tags_in(holder.title)
    gone = without_tags(_named_in(old_name), _named_in(holder.title)) if old_name else ()
    if old_name and old_name != holder.title:
        # All that was only suggested is suggested afresh, as the words around a tag may have changed too.
        gone += without_tags(holder.unconfirmed, FIELD_MARKS)
    equipment, unrelated, unconfirmed = (
        without_tags(listed, gone) for listed in (holder.equipment, holder.unrelated, holder.unconfirmed)
    )
    new = [tag for tag in tags if without_tags([tag.text], (*equipment, *unrelated))]
    if not (new or gone):
        return holder
    return holder.changed(
        equipment=(*(tag.text for tag in new if not tag.is_place), *equipment),
        unrelated=(*(tag.text for tag in new if tag.is_place), *unrelated),
        unconfirmed=(*(tag.text for tag in new), *unconfirmed),
    )


def _named_in(name: str) -> list[str]:
    return [*(tag.text for tag in tags_in(name)), *(thing.text for thing in numbered_in(name))]


def with_tags_of_entries(holder: Holder, known: Iterable[str]) -> Holder:
    """An entry that is newly typed under Equipment may hold tags, as "Transmitter LT-101" and "LT-101/102" do."""
    for entry in without_tags(holder.equipment, (*known, *holder.unconfirmed)):
        for tag in tags_in(entry):
            holder = relying_on(holder, tag.text)
    return holder


def relying_on(holder: Holder, tag: str) -> Holder:
    """With the suggestion that it relies on this, unless it is known to or the user has said that it does not."""
    is_denied = not without_tags([tag], holder.unrelated) and not holder.is_unconfirmed(tag)
    if is_denied or not without_tags([tag], holder.equipment):
        return holder
    return holder.changed(
        equipment=(*holder.equipment, tag),
        unrelated=without_tags(holder.unrelated, [tag]),
        unconfirmed=(*without_tags(holder.unconfirmed, [tag]), tag),
    )


def suggest_what_is_shared(
    holders: Holders, together: Iterable[Address], safeguards: Mapping[Address, str], protective: Container[Address]
) -> None:
    """Among those of one model, add what two of them may share though their lists do not yet say so.

    `protective` has the safeguards and their parts. No safeguard makes two others share anything, so that one more
    never takes credit from those that are there.
    """
    together = list(together)
    _shared_numbers(holders, together)
    _places_that_can_fail(holders, together, protective)
    _kindred_tags(holders, together)
    _safeguards_that_causes_name(holders, together, safeguards)


def _shared_numbers(holders: Holders, together: list[Address]) -> None:
    """The cause "Loop 101 fails" may rely on the LAH-101 of a layer, and two that name "Valve 7" on that."""
    numbered: dict[TagKey, dict[Numbered, list[Address]]] = defaultdict(lambda: defaultdict(list))
    for address in together:
        for thing in numbered_in(holders[address].name):
            numbered[thing.number][thing].append(address)
    found: list[tuple[Address, str, bool]] = []
    for things in numbered.values():
        for (thing, ours), (other, theirs) in product(things.items(), repeat=2):
            if thing.may_be(other) and len({*ours, *theirs}) > 1:
                found += [(address, other.text, thing.is_place) for address in ours]
                found += [(address, other.text, other.is_place) for address in theirs]
    for address in together if numbered else ():
        holder = holders[address]
        # What was only suggested from a third name must not spread further.
        typed = without_tags(holder.equipment, holder.unconfirmed)
        for tag in (*(tag.text for tag in tags_in(holder.title)), *typed):
            for number in {family_of(tag, holder.title)[1:], tag_key(tag)}:
                for thing, ours in numbered.get(number, {}).items():
                    if thing.may_be_tagged(tag, holder.title):
                        found += [(own, tag, thing.is_place) for own in ours if own != address]
    for address, tag, is_place in found:
        holders[address] = (_naming if is_place else relying_on)(holders[address], tag)


def _naming(holder: Holder, tag: str) -> Holder:
    """With the suggestion that this is only its place, unless something is known of that already."""
    if not without_tags([tag], (*holder.equipment, *holder.unrelated)):
        return holder
    return holder.changed(unrelated=(*holder.unrelated, tag), unconfirmed=(*holder.unconfirmed, tag))


def _places_that_can_fail(holders: Holders, together: list[Address], protective: Container[Address]) -> None:
    """V-101 is no mere place in "Interlock on V-101" if a cause is "V-101 jams"."""
    failing: dict[tuple[str, ...], set[str]] = defaultdict(set)
    for address in together:
        for tag in holders[address].equipment if address not in protective else ():
            failing[family_of(tag, "")].add(tag)
    for address in together:
        for tag in holders[address].unrelated:
            if any(kinship(tag, other) for other in failing.get(family_of(tag, ""), ())):
                holders[address] = relying_on(holders[address], tag)


def _kindred_tags(holders: Holders, together: list[Address]) -> None:
    families: dict[tuple[str, ...], dict[str, list[Address]]] = defaultdict(lambda: defaultdict(list))
    for address in together:
        for tag in holders[address].equipment:
            if re.search(r"\d", tag) and not tag.startswith("loop "):
                families[family_of(tag, holders[address].title)][tag].append(address)
    for family in families.values():
        for (first, ours), (second, theirs) in combinations(family.items(), 2):
            if tag_key(first) != tag_key(second) and set(ours) != set(theirs) and (shared := kinship(first, second)):
                for address in (*ours, *theirs):
                    holders[address] = relying_on(holders[address], shared)


def _safeguards_that_causes_name(holders: Holders, together: list[Address], titles: Mapping[Address, str]) -> None:
    """The cause "Level control fails" is the failure of the layer "Level control"."""
    safeguards: dict[tuple[str, ...], list[Address]] = defaultdict(list)
    for address in together:
        if address in titles and holders[address].name:
            safeguards[tuple(bare_words(titles[address]))].append(address)
    after_the_top = {getattr(holders[address], "failure_node", None) for address in together}
    for address in together if safeguards else ():
        cause = holders[address]
        if isinstance(cause, Cause) or (isinstance(cause, Event) and cause.id not in after_the_top):
            for named in [found for phrase in _phrases(cause.name) for found in safeguards.get(phrase, ())]:
                # A barrier's failure on a line is a cause only for what comes after the top event.
                if address not in titles or named[0] == "barrier":
                    holders[named] = relying_on(holders[named], titles[named])
                    holders[address] = relying_on(holders[address], titles[named])


def _phrases(name: str) -> Iterable[tuple[str, ...]]:
    """Each run of its words, except those that say where something goes, as in "Overflow into bund"."""
    words = bare_words(name)
    for start in range(len(words)):
        lead = [word for word in words[:start] if word != "the"][-1:]
        if lead != ["into"]:
            for end in range(start + 1, min(len(words), start + _LONGEST_NAME_IN_WORDS) + 1):
                yield tuple(words[start:end])
