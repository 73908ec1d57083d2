"""Do a safeguard and its cause, or two safeguards, rely on the same equipment?"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial

from ..models.compared import all_compared
from ..models.independence import Party
from ..study.equipped import tag_key, without_tags
from ..study.holders import Address, Holder, holders_among
from ..study.schema import Study
from .doubt import Doubt, HolderEdit, listed, owner_of


def doubts(study: Study) -> Iterator[Doubt]:
    if any(holder.unconfirmed for _, holder in holders_among(study.elements())):
        whole, pairs = all_compared(study)
        yield from _shared(whole, pairs)
        yield from _only_protected(pairs)


def _listing(party: Party, tags: Sequence[str]) -> dict[Address, Holder]:
    """Those of its records that list any of these tags."""
    return {
        address: holder
        for address, holder in party.reliance.holders.items()
        if without_tags((*holder.equipment, *holder.unrelated), tags) != (*holder.equipment, *holder.unrelated)
    }


def _is_unconfirmed(parties: Sequence[Party], tags: Sequence[str]) -> bool:
    return any(
        holder.is_unconfirmed(tag) for party in parties for holder in _listing(party, tags).values() for tag in tags
    )


def _confirmed(tags: Sequence[str], holder: Holder) -> Holder:
    return holder.confirming(tags)


def _not_relying(tags: Sequence[str], holder: Holder) -> Holder:
    kept = without_tags(holder.equipment, tags)
    unrelated = (*holder.unrelated, *without_tags(holder.equipment, kept))
    return holder.changed(equipment=kept, unrelated=unrelated).confirming(tags)


def _relying(tags: Sequence[str], holder: Holder) -> Holder:
    kept = without_tags(holder.unrelated, tags)
    equipment = (*holder.equipment, *without_tags(holder.unrelated, kept))
    return holder.changed(equipment=equipment, unrelated=kept).confirming(tags)


def _shared(study: Study, pairs: Sequence[tuple[Party, Party]]) -> Iterator[Doubt]:
    """One question for each safeguard and what it shares, however many others it shares that with."""
    found: dict[tuple[Address, tuple[str, ...]], list[Party]] = {}
    for first, second in pairs:
        # Of two safeguards, the question is put about the same one whatever their order.
        other, safeguard = (first, second) if first.is_cause or first.address < second.address else (second, first)
        tags = tuple(tag for key, tag in safeguard.reliance.tags.items() if key in other.reliance.tags)
        if tags and safeguard.shared_with(study, other) and _is_unconfirmed((other, safeguard), tags):
            found.setdefault((safeguard.address, tags), [safeguard]).append(other)
    for (address, tags), (safeguard, *others) in found.items():
        everyone = [holder for party in (safeguard, *others) for holder in _listing(party, tags)]
        theirs = {holder for party in others for holder in party.reliance.holders}
        own = [holder for holder in _listing(safeguard, tags) if holder not in theirs]
        yield Doubt(
            "equipment",
            ":".join((*address, *("".join(tag_key(tag)) for tag in tags))),
            f'Would one failure of {listed(tags)} affect both "{safeguard.reliance.title}" and '
            f"{listed(party.reliance.title for party in others)}?",
            "Yes, so they are not independent",
            f'No, "{safeguard.reliance.title}" does not rely on it',
            tuple(map(owner_of, everyone)),
            HolderEdit(dict.fromkeys(own, partial(_not_relying, tags))),
            HolderEdit(dict.fromkeys(everyone, partial(_confirmed, tags))),
        )


def _only_protected(pairs: Sequence[tuple[Party, Party]]) -> Iterator[Doubt]:
    """One question for them all, as a well-made LOPA has such a vessel in most scenarios."""
    suggested: dict[Address, dict[str, None]] = defaultdict(dict)
    for first, second in pairs:
        for tag in second.reliance.only_named_with(first.reliance):
            listing = _listing(first, [tag]) | _listing(second, [tag])
            places = [at for at, holder in listing.items() if not without_tags([tag], holder.unrelated)]
            if len(listing) > 1 and all(listing[at].is_unconfirmed(tag) for at in places):
                for address in places:
                    suggested[address][tag] = None
    if tags := [tag for own in suggested.values() for tag in own]:
        yield Doubt(
            "protected",
            "all",
            f"Safeguards and their causes both name {listed(tags)}. Is that only what the safeguards protect?",
            "Yes, so it is no shared cause",
            "No, they rely on it",
            tuple(map(owner_of, suggested)),
            HolderEdit({address: partial(_relying, list(own)) for address, own in suggested.items()}),
            HolderEdit({address: partial(_confirmed, list(own)) for address, own in suggested.items()}),
        )
