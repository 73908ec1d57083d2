"""Is a barrier without a tag the same as one beside it that has its name and a tag?"""

from collections.abc import Iterator
from functools import partial

from ..study.holders import Holder
from ..study.meeting import meetings
from ..study.register import Registered
from ..study.schema import Study
from ..suggest.likeness import have_like_words, marks_in
from ..suggest.tags import tags_in
from .doubt import Doubt, HolderEdit, owner_of


def doubts(study: Study) -> Iterator[Doubt]:
    """They are not joined meanwhile, as the tag could then take credit from the barrier that was there first."""
    pairs = {(plain.id, tagged.id): (plain, tagged) for plain, tagged in _pairs(study.under(None))}
    for plain, tagged in pairs.values():
        uses = (*tagged.uses, *plain.uses)
        word = next((use.holder.one_with for use in uses if use.holder.one_with), tagged.id)
        yield Doubt(
            "untagged",
            f"{plain.id}:{tagged.id}",
            f'"{plain.title}" and "{tagged.title}" are credited against the same cause. Are they two barriers?',
            "Yes, both count",
            "No, it is one, and counts once",
            tuple(owner_of(use.address) for use in uses),
            HolderEdit({use.address: partial(_joined, word) for use in uses}),
        )


def _pairs(study: Study) -> Iterator[tuple[Registered, Registered]]:
    for sides in meetings(study):
        for ours, theirs in (sides, sides[::-1]):
            tagged = [barrier for barrier in theirs if tags_in(barrier.title)]
            for plain in (barrier for barrier in ours if not marks_in(barrier.title)):
                yield from ((plain, other) for other in tagged if have_like_words(plain.title, other.title))


def _joined(word: str, holder: Holder) -> Holder:
    return holder.changed(one_with=word)
