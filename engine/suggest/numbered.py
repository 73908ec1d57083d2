"""Equipment that goes by a plain number or letter, as in "Valve 7", "Pump A", "Loop 101" and "21-4501".

Most numbers in names are no equipment, so one of these is suggested only once two names have it.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from ..study.equipped import TagKey, tag_key
from .tags import NO_EQUIPMENT, ends_in_a_place, family_of, is_in_a_loop, words_around_tags
from .words import SMALL_WORDS

_NUMBERED = re.compile(
    r"(?:(?<![^\W\d_])(?P<noun>[^\W\d_]+)\s*(?:(?:[Nn][or]\.?|[#№])\s*)?|(?<![\w.,/-]))"
    r"(?P<number>\d++(?:[-‐‑–_]\d++|(?:\.\d++){2,})*+[A-Z]?|(?<=\s)[A-Z](?![\w.'’-]))(?![A-Za-z]|[.,]\d|-[a-z])"
)
_UNIT = re.compile(
    r"\s*(%|°|(m?bar[ag]?|psi[ag]?|[km]?pa|deg\w*|ppm|rpm|[kmc]?[mglvw]3?|t|tonnes?|s|sec\w*|min\w*|h|hours?|days?"
    r"|weeks?|months?|years?)\b)",
    re.IGNORECASE,
)
_BEFORE_A_QUANTITY = frozenset(("at", "above", "below", "over", "under", "within", "after", "than", "every", "e"))
_PARTS_OF_A_SITE = frozenset(("unit", "train", "area", "line", "well", "berth", "bay", "building", "plant"))
_DIGITS_THAT_STAND_ALONE = 3


class Numbered(NamedTuple):
    text: str
    noun: str
    """Empty where the number says nothing of what it is, so that it may be anything of that number."""
    number: TagKey
    is_place: bool

    def may_be(self, other: Numbered) -> bool:
        is_any = not self.noun and _stands_alone(self.number)
        return self.number == other.number and (is_any or self.noun == other.noun)

    def may_be_tagged(self, tag: str, name: str) -> bool:
        """Whether it may be what has this tag in that name: "Pump 2" may be P-2, and "Transmitter 101" LT-101."""
        letters, *number = family_of(tag, name)
        if tag_key(tag) in (self.number, tag_key(self.text)):
            return True
        if tuple(number) != self.number:
            return False
        if is_in_a_loop(tag, name):
            return not self.is_place and (not self.noun or _stands_alone(self.number))
        return letters == self.noun[:1]


def _stands_alone(number: TagKey) -> bool:
    """Whether it is too long for two things to have it by chance."""
    return len("".join(number)) >= _DIGITS_THAT_STAND_ALONE


@lru_cache(maxsize=1 << 16)
def numbered_in(name: str) -> tuple[Numbered, ...]:
    """What the name gives a plain number to, apart from its tags and its quantities."""
    words = words_around_tags(name)
    found = (_numbered(match) for match in _NUMBERED.finditer(words) if not _UNIT.match(words, match.end()))
    return tuple(filter(None, found))


def _numbered(match: re.Match[str]) -> Numbered | None:
    word, number = match["noun"] or "", match["number"]
    if word.upper() == word.lower():
        # A script without letter case may have no spaces either, so only the end of the run is taken for the noun.
        word = word[-2:]
    noun, key = word.casefold(), tag_key(number)
    if noun in _BEFORE_A_QUANTITY or NO_EQUIPMENT.fullmatch(noun):
        return None
    if not noun or noun in SMALL_WORDS or sum(run.isdecimal() for run in key) > 1:
        return Numbered(number, "", key, False) if _stands_alone(key) else None
    is_place = noun in _PARTS_OF_A_SITE or ends_in_a_place(match.string[: match.end("noun")])
    return Numbered(f"{word} {number}", "" if noun == "loop" else noun.removesuffix("s"), key, is_place)
