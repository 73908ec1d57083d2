"""Whether two names may be those of one safeguard."""

import re
from functools import lru_cache

from ..study.equipped import TagKey, tag_key
from .roles import RELIEF, TRIP, limited_role
from .tags import is_in_a_loop, tags_in, words_around_tags
from .words import SMALL_WORDS, plain_words

_SHORTEST_TO_SHORTEN, _SHORTEST_TO_MISSPELL = 4, 5


@lru_cache(maxsize=1 << 16)
def _runs(name: str) -> tuple[str, ...]:
    return tuple(re.findall(r"\d+|[^\W\d_]+", re.sub(r"['’]s\b", "", words_around_tags(name).casefold())))


def _words(name: str) -> list[str]:
    return [run for run in _runs(name) if len(run) > 1 and not run.isdecimal() and run not in SMALL_WORDS]


def marks_in(name: str) -> frozenset[TagKey]:
    """The tags, numbers and single letters that tell one safeguard from another of its kind."""
    plain = (run for run in _runs(name) if len(run) == 1 or run.isdecimal())
    return frozenset(map(tag_key, (*plain, *(tag.text for tag in tags_in(name)))))


def are_alike(first: str, second: str) -> bool:
    """Whether they differ only in spelling, punctuation, the order of their words, or abbreviations."""
    if plain_words(first) == plain_words(second):
        return True
    return marks_in(first) == marks_in(second) and have_like_words(first, second)


def have_like_words(first: str, second: str) -> bool:
    """Whether they are alike apart from their tags, numbers and single letters."""
    ours, theirs = _words(first), _words(second)
    if "".join(ours) == "".join(theirs):
        return True
    for is_match in (str.__eq__, _is_same_word):
        for word in list(ours):
            if match := next((other for other in theirs if is_match(word, other)), None):
                ours.remove(word)
                theirs.remove(match)
    fewer, more = sorted((ours, theirs), key=len)
    is_acronym = len(more) > 1 and fewer == ["".join(word[0] for word in more)]
    return is_acronym or "".join(ours) == "".join(theirs)


def _is_same_word(first: str, second: str) -> bool:
    short, long = sorted((first, second), key=len)
    if short == long:
        return True
    if short[0] != long[0] or len(long) < _SHORTEST_TO_SHORTEN:
        return False
    is_contracted = not re.search("[aeiou]", short[1:]) and re.match(".*?".join(short), long) is not None
    return long.startswith(short) or is_contracted or (len(long) >= _SHORTEST_TO_MISSPELL and _is_slip(short, long))


def _is_slip(short: str, long: str) -> bool:
    """One letter is left out or wrong, or two are swapped. Another last letter, as in "PumpA", is no slip."""
    same = next((at for at, letter in enumerate(short) if letter != long[at]), len(short))
    ours, theirs = short[same:], long[same:]
    is_swap = ours[:2] == theirs[:2][::-1] and ours[2:] == theirs[2:]
    return ours == theirs[1:] or is_swap or (len(ours) > 1 and ours[1:] == theirs[1:])


def is_named_for(function: str, layer: str) -> bool:
    """Whether the layer has the safety function's name, whichever word each has for a trip."""
    return are_alike(function, layer) or are_alike(TRIP.sub("trip", function), TRIP.sub("trip", layer))


def likeness_to_function(function: str, layer: str) -> int:
    """How much speaks for a typed layer's being this safety function. It is 0 if nothing does."""
    is_trip = TRIP.search(layer) is not None
    is_named = is_named_for(function, layer)
    if not (is_named or is_trip) and (limited_role(layer) or RELIEF.search(layer)):
        return 0
    shared = sum(any(_is_same_word(word, other) for other in _words(function)) for word in _words(layer))
    is_instrument = any(is_in_a_loop(tag.text, layer) for tag in tags_in(layer))
    return 100 * is_named + shared + is_trip + is_instrument
