"""What causes, barriers and events rely on, from their names."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import combinations

from ..study.equipped import FIELD_MARKS, tag_key, without_tags
from ..study.fault_trees import Event
from ..study.holders import Address, Holder
from ..study.lopa import Cause
from .tags import family_of, kinship, tags_in
from .words import bare_words

Holders = dict[Address, Holder]
_LONGEST_NAME_IN_WORDS = 12


def with_tags_of_name(holder: Holder, old_name: str) -> Holder:
    """Tags that came from the old name go with it. What the user has said of a tag stays."""
    tags = tags_in(holder.title)
    named = [tag.text for tag in tags]
    gone = without_tags((tag.text for tag in tags_in(old_name)), named)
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


def suggest_what_is_shared(holders: Holders, together: Iterable[Address], safeguards: Mapping[Address, str]) -> None:
    """Among those of one model, add what two of them may share though their lists do not yet say so."""
    together = list(together)
    _places_that_can_fail(holders, together)
    _kindred_tags(holders, together)
    _safeguards_that_causes_name(holders, together, safeguards)


def _places_that_can_fail(holders: Holders, together: list[Address]) -> None:
    """V-101 is no mere place in "Interlock on V-101" if a cause is "V-101 jams"."""
    relied_on = {tag_key(tag) for address in together for tag in holders[address].equipment}
    for address in together:
        for tag in holders[address].unrelated:
            if tag_key(tag) in relied_on:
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
