"""Should the better of two safeguards that are not independent be credited, where an older study credits the first?"""

from collections.abc import Iterator

from ..models.compared import rival_pairs
from ..models.credit import entangled
from ..study.equipped import PRECEDENCE
from ..study.holders import Address, holders_among
from ..study.schema import Study
from .doubt import Doubt, HolderEdit, listed, owner_of


def doubts(study: Study) -> Iterator[Doubt]:
    in_doubt = {address for address, holder in holders_among(study.elements()) if holder.is_unconfirmed(PRECEDENCE)}
    rivals: dict[Address, dict[Address, str]] = {}
    titles: dict[Address, str] = {}
    for pair in rival_pairs(study) if in_doubt else ():
        for own, other in (pair, pair[::-1]):
            rivals.setdefault(own.address, {})[other.address] = ""
            titles[own.address] = own.reliance.title
    for group in entangled(rivals, sorted(rivals)):
        if not in_doubt.isdisjoint(group):
            yield Doubt(
                "precedence",
                ":".join(group[0]),
                f"{listed(titles[address] for address in group)} are not independent. Which one is to count?",
                "The one that was listed first",
                "The better one",
                tuple(map(owner_of, group)),
                HolderEdit(dict.fromkeys(group, lambda holder: holder.changed(precedence=0).confirming([PRECEDENCE]))),
                HolderEdit(dict.fromkeys(group, lambda holder: holder.confirming([PRECEDENCE]))),
            )
