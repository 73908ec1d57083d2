"""What a cause, a barrier or an event relies on, and which of them are one and the same."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Self

from .records import Record

TagKey = tuple[str, ...]
FIELD_MARKS = "(same barrier)", "(failed outcome)", "(precedence)", "(threat)"
"""In `unconfirmed`, they stand for `one_with`, a barrier's failed outcome, `precedence`, and a gate's threat."""
SAME_BARRIER, FAILED_OUTCOME, PRECEDENCE, THREAT = FIELD_MARKS


@lru_cache(maxsize=1 << 16)
def tag_key(tag: str) -> TagKey:
    """The whole tag, less its letter case, its punctuation and leading zeros: LT-0101 and lt101 are one tag."""
    runs = re.findall(r"\d+|[^\W\d_]+", tag.casefold())
    return tuple(run.lstrip("0") or "0" if run.isdecimal() else run for run in runs) or (tag,)


def without_tags(tags: Iterable[str], unwanted: Iterable[str]) -> tuple[str, ...]:
    keys = set(map(tag_key, unwanted))
    return tuple(tag for tag in tags if tag_key(tag) not in keys)


class Equipped(Record):
    """Something that relies on equipment. Two that rely on the same are not independent."""

    equipment: tuple[str, ...] = ()
    unrelated: tuple[str, ...] = ()
    """Equipment that it is known not to rely on, such as the vessel that it protects."""
    one_with: str = ""
    """All that have the same word here are one barrier, or one cause. They share their equipment and their status."""
    precedence: int = 0
    """From 1: its turn for credit among safeguards that are not independent. Without one, the best are credited."""
    unconfirmed: tuple[str, ...] = ()
    """What was only suggested, and has not been confirmed: tags from the two lists above, and other fields."""

    def with_equipment(self, tags: Iterable[str]) -> Self:
        """The user says that it relies on just these."""
        kept = tuple(tags)
        return self.changed(
            equipment=kept,
            unrelated=without_tags((*self.unrelated, *self.equipment), kept),
            unconfirmed=without_tags(self.unconfirmed, (*self.equipment, *kept)),
        )

    def confirming(self, suggestions: Iterable[str]) -> Self:
        return self.changed(unconfirmed=without_tags(self.unconfirmed, suggestions))

    def is_unconfirmed(self, suggestion: str) -> bool:
        return tag_key(suggestion) in map(tag_key, self.unconfirmed)
